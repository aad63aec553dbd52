"""Gloves, thumbs, sunlight and a phone that is left on overnight."""

from datetime import datetime

from playwright.sync_api import expect

from surveys.ledger import editing
from surveys.models import CarcassRecovery, TaggedFish
from tests.browsing import PHONE, assert_accessible
from tests.seasons import day
from tests.surveys.entry.device import (
    crash_keeping_drafts,
    expect_sent,
    expect_total,
    open_sheet,
    phone,
    press,
    stored,
    tap,
    type_keys,
)
from tests.surveys.entry.entries import new, post

PLACES = """(selector) => Object.fromEntries([...document.querySelectorAll(selector)].map((control, at) => {
    const { x, y, width, height } = control.getBoundingClientRect();
    return [`${at} ${control.name || control.firstChild.textContent}`, { x, y, width, height }];
}))"""
CUT_OFF = """(boxes) => boxes
    .filter((box) => box.scrollWidth > box.clientWidth
        || (box.matches("p") && box.scrollHeight > box.clientHeight))
    .map((box) => box.textContent)"""
WATCH_CUES = """
    window.cues = { buzzes: [], tones: 0, locks: [] };
    navigator.vibrate = (pattern) => cues.buzzes.push(String(pattern));
    OscillatorNode.prototype.start = () => cues.tones++;
    OscillatorNode.prototype.stop = () => {};
    WakeLock.prototype.request = async () =>
        cues.locks[cues.locks.push({ released: false, release() { this.released = true } }) - 1];
"""


class Glass:
    """Fingers on a touch screen, as the browser's input sees them."""

    def __init__(self, page):
        self.page, self.fingers = page, {}
        self.session = page.context.new_cdp_session(page)
        self.session.send("Emulation.setTouchEmulationEnabled", {"enabled": True, "maxTouchPoints": 5})
        self.seconds = page.evaluate("Date.now()") / 1000

    def centre(self, name):
        box = self.page.get_by_role("button", name=name, exact=True).bounding_box()
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def _send(self, kind, fingers, after):
        self.seconds += after
        points = [{"id": number, "x": x, "y": y} for number, (x, y) in fingers.items()]
        event = {"type": kind, "touchPoints": points, "timestamp": self.seconds}
        self.session.send("Input.dispatchTouchEvent", event)

    def land(self, finger, place):
        self.fingers[finger] = self.centre(place) if isinstance(place, str) else place
        self._send("touchStart", self.fingers, 0.01)

    def slide(self, finger, down):
        for _ in range(4):
            x, y = self.fingers[finger]
            self.fingers[finger] = x, y + down / 4
            self._send("touchMove", self.fingers, 0.01)

    def lift(self, finger, after=0.01):
        self._send("touchEnd", {finger: self.fingers.pop(finger)}, after)


def test_nothing_moves_when_a_notice_comes_or_a_sex_is_chosen(new_page, cast, season, crew):
    page = new_page(cast.crew, PHONE)
    page.clock.install()
    open_sheet(page, season)
    before = page.evaluate(PLACES, ".work button")
    tap(page, "Female 100% spawned", 2)
    post(crew, season, new(reach="nowhere"))
    expect_sent(page, "All carcasses", 2)
    page.clock.fast_forward(20_000)
    expect(page.get_by_role("link", name="1 entry waiting for a decision")).to_be_visible()
    assert page.evaluate(PLACES, ".work button") == before
    expect(page.get_by_role("button", name="Notice")).to_be_in_viewport()

    press(page, "Tagged")
    form, controls = page.get_by_role("dialog"), "dialog :is(input, .actions button)"
    expect(page.locator("body")).not_to_have_class("on-sheet between-taps")
    before = page.evaluate(PLACES, controls)
    form.get_by_label("Male", exact=True).check()
    form.get_by_role("textbox", name="Tag").fill("252")
    expect(form).to_contain_text("not among the tags applied")
    assert page.evaluate(PLACES, controls) == before
    press(page, "Save")
    expect(page.locator(".totals-line dd")).to_have_text(["3", "1", "2", "1"])


def test_gloved_taps_count_and_a_touch_that_does_not_says_so(new_page, cast, season):
    page = phone(new_page, cast.crew, season)
    page.get_by_role("link", name="Sheets").click()
    glass, said = Glass(page), page.locator(".status-bar")
    opener = glass.centre("Open sheet")
    for _ in range(2):  # a double tap, whose second half lands on a tally
        glass.land(0, opener)
        glass.lift(0)
        expect(said).to_be_visible()
    glass.seconds += 1
    glass.land(0, "Male")
    glass.slide(0, 30)
    glass.lift(0)
    expect_total(page, "All carcasses", 1)

    glass.land(0, "Male")
    glass.land(1, "Female 100% spawned")
    glass.lift(0)
    glass.lift(1)
    expect_total(page, "All carcasses", 3)

    glass.land(0, (3, glass.centre("Jack")[1]))  # a hand on the edge
    glass.slide(0, -25)
    glass.land(1, "Jack")
    glass.lift(1)
    expect_total(page, "All carcasses", 4)
    glass.lift(0)
    assert page.evaluate("scrollY") == 0

    glass.land(0, "Male")
    glass.lift(0, after=3)
    expect(said).to_contain_text("Not counted: the button was held down")
    glass.land(0, "Jack")
    glass.slide(0, -200)
    glass.lift(0)
    expect(said).to_contain_text("Not counted: that was a swipe")
    assert page.evaluate("scrollY") > 0

    page.get_by_role("button", name="Unknown sex").press("Space")
    expect_sent(page, "All carcasses", 5)
    assert stored(season, "sex") == ["male", "male", "female", "jack", "unknown"]


def test_a_count_is_felt_heard_and_seen_and_undo_is_unlike_it(new_page, cast, season):
    page = new_page(cast.crew, PHONE)
    page.add_init_script(WATCH_CUES)
    open_sheet(page, season)
    said, looks = page.locator(".status-bar p"), []
    for name, words in (("Male", "Saved: Male"), ("Undo", "Undone: Male")):
        press(page, name)
        expect(said).to_have_text(words)
        looks.append(said.evaluate("(bar) => getComputedStyle(bar).backgroundColor"))
    cues = page.evaluate("cues")
    assert (cues["tones"], len(set(cues["buzzes"])), len(set(looks))) == (2, 2, 2)
    expect_total(page, "All carcasses", 0)
    press(page, "Redo")
    expect_sent(page, "All carcasses", 1)
    assert page.evaluate("cues.locks.map((lock) => lock.released)") == [False]
    page.get_by_role("link", name="Sheets").click()
    expect(page.get_by_role("button", name="Open sheet")).to_be_visible()
    assert page.evaluate("cues.locks.map((lock) => lock.released)") == [True]


def test_the_seasons_commonest_fish_get_the_largest_buttons_either_way_up(new_page, cast, season):
    with editing(season, None) as edit:
        edit.add(CarcassRecovery, {"date": day(15), "reach": "1", "sex": "female", "count": 900})
    page = phone(new_page, cast.crew, season)
    for width, height in ((360, 640), (640, 320), (1024, 768)):
        page.set_viewport_size({"width": width, "height": height})
        boxes = page.evaluate(PLACES, ".tallies button")
        largest = sorted(boxes, key=lambda name: -boxes[name]["width"] * boxes[name]["height"])[:2]
        assert sorted(largest) == ["0 Male", "1 Female not checked"]
        for name, box in boxes.items():
            assert min(box["width"], box["height"]) >= 48, name
            assert box["y"] + box["height"] <= height, name

    page.set_viewport_size({"width": 360, "height": 740})
    page.evaluate("document.documentElement.style.fontSize = '150%'")
    press(page, "Female 50% spawned")
    expect(page.get_by_text("Saved: Female")).to_be_visible()
    assert page.locator(".tally, .status-bar p").evaluate_all(CUT_OFF) == []


def test_a_new_day_is_noticed_on_the_sheet_after_a_reload_and_in_the_chooser(new_page, cast, season):
    page = new_page(cast.crew, PHONE)
    page.clock.set_fixed_time(datetime(2026, 9, 20, 12))
    open_sheet(page, season)
    press(page, "Male")
    expect_sent(page, "All carcasses", 1)
    page.clock.set_fixed_time(datetime(2026, 9, 21, 12))
    box = page.get_by_role("button", name="Jack").bounding_box()
    page.mouse.click(box["x"] + 9, box["y"] + 9)
    expect(page.get_by_role("dialog")).to_contain_text("Today is 21 Sep 2026, and this sheet is for 20 Sep")
    page.reload()
    press(page, "Open today’s sheet")
    expect(page.get_by_role("heading", level=1)).to_contain_text("21 Sep")
    press(page, "Jack")
    page.clock.set_fixed_time(datetime(2026, 9, 22, 12))
    press(page, "Stay on 21 Sep 2026")
    press(page, "Male")
    expect(page.get_by_text("Not today")).to_be_visible()
    expect_sent(page, "All carcasses", 2)
    days = CarcassRecovery.of(season).filter(date__gte=day(20)).order_by("pk").values_list("date", "sex")
    assert list(days) == [(day(20), "male"), (day(21), "jack"), (day(21), "male")]

    page.get_by_role("link", name="Sheets").click()
    expect(page.get_by_label("Date")).to_have_value("2026-09-22")
    page.clock.set_fixed_time(datetime(2026, 9, 23, 12))
    expect(page.get_by_label("Date")).to_have_value("2026-09-23")
    page.get_by_label("Date").fill("2026-09-30")
    expect(page.get_by_text("30 Sep 2026 is in the future")).to_be_visible()


def test_a_reload_keeps_what_was_half_typed_and_a_known_tag_gives_the_sex(new_page, cast, season):
    page = phone(new_page, cast.crew, season, "Tagging")
    press(page, "Recapture")
    type_keys(page, "204")
    page.get_by_label("Fork length").fill("58")
    page.reload()
    expect(page.get_by_role("dialog")).to_contain_text("not saved yet")
    assert_accessible(page)
    page.get_by_label("Fork length").press("End")
    type_keys(page, "5\n")
    expect_total(page, "All fish", 1)
    press(page, "Use the grid")
    type_keys(page, "m61")
    page.reload()
    page.get_by_role("textbox", name="Fork length").press("End")
    type_keys(page, "2\n\t\tr101\n")
    expect_sent(page, "All fish", 3)
    assert stored(season, "tag", "sex", "fork_length_mm", "fate", model=TaggedFish) == [
        ("204", "female", 585, "recaptured"),
        ("230", "male", 612, "tagged"),
        ("101", "male", None, "recaptured"),
    ]

    open_sheet(page, season, "Index counts")
    page.get_by_role("textbox", name="Count").fill("41")
    page.reload()
    expect(page.get_by_role("textbox", name="Count")).to_have_value("41")
    page.get_by_label("Start").fill("08:00")
    crash_keeping_drafts(
        page, lambda: (press(page, "Save"), expect(page.get_by_text("Saved:")).to_be_visible())
    )
    expect(page.get_by_text("may have been saved")).to_contain_text("41 fish")


def test_a_browser_that_is_too_old_or_a_script_that_will_not_load_is_told(new_page, cast, season):
    page = new_page(cast.crew, PHONE)
    page.route("**/pasted_cells.js", lambda route: route.abort())
    page.goto(f"/seasons/{season.pk}/entry/")
    expect(page.get_by_role("alert")).to_contain_text("The sheets could not start")
    page.add_init_script("delete HTMLDialogElement.prototype.showModal")
    page.reload()
    expect(page.get_by_role("alert")).to_contain_text("too old for the sheets")
    expect(page.get_by_role("alert")).to_contain_text("Safari 15.4")
    expect(page.get_by_text("Fetching the season")).to_be_hidden()
