"""Make small faults in the code with mutmut, and report those that the tests do not notice.

Each part is mutated in a copy of the source under build/mutants, so the checkout never holds a fault.
"""

import argparse
import ast
import difflib
import json
import random
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import tomli_w

ROOT = Path(__file__).parents[1]
COPIED = ("escapement_site", "estimates", "surveys", "templates", "static", "testbed", "tests")
SEED = 1
# A mutant is caught if a test fails (1, 3), or if it makes the tests run out of time.
CAUGHT = (1, 3, 24, -24, 36, 152, 255)
UNWRAPPED = ("property", "cached_property", "transaction.atomic")
PYTEST_OPTIONS = [
    "--override-ini=django_find_project=false",  # or the tests would import the checkout, not the copy
    f"--override-ini=cache_dir={ROOT / '.pytest_cache'}",  # holds a migrated database
    # pytest starts once for each mutant, so it loads as little as it can.
    *("--disable-plugin-autoload", "-p", "pytest_django.plugin", "-p", "no:unraisableexception", "--tb=no"),
]


@dataclass(frozen=True)
class Part:
    sources: str  # glob patterns, separated by spaces
    tests: str  # paths under tests/


PARTS = {
    "total": Part(
        "estimates/analysis/totals/*.py",
        "estimates/totals/test_total.py estimates/totals/test_arithmetic.py "
        "estimates/totals/test_of_season.py",
    ),
    "permissions": Part(
        "escapement_site/accounts/access.py escapement_site/accounts/models.py surveys/access.py",
        "escapement_site/accounts/test_permissions.py",
    ),
    "sign-off": Part("estimates/signoff.py", "estimates/test_signoff.py"),
    "stats": Part("estimates/stats/**/*.py", "estimates/stats test_doctests.py"),
    "applying": Part("surveys/format/reading/applying/*.py", "surveys/format/reading"),
}


def without_decorators(source: str) -> str:
    """Return the source with `@property` and its like written as calls: mutmut skips decorated functions."""
    lines = source.splitlines(keepends=True)
    for node in ast.walk(ast.parse(source)):
        if not isinstance(node, ast.FunctionDef) or len(node.decorator_list) != 1:
            continue
        decorator = node.decorator_list[0]
        if ast.unparse(decorator) in UNWRAPPED and node.end_lineno:
            indent = " " * node.col_offset
            lines[decorator.lineno - 1] = ""
            lines[node.end_lineno - 1] += f"{indent}{node.name} = {ast.unparse(decorator)}({node.name})\n"
    return "".join(lines)


def copy_project(part: Part, folder: Path) -> None:
    """Copy the source and the tests into `folder`, with mutmut's settings for the part."""
    for name in COPIED:
        shutil.copytree(ROOT / name, folder / name, dirs_exist_ok=True)
    sources = [path.relative_to(ROOT) for pattern in part.sources.split() for path in ROOT.glob(pattern)]
    for path in sources:
        (folder / path).write_text(without_decorators((ROOT / path).read_text("utf-8")), "utf-8")
        shutil.copystat(ROOT / path, folder / path)  # so that mutmut keeps the mutants that it has made
    settings = {
        "source_paths": [str(path) for path in sources],
        "pytest_add_cli_args_test_selection": [f"tests/{path}" for path in part.tests.split()],
        "pytest_add_cli_args": PYTEST_OPTIONS,
        "timeout_multiplier": 4.0,
        "use_git_change_detection": False,
    }
    project = (ROOT / "pyproject.toml").read_text("utf-8")
    (folder / "pyproject.toml").write_text(project + tomli_w.dumps({"tool": {"mutmut": settings}}), "utf-8")
    # Each source is left out here, since mutmut writes its own version of it.
    for name in COPIED:
        shutil.copytree(
            folder / name,
            folder / "mutants" / name,
            ignore=lambda at, names: [n for n in names if Path(at, n).relative_to(folder) in sources],
            dirs_exist_ok=True,
        )


def run_python(folder: Path, *arguments: str) -> None:
    with (folder / "mutmut.log").open("a") as log:
        if subprocess.call([sys.executable, *arguments], cwd=folder, stdout=log, stderr=log):
            sys.exit(f"mutmut failed; see {log.name}")


def exit_codes(folder: Path) -> dict[str, int | None]:
    """Return pytest's exit code for each mutant, by name. It is None for a mutant that was not tried."""
    codes: dict[str, int | None] = {}
    for path in (folder / "mutants").rglob("*.py.meta"):
        codes.update(json.loads(path.read_text("utf-8"))["exit_code_by_key"])
    return codes


def print_survivors(folder: Path, survivors: list[str]) -> None:
    """Print each survivor's name, and the lines in which it differs from the true function."""
    for meta in sorted((folder / "mutants").rglob("*.py.meta")):
        names = [
            name for name in json.loads(meta.read_text("utf-8"))["exit_code_by_key"] if name in survivors
        ]
        if not names:
            continue
        source = meta.with_suffix("").read_text("utf-8")
        lines = source.splitlines()
        bodies = {}
        for node in ast.walk(ast.parse(source)):
            if isinstance(node, ast.FunctionDef):
                text = "\n".join(lines[node.lineno - 1 : node.end_lineno])
                bodies[node.name] = text.replace(node.name, "f", 1).splitlines()
        for name in names:
            mutant = name.rpartition(".")[2]
            original = mutant.rpartition("_")[0] + "_orig"
            print(name)
            for line in difflib.ndiff(bodies[original], bodies[mutant]):
                if line[0] in "+-":
                    print("   ", line[0], line[1:].strip())


def score(name: str, sample: int | None, again: bool) -> str:
    """Try a part's mutants, print the survivors, and return the score as a sentence."""
    folder = ROOT / "build" / "mutants" / name
    record = folder / "caught.json"
    if not again:
        shutil.rmtree(folder, ignore_errors=True)
    copy_project(PARTS[name], folder)
    # mutmut has no command that only makes the mutants, and a sample needs their names.
    run_python(folder, "-c", "from mutmut.__main__ import create_mutants; create_mutants(1)")
    mutants = sorted(exit_codes(folder))
    if again:
        caught = json.loads(record.read_text("utf-8"))
    else:
        size = min(sample or len(mutants), len(mutants))
        caught = dict.fromkeys(random.Random(SEED).sample(mutants, size), False)
    if to_try := [mutant for mutant in caught if not caught[mutant]]:
        run_python(folder, "-m", "mutmut", "run", "--max-children", "1", *to_try)
    codes = exit_codes(folder)
    for mutant in to_try:
        caught[mutant] = codes[mutant] in CAUGHT
    record.write_text(json.dumps(caught), "utf-8")
    print_survivors(folder, [mutant for mutant in caught if not caught[mutant]])
    count = sum(caught.values())
    return f"{name}: caught {count} of {len(caught)} tried ({count / len(caught):.0%}); {len(mutants)} exist"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", nargs="?", choices=PARTS)
    parser.add_argument("--sample", type=int, help="try this many mutants of each part, drawn with a seed")
    parser.add_argument("--again", action="store_true", help="try only the last run's survivors")
    options = parser.parse_args()
    names = [options.part] if options.part else list(PARTS)
    print(*[score(name, options.sample, options.again) for name in names], sep="\n")


if __name__ == "__main__":
    main()
