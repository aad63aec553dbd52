"""Entries arriving at the deployment's processes, with the worker recomputing behind them."""

import statistics
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

from django.conf import settings
from playwright.sync_api import sync_playwright

from benchmarks.harness import Measurement, p95, seconds
from benchmarks.stocking import inside
from testbed.crew import Crew
from testbed.processes import chromium_path, wait_for
from testbed.region import PASSWORD, Region

CREWS, A_SECOND, SOAK_SECONDS = 20, 100, 30
CARCASS = {"date": "1994-10-01", "reach": "1", "sex": "female"}


def measure() -> Iterator[Measurement]:
    # Plain HTTP, so that Chromium can reach it without the proxy.
    with closing(Region(Path(settings.DATA_DIR), durable=True, ESCAPEMENT_URL="")) as region:
        region.start_all()
        inside(region, "add_people", crews=CREWS)
        (shipped,) = inside(region, "add_seasons", name="chilko-1994")
        (large,) = inside(region, "add_seasons", name="chilko-1994", single_fish=True)
        for step, season in ((_saving, large), (_save_to_page, shipped), (_soak, large)):
            wait_for(lambda: not region.stale_seasons(), "current results")
            yield from step(region, season)


def _saving(region: Region, season: int) -> Iterator[Measurement]:
    crew = Crew(region.visitor("crew0"), season, **CARCASS)
    times = []
    for _ in range(300):
        times.append(seconds(crew.enter))
        time.sleep(0.03)
    yield Measurement("Saving an entry, Chilko as single fish, p95", 1000 * p95(times), "ms", 100)


def _save_to_page(region: Region, season: int) -> Iterator[Measurement]:
    crew = Crew(region.visitor("crew0"), season, **CARCASS, count=10)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium_path())
        page = browser.new_page()
        page.goto(f"http://127.0.0.1:{region.port}/seasons/{season}/")
        page.get_by_label("Username").fill("owner")
        page.get_by_label("Password").fill(PASSWORD)
        page.keyboard.press("Enter")
        times = []
        for _ in range(11):
            before, start = page.inner_text(".headline .big"), time.perf_counter()
            crew.enter()
            page.wait_for_selector(f".headline .big:not(:text-is('{before}'))")
            times.append(time.perf_counter() - start)
            wait_for(lambda: not region.stale_seasons(), "current results")  # the report follows the total
            time.sleep(0.5 + len(times) / 27)  # out of step with the page's polling
        browser.close()
    yield Measurement(
        "From a save to the new estimate on an open page, median", statistics.median(times), "s", 1
    )
    yield Measurement("From a save to the new estimate on an open page, slowest of 11", max(times), "s", 2)


def _soak(region: Region, season: int) -> Iterator[Measurement]:
    """Each submission has its appointed time, and its delay counts from then, however busy its crew is."""
    crews = [Crew(region.visitor(f"crew{n}"), season, **CARCASS, crew="soak") for n in range(CREWS)]
    start = time.perf_counter() + 0.5

    def work(number: int) -> list[float]:
        delays = []
        for turn in range(number, A_SECOND * SOAK_SECONDS, CREWS):
            appointed = start + turn / A_SECOND
            time.sleep(max(appointed - time.perf_counter(), 0))
            crews[number].enter()
            delays.append(time.perf_counter() - appointed)
        return delays

    with ThreadPoolExecutor(CREWS) as pool:
        delays = [delay for of_crew in pool.map(work, range(CREWS)) for delay in of_crew]
    ended = time.perf_counter()
    wait_for(lambda: not region.stale_seasons(), "current results")
    caught_up = time.perf_counter() - ended
    stored = [
        uuid for (uuid,) in region.query("SELECT uuid::text FROM surveys_carcassrecovery WHERE crew = 'soak'")
    ]
    confirmed = {uuid for crew in crews for uuid in crew.confirmed}
    yield Measurement(
        f"Soak: rate of {len(delays):,} submissions", len(delays) / (ended - start), "a second", at_least=99
    )
    yield Measurement("Soak: lost", len(confirmed - set(stored)), "entries", 0)
    yield Measurement("Soak: doubled", len(stored) - len(confirmed & set(stored)), "entries", 0)
    yield Measurement("Soak: failed", sum(crew.failures for crew in crews), "requests", 0)
    yield Measurement("Soak: delay, p95", 1000 * p95(delays), "ms")
    yield Measurement("Soak: results current after the last entry", caught_up, "s")
