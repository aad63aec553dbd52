"""Run a benchmark on an earlier commit and on the working tree in turn, and give the ratios.

A shared machine's speed drifts by half within an hour, so a time means little without another beside it.
Each side runs its own copy of the benchmark, since the code that a benchmark calls changes between releases.
"""

import compileall
import io
import re
import statistics
import subprocess
import tarfile
import tempfile
from collections import defaultdict
from collections.abc import Callable, Iterator
from pathlib import Path

from testbed.commands import ROOT

_LINE = re.compile(r"(?P<name>.+): (?P<value>-?[\d,.]+) (?P<unit>[^(]+?)(?: \(target .*)?")
_COSTS = ("s", "ms", "MB", "kB")  # less is better
_RATES = ("a second",)  # more is better

# The most that a cost may be, as a share of release 0.2.0's. The first pattern that fits a name decides.
_TARGETS = (
    ("From a save to the new estimate on an open page, median", 0.6),
    ("(measured and numbered|ten times that): database to stored results", 0.75),
    ("ten times that: peak memory", 1.0),
    ("1,000,000", 0.75),
    ("", 1.1),
)
_TARGETS_ARE_AGAINST = "0aaf32f"

Values = dict[tuple[str, str], list[float]]  # by the measure's name and unit


def compare(commit: str, rounds: int, output_of: Callable[[Path], str]) -> Iterator[str]:
    """Yield a line for each measure that both sides have. `output_of` runs the benchmark in a tree."""
    earlier: Values = defaultdict(list)
    now: Values = defaultdict(list)
    with tempfile.TemporaryDirectory(prefix="escapement-earlier-") as folder:
        turns = [(_checked_out(commit, Path(folder)), earlier), (ROOT, now)]
        for _ in range(rounds):
            for tree, values in turns:
                _collect(output_of(tree), values)
            turns.reverse()  # so that a steady drift favours neither side
    for measure, values_now in now.items():
        if measure in earlier:
            yield _line(commit, *measure, earlier[measure], values_now)


def _checked_out(commit: str, folder: Path) -> Path:
    archive = subprocess.run(["git", "archive", commit], cwd=ROOT, stdout=subprocess.PIPE, check=True).stdout
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder / "tree", filter="data")
    # Otherwise only the working tree would start from compiled modules.
    compileall.compile_dir(folder / "tree", quiet=1)
    return folder / "tree"


def _collect(output: str, values: Values) -> None:
    for line in output.splitlines():
        if match := _LINE.fullmatch(line):
            values[match["name"], match["unit"]].append(float(match["value"].replace(",", "")))


def _line(commit: str, name: str, unit: str, earlier: list[float], now: list[float]) -> str:
    line = f"{name}: {statistics.median(earlier):,g} {unit} at {commit}, {statistics.median(now):,g} now"
    if unit not in (*_COSTS, *_RATES) or not all(earlier):
        return line
    ratios = [new / old for old, new in zip(earlier, now, strict=True)]
    ratio = statistics.median(ratios)
    line += f"; ratio {ratio:.2f} ({min(ratios):.2f} to {max(ratios):.2f})"
    if unit in _COSTS and commit.startswith(_TARGETS_ARE_AGAINST):
        target = next(target for pattern, target in _TARGETS if re.search(pattern, name))
        line += f" (target {target}: {'met' if ratio <= target else 'MISSED'})"
    return line
