"""The walk sheet, from a phone with no signal to the estimate."""

import pytest
from playwright.sync_api import expect

from estimates.models import computation_of
from estimates.recompute import recompute
from surveys.entry.other_species import other_species
from surveys.importing import import_season
from surveys.ledger import editing
from surveys.models import Walk
from testbed.processes import wait_for
from tests.browsing import assert_accessible
from tests.estimates.counts.seasons import BELL, CURVE, reach, walked, weekly
from tests.seasons import day, make_season
from tests.surveys.entry.device import (
    QUEUED,
    as_species,
    crash_keeping_drafts,
    expect_all_sent,
    expect_badge,
    phone,
    press,
    stored,
    tap,
)
from tests.surveys.entry.entries import DAY

FAIL_ONCE_FOR = """(season) => {
    const { add } = IDBObjectStore.prototype;
    IDBObjectStore.prototype.add = function (item) {
        if (item.season !== season) return add.call(this, item);
        IDBObjectStore.prototype.add = add;
        throw new DOMException("", "QuotaExceededError");
    };
}"""


def of_species(species, program, reaches, **info):
    return import_season(as_species(make_season(reaches=reaches), species, **info), program)


@pytest.fixture
def seasons(program):
    """Sockeye, whose peak walk is still to be entered, and chum on the same creek."""
    walks = weekly(BELL, first=int(DAY[-2:]) - 21)
    sockeye = import_season(walked(walks[:3] + walks[4:], **CURVE), program)
    return sockeye, of_species("chum", program, [reach("Whole creek")])


def test_a_walk_feeds_the_open_seasons_on_the_same_water(seasons, program):
    of_species("coho", program, [reach("1"), reach("2")])
    of_species("pink", program, [reach("Lower"), reach("Upper")])
    of_species("chinook", program, [reach("1", "Another Creek")])
    of_species("steelhead", program, [reach("1", method="mark_recapture")])
    of_species("chum", program, [reach("1")], year=2028)
    assert [other["name"] for other in other_species(seasons[0])] == ["chum 2026", "coho 2026"]


def test_an_offline_walk_of_two_species_reaches_the_estimate(new_page, cast, seasons):
    sockeye, chum = seasons
    page = phone(new_page, cast.crew, sockeye, "Walk")
    page.context.set_offline(True)
    page.get_by_label("Sockeye, live").fill("200")
    page.reload()
    page.get_by_label("Chum, live").fill("0")
    page.get_by_label("Chum, new redds").fill("7")
    page.get_by_label("Visibility").select_option("fair")
    press(page, "Save")
    expect(page.get_by_text("Saved: Sockeye 200 live; Chum 0 live, 7 redds")).to_be_visible()
    page.reload()
    expect(page.get_by_label("Chum, new redds")).to_have_value("7")
    expect(page.get_by_text("Unsent", exact=True)).to_have_count(2)
    page.context.set_offline(False)
    expect_badge(page, "All sent")
    columns = ("reach__name", "live", "dead", "new_redds", "visibility")
    assert stored(sockeye, *columns, model=Walk) == [("1", 200, None, None, "fair")]
    assert stored(chum, *columns, model=Walk) == [("Whole creek", 0, None, 7, "fair")]
    sockeye.refresh_from_db()
    wait_for(lambda: recompute(sockeye.pk) or computation_of(sockeye).is_current, "current results")
    assert computation_of(sockeye).result.headline.total.estimate == pytest.approx(3080 / 8)
    page.goto(sockeye.get_absolute_url())
    expect(page.get_by_role("main")).to_contain_text("385")


def test_a_walk_is_corrected_and_undone_in_every_season_at_once(new_page, cast, seasons):
    page = phone(new_page, cast.crew, seasons[0], "Walk")

    def save(said, **counts):
        for species, live in counts.items():
            page.get_by_label(f"{species}, live").fill(live)
        press(page, "Save")
        expect(page.get_by_text(said)).to_be_visible()

    def expect_stored(*live):
        expect_all_sent(page)
        assert [stored(season, "live", model=Walk) for season in seasons] == list(live)

    save("Chum: Live is a number", Sockeye="5", Chum="six")
    save("Saved: Sockeye 5 live; Chum 6 live", Chum="6")
    save("Saved: Sockeye 5 live; Chum not counted", Chum="")
    expect_stored([5], [])
    press(page, "Undo")
    expect(page.get_by_label("Chum, live")).to_have_value("6")
    expect_stored([5], [6])
    press(page, "Undo")
    expect(page.get_by_text("Not counted", exact=True)).to_have_count(2)
    expect_stored([], [])
    press(page, "Redo")
    expect(page.get_by_label("Chum, live")).to_have_value("6")


def test_a_walk_is_stored_for_every_species_or_for_none(new_page, cast, seasons):
    page = phone(new_page, cast.crew, seasons[0], "Walk")
    page.context.set_offline(True)
    page.evaluate(FAIL_ONCE_FOR, str(seasons[1].uuid))
    page.get_by_label("Sockeye, live").fill("5")
    page.get_by_label("Chum, new dead").fill("6")
    press(page, "Save")
    expect(page.get_by_role("dialog")).to_contain_text("NOT saved, for any species. This device is full.")
    assert page.evaluate(QUEUED) == 0
    press(page, "Close")

    crash_keeping_drafts(page, lambda: (press(page, "Save"), expect_badge(page, "2 unsent")))
    expect(page.get_by_text("Last: Sockeye 5 live; Chum 6 dead")).to_be_visible()
    page.get_by_label("Chum, live").fill("7")
    press(page, "Save")
    expect_badge(page, "3 unsent")
    press(page, "Save unsent to a file")
    expect(page.get_by_role("button", name="Save to a file")).to_have_count(2)
    page.context.set_offline(False)
    expect_badge(page, "All sent")
    assert [stored(season, "live", "dead", model=Walk) for season in seasons] == [[(5, None)], [(7, 6)]]


def test_undo_of_a_move_brings_back_a_species_whose_season_had_ended(new_page, cast, seasons, program):
    chinook = of_species("chinook", program, [reach("1")], ends_on=day(25))
    page = phone(new_page, cast.crew, seasons[0], "Walk")
    page.get_by_label("Sockeye, live").fill("5")
    page.get_by_label("Chinook, live").fill("6")
    expect(page.get_by_role("button", name="Save", exact=True)).to_be_in_viewport()
    press(page, "Correct date, reach or crew")
    page.get_by_role("dialog").get_by_label("Date").fill("2026-09-27")
    expect(page.get_by_role("dialog")).to_contain_text("Chinook: 27 Sep 2026 is outside its season")
    expect(page.get_by_role("dialog")).to_contain_text("There is already a sheet")
    press(page, "Move the sheet")
    expect(page.get_by_role("heading", level=1)).to_contain_text("27 Sep")
    expect(page.get_by_label("Chinook, live")).to_have_value("6")
    press(page, "Undo")
    expect(page.get_by_role("heading", level=1)).to_contain_text("20 Sep")
    expect_all_sent(page)
    assert [stored(season, "live", model=Walk) for season in (seasons[0], chinook)] == [[5], [6]]

    page.get_by_label("Chinook, live").fill("7")
    with editing(chinook, None) as edit:
        edit.change(Walk.of(chinook).get(), {"live": 8})
    press(page, "Save")
    expect(page.get_by_role("group", name="Chinook")).to_contain_text("Change held")
    decision = page.get_by_role("link", name="1 entry waiting for a decision")
    expect(decision).to_have_attribute("href", f"/seasons/{chinook.pk}/entry/held/")


def test_a_walk_is_tallied_by_taps_outlasts_a_crash_and_is_saved_as_it_is_left(new_page, cast, seasons):
    page = phone(new_page, cast.crew, seasons[0], "Walk")
    page.context.set_offline(True)
    press(page, "Use the buttons")
    tap(page, "Sockeye: Live spawning", 2)
    before = page.evaluate("({ ...localStorage })")
    for name, times in (
        ("Sockeye: Live holding", 3),
        ("Sockeye: Jack", 1),
        ("Sockeye: Redd", 2),
        ("Undo", 1),
    ):
        tap(page, name, times)
    press(page, "Each tap counts 10")
    press(page, "Sockeye: Live spawning")
    press(page, "Chum: none seen")
    expect_badge(page, "1 unfinished")
    assert_accessible(page)
    page.evaluate("(before) => Object.assign(localStorage, before)", before)
    page.reload()
    expect(page.get_by_role("heading", name="Sockeye 15 live")).to_be_visible()
    page.get_by_role("link", name="Sheets").click()
    expect(
        page.get_by_text("Saved: Sockeye 15 live (3 holding), 1 jack, 1 redd; Chum 0 live")
    ).to_be_visible()

    page.get_by_label("Date").fill("2026-09-21")
    press(page, "Open sheet")
    page.get_by_label("Notes").fill("Too high")
    page.go_back()
    page.context.set_offline(False)
    expect_all_sent(page)
    columns = ("live", "holding", "live_jacks", "dead", "new_redds")
    assert [stored(season, *columns, model=Walk) for season in seasons] == [
        [(15, 3, 1, 0, 1)],
        [(0, 0, 0, 0, 0)],
    ]
    assert [Walk.of(season).get(date=day(21)).notes for season in seasons] == ["Too high"] * 2


def test_a_typed_walk_says_why_it_is_unfinished_and_confirms_in_sight(new_page, cast, seasons):
    page = phone(new_page, cast.crew, seasons[0], "Walk")
    page.get_by_label("Sockeye, live").fill("20")
    page.get_by_label("Sockeye, of them holding").fill("x")
    page.get_by_role("link", name="Sheets").click()
    expect(page.locator(".unfinished")).to_contain_text("Not saved: Sockeye: ")
    page.get_by_role("link", name="Finish it").click()
    expect(page.locator(".form-foot")).to_contain_text("Sockeye: ")
    page.get_by_label("Sockeye, of them holding").fill("2")
    page.get_by_label("Notes").fill("Clear")
    page.evaluate("scrollTo(0, document.body.scrollHeight)")
    press(page, "Save")
    expect(page.get_by_text("Saved: Sockeye 20 live")).to_be_in_viewport(ratio=1)
