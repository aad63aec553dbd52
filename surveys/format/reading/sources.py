"""The parts of a season, from a folder, a zip or one workbook."""

import difflib
import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path, PurePosixPath

from surveys.format.columns import FILES, RecordFile
from surveys.format.findings import Finding, FormatError
from surveys.format.reading import limits
from surveys.format.reading.sheets import Sheet, decode, read_file, read_sheets
from surveys.format.reading.spellings import plain, squeezed
from surveys.format.reading.workbooks import is_workbook
from surveys.format.season_toml import FILENAME, load_toml
from surveys.format.writing import MANUSCRIPT, Writing, writing_among

SETTINGS_SHEET = "season"
_TABLES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls")
_NOT_RECORDS = ("expected", "readme", "license", "licence", "guide")
_OTHER_NAMES = {"repitch": ["resurveys"], "deadpitch": ["recoveries"], "carcasses": ["recoveries"]}
_TEXT_KEYS = ("name", "species", "stock", "source", "notes")


@dataclass
class Source:
    settings: str  # the text of season.toml
    tables: dict[RecordFile, list[Sheet]] = field(default_factory=dict)
    notes: list[Finding] = field(default_factory=list)
    writing: Writing = field(default_factory=Writing)

    def add(self, name: str, stem: str, sheets: Callable[[], list[Sheet]]) -> None:
        """A table that is not ours is passed over, unless its name suggests that it was meant to be."""
        if file := file_named(stem):
            if file in self.tables:
                raise FormatError.because(f"there is more than one table of {file.name}; keep one", name)
            self.tables[file] = sheets()
        elif squeezed(stem) not in _NOT_RECORDS:
            similar = difflib.get_close_matches(stem.lower(), FILES, 1, 0.65) or [
                f for f in FILES if f in plain(stem).split()
            ]
            similar = similar or _OTHER_NAMES.get(squeezed(stem), [])
            if similar:
                raise FormatError.because(
                    f"if these are the {similar[0]}, name them so; if not, move them out", name
                )
            self.notes.append(
                Finding("note", "file_skipped", f"not read: our tables are {', '.join(FILES)}", name)
            )


def file_named(name: str) -> RecordFile | None:
    return {squeezed(file.name): file for file in FILES.values()}.get(squeezed(name))


def open_path(path: Path) -> Source:
    if not path.exists():
        raise FormatError.because("there is no such folder or file", str(path))
    if path.name.lower() == FILENAME:
        path = path.parent
    if not path.is_dir():
        return open_content(read_file(path), path.name)
    return _from_files(
        {file.name: partial(read_file, file) for file in path.iterdir() if file.is_file()}, str(path)
    )


def open_content(content: bytes, name: str) -> Source:
    limits.check_size(len(content), name)
    if is_workbook(content, name):
        return _from_workbook(read_sheets(content, name), name)
    if not content.startswith(b"PK"):
        raise FormatError.because("a whole season is a folder, a zip of one, or a workbook", name)
    with limits.open_archive(content, name) as archive:
        members = {
            PurePosixPath(m.filename.replace("\\", "/")): m
            for m in archive.infolist()
            if "__MACOSX" not in m.filename
        }
        folders = [path.parent for path in members if path.name.lower() == FILENAME]
        if len(folders) > 1:
            raise FormatError.because("the zip holds more than one season", name)

        def read(path: PurePosixPath) -> bytes:
            limits.check_size(members[path].file_size, path.name)
            with archive.open(members[path]) as member:
                return member.read(members[path].file_size)

        return _from_files(
            {path.name: partial(read, path) for path in members if path.parent in folders}, name
        )


def _from_files(files: Mapping[str, Callable[[], bytes]], where: str) -> Source:
    settings = next((name for name in files if name.lower() == FILENAME), None)
    if settings is None:
        raise FormatError.because(f"there is no {FILENAME} in it", where)
    text, notes = decode(files[settings](), FILENAME)
    source = Source(text.replace("\r\n", "\n").replace("\r", "\n"), notes=notes)

    def sheets_of(name: str) -> list[Sheet]:
        sheets = read_sheets(files[name](), name)
        return (
            [replace(sheet, name=name) for sheet in sheets] if len(sheets) == 1 else sheets or [Sheet(name)]
        )

    for name in sorted(files):
        path = PurePosixPath(name)
        if path.suffix.lower() in _TABLES and not name.startswith((".", "~$")):
            source.add(name, path.stem, partial(sheets_of, name))
        elif name.lower() == MANUSCRIPT:
            text, notes = decode(files[name](), name)
            source.writing = writing_among(text, files)
            source.notes += notes
    return source


def _from_workbook(sheets: list[Sheet], name: str) -> Source:
    settings = next((sheet for sheet in sheets if squeezed(sheet.name) == SETTINGS_SHEET), None)
    if settings is None:
        raise FormatError.because(f"there is no sheet named {SETTINGS_SHEET}; the template has one", name)
    source = Source(
        "\n".join(
            _toml_line(*row[:2])
            for row in settings.rows
            if len(row) > 1 and row[1] and plain(row[0]) != "key"
        )
    )
    for sheet in (sheet for sheet in sheets if sheet is not settings):
        source.add(sheet.name, sheet.name, partial(list, [sheet]))
    return source


def _toml_line(key: str, value: str) -> str:
    """A cell holds a TOML value, or bare text."""
    key = key.lower().replace(" ", "_")
    line = f"{key} = {value.lower() if value.lower() in ('true', 'false') else value}"
    try:
        load_toml(line)
    except FormatError:
        line = ""
    return line if line and key not in _TEXT_KEYS else f"{key} = {json.dumps(value, ensure_ascii=False)}"
