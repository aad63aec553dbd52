"""python -m benchmarks [--against COMMIT] [NAME ...]

Each benchmark runs in its own process, with Django set up on an empty, temporary data folder.
"""

import argparse
import importlib
import os
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

from benchmarks.harness import Measurement
from benchmarks.side_by_side import compare
from testbed.commands import ROOT

PREFIX = "bench_"
SPEEDS = ("recompute", "load", "entry", "pages", "reports", "import", "limits", "region")  # not simulations


def main() -> None:
    known = sorted(path.stem.removeprefix(PREFIX) for path in Path(__file__).parent.glob(f"{PREFIX}*.py"))
    parser = argparse.ArgumentParser("python -m benchmarks")
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of {', '.join(known)}")
    parser.add_argument("--against", metavar="COMMIT", help="run that commit in turn, and give ratios")
    parser.add_argument("--rounds", type=int, default=2, help="how often each side runs")
    options = parser.parse_args()
    if unknown := set(options.names) - set(known):
        parser.error(f"No benchmark is named {', '.join(unknown)}. There are: {', '.join(known)}.")

    failures = 0
    for name in options.names or (SPEEDS if options.against else known):
        try:
            if options.against:
                for line in compare(options.against, options.rounds, partial(run, name, subprocess.PIPE)):
                    print(line, flush=True)
            else:
                run(name, None, ROOT)
        except subprocess.CalledProcessError:
            failures += 1
    sys.exit(failures)


def run(name: str, output: int | None, tree: Path) -> str:
    """Run one benchmark on the code in a tree, and return what it printed if `output` is a pipe."""
    with tempfile.TemporaryDirectory(prefix="escapement-bench-") as folder:
        environment = os.environ | dict.fromkeys(("DATABASE_URL", "REDIS_URL", "ESCAPEMENT_URL"), "")
        environment |= {
            "ESCAPEMENT_DATA_DIR": folder,
            "DJANGO_SETTINGS_MODULE": "escapement_site.settings",
            "OPENBLAS_NUM_THREADS": "1",
            "PYTHONDONTWRITEBYTECODE": "",
        }
        command = [sys.executable, "-m", "benchmarks", "--here", name]
        done = subprocess.run(command, cwd=tree, env=environment, stdout=output, text=True, check=True)
    return done.stdout or ""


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
        main()
