"""Taps on a sheet of 2,500 fish in Chromium, in a season that has a row for every carcass."""

import statistics
import threading
import time
from collections.abc import Iterator

from playwright.sync_api import Page, sync_playwright

from benchmarks.harness import Measurement, p95, seconds
from benchmarks.stocking import add_people, add_seasons
from escapement_site.database import prepare_database
from escapement_site.server import address_of, listen, serve_forever
from testbed.processes import chromium_path
from testbed.region import PASSWORD

FISH, TAPS = 2500, 100
PATIENCE_MS = 300_000
PLACE = {"date": "1994-10-01", "reach": "1", "crew": "bench"}
MALE = "button.tally.male.main"

QUEUE_FISH = """async ([count, place]) => {
    const season = document.getElementById("entry").dataset.seasonUuid;
    const { enqueue, newId } = await import("/static/entry/outbox.js");
    const values = { ...place, sex: "male", count: 1, mark: "none" };
    const entry = () => ({ id: newId(), record: newId(), kind: "recoveries", values });
    await enqueue(season, "Benchmark", Array.from({ length: count }, entry));
}"""
# From the browser's own stamp on the tap to the frame that shows the new count. The disk write is between.
TIME_TAPS = """(selector) => {
    const button = document.querySelector(selector);
    window.delays = [];
    button.onpointerup = ({ timeStamp }) => {
        const before = button.textContent;
        const observer = new MutationObserver(() => {
            if (button.textContent === before) return;
            observer.disconnect();
            requestAnimationFrame(() => delays.push(performance.now() - timeStamp));
        });
        observer.observe(button, { childList: true, subtree: true });
    };
}"""


def measure() -> Iterator[Measurement]:
    prepare_database()
    add_people(crews=1)
    (season,) = add_seasons("chilko-1994", single_fish=True)
    listener = listen("127.0.0.1", 0)
    threading.Thread(target=serve_forever, args=[listener], daemon=True).start()
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium_path())
        page = browser.new_page(base_url=address_of(listener), viewport={"width": 360, "height": 800})
        page.set_default_timeout(PATIENCE_MS)
        yield from _first_visit(page, season)
        yield from _a_full_sheet(page)
        browser.close()


def _first_visit(page: Page, season: int) -> Iterator[Measurement]:
    page.goto(f"/seasons/{season}/entry/")
    page.get_by_label("Username").fill("crew0")
    page.get_by_label("Password").fill(PASSWORD)
    with page.expect_request_finished(lambda request: "/sync/" in request.url) as pull:
        page.keyboard.press("Enter")
    page.get_by_text("Ready to work with no signal.").wait_for()
    size = pull.value.sizes()["responseBodySize"]
    yield Measurement("A device's first download, Chilko as single fish", size / 1000, "kB")


def _a_full_sheet(page: Page) -> Iterator[Measurement]:
    page.goto(f"{page.url}#sheet=pitch&" + "&".join(f"{name}={value}" for name, value in PLACE.items()))
    page.context.set_offline(True)
    page.evaluate(QUEUE_FISH, [FISH, PLACE])
    page.reload()
    page.locator(MALE, has_text=f"{FISH:,}").wait_for()
    yield from _taps(page, "all unsent")
    page.context.set_offline(False)
    yield Measurement(f"Sending {FISH + TAPS:,} fish", seconds(page.get_by_text("All sent").wait_for), "s")
    yield from _taps(page, "while syncing")


def _taps(page: Page, situation: str) -> Iterator[Measurement]:
    page.evaluate(TIME_TAPS, MALE)
    for _ in range(TAPS):
        page.click(MALE)
        time.sleep(0.15)
    delays = page.evaluate("delays")
    name = f"A tap on a sheet of {FISH:,} fish, {situation}"
    yield Measurement(f"{name}, median", statistics.median(delays), "ms", 50)
    yield Measurement(f"{name}, p95", p95(delays), "ms", 50)
