"""Read a season folder."""

import csv
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any

from surveys.format.columns import FILES
from surveys.format.data import SeasonData, make_frame, season_data
from surveys.format.findings import FormatError
from surveys.format.rules import row_errors
from surveys.format.season_toml import FILENAME, parse_season_toml

_PARSERS: dict[str, Any] = {"date": date.fromisoformat, "integer": int, "number": float}


def read_season(path: Path) -> SeasonData:
    """Read a season, or raise FormatError naming each file, row, column and cause."""
    info, plan = parse_season_toml((path / FILENAME).read_text(encoding="utf-8"))
    frames = {}
    for file in FILES.values():
        if not (path / file.filename).exists():
            continue
        with (path / file.filename).open(encoding="utf-8", newline="") as stream:
            rows = [
                {
                    c.name: _PARSERS.get(c.kind, str)(cells[c.name]) if cells.get(c.name) else c.default
                    for c in file.columns
                }
                for cells in csv.DictReader(stream)
            ]
        errors = [
            replace(error, file=file.filename, row=number)
            for number, row in enumerate(rows, start=2)
            for error in row_errors(file, row)
        ]
        if errors:
            raise FormatError(errors)
        frames[file.name] = make_frame(file, rows, range(2, len(rows) + 2))
    return season_data(info, plan, frames)
