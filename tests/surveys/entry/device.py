"""Drives the entry pages as a crew does."""

from dataclasses import replace

from msgspec import structs
from playwright.sync_api import expect

from surveys.models import CarcassRecovery, Season
from testbed.processes import wait_for
from tests.browsing import PHONE
from tests.surveys.entry.entries import DAY

SYNC = "**/sync/*"
PASTE = """(text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    document.activeElement.dispatchEvent(new ClipboardEvent("paste", { clipboardData, cancelable: true }));
}"""

# A transaction waits for the writes before it, so this counts an entry that the page has yet to show.
QUEUED = """() => new Promise((resolve) => {
    indexedDB.open("escapement").onsuccess = ({ target: { result: database } }) => {
        const counting = database.transaction("outbox").objectStore("outbox").count();
        counting.onsuccess = () => resolve(counting.result);
        database.close();
    };
})"""


def open_sheet(page, season, sheet="Dead pitch", date=DAY, crew=""):
    page.goto(f"/seasons/{season.pk}/entry/")
    expect(page.get_by_text("Ready to work with no signal.")).to_be_visible()
    page.get_by_role("radio", name=sheet).check()
    page.get_by_label("Date").fill(date)
    if crew:
        page.get_by_label("Crew").fill(crew)
    page.get_by_role("button", name="Open sheet").click()
    expect(page.get_by_role("heading", level=1)).to_contain_text(sheet)
    return page


def phone(new_page, user, season, *args, **options):
    return open_sheet(new_page(user, PHONE), season, *args, **options)


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def tap(page, name, times):
    """Real taps, without Playwright's wait before each: a crew does not wait either."""
    button = page.get_by_role("button", name=name, exact=True)
    button.hover()
    box = button.bounding_box()
    for _ in range(times):
        page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)


def expect_total(page, line, count):
    row = page.get_by_role("region", name="Totals").get_by_role("row", name=line)
    expect(row.get_by_role("cell").last).to_have_text(f"{count:,}")


def expect_badge(page, text):
    expect(page.locator("#unsent")).to_contain_text(text)


def expect_sent(page, line, count):
    expect_total(page, line, count)
    expect_all_sent(page)


def expect_all_sent(page):
    expect(page.get_by_text("Unsent", exact=True)).to_have_count(0)
    expect_badge(page, "All sent")
    wait_for(lambda: page.evaluate(QUEUED) == 0, "the last entry to be sent")


def stored(season, *columns, model=CarcassRecovery):
    return list(
        model.of(season).filter(date=DAY).order_by("pk").values_list(*columns, flat=len(columns) == 1)
    )


def scan(page, code, just_after=""):
    """The keys are stamped 5 ms apart however busy the machine is, and too long ago for an Enter to echo.

    `just_after` is typed first, by a fast hand.
    """
    session, start = page.context.new_cdp_session(page), page.evaluate("Date.now()") / 1000
    for at, key in enumerate([*just_after, *code, "Enter"], -len(just_after)):
        text = "\r" if key == "Enter" else key
        event = {"key": key, "text": text, "timestamp": start - 1 + at * (0.06 if at < 0 else 0.005)}
        session.send("Input.dispatchKeyEvent", {"type": "keyDown", **event})


def type_keys(page, keys):
    for key in keys:
        page.keyboard.press("Tab" if key == "\t" else key)


def paste(page, text):
    expect(page.locator(".grid input:focus")).to_be_visible()
    page.evaluate(PASTE, text)


def crash_keeping_drafts(page, save):
    """A browser writes localStorage late, so a crash can keep both an entry and its draft."""
    before = page.evaluate("({ ...localStorage })")
    save()
    page.evaluate("(before) => Object.assign(localStorage, before)", before)
    page.reload()


def as_species(data, species, **info):
    name = f"{species} {info.get('year', 2026)}"
    return replace(data, info=structs.replace(data.info, name=name, species=species, **info))


def use_fields(season, *fields):
    Season.objects.filter(pk=season.pk).update(entry_fields=fields)
