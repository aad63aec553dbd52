"""Slips are questioned on the spot, and many rows can be put right at once."""

from playwright.sync_api import expect

from surveys.models import CarcassRecovery, Visit
from surveys.records.quality import record_warnings
from tests.browsing import assert_accessible
from tests.surveys.entry.device import expect_sent, expect_total, open_sheet, paste, press, stored, type_keys


def test_counts_that_cannot_be_are_questioned_as_they_are_typed(new_page, cast, season):
    page = open_sheet(new_page(cast.crew), season)
    said = page.locator(".status-bar")
    type_keys(page, "f0\n")
    expect(page.get_by_text("Is that her spawning, or a count?")).to_be_visible()
    press(page, "Add")
    type_keys(page, ["Escape", *"m54054\n"])
    expect_total(page, "All carcasses", 54054)
    expect(said).to_contain_text("A count of 54,054 is too large to believe")
    press(page, "Undo")
    expect_total(page, "All carcasses", 0)
    type_keys(page, "f0\t\nm5454\n")
    expect(said).to_contain_text("5,454 is far above the next largest, 90")
    type_keys(page, ["Control+z"])
    expect_sent(page, "All carcasses", 1)
    assert stored(season, "sex", "spawned") == [("female", 0)]

    open_sheet(page, season, "Resurvey")
    type_keys(page, "m5000\n")
    expect(said).to_contain_text("5,000 examined, but this reach has only 159 carcasses pitched")


def test_a_repeated_paste_is_questioned_and_a_grown_list_adds_only_its_new_rows(new_page, cast, season):
    page, rows = open_sheet(new_page(cast.crew), season), "Sex\tCount\nM\t31\nF\t17\n"
    paste(page, rows)
    press(page, "Add 2 rows")
    expect_total(page, "All carcasses", 48)
    paste(page, rows)
    expect(page.get_by_role("dialog")).to_contain_text("These rows are already on this sheet")
    page.get_by_label("Pasted text").fill(f"{rows}J\t3\n")
    press(page, "Add only the 1 new row")
    expect_sent(page, "All carcasses", 51)
    for total in (53, 55):
        paste(page, "M\nF\n")
        press(page, "Add 2 rows")
        expect_sent(page, "All carcasses", total)
    assert [warning.message for warning in record_warnings(season)] == [
        "the rows from this one on were pasted a second time"
    ]
    open_sheet(page, season, crew="B")
    paste(page, rows)
    expect(page.get_by_role("dialog")).to_contain_text("already on the sheet of 20 Sep 2026 · reach 1.")


def test_several_rows_and_a_whole_sheet_are_moved_deleted_and_brought_back(new_page, cast, season):
    page = open_sheet(new_page(cast.crew), season)
    type_keys(page, "m1\nm2\nm4\nm8\nm16\n")
    expect_total(page, "All carcasses", 31)
    press(page, "Move or delete rows")
    page.get_by_label("Tick the latest").fill("2")
    expect(page.get_by_text("Chosen: 2 rows, 24 fish.")).to_be_visible()
    assert_accessible(page)
    press(page, "Delete")
    expect_total(page, "All carcasses", 7)
    press(page, "Undo")
    expect_total(page, "All carcasses", 31)

    press(page, "Move or delete rows")
    page.get_by_label("3. Male").check()
    page.get_by_label("1. Male").click(modifiers=["Shift"])
    press(page, "Move")
    page.get_by_label("Crew", exact=True).fill("B")
    press(page, "Move the rows")
    expect_total(page, "All carcasses", 24)

    press(page, "Delete this sheet")
    press(page, "Delete the sheet")
    expect_sent(page, "All carcasses", 0)
    assert stored(season, "count", "crew") == [(1, "B"), (2, "B"), (4, "B")]
    assert "" not in stored(season, "crew", model=Visit)
    press(page, "Undo")
    expect_sent(page, "All carcasses", 24)
    assert sum(stored(season, "count", model=CarcassRecovery)) == 31
