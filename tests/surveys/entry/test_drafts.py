"""Nothing that was typed is discarded unasked, or left out of sight."""

import json

from playwright.sync_api import expect

from surveys.entry.owners import owner_key
from surveys.importing import import_season
from surveys.models import PassageCount, Walk
from tests.browsing import PHONE, assert_accessible
from tests.estimates.counts.seasons import passed
from tests.surveys.entry.device import expect_all_sent, expect_badge, phone, press, stored, type_keys
from tests.surveys.entry.entries import DAY


def test_esc_and_back_keep_a_half_entered_fish(new_page, cast, season):
    page = phone(new_page, cast.crew, season)
    expect(page.get_by_role("heading", level=1)).to_contain_text("sockeye 2026")
    press(page, "Sampled")
    page.get_by_label("POH length").fill("480")
    for _ in range(3):  # a browser lets the second press through
        page.keyboard.press("Escape")
        expect(page.get_by_role("dialog")).to_contain_text("not saved yet")
    page.go_back()
    expect_badge(page, "1 unfinished")
    page.get_by_role("link", name="Finish it").click()
    page.get_by_label("Male", exact=True).check()
    press(page, "Save")

    press(page, "Use the grid")
    type_keys(page, [*"m54", "Escape", "Escape", "Enter"])
    expect_all_sent(page)
    assert stored(season, "count", "poh_length_mm") == [(1, 480), (54, None)]


def test_the_drafts_that_release_0_2_left_are_all_listed_and_can_be_sent(new_page, cast, program):
    season = import_season(passed([]), program)
    reach, owner = str(season.reaches.get().uuid), owner_key(cast.crew)

    def left(sheet, slot, draft, date=DAY):
        return {
            json.dumps([sheet, date, reach, ""], separators=(",", ":")): {
                slot: {"draft": draft, "lastStepAt": 0}
            }
        }

    drafts = left("walk", "walk", {"typed": {f"{season.uuid} live": "41"}, "seen": {str(season.uuid): None}})
    drafts |= left("passage", "quick", {"start": "", "minutes": "", "upstream": "17", "usable": "yes"})
    page = new_page(cast.crew, PHONE)
    page.goto("/health/")
    stores = {
        f"escapement {owner} {season.uuid}": json.dumps({"drafts": drafts, "tapsPassage": True}),
        f"escapement 99-1 {season.uuid}": json.dumps(
            {"drafts": left("pitch", "paste", "M\tF", "2026-09-01")}
        ),
    }
    page.evaluate("(stores) => Object.assign(localStorage, stores)", stores)
    page.goto(f"/seasons/{season.pk}/entry/")
    expect(page.get_by_text("Ready to work with no signal.")).to_be_in_viewport()
    page.goto("/entry/")
    expect_badge(page, "3 unfinished")
    expect(page.get_by_text("has reached the server")).to_have_count(0)
    assert_accessible(page)
    page.once("dialog", lambda question: question.accept())
    page.get_by_role("listitem").filter(has_text="Someone else").get_by_role("button", name="Discard").click()
    for typed in ("sockeye live 41", "upstream 17"):
        page.get_by_role("listitem").filter(has_text=typed).get_by_role("link").click()
        press(page, "Save")
        expect(page.locator(".status-bar")).to_contain_text("Saved")
        page.get_by_role("link", name="Sheets").click()
    expect_all_sent(page)
    assert (stored(season, "live", model=Walk), stored(season, "upstream", model=PassageCount)) == (
        [41],
        [17],
    )
