PYTHON ?= python3
BIN := .venv/bin
UV := uv==0.13.15
MUTMUT := mutmut==3.10.0

.PHONY: setup demo test test-services lint bench mutants screenshots lock

# uv installs several times faster, but only pip knows a machine's own package settings.
install = $(BIN)/uv pip install --quiet --python $(BIN)/python --compile-bytecode --no-deps $(1) \
	|| $(BIN)/python -m pip install --quiet --disable-pip-version-check --no-deps $(1)

setup: .venv/development

.venv/application: pyproject.toml requirements.lock
	@$(PYTHON) -c "import sys; sys.exit(sys.version_info < (3, 11) and 'Escapement needs Python 3.11 or later.')"
	@echo "Installing Escapement into .venv; this takes a minute."
	@$(PYTHON) -m venv .venv
	@$(BIN)/python -m pip install --quiet --disable-pip-version-check $(UV) || true
	@$(call install,-r requirements.lock -e .)
	@touch $@

.venv/development: .venv/application requirements-dev.lock
	@echo "Installing the test tools."
	@$(call install,-r requirements-dev.lock)
	@touch $@

.venv/script-checkers: package-lock.json | .venv/application
	@echo "Installing the checkers of JavaScript; they need Node 18.18 or later."
	@npm ci --ignore-scripts --silent
	@touch $@

demo: .venv/application
	$(BIN)/escapement demo $(if $(PORT),--port $(PORT))

test: setup
	$(BIN)/pytest -n auto --maxprocesses 4 --dist loadgroup -q

# Starts its own PostgreSQL and Redis; .ci/run lists the programs that must be installed.
# Browser tests spend much of their time waiting, so three run at once even on two cores.
test-services: setup
	$(BIN)/python -m testbed $(BIN)/pytest -n 3 --dist loadgroup -q --with browser,services,install,slow

lint: setup .venv/script-checkers
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	.ci/lint-js

bench: setup
	$(BIN)/python -m benchmarks $(if $(AGAINST),--against $(AGAINST)) $(ONLY)

# Not run in CI; CONTRIBUTING.md explains ONLY, SAMPLE and AGAIN.
mutants: setup
	@$(BIN)/python -m pip install --quiet --disable-pip-version-check -c requirements-dev.lock $(MUTMUT)
	$(BIN)/python -m testbed.mutants $(ONLY) $(if $(SAMPLE),--sample $(SAMPLE)) $(if $(AGAIN),--again)

screenshots: setup
	$(BIN)/python -m testbed.screenshots

LOCK := $(BIN)/uv pip compile --quiet pyproject.toml --universal --python-version 3.11 --no-header --no-annotate
lock: .venv/application
	$(LOCK) -o requirements.lock
	$(LOCK) --extra dev -c requirements.lock -o requirements-dev.lock
