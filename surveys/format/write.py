"""Write a season as a folder or a zip."""

import io
import zipfile
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import Any

import pandas as pd

from surveys.format.columns import CWT_RELEASES, FILES, FISH_LABELS, PASSAGE, REACHES, RecordFile
from surveys.format.csv_text import csv_bytes, csv_text, guard, reads_as_no_record
from surveys.format.data import EXTRA, SeasonData, frame_rows
from surveys.format.findings import FormatError
from surveys.format.own_columns import headings_beside
from surveys.format.read import known_of
from surveys.format.reading.known import Known
from surveys.format.reading.labels import LABELS, answer_in_place_of_label, respeller
from surveys.format.reading.names import stock_nearness
from surveys.format.reading.numerals import restore_label, tag_code
from surveys.format.reading.proposing.ages import could_be_european
from surveys.format.reading.spellings import WHOLE_DAY
from surveys.format.season_toml import FILENAME, format_season_toml


def write_season(data: SeasonData, path: Path, bom: bool = False) -> None:
    """Never overwrites, and never mixes its files with another season's."""
    if path.exists() and not (path.is_dir() and not any(path.iterdir())):
        raise FormatError.because(
            f"{path} already exists. Choose a new name, or an empty folder.", code="exists"
        )
    if path.suffix.lower() == ".zip":
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(season_zip(data, bom))
        return
    path.mkdir(parents=True, exist_ok=True)
    for name, content in _contents(data, bom).items():
        (path / name).write_bytes(content)


def season_zip(data: SeasonData, bom: bool = False) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in _contents(data, bom).items():
            archive.writestr(name, content)
    return buffer.getvalue()


def _contents(data: SeasonData, bom: bool) -> dict[str, bytes]:
    texts = season_files(data)
    settings = {FILENAME: texts.pop(FILENAME).encode()}  # TOML allows no byte-order mark
    return settings | {name: csv_bytes(text, bom) for name, text in texts.items()} | data.writing.files()


def season_files(data: SeasonData) -> dict[str, str]:
    wanted = [file for file in FILES.values() if file is REACHES or len(data.frame(file))]
    known = known_of(data.info, {name: data.frame(file) for name, file in FILES.items()})
    return {FILENAME: format_season_toml(data.info, data.plan, data.populations)} | {
        file.filename: _file_text(file, data.frame(file), known) for file in wanted
    }


def _file_text(file: RecordFile, frame: pd.DataFrame, known: Known) -> str:
    rows = frame_rows(file, frame)
    extras = list(dict.fromkeys(name for row in rows for name in row.get(EXTRA, ())))
    # Beside an unknown column, even our empty ones are written, so that it cannot pass for one of them.
    names = [
        c.name
        for c in file.columns
        if extras or c.required or any(row[c.name] not in ("", None) for row in rows)
    ]
    if file is PASSAGE:
        _mark_whole_days(rows)
    writers = {name: _label_writer(file, name, known) for name in names}
    body = (
        [
            *(write(row[name]) for name, write in writers.items()),
            *(_literal(row[EXTRA].get(name)) for name in extras),
        ]
        for row in rows
    )
    # Ages that the reader would ask about go under a heading that answers it.
    is_doubtful = "age" in frame and could_be_european(Counter(frame["age"]), known.info.species)
    titles = ["gilbert_rich_age" if name == "age" and is_doubtful else name for name in names]
    return csv_text([[*titles, *headings_beside([*names, *titles], extras)], *body])


def _mark_whole_days(counts: list[dict[str, Any]]) -> None:
    """Say which counts are of a whole day, where the reader would take blank minutes for a slip."""
    if not any(count["minutes"] for count in counts):
        return
    for count in counts:
        if count["start"] and not count["minutes"]:
            count["minutes"] = WHOLE_DAY


def _label_writer(file: RecordFile, name: str, known: Known) -> Callable[[Any], object]:
    """A label that the reader would mend is marked as literal, since it was stored that way."""
    if name == "stock" and file is CWT_RELEASES:
        return lambda stock: (
            f"'{stock}"
            if guard(stock) == stock and stock_nearness(stock, known.info.stock)
            else _literal(stock)
        )
    if name not in LABELS or (name == "reach" and file is not REACHES):
        return _literal
    respell = respeller(file, name, known)

    def write(label: str) -> object:
        try:
            read_back = label and respell(tag_code(label) if name == "code" else restore_label(label))
        except ValueError:
            read_back = ""
        is_answer = name in FISH_LABELS and answer_in_place_of_label(label)
        mended = read_back != label or label.startswith("'") or is_answer
        return f"'{label}" if mended and guard(label) == label else _literal(label)

    return write


def _literal(value: object) -> object:
    return (
        f"'{value}"
        if isinstance(value, str) and guard(value) == value and reads_as_no_record(value)
        else value
    )
