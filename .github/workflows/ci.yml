name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-latest
    # .ci/run installs Debian's browsers; Ubuntu has them only as snaps.
    container:
      image: python:3.11-bookworm
      options: --init --shm-size=2g
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0 # a test goes back to the release before
          persist-credentials: false
      # A test installs the package from this clone, which belongs to the runner's user.
      - run: git config --global --add safe.directory '*'
      - run: bash .ci/run

  # The README's start for Windows, as far as a report and a running server.
  windows:
    runs-on: windows-latest
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-python@v5
        with:
          python-version: "3.13"
      - shell: pwsh
        run: |
          $PSNativeCommandUseErrorActionPreference = $true
          python -m venv .venv
          .venv\Scripts\python -m pip install -r requirements.lock .
          .venv\Scripts\escapement report surveys\examples\birkenhead-1994 --edition manuscript --output report.pdf
          .venv\Scripts\escapement import surveys\examples\harrison-1997 --program Fraser
          .venv\Scripts\escapement backup --output backup.zip
          $server = Start-Process .venv\Scripts\escapement.exe -ArgumentList "serve", "--https" -PassThru
          curl.exe --fail --retry 30 --retry-delay 2 --retry-all-errors http://127.0.0.1:8000/health/
          Stop-Process $server

  image:
    runs-on: ubuntu-latest
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - run: docker build --tag escapement .
      - run: docker run --detach --publish 127.0.0.1:8000:8000 escapement
      - run: curl --fail --retry 30 --retry-delay 2 --retry-all-errors http://127.0.0.1:8000/health/
