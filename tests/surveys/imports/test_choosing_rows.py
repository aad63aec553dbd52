"""A program's file is its whole database: many years, rivers, species and sources in one sheet."""

from datetime import date

import pytest

from surveys.loading import load_season
from surveys.models import Season, Status
from tests.surveys.format.reading.saving import as_xlsx
from tests.surveys.imports.uploading import Import, alder

pytestmark = pytest.mark.slow

ALL_YEARS = """Year,Date,Reach,Sex,POH (mm)
2023,2023-10-11,Old side channel,M,702
2023,2023-10-12,Upper,?F,655
2024,2024-10-08,Lower,M,731
2025,2025-10-13,Upper,M,718
2025,2025-10-13,Upper,F,662
2025,2025-10-20,Lower,M,599
"""
EPRO = "Start Date,Location Name,Observation Method,Maturity Class,Label No,Species\n"


def test_this_years_rows_are_proposed_and_the_values_of_others_need_no_answer(send_carcasses):
    upload = send_carcasses(ALL_YEARS)
    assert (
        upload.sentence
        == "3 carcasses, 13 October to 20 October 2025, 2 reaches; 3 rows of other years left out."
    )
    assert upload.page.preview.account == [(3, "to be imported"), (1, "of headings"), (3, "of other years")]
    assert upload.commit().recoveries["poh_length_mm"].tolist() == [718, 662, 599]


def test_the_dates_alone_tell_a_winter_run_from_the_last_one(send_carcasses):
    days = ("2024-11-20", "2025-01-10", "2025-11-18", "2025-12-30", "2026-01-12", "2026-11-19")
    found = (
        send_carcasses("date,reach,sex\n" + "".join(f"{day},Upper,F\n" for day in days)).commit().recoveries
    )
    assert [str(day.date()) for day in found["date"]] == ["2025-11-18", "2025-12-30", "2026-01-12"]


def test_other_species_streams_and_sources_are_left_out(send_carcasses):
    upload = send_carcasses(
        "River,Species,Sample type,date,reach,sex\n"
        "Alder Cr,CN,Dead pitch,2025-10-13,Upper,F\n"
        "Birch River,CN,Dead pitch,2025-10-13,Upper,F\n"
        "Alder Cr,Coho,Dead pitch,2025-10-13,Upper,F\n"
        "Alder Cr,King,Broodstock,2025-10-13,Upper,F\n"
    )
    assert [rows for rows, _ in upload.page.preview.account] == [1] * 5
    assert upload.sentence.startswith(
        "1 carcass, 13 October 2025, 1 reach; 1 row of other streams, 1 row of other species"
    )


def test_streams_that_are_none_of_the_seasons_are_asked_about(send_carcasses):
    upload = send_carcasses("population,date,reach,sex\nALD,2025-10-13,Upper,F\nBIR,2025-10-13,Upper,M\n")
    assert upload.asks == ["which_rows"]
    assert upload.choose({"keep:population": "ALD"}).commit().recoveries["sex"].tolist() == ["female"]


def test_any_column_filters_by_value_or_by_range(send_carcasses):
    rows = "".join(f"2025-10-{day:02},Upper,F,{600 + day},{'AB'[day % 2]}\n" for day in range(1, 21))
    upload = (
        send_carcasses(f"date,reach,sex,POH,Boat\n{rows}")
        .choose(add_filter="Boat")
        .choose({"keep:Boat": "A", "add_filter": "POH"})
    )
    upload.choose({"from:POH": "605", "add_filter": "date"}).choose({"to:date": "12 Oct 2025"})
    assert upload.commit().recoveries["poh_length_mm"].tolist() == [606, 608, 610, 612]


def test_one_choice_keeps_the_seasons_reaches_among_any_number_of_sites(send_carcasses):
    others = "".join(f"2025-10-14,Brook {n:02},F,3\n" for n in range(70))
    upload = send_carcasses(f"date,site,sex,count\n{others}2025-10-14,Upper,F,4\n2025-10-14,Lower,M,2\n")
    assert upload.choose({"others:reach": "(leave out)"}).sentence.startswith("6 carcasses")


def test_rows_outside_the_season_need_a_yes(analyst, program):
    season = alder(program, starts_on=date(2025, 9, 1), ends_on=date(2025, 11, 15))
    sheet = "date,reach,sex\n2025-10-13,Upper,F\n2025-03-13,Upper,M\n"
    upload = Import(analyst, season, sheet, kind="recoveries")
    assert (upload.asks, upload.page.can_import) == (["outside_season"], False)
    assert len(upload.choose(outside_season="leave-out").commit().recoveries) == 1
    assert len(Import(analyst, season, sheet).choose(outside_season="keep").commit().recoveries) == 2


def test_a_many_year_file_gives_each_year_its_season(send_carcasses, program):
    approved = alder(program, name="Alder Creek 2022", year=2022, tags=[])
    Season.objects.filter(pk=approved.pk).update(status=Status.APPROVED)
    upload = send_carcasses(f"{ALL_YEARS}2022,2022-10-01,Upper,F,600\n").choose(every_year="on")
    upload.choose({"value:reach:Old side channel": "Lower", "value:sex:?F": "female"})
    assert [(line.season, line.is_new) for line in upload.page.preview.years] == [
        ("Alder Creek 2023", True),
        ("Alder Creek 2024", True),
        ("Alder Creek 2025", False),
    ]
    assert upload.page.preview.rows == 8
    upload.commit()
    stored = {season.year: len(load_season(season).recoveries) for season in Season.objects.all()}
    assert stored == {2022: 0, 2023: 2, 2024: 1, 2025: 3}


def test_a_date_given_for_undated_years_moves_with_them(send_carcasses):
    upload = send_carcasses("year,sex,POH\n2024,M,700\n2025,F,800\n")
    upload.choose({"constant:date": "2025-08-01", "constant:reach": "Upper", "every_year": "on"}).commit()
    earlier = load_season(Season.objects.get(year=2024)).recoveries
    assert [str(day.date()) for day in earlier["date"]] == ["2024-08-01"]


def test_a_labs_file_is_filtered_too(send):
    fish = ((2024, 1, "Chinook"), (2025, 2, "Coho"), (2025, 3, "Chinook"))
    rows = "".join(f"{year}-10-01,Upper,Dead Pitch,Male,{head},{species}\n" for year, head, species in fish)
    assert send(EPRO + rows).commit().recoveries["head"].tolist() == ["3"]


def test_a_hatchery_export_with_no_dead_pitch_says_only_that(send):
    (error,) = send(f"{EPRO}2025-09-20,Lower,Egg take,Female,,Chinook\n").page.errors
    assert "only rows from other work than a dead pitch" in error.message


def test_every_sheet_of_a_workbook_can_be_chosen_beside_a_labs(send):
    book = as_xlsx(
        Pitch=[["date", "reach", "sex", "head"], ["2025-10-13", "Upper", "F", "H1"]],
        Lab=[["LabelId", "StatusCode", "TagCode"], ["H1", 1, 181231], ["H2", 2, ""]],
    )
    assert (
        len(send(book, "book.xlsx").choose(sheet="Pitch").choose(kind="recoveries").commit().recoveries) == 1
    )
    assert len(send(book, "book.xlsx").choose(sheet="Lab").commit().cwt_decodes) == 2
