"""In a folder, what a row means is read rightly, or the command stops and names the flag that settles it."""

import io
from io import StringIO

import pytest
import xlwt
from django.core.management import CommandError, call_command

from surveys.format.findings import FormatError
from surveys.format.read import read_season
from surveys.format.reading import sheets
from surveys.format.reading.recipe import Recipe
from surveys.format.write import write_season
from tests.seasons import make_season
from tests.surveys.format.reading.saving import CARCASSES, SETTINGS, as_csv, as_xlsx, contents, read_with


def fish(headings, *cells):
    return {
        "recoveries.csv": f"date,reach,sex,{headings}\n" + "".join(f"2026-10-03,1,m,{c}\n" for c in cells)
    }


def ages(heading, *cells):
    return {"ages.csv": f"sample,{heading}\n" + "".join(f"S{n},{cell}\n" for n, cell in enumerate(cells))}


def releases(stock):
    return {
        "season.toml": f'{SETTINGS}stock = "Alder"',
        "cwt_releases.csv": f"code,brood_year,stock\n187701,2021,{stock}\n",
    }


WINTER = {"recoveries.csv": "Year,date,reach,sex\n2026,14-Dec,1,m\n2026,10-Jan,1,m\n"}
STREAMS = fish("River", "Rivière", "Birch River")


@pytest.mark.parametrize(
    ("files", "column", "flags"),
    [
        (fish("Seen", 2, 21, 0), "Seen", ["--count-column", "Seen"]),
        (fish("Seen", 2, 21, 0), "Seen", ["--count-column", "none"]),
        (fish("count,Seen", ",5", ",3", ",4"), "Seen", ["--count-column", "Seen"]),
        (fish("count", 12, 0, "", 1), "count", ["--blank-count", "none"]),
        (ages("age", 1.1, 2.2, 2.1), "age", ["--age-notation", "european"]),
        (ages("age", 4, 5, 4), "age", ["--whole-ages", "sub1"]),
        (releases("Adler"), "stock", ["--near-stock", "own"]),
        (
            {"recoveries.csv": "date,reach,sex\n2026-10-03,1,1\n2026-10-03,1,2\n"},
            "sex",
            ["--sex-codes", "male"],
        ),
        (WINTER, "Year", ["--year-means", "run"]),
        (fish("mark", "U", "tag"), "mark", ["--value", "mark:U=none"]),
        (STREAMS, "River", ["--only", "River=rivière"]),
        ({"recoveries.csv": "date,reach,Kind\n2026-10-03,1,m\n"}, "sex", ["--column", "Kind=sex"]),
    ],
)
def test_a_command_names_the_column_and_the_flag_that_settles_it(tmp_path, files, column, flags):
    with pytest.raises(FormatError):
        read_with(tmp_path, files)
    with pytest.raises(CommandError, match=f"column {column}: .*{flags[0]}"):
        call_command("estimate", tmp_path, stdout=StringIO(), stderr=StringIO())
    call_command("estimate", tmp_path, *flags, stdout=StringIO(), stderr=StringIO())


@pytest.mark.parametrize(
    ("files", "answers", "column", "expected"),
    [
        (fish("dead_count", 2, 21, 0), {}, "count", [2, 21, 0]),
        (fish("Week,FL", "40,700", "41,650"), {}, "count", [1, 1]),
        (fish("count", 12, 0, "", 1), {"blank_count": "none"}, "count", [12, 0, 1]),
        (fish("count,tag", "12,", "0,", ",", ",77"), {}, "count", [12, 0, 1, 1]),
        (fish("Unmarked,Marked", "12,2", "5,0"), {}, "count", [12, 2, 5]),
        (fish("Total,Marked", "12,2"), {}, "count", [10, 2]),
        (fish("head", "N", "Y", "N"), {}, "head", ["", "", ""]),
        (fish("head", "N", "H12", "no"), {}, "head", ["", "H12", ""]),
        (fish("tag", "N", "Y", "N"), {}, "mark", ["none", "tag", "none"]),
        (fish("tag", "0", "1", "1"), {}, "tag", ["", "", ""]),
        (fish("tag", "N", "410", "yes"), {}, "mark", ["none", "tag", "tag"]),
        (fish("Scale book,Cell", "5322,1", ",2"), {}, "sample", ["5322-1", ""]),
        (fish("Ad Clip Y/N", "Y", "N"), {}, "adipose", ["clipped", "present"]),
        (fish("adipose_clipped", "TRUE", "FALSE"), {}, "adipose", ["clipped", "present"]),
        (fish("tag", "?", "410", ""), {}, "mark", ["tag", "tag", "none"]),
        (fish("Length", 700), {}, "fork_length_mm", [700]),
        (fish("Length,Length type", "700,mid-eye to fork of tail"), {}, "mid_eye_length_mm", [700]),
        (fish("TL (cm)", 70), {}, "total_length_mm", [700]),
        (fish("Weight (kg)", 2.45, "900 g"), {}, "weight_g", [2450, 900]),
        (fish("condition", "Non-fresh"), {}, "condition", ["non_fresh"]),
        (fish("Status", "live", "dead"), {}, "count", [1]),
    ],
)
def test_what_a_column_of_a_fish_means(tmp_path, files, answers, column, expected):
    assert read_with(tmp_path, files, Recipe(**answers)).recoveries[column].tolist() == expected


@pytest.mark.parametrize(
    ("sheet", "answers", "expected"),
    [
        ("Year,date\n2025,14-Oct\n2026,15-Oct", {}, ["2026-10-15"]),
        ("Year,date\n2025,14-Oct\n,15-Oct\n2026,16-Oct\n,17-Oct", {}, ["2026-10-16", "2026-10-17"]),
        ("Year,date\n2026,2026-12-14\n2027,2027-01-10\n2026,2026-01-12", {}, ["2026-12-14", "2027-01-10"]),
        ("Run year,date\n2026,14-Dec\n2026,10-Jan\n2027,11-Jan", {}, ["2026-12-14", "2027-01-10"]),
        ("Year,Month,Day\n2025,10,3\n2026,Oct,4", {}, ["2026-10-04"]),
        ("Brood year,date\n2022,14-Oct\n2023,15-Oct", {}, ["2026-10-14", "2026-10-15"]),
    ],
)
def test_a_year_column_is_obeyed(tmp_path, sheet, answers, expected):
    titles, *rows = sheet.splitlines()
    text = f"{titles},reach,sex\n" + "".join(f"{row},1,m\n" for row in rows)
    found = read_with(tmp_path, {"recoveries.csv": text}, Recipe(**answers)).recoveries
    assert [str(day.date()) for day in found["date"]] == expected


def test_a_file_of_other_years_only_is_refused_by_its_year_column(tmp_path):
    with pytest.raises(FormatError, match="column Year: no row is left"):
        read_with(tmp_path, {"recoveries.csv": "Year,date,reach,sex\n2024,14-Oct,1,m\n"})


@pytest.mark.parametrize(
    ("files", "answers", "expected"),
    [
        (ages("european_age", 1.2, "X7", "1.X"), {}, [["4.2", ""], ["", "X7"], ["", "1.X"]]),
        (
            ages("age", 42, "3M", "RG", 4, 5.2),
            {},
            [["4.2", ""], ["", "3M"], ["", "RG"], ["", "part age 4"], ["5.2", ""]],
        ),
        (ages("age", 1.1, 2.2), {"age_notation": "european"}, [["3.2", ""], ["5.3", ""]]),
        (ages("age", 1.1, 2.2), {"age_notation": "gilbert-rich"}, [["1.1", ""], ["2.2", ""]]),
        (ages("GR age", 3.1), {"age_notation": "european"}, [["3.1", ""]]),
        (ages("EU age", 12, 3), {}, [["4.2", ""], ["4.1", ""]]),
        (ages("FW age,SW age", "1,2", ",3"), {}, [["4.2", ""], ["", "X.3"]]),
        (ages("age", 4, 5), {"whole_ages": "sub2"}, [["4.2", ""], ["5.2", ""]]),
        (fish("european_age", 1.2, "", 1.2), {}, [["4.2", ""], ["4.2", ""]]),
        (fish("count,age", "2,4.1"), {}, [["4.1", ""], ["4.1", ""]]),
    ],
)
def test_ages(tmp_path, files, answers, expected):
    data = read_with(tmp_path, files, Recipe(**answers))
    assert data.ages[["age", "unreadable"]].to_numpy().tolist() == expected
    assert "ages.csv" in files or set(data.ages["sample"]) == set(data.recoveries["sample"]) - {""}


def test_the_labs_age_is_followed_where_the_fishs_row_has_another(tmp_path):
    data = read_with(tmp_path, fish("sample,age", "S0,5.2", "S1,3.2") | ages("age", 4.2))
    assert data.ages["age"].tolist() == ["4.2", "3.2"]
    assert [note.code for note in data.reading_notes] == ["differs"]


@pytest.mark.parametrize(
    ("stock", "read", "levels"),
    [
        ("Alder.", "Alder", ["note"]),
        ("ALDER CR", "Alder", ["note"]),
        ("Upper Alder", "Upper Alder", ["warning"]),
        ("Birch", "Birch", []),
    ],
)
def test_a_near_miss_of_the_seasons_stock(tmp_path, stock, read, levels):
    data = read_with(tmp_path, releases(stock))
    assert (data.cwt_releases["stock"].tolist(), [note.level for note in data.reading_notes]) == (
        [read],
        levels,
    )


def xls_with_error():
    workbook, buffer = xlwt.Workbook(), io.BytesIO()
    sheet = workbook.add_sheet("Sheet1")
    for at, (title, cell) in enumerate(
        zip(("date", "reach", "sex", "count"), ("2026-10-03", "1", "m", None), strict=True)
    ):
        sheet.write(0, at, title)
        sheet.write(1, at, cell) if cell else sheet.row(1).set_cell_error(at, "#REF!")
    workbook.save(buffer)
    return buffer.getvalue()


@pytest.mark.parametrize("cell", ["#REF!", "#N/A", "=SUM(A9:A12)", None])
def test_an_error_cell_is_not_one_fish(tmp_path, cell):
    rows = [["date", "reach", "sex", "count"], ["2026-10-03", "1", "m", cell]]
    files = {"recoveries.xlsx": as_xlsx(Sheet1=rows)} if cell else {"recoveries.xls": xls_with_error()}
    with pytest.raises(FormatError, match=r"row 2, column count: .* in the spreadsheet"):
        read_with(tmp_path, files)


def test_what_the_reader_would_ask_about_is_exported_with_its_answer(tmp_path):
    data = make_season(
        recoveries=[{"sex": "male", "head": head} for head in ("N", "yes", "#REF!")],
        ages=[{"sample": "1", "age": "1.1"}],
        cwt_releases=[
            {"code": f"18770{n}", "brood_year": 2021, "stock": s} for n, s in enumerate(("Test.", "Tests"))
        ],
    )
    write_season(data, tmp_path)
    assert contents(read_season(tmp_path)) == contents(data)


@pytest.mark.parametrize(
    "text", [as_csv(CARCASSES), b"a;b\r\n 1 ;\r\n\r\n;\r\n2\r\n", b'a,b\n"x\ny", "z"\nNA,\n', b"a,b\n1,2,3\n"]
)
def test_a_long_file_is_split_into_the_same_cells_as_a_short_one(monkeypatch, text):
    def cells():
        (sheet,) = sheets.read_sheets(text, "file")
        return list(sheet.numbers), [column.spread(str).tolist() for column in sheet.columns]

    short = cells()
    monkeypatch.setattr(sheets, "_MANY_LINES", 0)
    assert cells() == short


def test_releases_of_other_species_and_destroyed_groups_are_left_out(tmp_path):
    titles = "tag_code_or_release_id,species,study_integrity,brood_year,stock_location_name,cwt_1st_mark,"
    rows = "".join(
        f"18770{n},{group},2021,Alder,5000,900\n" for n, group in enumerate(("1,N", "2,N", "1,D", "1,W"))
    )
    data = read_with(tmp_path, {"cwt_releases.csv": f"{titles}cwt_1st_mark_count\n{rows}"})
    assert data.cwt_releases["code"].tolist() == ["187700", "187703"]
    assert [note.row for note in data.reading_notes if note.level == "warning"] == [5]
