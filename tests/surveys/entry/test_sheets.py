"""The sheets in the hands of a crew."""

from playwright.sync_api import expect

from surveys.models import Fecundity, IndexCount, Removal, Resurvey, TaggedFish, TaggingSet, Visit
from tests.browsing import PATIENCE_MS, assert_accessible
from tests.surveys.entry.device import (
    expect_sent,
    expect_total,
    open_sheet,
    phone,
    press,
    stored,
    tap,
    type_keys,
    use_fields,
)

COUNT_EVENTS = """() => {
    window.counted = { pointerdown: 0, keydown: 0 };
    for (const name in counted) addEventListener(name, () => counted[name]++, true);
}"""


def test_an_unmarked_carcass_is_one_tap_and_can_be_undone(new_page, cast, season):
    page = phone(new_page, cast.crew, season)
    page.evaluate(COUNT_EVENTS)
    press(page, "Female 50% spawned")
    expect_sent(page, "All carcasses", 1)
    assert page.evaluate("counted") == {"pointerdown": 1, "keydown": 0}
    assert stored(season, "sex", "spawned", "mark") == [("female", 50, "none")]
    assert_accessible(page)
    press(page, "Jack")
    page.get_by_role("button", name="Correct 1. Female").click()
    press(page, "Delete")
    expect(page.get_by_text("Deleted: Female, 50% spawned")).to_be_visible()
    tap(page, "Undo", 2)
    expect(page.get_by_text("Undone: Jack")).to_be_visible()
    expect_sent(page, "All carcasses", 1)
    assert stored(season, "sex") == ["female"]


def test_a_tagged_fish_is_five_keystrokes_and_tags_advance(new_page, cast, season):
    page = open_sheet(new_page(cast.crew), season, "Tagging")
    page.evaluate(COUNT_EVENTS)
    type_keys(page, "m612\n")
    assert page.evaluate("counted") == {"pointerdown": 0, "keydown": 5}
    type_keys(page, "f588\nf570\tk\nj450\n\nm\tr101\n")
    expect_sent(page, "All fish", 5)
    assert stored(season, "set", "tag", "sex", "fork_length_mm", "fate", model=TaggedFish) == [
        ("1", "230", "male", 612, "tagged"),
        ("1", "231", "female", 588, "tagged"),
        ("1", "", "female", 570, "killed"),
        ("1", "232", "jack", 450, "tagged"),
        ("1", "101", "male", None, "recaptured"),
    ]
    expect(page.get_by_role("textbox", name="Tag", exact=True)).to_have_value("233")
    assert_accessible(page)


def test_a_paper_tally_is_copied_with_short_or_whole_codes(new_page, cast, season):
    page = open_sheet(new_page(cast.crew), season)
    type_keys(page, "m54\nfs\nf100\t\nfp12\nm\t110\nx\n")
    expect(page.get_by_text("Sex is one of male, female, jack, unknown, not “x”.")).to_be_visible()
    page.keyboard.press("Escape")
    expect_sent(page, "All carcasses", 69)
    assert stored(season, "sex", "spawned", "count", "mark") == [
        ("male", None, 54, "none"),
        ("female", 100, 1, "none"),
        ("female", 100, 1, "none"),
        ("female", 50, 12, "none"),
        ("male", None, 1, "tag"),
    ]


def test_sets_count_as_effort_even_when_empty(new_page, cast, season):
    page = phone(new_page, cast.crew, season, "Tagging", crew="A")
    press(page, "Set was empty")
    expect(page.get_by_label("Current set")).to_have_value("2")
    press(page, "Female to tag")
    type_keys(page, "590\n")
    press(page, "Next set")
    press(page, "Set was empty")
    press(page, "Effort and conditions")
    page.get_by_label("People").fill("4")
    page.get_by_label("Water level (m)").fill("-0.2")
    press(page, "Save")
    expect(page.get_by_text("Corrected: Tagging")).to_be_visible()
    expect_sent(page, "All fish", 1)
    assert stored(season, "set", "tag", "crew", model=TaggedFish) == [("2", "230", "A")]
    assert stored(season, "set", model=TaggingSet) == ["1", "2", "3"]
    assert stored(season, "sets", "people", "water_level_m", model=Visit) == [(3, 4, -0.2)]


def test_a_recovered_tag_is_checked_with_no_signal(new_page, cast, season):
    use_fields(season, "recoveries.disposition")
    page = phone(new_page, cast.crew, season)
    page.context.set_offline(True)
    press(page, "Tagged")
    form = page.get_by_role("dialog")
    expect(form.get_by_label("POH length")).to_have_count(0)
    form.get_by_label("Tag", exact=True).first.fill("252")
    press(page, "Save")
    expect(form).to_contain_text("Sex is needed.")
    form.get_by_label("Male", exact=True).check()
    press(page, "Use tag 225, female")
    expect(form).to_contain_text("Tag 225 was applied on 1 Sep")
    expect(form.locator(".warning")).to_contain_text("female")
    assert_accessible(page)
    form.get_by_label("Female").check()
    form.get_by_label("Left in place").check()
    press(page, "Save")
    press(page, "Tagged")
    form.get_by_label("Jack").check()
    press(page, "Number unreadable")
    press(page, "Save")
    page.context.set_offline(False)
    expect_sent(page, "All carcasses", 2)
    assert stored(season, "tag", "mark", "disposition") == [("225", "tag", "left"), ("", "tag", "chopped")]


def test_sample_and_head_numbers_advance(new_page, cast, season):
    use_fields(season, *(f"recoveries.{name}" for name in ("adipose", "poh_length_mm", "sample", "head")))
    page = open_sheet(new_page(cast.crew), season)
    page.get_by_label("Each measured fish is sampled").check()
    page.get_by_role("textbox", name="Sex").focus()
    type_keys(page, "m\t\t\tc480\tS09\tH1\nf\t\t\tc470\nm\nm\t\t\t\t\t+\n")
    expect_sent(page, "All carcasses", 4)
    assert stored(season, "adipose", "sample", "head") == [
        ("clipped", "S09", "H1"),
        ("clipped", "S10", "H2"),
        ("present", "", ""),
        ("present", "S11", ""),
    ]


def test_a_females_count_or_tag_typed_in_the_wrong_cell_is_noticed(new_page, cast, season):
    page = open_sheet(new_page(cast.crew), season)
    type_keys(page, "f54\n")
    expect(page.get_by_text("is one of 0, 50, 100, not “54”")).to_be_visible()
    page.keyboard.press("Escape")
    type_keys(page, "f50\n")
    expect(page.get_by_text("Is that her spawning, or a count?")).to_be_visible()
    page.keyboard.press("Escape")
    type_keys(page, "f\t225\n")
    expect(page.get_by_role("status").filter(has_text="If 225 is a tag number")).to_be_visible()
    page.keyboard.press("Control+z")
    type_keys(page, "fs\t225\nm0\n")
    expect_sent(page, "All carcasses", 1)
    assert stored(season, "count", "tag") == [(1, "225"), (0, "")]


def test_a_double_tap_on_save_adds_no_carcass(new_page, cast, season):
    page = phone(new_page, cast.crew, season)
    page.clock.install()
    press(page, "Several")
    page.get_by_label("Male", exact=True).check()
    press(page, "Save")
    expect(page.get_by_text("Say how many carcasses")).to_be_visible()
    page.get_by_role("textbox", name="Count").fill("12")
    page.clock.pause_at(
        page.evaluate("Date.now()") / 1000 + PATIENCE_MS / 1000
    )  # the second tap comes at once
    press(page, "Save")
    expect(page.locator("dialog")).to_have_count(0)
    box = page.get_by_role("button", name="Male", exact=True).bounding_box()
    page.mouse.click(box["x"] + 20, box["y"] + 20)
    page.clock.resume()
    press(page, "Jack")
    expect_sent(page, "All carcasses", 13)
    assert stored(season, "sex", "count") == [("male", 12), ("jack", 1)]


def test_the_effort_form_carries_on_with_the_sheets_visit(new_page, cast, season):
    page = phone(new_page, cast.crew, season)
    press(page, "Jack")
    expect_sent(page, "All carcasses", 1)
    open_sheet(page, season, "Effort")
    page.get_by_label("Water level").fill("1,25")
    page.get_by_role("radio", name="Dead pitch").click()
    press(page, "Save")
    expect(page.get_by_text("Corrected: Dead pitch")).to_be_visible()
    expect(page.get_by_text("Sent", exact=True)).to_be_visible()
    assert stored(season, "activity", "water_level_m", model=Visit) == [("recovery", 1.25)]


def test_a_second_sheet_is_noticed_and_a_wrong_one_can_be_moved(new_page, cast, season):
    page = phone(new_page, cast.crew, season, "Resurvey", date="2026-09-19", crew="North")
    tap(page, "Male no tag", 2)
    press(page, "Male tag found")
    expect_total(page, "Examined", 3)
    press(page, "Correct date, reach or crew")
    page.get_by_label("Date", exact=True).fill("2026-09-20")
    press(page, "Move the sheet")
    expect(page.get_by_role("heading", level=1)).to_contain_text("20 Sep")
    expect_sent(page, "Tags found", 1)
    assert stored(season, "examined", "tags_found", model=Resurvey) == [(1, 0), (1, 0), (1, 1)]
    page.get_by_role("link", name="Sheets").click()
    page.get_by_label("Date").fill("2026-09-20")
    page.get_by_label("Crew").fill("north")
    expect(page.get_by_text("There is already a sheet for this day, reach and crew")).to_be_visible()
    assert_accessible(page)


def test_the_quick_forms(new_page, cast, season):
    page = new_page(cast.crew)
    for sheet, fields in {
        "Index counts": {"Start": "08:30", "Count": "41"},
        "Fecundity": {"Sample": "F1", "Counted eggs": "3100"},
        "Removals": {"Count": "12"},
    }.items():
        open_sheet(page, season, sheet)
        for label, text in fields.items():
            page.get_by_role("textbox", name=label).first.fill(text)
        if sheet == "Removals":
            page.get_by_label("Surplus").check()
        press(page, "Save")
        expect(page.get_by_text("Sent", exact=True)).to_be_visible()
    assert_accessible(page)
    assert stored(season, "species", "minutes", "count", model=IndexCount) == [("sockeye", 15, 41)]
    assert stored(season, "sample", "counted_eggs", model=Fecundity) == [("F1", 3100)]
    assert stored(season, "purpose", "count", model=Removal) == [("surplus", 12)]
