"""The passage sheet: a fence of several species, and a tower."""

from collections import Counter
from datetime import datetime

from playwright.sync_api import expect

from surveys.importing import import_season
from surveys.loading import load_season
from surveys.models import PassageCount, Removal, Visit
from tests.browsing import PHONE, assert_accessible
from tests.estimates.counts.seasons import passed, total
from tests.seasons import day
from tests.surveys.entry.device import (
    as_species,
    expect_all_sent,
    expect_badge,
    open_sheet,
    phone,
    press,
    stored,
    tap,
    type_keys,
)


def test_a_second_shift_taps_two_species_offline_and_takes_broodstock(new_page, cast, program):
    first_shift = {"date": day(20), "start": "00:00", "minutes": 480, "upstream": 150, "crew": "Night"}
    coho = as_species(passed([first_shift]), "coho", entry_fields=("passage.adipose",))
    coho, chum, pink = (
        import_season(data, program)
        for data in (coho, as_species(passed([]), "chum"), as_species(passed([]), "pink"))
    )
    page = phone(new_page, cast.crew, coho, "Passage", crew="Day")
    expect(page.get_by_role("heading", level=1)).to_contain_text("coho 2026, with chum, pink")
    page.context.set_offline(True)
    press(page, "Use the buttons")
    page.get_by_label("Chum by sex").check()
    for name, times in (
        ("Coho: Up unclipped", 5),
        ("Coho: Up clipped", 3),
        ("Chum: Female up", 3),
        ("Coho: Down", 2),
    ):
        tap(page, name, times)
    press(page, "Chum: Down")
    tap(page, "Undo", 2)
    expect(page.get_by_text("Undone: Coho 1 down")).to_be_visible()
    type_keys(page, "985121012345678\n")  # a reader's Enter must not press Undo again
    expect(page.get_by_text("this sheet takes no tag numbers")).to_be_visible()
    press(page, "Pink: None passed")
    press(page, "Chum: Removed")
    page.get_by_label("Broodstock").check()
    page.get_by_label("Count", exact=True).fill("12")
    page.reload()
    press(page, "Save")
    press(page, "Effort and conditions")
    page.get_by_label("Water temperature").fill("8,5")
    press(page, "Save")
    expect(page.get_by_text("Day’s net, as this device knows it: Coho 157, Chum 3, Pink 0")).to_be_visible()
    assert_accessible(page)
    page.context.set_offline(False)
    expect_all_sent(page)

    def passage(season):
        return Counter(stored(season, "sex", "adipose", "upstream", "downstream", model=PassageCount))

    taps = {("", "present", 1, None): 5, ("", "clipped", 1, None): 3, ("", "", 0, 1): 1}
    assert passage(coho) == taps | {("", "", 150, None): 1}
    assert (passage(chum), passage(pink)) == ({("female", "", 1, None): 3}, {("", "", 0, None): 1})
    assert stored(chum, "purpose", "count", "crew", model=Removal) == [("broodstock", 12, "Day")]
    for season in (coho, chum, pink):
        assert stored(season, "activity", "water_temperature_c", model=Visit) == [("passage", 8.5)]
    assert total(load_season(coho)).estimate == 157
    page.emulate_media(media="print")
    expect(page.locator(".printout > table > tbody td:nth-of-type(4)")).to_have_text(
        ["5", "3", "0", "3", "0"]
    )
    expect(page.locator(".printout")).to_contain_text("Chum removed: Broodstock")


def test_fish_whose_fins_were_not_seen_are_not_shown_as_unclipped(new_page, cast, program):
    rows = [
        {"date": day(20), "upstream": fish, "adipose": fin, "crew": "Day"}
        for fish, fin in ((30, ""), (2, "present"))
    ]
    season = import_season(as_species(passed(rows), "coho", entry_fields=("passage.adipose",)), program)
    page = phone(new_page, cast.crew, season, "Passage", crew="Day")
    press(page, "Use the buttons")
    expect(page.get_by_role("heading", name="net 32")).to_be_visible()
    assert page.get_by_role("button", name="Up unclipped").inner_text().split()[-1] == "2"


def test_a_last_hour_that_was_typed_does_not_take_the_buttons_from_a_fence(new_page, cast, program):
    rows = [
        {"upstream": 1},
        {"start": "00:00", "minutes": 360, "upstream": 12},
        {"start": "23:00", "minutes": 60, "upstream": 3},
    ]
    season = import_season(passed([row | {"date": day(20)} for row in rows]), program)
    page = phone(new_page, cast.crew, season, "Passage", crew="Day")
    press(page, "Use the buttons")
    expect(page.get_by_text("Day’s net")).to_contain_text("16")


def test_a_tower_is_offered_the_hour_that_is_due_and_odd_times_are_questioned(new_page, cast, program):
    season = import_season(passed([]), program)
    page = new_page(cast.crew, PHONE)
    page.clock.set_fixed_time(datetime(2026, 9, 20, 9, 12))
    open_sheet(page, season, "Passage")
    start, said = page.get_by_label("Start", exact=True), page.locator(".status-bar")

    def save(fish, next_start):
        page.get_by_label("Upstream").fill(fish)
        page.keyboard.press("Enter")
        expect(said).to_contain_text("Saved")
        expect(page.get_by_label("Upstream")).to_have_value("")
        expect(start).to_have_value(next_start)

    start.fill("08:00")
    expect(page.get_by_text("This count has a start but no minutes")).to_be_visible()
    page.get_by_label("Minutes").fill("10")
    page.get_by_label("Upstream").fill("1.000")
    press(page, "Save")
    expect(page.get_by_text("digits alone, not “1.000”")).to_be_visible()
    save("4", "09:00")
    save("66", "10:00")
    press(page, "Undo")
    expect(start).to_have_value("09:00")
    save("6", "10:00")
    start.fill("06:00")
    save("1", "10:00")
    page.get_by_label("Male", exact=True).check()
    expect(page.get_by_text("10:00 is still to come")).to_be_visible()
    save("2", "10:00")
    start.fill("08:05")
    expect(page.get_by_text("This overlaps the count of 10 minutes from 08:00")).to_be_visible()
    start.fill("")
    page.get_by_label("Minutes").fill("")
    expect(page.get_by_text("puts the day’s timed counts out of the estimate")).to_be_visible()
    expect(page.get_by_role("button", name="Use the buttons")).to_have_count(0)

    page.get_by_label("Upstream").fill("31")
    page.clock.set_fixed_time(datetime(2026, 9, 21, 0, 1))
    press(page, "Open today’s sheet")
    expect_badge(page, "1 unfinished")
    page.get_by_role("link", name="Sheets").click()
    expect(page.get_by_role("listitem").filter(has_text="upstream 31")).to_contain_text("20 Sep 2026")
    page.get_by_role("link", name="Finish it").click()
    expect(page.get_by_label("Upstream")).to_have_value("31")
    press(page, "Clear")
    expect_all_sent(page)
    assert stored(season, "start__hour", "upstream", model=PassageCount) == [(8, 4), (9, 6), (6, 1), (10, 2)]
