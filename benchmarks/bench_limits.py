"""A file past the limit on rows, and one of two million rows, through `escapement estimate`."""

import resource
from collections.abc import Iterator
from pathlib import Path

from django.conf import settings

from benchmarks.harness import Measurement, example, seconds
from surveys.format.reading.limits import MOST_ROWS
from surveys.format.write import write_season
from testbed.commands import Installation


def measure() -> Iterator[Measurement]:
    folder = Path(settings.DATA_DIR)
    write_season(example("chilko-1994"), folder / "season")
    # The smaller run comes first, because the system reports the peak of all the children so far.
    yield from _estimate(folder, MOST_ROWS + 1, refused=True)
    yield from _estimate(folder, 2_000_000, refused=False)


def _estimate(folder: Path, rows: int, refused: bool) -> Iterator[Measurement]:
    with (folder / "season/recoveries.csv").open("w") as file:
        file.write("date,reach,sex,mark,spawned,poh_length_mm\n")
        file.writelines(
            f"1994-10-{row % 20 + 1:02},1,female,none,100,{400 + row % 99}\n" for row in range(rows)
        )

    def run() -> None:
        done = Installation(folder).attempt("estimate", folder / "season")
        assert ("over the limit" in done.stderr, done.returncode != 0) == (refused, refused), done.stderr

    name = f"{'Refusing' if refused else 'Estimating from'} {rows:,} rows"
    yield Measurement(name, seconds(run), "s")
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024
    yield Measurement(f"{name}, peak memory", peak, "MB")
