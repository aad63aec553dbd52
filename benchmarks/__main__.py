"""python -m benchmarks [NAME ...]

Each benchmark runs in its own process, with Django set up on an empty, temporary data folder.
"""

import importlib
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.harness import Measurement

PREFIX = "bench_"


def main(names: list[str]) -> int:
    known = sorted(path.stem.removeprefix(PREFIX) for path in Path(__file__).parent.glob(f"{PREFIX}*.py"))
    if unknown := set(names) - set(known):
        sys.exit(f"No benchmark is named {', '.join(unknown)}. There are: {', '.join(known)}.")
    failures = 0
    for name in names or known:
        with tempfile.TemporaryDirectory(prefix="escapement-bench-") as folder:
            own = {"ESCAPEMENT_DATA_DIR": folder, "DJANGO_SETTINGS_MODULE": "escapement_site.settings"}
            unset = dict.fromkeys(("DATABASE_URL", "REDIS_URL", "ESCAPEMENT_URL"), "")
            environment = os.environ | own | unset | {"OPENBLAS_NUM_THREADS": "1"}
            command = [sys.executable, "-m", "benchmarks", "--here", name]
            failures += subprocess.run(command, env=environment, check=False).returncode != 0
    return failures


def run_here(name: str) -> None:
    import django

    django.setup()
    for measurement in importlib.import_module(f"benchmarks.{PREFIX}{name}").measure():
        print(_line(measurement), flush=True)


def _line(m: Measurement) -> str:
    bounds = [
        f"{word} {bound:,g}"
        for word, bound in (("at least", m.at_least), ("at most", m.at_most))
        if bound is not None
    ]
    target = f" (target {' and '.join(bounds)}: {'MISSED' if m.missed else 'met'})" if bounds else ""
    return f"{m.name}: {m.value:,.{0 if abs(m.value) >= 100 else 2}f} {m.unit}{target}"


if __name__ == "__main__":
    if sys.argv[1:2] == ["--here"]:
        run_here(sys.argv[2])
    else:
        sys.exit(main(sys.argv[1:]))
