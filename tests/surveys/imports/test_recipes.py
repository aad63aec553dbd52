"""A person sees what a file means before it is stored, and confirms it once."""

import hashlib
from datetime import date

import pytest

from surveys.imports.models import RememberedMapping
from tests.forms import text_of
from tests.surveys.format.reading.saving import as_xlsx
from tests.surveys.imports.uploading import Import, alder

pytestmark = pytest.mark.slow

WEIR = """date,species,count_type,count
2025-05-01,Chinook,Counted live,10
2025-05-01,Chinook,Downstream migration,100
2025-05-02,Chinook,Counted live,20
2025-05-02,Chinook,Weir mortalities,5
2025-05-03,Chinook,Downstream migration,200
2025-05-04,Chinook,Counted live,30
"""
WEEK_1 = "date,disposition,fence count\n2025-09-01,released upstream,40\n2025-09-01,kept for brood,25\n"
WEEK_1 += "2025-09-02,released upstream,30\n2025-09-02,kept for brood,15\n"
WEEK_2 = f"{WEEK_1}2025-09-03,released upstream,50\n2025-09-03,kept for brood,20\n"
ONLY_RELEASED = {"meaning:disposition:kept for brood": "(leave out)"}


def test_the_fish_of_each_value_are_shown_before_import_is_offered(at_fence):
    upload = at_fence(WEIR, kind="passage")
    assert upload.shown["count_type"] == {
        "Counted live": "60",
        "Downstream migration": "300",
        "Weir mortalities": "5",
    }
    assert (upload.asks, upload.page.can_import) == (["divisions"], False)
    meanings = {"Downstream migration": "direction=down", "Weir mortalities": "removals.purpose=mortality"}
    data = upload.choose({f"meaning:count_type:{text}": to for text, to in meanings.items()}).commit()
    assert (data.passage["upstream"].sum(), data.passage["downstream"].sum()) == (60, 300)
    assert data.removals[["purpose", "count", "counted"]].to_numpy().tolist() == [["mortality", 5, "no"]]


def test_five_rows_stand_beside_their_records(at_fence):
    samples = at_fence(WEIR, kind="passage").page.preview.samples
    assert [sample.number for sample in samples] == [2, 3, 4, 5, 6]
    assert samples[0].cells == ["2025-05-01", "Chinook", "Counted live", "10"]
    assert samples[0].records == ["Passage counts: 2025-05-01, Fence, upstream 110"]


def test_a_file_in_our_own_layout_takes_one_click(at_fence):
    assert at_fence("date,upstream\n2025-07-01,12\n").commit().passage["upstream"].tolist() == [12]


def test_a_total_that_is_not_the_expected_one_stops_the_import(at_fence):
    upload = at_fence(WEIR, kind="passage").choose(divisions="on", expected="60")
    assert "you expect 60, but the file gives 365" in upload.page.errors[0].message
    assert upload.choose(expected="365").page.can_import


def test_a_choice_of_rows_is_kept_and_a_new_value_or_column_is_asked_about(at_fence):
    at_fence(WEEK_1, "week1.csv", "passage").choose(ONLY_RELEASED).commit()
    assert at_fence(WEEK_2, "week2.csv").commit().passage["upstream"].sum() == 120
    assert at_fence(f"{WEEK_2}2025-09-04,returned downstream,7\n").asks == ["meaning"]
    assert at_fence(WEEK_2.replace("\n", ",x\n")).asks == ["kind"]


def test_a_filter_is_kept_too_until_its_column_has_a_new_value(at_fence):
    upload = at_fence(WEEK_1, kind="passage").choose(add_filter="disposition")
    upload.choose({"filter:disposition": "except", "keep:disposition": "kept for brood"}).commit()
    assert at_fence(WEEK_2).commit().passage["upstream"].sum() == 120
    assert at_fence(f"{WEEK_2}2025-09-04,returned downstream,7\n").asks == ["which_rows"]


def test_next_years_season_follows_the_recipe_but_takes_its_own_year(at_fence, analyst, program):
    both_years = WEEK_1 + "2026-09-01,released upstream,7\n2026-09-01,kept for brood,1\n"
    at_fence(both_years, kind="passage").choose(ONLY_RELEASED).commit()
    season = alder(program, ("Fence",), "passage", tags=[], name="Alder fence 2026", year=2026)
    assert Import(analyst, season, both_years).commit().passage["upstream"].tolist() == [7]


def test_a_mapping_that_0_2_0_remembered_still_applies(send, program):
    choices = {"columns": {"Kind": "sex", "Lab": "european_age"}, "values": {"sex": {"1": "female"}}}
    digest = hashlib.sha256(b"date kind lab reach").hexdigest()
    RememberedMapping.objects.create(
        program=program, headings_digest=digest, decided={"kind": "tagging", "choices": choices}
    )
    data = send("Date,Reach,Kind,Lab\n2025-10-01,Upper,1,2.2\n").commit()
    assert (data.tagging["sex"].tolist()[-1], data.ages["age"].tolist()) == ("female", ["5.3"])


def test_changing_the_kind_keeps_the_other_answers(send):
    upload = send("Date,Kind,FL\n2025-10-01,F,700\n", kind="recoveries")
    upload.choose({"kind": "tagging:fish", "column:Kind": "sex", "constant:reach": "Upper"})
    assert upload.sentence.startswith("1 live fish handled")


def test_the_first_sheet_with_records_is_proposed(send):
    walks = [["Date", "Reach", "Live"], ["2025-10-01", "Upper", 4]]
    book = as_xlsx(Notes=[["Read me"]], Surveys=walks, Timing=[walks[0], *[walks[1]] * 9])
    assert send(book, "book.xlsx").page.sheet.value == "Surveys"


def test_jacks_at_a_weir(at_fence):
    sheet = "date,maturity,count\n2025-07-01,Adult,22\n2025-07-01,Jack,15\n"
    sheet += "2025-07-02,Adult,23\n2025-07-02,Jack,10\n"
    found = at_fence(sheet, kind="passage").choose(divisions="on").commit().passage
    assert found.groupby("sex")["upstream"].sum().to_dict() == {"": 45, "jack": 25}


def test_days_that_were_filled_in_are_not_counted_days(at_fence):
    sheet = "date,count,Comments\n2025-07-01,22,\n2025-07-02,30,estimated\n"
    found = (
        at_fence(sheet, kind="passage").choose({"meaning:Comments:estimated": "usable=no"}).commit().passage
    )
    assert found[["usable", "notes"]].to_numpy().tolist() == [["yes", ""], ["no", "estimated"]]


def test_a_column_of_broodstock_gives_removals(at_fence):
    data = at_fence("Date,Upstream,Broodstock\n2025-07-01,22,4\n2025-07-02,30,0\n", kind="passage").commit()
    assert (data.passage["upstream"].tolist(), data.removals["count"].tolist()) == ([22, 30], [4])


def test_a_count_that_numbers_the_days_fish_is_not_summed(send):
    rows = [("03-04", 1), ("03-04", 2), ("03-11", 1), ("03-11", 2), ("03-11", 3)]
    sheet = "Date,Count,Site,Gear,Sex,POH Length (mm)\n"
    sheet += "".join(f"2025-{day},{nth},Upper,tangle net,F,560\n" for day, nth in rows)
    assert send(sheet).asks == ["count_column", "kind"]
    assert send(sheet, kind="tagging:fish").sentence.startswith("5 live fish handled")


def test_one_fish_a_row_does_not_hide_a_tally(send):
    upload = send(
        "date,reach,sex,Count\n2025-10-01,Upper,F,1\n2025-10-02,Upper,F,14\n", kind="recoveries:fish"
    )
    assert upload.asks == ["count_column"]
    assert upload.choose(count_column="Count").sentence.startswith("15 carcasses")


def test_a_sonar_log_has_a_row_for_each_fish_and_zeros_for_none(at_fence):
    sheet = (
        "Date,Hour,Time,Direction,Length\n2025-04-01,0100,No fish,,\n2025-04-01,0200,02:10:05,upstream,71.5\n"
    )
    sheet += "2025-04-01,0200,02:21:40,upstream,66.0\n2025-04-01,0300,03:02:11,downstream,69.2\n"
    sheet += "2025-04-02,0200,No fish,,\n"
    upload = at_fence(sheet, kind="passage:fish").choose(counted_minutes="all-day", divisions="on")
    assert upload.commit().passage[["upstream", "downstream"]].to_numpy().tolist() == [[2, 1], [0, 0]]


def test_a_list_of_redds_is_counted_and_never_stored_as_empty_walks(send):
    sheet = "Date,Reach,Method\n" + "2025-09-19,Upper,Snorkel\n" * 3 + "2025-10-03,Upper,Snorkel\n" * 2
    assert send(sheet, kind="walks").asks == ["nothing_recorded"]
    assert send(sheet, kind="walks:redd").commit().walks["new_redds"].tolist() == [3, 2]


def test_counts_with_decimals_are_rounded_by_one_choice_that_keeps_their_total(at_fence):
    counts = (100.5, 250.25, 399.5, 149.75, 100)
    upload = at_fence("date,upstream\n" + "".join(f"2025-07-0{day},{n}\n" for day, n in enumerate(counts, 1)))
    assert upload.asks == ["fractions"]
    assert upload.choose(fractions="round").commit().passage["upstream"].tolist() == [101, 250, 399, 150, 100]


def test_a_column_for_each_year_gives_its_year_to_the_dates(at_fence):
    found = at_fence("Date,2024,2025\n2007-05-25,4,17\n2007-05-26,8,30\n", kind="passage").commit().passage
    assert list(zip(found["date"].dt.date, found["upstream"], strict=True)) == [
        (date(2025, 5, 25), 17),
        (date(2025, 5, 26), 30),
    ]


def test_otolith_results_come_in_with_their_fish(send):
    sheet = "Fish ID,Date,Reach,Sex,Otolith Mark Present,origin\n1,2025-08-20,Upper,M,NO,Natural\n"
    sheet += "4,2025-08-20,Upper,F,YES,Hatchery\n5,2025-08-20,Upper,F,NO,Natural\n"
    data = send(sheet, kind="recoveries:fish").choose(divisions="on").commit()
    assert data.recoveries[["sample", "otolith_taken"]].to_numpy().tolist() == [
        ["1", "yes"],
        ["4", "yes"],
        ["5", "yes"],
    ]
    assert data.origins[["sample", "result"]].to_numpy().tolist() == [
        ["1", "no_mark"],
        ["4", "hatchery"],
        ["5", "no_mark"],
    ]


@pytest.mark.parametrize(("marked", "unmarked", "group"), [("Y", "N", ""), ("3-2H", "none", "3-2H")])
def test_an_otolith_mark_is_a_result_or_a_hatch_code(send, marked, unmarked, group):
    sheet = f"Sample,Date,Reach,Sex,Otolith mark\nS1,2025-08-20,Upper,M,{marked}\n"
    sheet += f"S2,2025-08-20,Upper,F,{unmarked}\n"
    origins = send(sheet, kind="recoveries:fish").commit().origins
    assert origins[["result", "group"]].to_numpy().tolist() == [["hatchery", group], ["no_mark", ""]]


def test_a_year_that_repeats_asks_for_its_area(send):
    upload = send("Year,Unit,Escapement\n2023,North,10\n2023,South,20\n")
    assert "repeated_year" in upload.asks
    assert upload.choose({"which:area": "Unit"}).choose({"filter:Unit": "all"}).commit().history[
        "area"
    ].tolist() == ["North", "South"]


def test_a_nuseds_extract_is_sent_to_the_populations(send, analyst):
    upload = send("POP_ID,ANALYSIS_YR,WATERBODY\n1,2020,ALDER CREEK\n")
    assert "Populations page" in text_of(analyst.get(upload.url))


def test_the_segments_of_a_stream_inspection_add_up_to_one_walk(analyst, program):
    sheet = "NAME,ID,START_DTT,SBJ_ID,SGA_LIVE_ADULTS_OBSERVED,SGA_LIVE_ADULTS_ESTIMATED,"
    sheet += "ISU_LIVE_ADULTS_OBS_TOTAL\n"
    for species, observed, estimated in ((5, 30, 40), (5, 10, 10), (2, 99, 99)):
        sheet += f"ALDER CREEK,1,2025-09-12 10:15,{species},{observed},{estimated},40\n"
    walks = Import(analyst, alder(program, ("All",), "walks", tags=[]), sheet).commit().walks
    assert walks[["live", "observer_efficiency"]].to_numpy().tolist() == [[40, 0.8]]


def test_unused_columns_of_numbers_are_shown_with_their_sums(at_fence):
    sheet = "date,pass_um,pass_m\n" + "".join(f"2025-08-{day:02},100,{day}\n" for day in range(1, 5))
    upload = at_fence(sheet, kind="passage").choose({"which:upstream": "pass_um"})
    assert [(control.label, control.detail) for control in upload.page.open_columns] == [
        ("pass_m", "Adds up to 10")
    ]
    assert not upload.page.can_import
    assert (
        upload.choose({"column:pass_m": "upstream", "divisions": "on"}).commit().passage["upstream"].sum()
        == 410
    )


def test_a_list_of_removals_shows_whether_its_fish_are_taken_as_already_counted(at_fence):
    upload = at_fence("date,purpose,count\n2025-09-02,broodstock,200\n", kind="removals")
    assert {control.name: control.value for control in upload.page.questions}["constant:counted"] == "no"
    removals = upload.choose({"constant:counted": "yes"}).commit().removals
    assert removals[["count", "counted"]].to_numpy().tolist() == [[200, "yes"]]


def test_a_sheet_confirmed_for_one_species_needs_no_answer_for_the_next(analyst, program):
    sheet = "Date,Reach,Species,Live\n2025-10-01,Lower,Coho,10\n2025-10-01,Lower,Chum,70\n"
    coho, chum = (alder(program, method="walks", tags=[], name=it, species=it) for it in ("coho", "chum"))
    Import(analyst, coho, sheet, kind="walks").commit()
    assert Import(analyst, chum, sheet).commit().walks["live"].tolist() == [70]
