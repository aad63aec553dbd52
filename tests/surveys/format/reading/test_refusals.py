import io
import zipfile

import openpyxl
import pytest

from surveys.format.findings import FormatError
from surveys.format.read import read_season
from surveys.format.reading import limits
from surveys.format.reading.sheets import read_sheets
from surveys.format.reading.sources import open_content
from tests.surveys.format.reading.saving import REACHES, as_xlsx, read_with

HEAD = "date,reach,sex,"
ROW = "2026-10-03,1,male,"


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        (
            "recoveries.csv",
            "date,reach,sex\n2026-10-03,1,m\n2026-02-30,1,m\n",
            "row 3, column date: “2026-02-30” is not a date",
        ),
        (
            "recoveries.csv",
            "date,reach,sex\n2026-10-03,9,m\n",
            "row 2, column reach: “9” is not one of the season's reaches",
        ),
        ("recoveries.csv", "date,reach,sex\n2026-10-03,1,2\n", "row 2, column sex: “2” is not one of male"),
        ("recoveries.csv", "date,reach,sex\n2026-10-03,1,\n", "row 2, column sex: a value is required"),
        ("recoveries.csv", "date,reach\n2026-10-03,1\n", "column sex: this column is required"),
        ("recoveries.csv", f"{HEAD}count\n{ROW}-3\n", "row 2, column count: -3 is not between"),
        ("recoveries.csv", f"{HEAD}count\n{ROW}1.5\n", "row 2, column count: “1.5” is not a whole number"),
        ("recoveries.csv", f"{HEAD}count\n{ROW}1,250\n", "row 2: the row has more cells"),
        ("recoveries.csv", f"{HEAD}cuont\n{ROW}5\n", "column cuont: if this is count"),
        (
            "recoveries.csv",
            f"{HEAD}count,tag\n{ROW}2,7\n",
            "row 2, column count: a row with a tag number is one fish",
        ),
        ("recoveries.csv", f"{HEAD}adipose\n{ROW}yes\n", "row 2, column adipose: “yes” is not one of"),
        ("recoveries.csv", f"{HEAD}tag\n{ROW}1.2E+11\n", "row 2, column tag: .* has lost digits"),
        (
            "recoveries.csv",
            f"{HEAD}POH\n{ROW}70\n{ROW}700\n",
            "column POH: lengths from 70 to 700 could be in mm or cm",
        ),
        (
            "recoveries.csv",
            f"{HEAD}poh_length_mm\n" + "".join(f"{ROW}7{n}\n" for n in range(5)),
            "the heading says mm",
        ),
        (
            "recoveries.csv",
            f"{HEAD}Species\n{ROW}Coho\n",
            "column Species: no row is left for this season, chinook of 2026",
        ),
        ("recoveries.csv", f"{HEAD}Sex\n{ROW}female\n", "both stand for sex"),
        ("recoveries.csv", f'{HEAD}notes\n{ROW}"never closed\n{ROW}\n', "row 2: a quotation mark"),
        ("recoveries.csv", f"{HEAD}notes\n{ROW}Нерест\n".encode("cp1251"), "save it as UTF-8"),
        ("recoveries.csv", "date,reach,sex\n2026-10-03,1,F?\n", "row 2, column sex"),
        ("recoveries.csv", f"{HEAD}eyes\n{ROW}-1\n", "row 2, column eyes"),
        (
            "recoveries.csv",
            f"{HEAD}Fish\n{ROW}1\n{ROW}2\n{ROW}3\n",
            "column Fish: this looks like a running number",
        ),
        ("recoveries.csv", f"{HEAD}Clip\n{ROW}present\n{ROW}absent\n", "row 2, column Clip"),
        ("recoveries.csv", "", "the file is empty"),
        ("recoveries.xlsx", as_xlsx(A=[["date"]])[:900], "damaged"),
        ("recovery.csv", "date\n", "if these are the recoveries"),
        (
            "visits.csv",
            "date;reach;activity;water_level_m\n2026-10-03;1;tagging;1,250\n",
            "decimal mark or a thousands",
        ),
        ("ages.csv", "sample,age\nA,4.2\nA,5.2\n", "row 3, column sample: “A” is already in row 2"),
        ("ages.csv", "sample,age\nA,1.2\n", "row 2, column age: “1.2” is not a Gilbert-Rich age"),
        (
            "reaches.csv",
            REACHES.replace("area\n", "area,method\n") + "3,Rivière,Rivière,census\n",
            "row 4, column method",
        ),
    ],
)
def test_a_bad_file_is_refused_with_its_place_and_cause(tmp_path, name, content, message):
    with pytest.raises(FormatError, match=f"^{name}.*{message}"):
        read_with(tmp_path, {name: content})


def test_too_many_rows_are_refused_before_they_are_parsed():
    assert limits.MOST_ROWS >= 2_000_000
    with pytest.raises(FormatError, match="limit of 3,000,000 rows"):
        read_sheets(b"a\n" * (limits.MOST_ROWS + 1), "big.csv")


def test_a_zip_that_unpacks_too_large_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "LARGEST_UNPACKED", limits.MEGABYTE)
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("recoveries.csv", b"0" * (limits.MEGABYTE + 1))
    with pytest.raises(FormatError, match="unpacked, it is over the limit"):
        open_content(buffer.getvalue(), "season.zip")


def test_a_stray_cell_in_the_far_corner_of_a_workbook_is_refused():
    workbook, buffer = openpyxl.Workbook(), io.BytesIO()
    workbook.active["A1"], workbook.active["XFD1048576"] = "date", "x"
    workbook.save(buffer)
    with pytest.raises(FormatError, match="limit of 60,000,000 cells"):
        read_sheets(buffer.getvalue(), "stray.xlsx")


def test_a_folder_with_too_many_areas_is_refused(tmp_path):
    (tmp_path / "season.toml").write_text('name = "Many"\nspecies = "coho"\nyear = 2026\n')
    rows = "".join(f"R{number},S{number},A{number},walks\n" for number in range(501))
    (tmp_path / "reaches.csv").write_text(f"reach,stream,area,method\n{rows}")
    with pytest.raises(FormatError, match="there are 501 areas, and a season may have 500"):
        read_season(tmp_path)
