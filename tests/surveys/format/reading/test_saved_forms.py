"""A file as people save it gives the same result as a clean one, or a named cause."""

from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from surveys.format.findings import FormatError
from surveys.format.reading.recipe import Recipe
from tests.surveys.format.reading.saving import (
    CARCASSES,
    SETTINGS,
    as_csv,
    as_xls,
    as_xlsx,
    changed,
    contents,
    read_with,
)


def dated(form):
    return lambda rows: changed(rows, date=lambda day: day.strftime(form))


def numbers(thousands, decimal):
    def spell(number):
        return f"{number:,}".translate(str.maketrans({",": thousands, ".": decimal}))

    return lambda rows: changed(rows, count=spell, poh_length_mm=spell)


def blanks(word):
    return lambda rows: [[word if cell == "" else cell for cell in row] for row in rows]


DATES = {
    "day first": dated("%d/%m/%Y"),
    "month first": dated("%m/%d/%y"),
    "dots": dated("%d.%m.%Y"),
    "year first": dated("%Y/%m/%d"),
    "compact": dated("%Y%m%d"),
    "month name": dated("%d-%b-%y"),
    "in words": dated("%A, %B %d, %Y"),
    "no year": dated("%d %b"),
    "with time": dated("%Y-%m-%d 00:00:00"),
    "serial": lambda rows: changed(rows, date=lambda day: (day - date(1899, 12, 30)).days),
}
NUMBERS = {
    "thousands commas": numbers(",", "."),
    "decimal commas": numbers(".", ","),
    "spaces": numbers("\xa0", ","),
    "points on whole numbers": lambda rows: changed(rows, count=float, tag=float, spawned=float),
    "cm in the heading": lambda rows: changed(
        rows, {"poh_length_mm": "POH (cm)"}, poh_length_mm=lambda mm: mm / 10
    ),
    "cm unsaid": lambda rows: changed(rows, {"poh_length_mm": "POH"}, poh_length_mm=lambda mm: mm / 10),
    "cm in the cells": lambda rows: changed(rows, poh_length_mm=lambda mm: f"{mm / 10} cm"),
}
WORDS = {
    "letters": lambda rows: changed(rows, sex=lambda sex: sex[0].upper(), spawned={100: "S", 50: "P"}.get),
    "percent": lambda rows: changed(rows, spawned=lambda share: f"{share}%", reach=str.upper),
    "fractions": lambda rows: changed(rows, spawned=lambda share: share / 100),
    "clip yes or no": lambda rows: changed(
        rows, {"adipose": "AdFinClip"}, adipose={"present": "No", "clipped": "Yes", "partial": "Partial"}.get
    ),
    "clip heading": lambda rows: changed(rows, {"adipose": "Adipose Clip"}),
    "fin absent": lambda rows: changed(rows, adipose=lambda fin: fin.replace("clipped", "Absent")),
    "synonyms": lambda rows: changed(
        rows, {"date": "Sample Start Date ", "sex": "GENDER", "tag": "Tag #", "notes": "Comments"}
    ),
}
LAYOUTS = {
    "NA": blanks("NA"),
    "dashes": blanks("--"),
    "title rows": lambda rows: [["Dead pitch, 2026"], [], *rows],
    "empty rows": lambda rows: [*rows[:2], [""] * 10, *rows[2:], []],
    "total row": lambda rows: [*rows, ["Total", "", "", 1256], ["", "Average", "", 314]],
    "repeated headings": lambda rows: [*rows[:3], rows[0], *rows[3:]],
    "reversed": lambda rows: [row[::-1] for row in rows],
}
SAVED = {
    "bom": ("recoveries.csv", lambda rows: as_csv(rows, encoding="utf-8-sig", ending="\r\n")),
    "utf-16 tabs": ("recoveries.txt", lambda rows: as_csv(rows, "\t", encoding="utf-16")),
    "utf-16 without a mark": ("recoveries.csv", lambda rows: as_csv(rows, encoding="utf-16-le")),
    "windows semicolons": ("Recoveries.CSV", lambda rows: as_csv(rows, ";", encoding="cp1252")),
    "old mac": ("recoveries.tsv", lambda rows: as_csv(rows, "\t", "\r")),
    "sep line": ("recoveries.csv", lambda rows: b"sep=;\n" + as_csv(rows, ";")),
    "xlsx": ("recoveries.xlsx", lambda rows: as_xlsx(Sheet1=rows)),
    "xls": ("recoveries.xls", as_xls),
}
RESPELLINGS = DATES | NUMBERS | WORDS | LAYOUTS


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("season")


@pytest.fixture(scope="module")
def clean(folder):
    data = read_with(folder, {"recoveries.csv": as_csv(CARCASSES)})
    assert (data.recoveries["count"].sum(), data.recoveries["poh_length_mm"].sum()) == (1256, 2365.5)
    assert data.reading_notes == ()
    return contents(data)


@pytest.mark.parametrize("form", RESPELLINGS)
def test_each_spelling(folder, clean, form):
    assert contents(read_with(folder, {"recoveries.csv": as_csv(RESPELLINGS[form](CARCASSES))})) == clean


@pytest.mark.parametrize("form", SAVED)
def test_each_kind_of_file(folder, clean, form):
    name, save = SAVED[form]
    assert (
        contents(read_with(folder, {name: save(CARCASSES), "season.toml": SETTINGS.encode("utf-16")}))
        == clean
    )


@settings(max_examples=120)
@given(
    *(st.sampled_from([list, *forms.values()]) for forms in (DATES, NUMBERS, WORDS, LAYOUTS)),
    st.sampled_from([*SAVED.values()]),
)
def test_any_mixture_gives_the_same_result_or_names_a_cause(
    folder, clean, dates, numbers, words, layout, saved
):
    rows = CARCASSES
    for respell in (dates, numbers, words, layout):
        try:
            rows = respell(rows)
        except (TypeError, ValueError):
            continue  # two respellings of one column
    try:
        assert contents(read_with(folder, {saved[0]: saved[1](rows)})) == clean
    except FormatError as error:
        assert all(finding.file and (finding.column or finding.row) for finding in error.findings)


def test_what_is_skipped_or_assumed_is_reported(folder):
    rows = LAYOUTS["title rows"](LAYOUTS["total row"](NUMBERS["cm unsaid"](DATES["day first"](CARCASSES))))
    notes = [str(note) for note in read_with(folder, {"recoveries.csv": as_csv(rows)}).reading_notes]
    assert notes == [
        "recoveries.csv, row 1: skipped, as it is above the headings",
        "recoveries.csv, row 8: skipped, as it is a total or an average (“Total”)",
        "recoveries.csv, row 9: skipped, as it is a total or an average (“Average”)",
        "recoveries.csv, column date: the dates were read day first",
        "recoveries.csv, column POH: the lengths were read as cm",
    ]


def test_dates_that_could_go_either_way_are_settled_by_the_season_or_by_asking(folder):
    files = {"tagging.csv": "date,reach,sex\n3/10/2026,1,m\n"}
    with pytest.raises(FormatError, match="“3/10/2026” could be day first or month first"):
        read_with(folder, files)
    for data, month in (
        (read_with(folder, files | {"recoveries.csv": as_csv(CARCASSES)}), 10),
        (read_with(folder, files, Recipe(date_order="month")), 3),
    ):
        assert data.tagging["date"].iloc[0].month == month


def test_a_column_for_each_sex_is_a_tally_of_each(folder):
    sheet = "Date,Reach,Males,Females,Marked females,Jacks,Total\n2026-10-03,1,5,7,1,0,13\n"
    rows = (
        read_with(folder, {"recoveries.csv": sheet}).recoveries[["sex", "mark", "count"]].to_numpy().tolist()
    )
    assert rows == [["male", "none", 5], ["female", "none", 7], ["female", "tag", 1]]


def test_whether_a_tally_includes_the_marked_fish_is_never_guessed(folder):
    def counts(sheet, **answer):
        return read_with(folder, {"recoveries.csv": sheet}, Recipe(**answer)).recoveries["count"].tolist()

    sheet = "Date,Reach,Males,Marked males\n2026-10-03,1,10,2\n"
    with pytest.raises(FormatError, match="whether this count includes the marked fish"):
        counts(sheet)
    assert counts(sheet, marked_tallies="within") == [8, 2]
    assert counts(sheet, marked_tallies="besides") == [10, 2]
    assert counts(sheet.replace("Males", "Unmarked males")) == [10, 2]
    assert counts("Date,Reach,Males,Marked males,Total\n2026-10-03,1,10,2,10\n") == [8, 2]
    with pytest.raises(FormatError, match="more are marked than counted"):
        counts(sheet.replace(",10,", ",1,"), marked_tallies="within")


def test_tag_codes_and_ages_are_restored(folder):
    data = read_with(
        folder,
        {
            "cwt_decodes.csv": "head,code\nA,55881\nB,18-12-31\nC,501030207\nD,023645\n",
            "ages.csv": "sample,age\nSUM-001,42\nB,5(2)\nC,3.1\n",
            "fecundity.csv": "sample,Skein (g)\nA,300 g\n",
        },
    )
    assert data.cwt_decodes["code"].tolist() == ["055881", "181231", "0501030207", "023645"]
    assert (data.ages["age"].tolist(), data.fecundity["skein_g"].tolist()) == (["4.2", "5.2", "3.1"], [300])
    european = read_with(folder, {"ages.csv": "sample,european.age\nA,1.2\nB,03\n"})
    assert european.ages["age"].tolist() == ["4.2", "4.1"]
