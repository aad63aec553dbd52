"""One small season, and ways to save it."""

import csv
import io
from datetime import date

import openpyxl
import xlwt

from surveys.format.columns import FILES
from surveys.format.data import frame_rows
from surveys.format.read import read_season

SETTINGS = 'name = "Rivière 2026"\nspecies = "chinook"\nyear = 2026\n'
REACHES = "reach,stream,area\n1,Rivière,Rivière\n2b,Rivière,Rivière\n"
CARCASSES = [
    ["date", "reach", "sex", "count", "mark", "tag", "adipose", "spawned", "poh_length_mm", "notes"],
    [date(2026, 10, 3), "1", "male", 1250, "none", "", "present", "", "", ""],
    [date(2026, 10, 4), "2b", "female", 1, "tag", "10064", "clipped", 100, 705.5, "près du pont, 2 m"],
    [date(2026, 10, 14), "1", "jack", 2, "none", "", "", "", 1020, ""],
    [date(2026, 11, 2), "1", "female", 3, "secondary", "", "partial", 50, 640, ""],
]


def as_csv(rows, delimiter=",", ending="\n", encoding="utf-8"):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, lineterminator=ending).writerows(rows)
    return text.getvalue().encode(encoding)


def as_xlsx(**sheets):
    workbook, buffer = openpyxl.Workbook(), io.BytesIO()
    for title, rows in sheets.items():
        sheet = workbook.create_sheet(title)
        for row in rows:
            sheet.append([cell if cell != "" else None for cell in row])
    workbook.save(buffer)
    return buffer.getvalue()


def as_xls(rows):
    workbook, buffer = xlwt.Workbook(), io.BytesIO()
    sheet, day = workbook.add_sheet("Sheet1"), xlwt.easyxf(num_format_str="yyyy-mm-dd")
    for at, row in enumerate(rows):
        for column, cell in enumerate(row):
            sheet.write(at, column, cell, *[day] * isinstance(cell, date))
    workbook.save(buffer)
    return buffer.getvalue()


def changed(rows, heading=None, **spellings):
    """changed(rows, sex=str.upper) respells a column's values; `heading` renames headings."""
    names = rows[0]
    body = [
        [spellings[n](c) if n in spellings and c != "" else c for n, c in zip(names, row, strict=True)]
        for row in rows[1:]
    ]
    return [[(heading or {}).get(name, name) for name in names], *body]


def read_with(folder, files, choices=None):
    folder.mkdir(exist_ok=True)
    for old in folder.iterdir():
        old.unlink()
    for name, content in ({"season.toml": SETTINGS, "reaches.csv": REACHES} | files).items():
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return read_season(folder, choices)


def contents(data):
    return data.info, data.plan, {name: frame_rows(file, data.frame(file)) for name, file in FILES.items()}
