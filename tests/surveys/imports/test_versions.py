"""A file that is uploaded again replaces its earlier version, and nothing else."""

from datetime import date

import pytest

from surveys.imports.models import ImportedFile
from surveys.ledger import editing
from surveys.models import RECORD_MODELS, Season
from tests.forms import text_of

pytestmark = pytest.mark.slow

MONDAY = "date,direction,count\n2025-07-01,up,10\n2025-07-01,up,20\n2025-07-02,up,30\n2025-07-02,up,40\n"
TUESDAY = f"{MONDAY}2025-07-02,up,5\n2025-07-03,up,50\n"


def days(*counts, first=1):
    return "date,upstream\n" + "".join(f"2025-07-{day:02},{n}\n" for day, n in enumerate(counts, first))


def by_day(data):
    return data.passage.sort_values("date")["upstream"].tolist()


def by_hand(day, change):
    season, model = Season.objects.get(name="Alder fence 2025"), RECORD_MODELS["passage"]
    with editing(season, None) as edit:
        record = model.of(season).get(date=date(2025, 7, day))
        edit.change(record, change) if change else edit.delete(record)


def test_a_day_that_has_grown_is_replaced_and_undo_brings_it_back(at_fence):
    at_fence(MONDAY, "video_monday.csv", "passage").commit()
    upload = at_fence(TUESDAY, "video_tuesday.csv")
    assert upload.page.preview.changes == "1 record added, 1 changed and 0 removed."
    assert [fate for fate, *_ in upload.page.preview.differences] == ["Changed", "Added"]
    assert upload.page.preview.account[:2] == [(4, "to be imported"), (2, "already stored")]
    assert by_day(upload.commit()) == [30, 75, 50]
    assert by_day(upload.undo()) == [30, 70]


@pytest.mark.parametrize(
    ("later", "expected"),
    [
        (days(1, 2, 3), [1, 2, 3]),  # the last day was taken out
        (days(2, 3, 4, 5, first=2), [1, 2, 3, 4, 5]),  # only the latest days
        (days(5, 6, first=5), [1, 2, 3, 4, 5, 6]),  # the next days, in a file of their own
    ],
)
def test_a_version_replaces_from_its_first_day_on(at_fence, later, expected):
    at_fence(days(1, 2, 3, 4), "first.csv").commit()
    assert by_day(at_fence(later, "later.csv").commit()) == expected


def test_a_revised_week_leaves_the_next_weeks_file_alone(at_fence):
    at_fence(days(1, 2, 3), "week1.csv").commit()
    at_fence(days(4, 5, first=4), "week2.csv").commit()
    assert by_day(at_fence(days(1, 9, 3), "week1 revised.csv").commit()) == [1, 9, 3, 4, 5]


@pytest.mark.parametrize(("answer", "total"), [("replace-all", 7), ("add", 12)])
def test_another_files_count_of_the_same_day_is_asked_about(at_fence, answer, total):
    at_fence("Day,Passed\n2025-07-01,5\n", "left.csv", "passage").commit()
    upload = at_fence(days(7), "right.csv")
    (_, stored, in_file), *_ = upload.page.preview.differences
    assert (upload.asks, stored[-10:], in_file[-10:]) == (["version"], "upstream 5", "upstream 7")
    assert sum(by_day(upload.choose(version=answer).commit())) == total


def test_another_crews_sheet_of_the_same_day_removes_nothing_unasked(send_carcasses):
    send_carcasses("date,reach,sex,FL\n2025-10-13,Upper,F,700\n", "ann.csv").commit()
    upload = send_carcasses("date,reach,sex,FL\n2025-10-13,Upper,M,650\n", "bo.csv")
    assert upload.asks == ["version"]
    assert len(upload.choose(version="add").commit().recoveries) == 2


@pytest.mark.parametrize(("answer", "expected"), [("keep", [1, 20, 3]), ("replace", [1, 25, 3])])
def test_a_record_that_was_corrected_here_is_held_for_a_decision(at_fence, answer, expected):
    at_fence(days(1, 2)).commit()
    by_hand(2, {"upstream": 20})
    upload = at_fence(days(1, 25, 3))
    assert upload.asks == ["corrected"]
    (held,) = (control for control in upload.page.questions if control.needed)
    assert by_day(upload.choose({held.name: answer}).commit()) == expected
    assert by_day(at_fence(days(1, 25, 3, 4)).commit()) == [*expected, 4]


def test_a_row_that_has_not_changed_undoes_no_correction_or_deletion(at_fence):
    at_fence(days(1, 2, 3)).commit()
    by_hand(1, {"upstream": 10})
    by_hand(2, None)
    assert by_day(at_fence(days(1, 2, 3, 4)).commit()) == [10, 3, 4]


def test_a_fish_that_changes_takes_its_age_along(send_carcasses):
    sheet = "date,reach,sex,FL,GR age\n2025-10-13,Upper,F,700,4.1\n2025-10-13,Upper,M,{},3.1\n"
    send_carcasses(sheet.format(650)).commit()
    data = send_carcasses(sheet.format(560)).commit()
    assert data.recoveries["fork_length_mm"].tolist() == [700, 560]
    assert sorted(data.ages["sample"]) == sorted(data.recoveries["sample"])


def test_a_fish_that_changes_comes_off_its_days_total_only_once(send_carcasses):
    send_carcasses("date,reach,sex,total\n2025-10-13,Upper,F,14\n", "totals.csv").commit()
    sheet = "date,reach,sex,FL\n2025-10-13,Upper,F,700\n2025-10-13,Upper,F,{}\n"
    send_carcasses(sheet.format(650)).choose(overlap="within").commit()
    assert send_carcasses(sheet.format(560)).commit().recoveries["count"].sum() == 14


def test_versions_are_undone_latest_first(at_fence, analyst):
    first = at_fence(days(1, 2))
    first.commit()
    at_fence(days(1, 3)).commit()
    address = f"/seasons/{first.season.pk}/import/undo/{ImportedFile.objects.earliest('pk').pk}/"
    assert "has a later version" in text_of(analyst.post(address, follow=True))
    assert "1 row" in text_of(analyst.get(f"/seasons/{first.season.pk}/records/changes/"))
    assert (by_day(first.undo()), by_day(first.undo())) == ([1, 2], [])
