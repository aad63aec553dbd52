"""What a row means is read rightly or asked about, and never guessed."""

import pytest

from surveys.format.plan import Plan
from surveys.imports.models import ImportedFile
from surveys.loading import load_season
from tests.surveys.imports.uploading import Import, alder

pytestmark = pytest.mark.slow

RETURNS = "date,reach,sex,tag\n2025-10-13,Upper,F,410\n2025-10-13,Upper,M,411\n2025-10-16,Upper,F,414\n"
DAILY = "date,reach,sex,total\n2025-10-13,Upper,F,14\n2025-10-13,Upper,M,9\n"
DAILY += "2025-10-16,Upper,F,16\n2025-10-16,Upper,M,11\n"
SURVEY = """date,reach,sex,disc tag
2025-10-06,Upper,F,31
2025-10-06,Upper,M,32
2025-10-06,Lower,M,
2025-10-13,Upper,F,31
2025-10-13,Lower,M,34
2025-10-20,Lower,M,34
"""


def examined_and_marked(data):
    found = data.recoveries
    return found["count"].sum(), found.loc[found["mark"] != "none", "count"].sum()


@pytest.mark.parametrize(
    ("sheet", "kind", "is_asked"),
    [
        ("Year,Spaghetti,DateOut,Wk\n2025,880,2025-09-14,38\n2025,881,2025-09-15,38\n", "tagging", True),
        (RETURNS, "recoveries", True),
        ("Date,Reach,Live,Dead\n2025-10-01,Upper,120,4\n", "walks", False),
        ("Date,Daily count,Cumulative\n2025-09-01,120,120\n2025-09-02,30,150\n", "passage", True),
        ("date,count,adipose_clipped,direction\n2025-06-06,1,TRUE,up\n", "passage", True),
        ("Year,Escapement\n2023,1200\n2024,900\n", "history", False),
        ("Stream,2022,2023,2024\nAlder Creek,10,20,30\n", "history", False),
        ("Date,0:00,1:00,2:00,3:00\n2025-07-01,1,2,3,4\n", "passage", True),
    ],
)
def test_what_a_row_is_needs_an_answer_and_the_likeliest_comes_first(send, sheet, kind, is_asked):
    upload = send(sheet).choose()  # to update the preview is no answer
    control = upload.page.kind
    assert ((control.value or control.options[1][0]).partition(":")[0], "kind" in upload.asks) == (
        kind,
        is_asked,
    )
    assert not (is_asked and upload.page.can_import)


def test_years_with_no_figures_are_never_ready_to_import(send):
    assert "nothing_recorded" in send("Year,Spaghetti\n2025,880\n2025,881\n").choose(kind="history").asks


def test_an_unused_column_of_small_numbers_is_asked_about(send_carcasses):
    upload = send_carcasses("date,reach,sex,Seen\n2025-10-13,Upper,F,14\n2025-10-14,Upper,M,3\n")
    assert upload.asks == ["count_column", "divisions"]
    assert upload.choose(count_column="none").sentence.startswith("2 carcasses")
    assert upload.choose(count_column="Seen").sentence.startswith("17 carcasses")


def test_ruled_lines_and_summaries_are_not_fish(send_carcasses):
    upload = send_carcasses(
        "Row,Date,POH (mm)\n1,2025-10-13,700\n2,2025-10-13,651\n3,,\n4,,\nAverages,,675.5\n,,675.5\n"
    )
    upload.choose({"constant:reach": "Upper", "constant:sex": "unknown"})
    assert upload.sentence.startswith("2 carcasses")


def test_a_row_that_records_nothing_needs_a_yes(send_carcasses):
    upload = send_carcasses(
        "date,reach,sex,FL\n2025-10-13,Upper,F,700\n2025-10-14,Upper,,\n2025-10-14,Upper,,650\n"
    )
    assert upload.sentence.endswith("1 row with nothing recorded left out.")
    assert upload.choose(empty_rows="keep").commit().recoveries["sex"].tolist() == [
        "female",
        "unknown",
        "unknown",
    ]


@pytest.mark.parametrize("order", [(RETURNS, DAILY), (DAILY, RETURNS)])
@pytest.mark.parametrize(("answer", "examined"), [("within", 50), ("besides", 53)])
def test_daily_totals_may_include_fish_with_rows_of_their_own(send_carcasses, order, answer, examined):
    send_carcasses(order[0]).commit()
    second = send_carcasses(order[1])
    assert second.asks == ["overlap"]
    assert examined_and_marked(second.choose(overlap=answer).commit()) == (examined, 3)


def test_totals_that_have_grown_are_not_reduced_or_added_twice(send_carcasses):
    send_carcasses(RETURNS).commit()
    send_carcasses(DAILY).choose(overlap="within").commit()
    grown = send_carcasses(f"{DAILY}2025-10-19,Upper,M,5\n")
    assert examined_and_marked(grown.commit()) == (55, 3)


def test_undo_gives_the_totals_their_fish_back(send_carcasses, analyst, creek):
    send_carcasses(DAILY).commit()
    send_carcasses(RETURNS).choose(overlap="within").commit()
    analyst.post(f"/seasons/{creek.pk}/import/undo/{ImportedFile.objects.latest('pk').pk}/")
    assert load_season(creek).recoveries["count"].tolist() == [14, 9, 16, 11]


def test_a_carcass_survey_holds_the_tags_put_on_and_those_found(analyst, program):
    season = alder(program, tags=[], plan=Plan(tagging="carcass"))
    data = Import(analyst, season, SURVEY, kind="recoveries").commit()
    assert (data.tagging["tag"].tolist(), examined_and_marked(data)) == (["31", "32", "34"], (6, 2))

    data = Import(analyst, season, f"{SURVEY}2025-10-27,Lower,M,34\n2025-10-27,Lower,F,35\n").commit()
    assert (len(data.tagging), examined_and_marked(data)) == (4, (8, 3))
    assert data.recoveries.loc[data.recoveries["tag"] == "34", "disposition"].tolist() == ["left", "chopped"]


def test_tags_put_on_and_found_may_have_a_column_each(analyst, program):
    season = alder(program, tags=[], plan=Plan(tagging="carcass"))
    sheet = "Date,Reach,Sex,DiscTagApplied,TagRecovered\n2025-10-06,Upper,F,31,\n"
    sheet += "2025-10-13,Upper,F,,31\n2025-10-13,Upper,M,,\n"
    data = Import(analyst, season, sheet, kind="recoveries").commit()
    assert (data.tagging["tag"].tolist(), examined_and_marked(data)) == (["31"], (3, 1))


def test_fish_with_no_number_among_tagged_ones_are_asked_about(send_carcasses):
    upload = send_carcasses(
        "ReleaseDate,reach,sex,tag\n2025-09-20,Lower,F,500\n2025-09-20,Lower,M,\n"
    ).choose(kind="tagging")
    assert upload.asks == ["unnumbered_fish"]
    assert upload.choose(unnumbered_fish="released").sentence.startswith(
        "1 tag applied and 1 other live fish"
    )


def test_ages_written_in_later_go_to_the_fish_that_are_stored(send_carcasses):
    sheet = "date,reach,sex,FL,age\n2025-10-13,Upper,F,700,{}\n2025-10-13,Upper,F,700,{}\n"
    send_carcasses(sheet.format("", "")).commit()
    send_carcasses(sheet.format("1.2", "")).commit()
    data = send_carcasses(sheet.format("1.2", "1.3")).commit()
    assert (len(data.recoveries), data.ages["age"].tolist()) == (2, ["4.2", "5.2"])
    assert set(data.ages["sample"]) == set(data.recoveries["sample"])


def test_any_two_columns_join_into_a_label(send_carcasses):
    upload = send_carcasses(
        "date,reach,sex,Envelope,Slot no\n2025-10-13,Upper,F,A7,1\n2025-10-13,Upper,F,A7,2\n"
    )
    upload.choose({"column:Envelope": "sample", "column:Slot no": "sample"})
    assert upload.commit().recoveries["sample"].tolist() == ["A7-1", "A7-2"]


def test_a_bad_cell_is_corrected_on_the_page_and_a_blank_taken_from_above(send_carcasses):
    upload = send_carcasses("date,reach,sex,count\n2025-10-13,Upper,F,#REF!\n,Upper,M,4\n")
    found = (
        upload.choose({"correct:value:count:#REF!": "128", "value:date:": "(as above)"}).commit().recoveries
    )
    assert (found["count"].tolist(), found["date"].dt.day.tolist()) == ([128, 4], [13, 13])


def test_a_total_of_one_may_include_a_fish_that_is_stored(send_carcasses):
    send_carcasses("date,reach,sex,tag\n2025-10-13,Upper,F,410\n").commit()
    daily = send_carcasses("date,reach,sex,total\n2025-10-13,Upper,F,1\n2025-10-14,Upper,F,21\n")
    assert daily.asks == ["overlap"]
    assert daily.choose(overlap="within").commit().recoveries["count"].sum() == 22


def test_a_weeks_total_warns_of_the_fish_of_its_other_days(send_carcasses):
    send_carcasses("date,reach,sex,tag\n2025-10-13,Upper,F,410\n").commit()
    weekly = send_carcasses("Week ending,reach,sex,total\n2025-10-18,Upper,F,21\n")
    assert [warning.code for warning in weekly.page.preview.warnings] == ["totals_of_other_days"]
