"""Write a season as a folder or a zip."""

import io
import zipfile
from pathlib import Path

import pandas as pd

from surveys.format.columns import FILES, REACHES, RecordFile
from surveys.format.csv_text import csv_text, guard, reads_as_no_record
from surveys.format.data import EXTRA, SeasonData, frame_rows
from surveys.format.findings import FormatError
from surveys.format.season_toml import FILENAME, format_season_toml


def write_season(data: SeasonData, path: Path) -> None:
    """Never overwrites, and never mixes its files with another season's."""
    if path.exists() and not (path.is_dir() and not any(path.iterdir())):
        raise FormatError.because(
            f"{path} already exists. Choose a new name, or an empty folder.", code="exists"
        )
    if path.suffix.lower() == ".zip":
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(season_zip(data))
        return
    path.mkdir(parents=True, exist_ok=True)
    for name, text in season_files(data).items():
        (path / name).write_bytes(text.encode())


def season_zip(data: SeasonData) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in season_files(data).items():
            archive.writestr(name, text)
    return buffer.getvalue()


def season_files(data: SeasonData) -> dict[str, str]:
    wanted = [file for file in FILES.values() if file is REACHES or len(data.frame(file))]
    return {FILENAME: format_season_toml(data.info, data.plan)} | {
        file.filename: _file_text(file, data.frame(file)) for file in wanted
    }


def _file_text(file: RecordFile, frame: pd.DataFrame) -> str:
    rows = frame_rows(file, frame)
    extras = list(dict.fromkeys(name for row in rows for name in row.get(EXTRA, ())))
    # Beside an unknown column, even our empty ones are written, so that it cannot pass for one of them.
    names = [
        c.name
        for c in file.columns
        if extras or c.required or any(row[c.name] not in ("", None) for row in rows)
    ]
    body = (
        [*(_literal(row[name]) for name in names), *(_literal(row[EXTRA].get(name)) for name in extras)]
        for row in rows
    )
    return csv_text([[*names, *extras], *body])


def _literal(value: object) -> object:
    return (
        f"'{value}"
        if isinstance(value, str) and guard(value) == value and reads_as_no_record(value)
        else value
    )
