"""The same meanings under other headings and in other words: each is read rightly, or asked about."""

from dataclasses import replace

import pytest

from surveys.format.columns import FILES
from surveys.format.findings import FormatError
from surveys.format.plan import SeasonInfo
from surveys.format.reading.known import Known
from surveys.format.reading.proposing.kinds import propose_kind
from surveys.format.reading.reader import read_table
from surveys.format.reading.recipe import Filter, Recipe
from surveys.format.reading.sheets import read_sheets
from tests.surveys.format.reading.saving import read_with

KNOWN = Known(
    SeasonInfo("Alder 2026", "chinook", 2026), ("1",), ("Alder",), tags={"410"}, streams={"1": "Alder Creek"}
)


def read(text, file="recoveries", is_reviewed=False, **answers):
    (sheet,) = read_sheets(text.encode(), "sheet.csv")
    return read_table(sheet, FILES[file], KNOWN, Recipe(**answers), is_reviewed)


def fish(headings, *cells, day="2026-10-03"):
    return f"date,reach,sex,{headings}\n" + "".join(f"{day},1,m,{cell}\n" for cell in cells)


@pytest.mark.parametrize(
    ("sheet", "code"),
    [
        (fish("Carcasses per day", 12, 20, 5), "count_column"),
        (fish("Section total", 1200, 1650, 1300, 1500), "count_column"),
        (fish("Seen", "~12", "5+", 20), "count_column"),
        (fish("Dead by reach,age", "12,4.2", "5,5.2"), "count_column"),
        (fish("Seen", 1, 0, 1), "count_column"),
        (fish("Seen", 4, 5, 6, 7, 8, 9), "count_column"),
        (fish("Observed", 21000, 33000, 45000, 24500), "count_column"),
        (fish("Seen,FL", "3,700", "21,650"), "count_column"),
        (fish("Reach N", 12, "nil", "#REF!", 5), "count_column"),
        (fish("Number", 12, "", 14, 3), "blank_count"),
        (fish("count,notes", "1,", "12,", ",river too high"), "blank_count"),
        (fish("tag", 410, "#VALEUR!"), "invalid_value"),
        (fish("Recapture", "R", ""), "invalid_value"),
        (fish("age", 2.1, 2.1, 2.1, 2.1), "age_notation"),
        (fish("Scales", 1.2, 1.3), "age_notation"),
        (fish("Stock", "Alder Creek", "Birch Creek"), "which_rows"),
        (fish("Cycle", 2024, 2024, day="14-Oct"), "which_rows"),
        (fish("tag", 410, "NT", "NT"), "invalid_value"),
        (fish("tag", 410, "not checked"), "invalid_value"),
        (fish("Return", 2024, 2026, day="14-Oct"), "which_rows"),
        (fish("Fiscal year", 2024, 2026, day="14-Oct"), "which_rows"),
    ],
)
def test_a_doubt_is_raised_at_its_column(sheet, code):
    assert [(error.code, error.column) for error in read(sheet).errors] == [
        (code, sheet.splitlines()[0].split(",")[3])
    ]


@pytest.mark.parametrize(
    ("sheet", "column", "expected"),
    [
        (fish("Fish ID,Total age in days", "7,900", "12,1300"), "count", [1, 1]),
        (fish("head", "kept", "left", "left"), "head", ["", "", ""]),
        (fish("tag", "present", "absent", "nil"), "mark", ["tag", "none", "none"]),
        (fish("Has tag", "Y", "N", "N"), "mark", ["tag", "none", "none"]),
        (fish("Recap", 1, 0, 0), "mark", ["tag", "none", "none"]),
        (fish("Head tag seen", "Y", "N"), "mark", ["none", "none"]),
        (fish("Floy #", 410, ""), "tag", ["410", ""]),
        (fish("length_me_fork", 550), "mid_eye_length_mm", [550]),
        (fish("RY,count", "2024,40", "2026,3", day="14-Oct"), "count", [3]),
        (fish("Season,count", "Fall 2024,40", "Fall 2026,3", day="14-Oct"), "count", [3]),
        (fish("SPAWNYR,count", "'24,40", "'26,3", day="14-Oct"), "count", [3]),
        (fish("YY,count", "24,40", "26,3", day="14-Oct"), "count", [3]),
        (fish("Kind,count", "Silver,40", "King,3"), "count", [3]),
        (fish("Alive,count", "Y,40", "N,3"), "count", [3]),
        (fish("Event,count", "Tagging,40", "Recovery,3"), "count", [3]),
        (fish("Hatchery,count", "Alder Creek,40", "Birch Creek,3"), "count", [40, 3]),
        (fish("Fish,MEHLength", "1,550", "1,610"), "count", [1, 1]),
        (fish("Forklgth", 550), "fork_length_mm", [550]),
        (fish("Maturity", "Adult", "Jack"), "sex", ["male", "jack"]),
        (fish("A/J", "A", "J"), "sex", ["male", "jack"]),
        (fish("is_jack", "FALSE", "TRUE"), "sex", ["male", "jack"]),
        (fish("Recorder", "Ann", "Jack"), "sex", ["male", "male"]),
        (fish("head", "✓", ""), "head", ["", ""]),
        (fish("Tag status", "Tagged", "Untagged"), "mark", ["tag", "none"]),
        (fish("MarkPresent", "Y", "N"), "mark", ["none", "none"]),
        (fish("tag,Punch", "410,Y", ",Y", ",N"), "mark", ["both", "secondary", "none"]),
        (fish("Adipose present", "N", "Y"), "adipose", ["clipped", "present"]),
        (fish("Unclipped", "N", "Y"), "adipose", ["clipped", "present"]),
        (fish("Adipose missing", "Y", "N"), "adipose", ["clipped", "present"]),
        (fish("Fin mark", "AD", "UM"), "adipose", ["clipped", "present"]),
        (fish("Taxon,count", "Coho,40", "Chinook,3"), "count", [3]),
        (fish("Paint,count", "pink,40", "silver,3"), "count", [40, 3]),
        (fish("Stage,count", "parr,40", "adult,3"), "count", [3]),
    ],
)
def test_a_meaning_is_found_in_other_words(sheet, column, expected):
    assert read(sheet).frame[column].tolist() == expected


def test_the_answers_settle_the_doubts():
    years = read(fish("Return", 2024, 2026, day="14-Oct"), filters={"Return": Filter("only", ("2026",))})
    tags = read(fish("tag", 410, "NT", "NT"), values={"mark": {"NT": "none"}})
    assert (len(years.frame), tags.frame["mark"].tolist()) == (1, ["tag", "none", "none"])


def test_a_sheet_of_broodstock_has_no_carcasses():
    reading = read(fish("Source", "Broodstock", "Broodstock"), is_reviewed=True)
    assert reading.left_out["with “Broodstock” under “Source”"] == [2, 3]


def test_years_across_a_weirs_table_are_not_times_of_day():
    sheet = "Date,Day,2023,2024,2025,2026\n26-Jun,1,4,5,6,17\n27-Jun,2,NA,8,9,30\n"
    assert read(sheet, "passage", is_reviewed=True).frame["upstream"].tolist() == [17, 30]


def test_ages_and_codes_under_short_headings(tmp_path):
    ages = read_with(tmp_path, {"recoveries.csv": fish("Euro", 1.2, 9.9)}).ages
    assert ages[["age", "unreadable"]].to_numpy().tolist() == [["4.2", ""], ["", "9.9"]]
    with pytest.raises(FormatError, match=r"column GR: .*is not a Gilbert-Rich age"):
        read_with(tmp_path, {"recoveries.csv": fish("GR", 1.2)})


def test_a_row_with_no_sex_that_adds_up_those_above_is_asked_about():
    sheet = fish("count", 12, 5) + "2026-10-03,1,,{}\n"
    assert read(sheet.format(17), is_reviewed=True).errors[0].code == "subtotals"
    for sex, total, fish_counted in (("(leave out)", 17, 17), ("unknown", 17, 34), (None, 4, 21)):
        values = {"sex": {"": sex}} if sex else {}
        assert read(sheet.format(total), is_reviewed=True, values=values).frame["count"].sum() == fish_counted


def test_a_survey_that_tags_carcasses_warns_when_no_tags_are_read():
    (sheet,) = read_sheets(fish("Wire", "A31", "").encode(), "sheet.csv")
    known = replace(KNOWN, tags=(), tags_carcasses=True)
    reading = read_table(sheet, FILES["recoveries"], known, Recipe(), is_reviewed=True)
    assert [finding.code for finding in reading.findings if finding.level == "warning"] == ["no_tags"]


def test_a_blank_count_in_our_own_file_is_one_fish_with_a_warning():
    reading = read(fish("count", 1, 12, "", 3))
    assert reading.frame["count"].tolist() == [1, 12, 1, 3]
    assert [(finding.level, finding.code) for finding in reading.findings] == [("warning", "blank_count")]


def days(headings, *cells):
    return f"date,reach,{headings}\n" + "".join(f"2026-10-{n + 1:02},1,{c}\n" for n, c in enumerate(cells))


@pytest.mark.parametrize(
    ("sheet", "file", "answers", "column", "expected"),
    [
        (days("Live M,Live F,Dead", "50,5,1", ",7,2", ",,3"), "walks", {}, "live", [55, 7]),
        (days("live_count1,live_count2,average_live_count", "8,12,10"), "walks", {}, "live", [10]),
        (days("live,oe", '5,"0,825"', '7,"0,75"'), "walks", {}, "observer_efficiency", [0.825, 0.75]),
        ("Vial,Hatch code\nA,Big\N{NO-BREAK SPACE}Q\n", "origins", {}, "group", ["Big Q"]),
        (days("Adults,Jacks", "5,1"), "passage", {}, "upstream", [5, 1]),
        (days("L,R", "5,1"), "passage", {"columns": {"L": "upstream", "R": "upstream"}}, "upstream", [6]),
        (
            days("Total", 1, 3, 6, 6, 10, 15, 21),
            "passage",
            {"running_totals": "running"},
            "upstream",
            [1, 2, 3, 0, 4, 5, 6],
        ),
        ("Year,Chinook,Coho\n2021,100,5\n", "history", {}, "total", [100]),
        ("Vial,Thermal mark\nA,Y\nB,N\n", "origins", {}, "result", ["hatchery", "no_mark"]),
        (
            "Vial,Hatch code\nA,H3\nB,None\nC,wild\n",
            "origins",
            {},
            "result",
            ["hatchery", "no_mark", "no_mark"],
        ),
        ("Vial,Otolith result\nA,Marked\nB,Destroyed\n", "origins", {}, "result", ["hatchery", "unreadable"]),
        (
            "Sample ID,Tray ID,Cell,Hatch code\n9,5,1,H\n9,5,2,H\n9,5,3,H\n",
            "origins",
            {},
            "sample",
            ["5-1", "5-2", "5-3"],
        ),
        (
            days("Sex,Tag Code,Event", "M,3DD.003B2F971A,Mark", "M,3DD.003B2F971A,Recapture"),
            "tagging",
            {},
            "fate",
            ["tagged", "recaptured"],
        ),
    ],
)
def test_what_the_other_files_hold(sheet, file, answers, column, expected):
    assert read(sheet, file, is_reviewed=True, **answers).frame[column].dropna().tolist() == expected


@pytest.mark.parametrize(
    ("sheet", "file", "code"),
    [
        (days("Total", 1, 3, 6, 6, 10, 15, 21), "passage", "running_totals"),
        (days("live 1,live 2", "8,12"), "walks", "repeated_column"),
        (days("Live M,Live F", "8,#REF!"), "walks", "invalid_value"),
        ("sample,Result\nS1,four\n", "ages", "nothing_recorded"),
    ],
)
def test_a_doubt_is_raised_in_the_other_files(sheet, file, code):
    assert [error.code for error in read(sheet, file).errors] == [code]


@pytest.mark.parametrize("last", ["Moyenne,,690", ",,690", "SD,,36.1"])
def test_a_last_row_that_sums_up_is_no_fish(last):
    sheet = f"Row,Date,POH\n1,2026-10-13,700\n2,2026-10-13,650\n3,2026-10-15,720\n{last}\n"
    constants = {"sex": "unknown", "date": "2026-10-13"}
    assert len(read(sheet, is_reviewed=True, constants=constants).frame) == 3


@pytest.mark.parametrize(
    ("sheet", "method", "kind", "is_certain"),
    [
        (fish("tag", "Y", "N", "N"), "mark_recapture", "recoveries", False),
        (fish("tag", 880, 881, ""), "mark_recapture", "tagging", False),
        (fish("Day count", 12, 5), "mark_recapture", "recoveries", False),
        (fish("spawned", 100), "mark_recapture", "recoveries", True),
        (fish("Mark", "none"), "mark_recapture", "recoveries", False),
        (days("AliveCount,DeadCount", "40,2"), "mark_recapture", "walks", False),
        (days("Live,Dead", "40,2"), "mark_recapture", "walks", True),
        (days("Count", "40"), "walks", "walks", False),
        (days("Removal type,Number", "brood,4"), "passage", "removals", False),
        ("Year,Total\n2024,88\n2025,81\n", "mark_recapture", "history", True),
    ],
)
def test_the_kind_is_certain_only_for_our_own_layouts_and_for_results(sheet, method, kind, is_certain):
    (sheet,) = read_sheets(sheet.encode(), "sheet.csv")
    assert propose_kind(sheet, replace(KNOWN, methods={method})) == (kind, is_certain)


def test_tags_put_on_and_found_are_known_by_their_numbers():
    sheet = days("sex,Marked,Again", "f,31,", "f,32,", "f,,", "f,,31")
    (sheet,) = read_sheets(sheet.encode(), "sheet.csv")
    known = replace(KNOWN, tags=(), tags_carcasses=True)
    reading = read_table(sheet, FILES["recoveries"], known, Recipe())
    assert reading.frame["tag"].tolist() == ["", "", "", "31"]
    assert reading.related[FILES["tagging"]]["tag"].tolist() == ["31", "32"]


def test_a_few_tallies_with_ages_cannot_become_millions_of_records():
    assert "at most 20,000 fish" in read(fish("age,count", *["4.2,9999"] * 3)).errors[0].message


def test_empty_columns_are_dropped_and_too_many_filled_ones_refused():
    assert len(read(fish("," * 5000, "," * 5000)).frame) == 1
    with pytest.raises(FormatError, match="2,000 columns"):
        read(fish("a," * 5000, 1))


def test_a_row_of_one_male_is_not_taken_for_the_headings():
    constants = {"date": "2026-10-13"}
    marks = read("Sex,Has tag\nM,Y\nM,N\n", is_reviewed=True, constants=constants).frame["mark"]
    assert marks.tolist() == ["tag", "none"]
