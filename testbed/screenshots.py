"""python -m testbed.screenshots: remake the pictures in docs/images from the demo."""

import io
import re
import tempfile
from contextlib import closing
from datetime import date, timedelta
from pathlib import Path

from PIL import Image
from playwright.sync_api import Browser, Page, expect, sync_playwright

from testbed.commands import ROOT, Installation
from testbed.processes import chromium_path

IMAGES = ROOT / "docs/images"
FENCE = "Simulated Lake"
DESKTOP, PHONE = (1200, 780), (360, 780)
FENCE_LOG = b"""date,disposition,fence count
YEAR-09-01,released upstream,40
YEAR-09-01,kept for brood,25
YEAR-09-02,released upstream,30
YEAR-09-02,kept for brood,15
"""


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, closing(Installation(Path(folder))) as installation:
        demo = installation.start("demo", "--port", 0)
        demo.wait_until(lambda: "demo is at" in demo.output())
        site = re.findall(r"http://127.0.0.1:\d+", demo.output())[0]
        with sync_playwright() as playwright:
            browser = playwright.chromium.launch(executable_path=chromium_path())
            overview = _analyst_pictures(_signed_in(browser, site, "analyst", DESKTOP))
            _manager_pictures(_signed_in(browser, site, "manager", DESKTOP))
            _operator_pictures(_signed_in(browser, site, "administrator", DESKTOP))
            sheet = _crew_pictures(_signed_in(browser, site, "crew", PHONE))
    _save(_side_by_side(overview, sheet), "overview-and-sheet")


def _analyst_pictures(page: Page) -> Image.Image:
    """Save the pictures of the analyst's guides, and return that of an overview."""
    birkenhead = _season(page, "Birkenhead")
    overview = _picture(page, birkenhead)
    _save(_picture(page, _season(page, "Valley")), "creeks")
    _save(_picture(page, _season(page, "Valley") + "plan/"), "plan")
    _save(_picture(page, _season(page, "Chilko") + "quality/"), "data-quality")
    _save(_picture(page, birkenhead + "manuscript/edit/"), "manuscript-editor")

    fence = _season(page, FENCE)
    year = page.request.get(f"/api/v1{fence}").json()["year"]
    page.goto(fence + "import/")
    log = FENCE_LOG.replace(b"YEAR", str(year).encode())
    page.locator("[type=file]").set_input_files(
        {"name": "fence-log.csv", "mimeType": "text/csv", "buffer": log}
    )
    page.get_by_role("button", name="Look it over").click()
    expect(page.get_by_text("What is each row?").first).to_be_visible()
    _save(_picture(page), "import")
    return overview


def _manager_pictures(page: Page) -> None:
    _save(_picture(page, "/"), "bulletin")
    _save(_picture(page, _season(page, "Chilko") + "sign-off/"), "sign-off")
    _save(_picture(page, "/years/1994/"), "year-end")


def _operator_pictures(page: Page) -> None:
    _save(_picture(page, "/accounts/"), "accounts")


def _crew_pictures(page: Page) -> Image.Image:
    """Save the pictures of the crew's guide, and return that of a dead-pitch sheet."""
    walk = _sheet_of_buttons(page, "Valley", "Walk", "walks")
    fence = _sheet_of_buttons(page, FENCE, "Passage", "passage")
    _save(_side_by_side(walk, fence), "walk-and-fence")

    _open_sheet(page, "Birkenhead", "Dead pitch", "recoveries")  # a phone starts this one on its buttons
    for _ in range(3):
        page.get_by_role("button", name="Male", exact=True).click()
    expect(page.locator("#unsent")).to_contain_text("All sent")
    dead_pitch = _picture(page)
    _save(dead_pitch, "sheet")
    return dead_pitch


def _sheet_of_buttons(page: Page, season: str, kind: str, file: str) -> Image.Image:
    _open_sheet(page, season, kind, file)
    page.get_by_role("button", name="Use the buttons").click()
    return _picture(page)


def _open_sheet(page: Page, season: str, kind: str, file: str) -> None:
    """Open an empty sheet for the day after the season's first such record, in the same reach."""
    address = _season(page, season)
    first = page.request.get(f"/api/v1{address}records/{file}/").json()["results"][0]
    page.goto(address + "entry/")
    page.get_by_role("radio", name=kind).check()
    page.get_by_label("Date").fill(str(date.fromisoformat(first["date"]) + timedelta(days=1)))
    page.get_by_label("Reach").select_option(first["reach"])
    page.get_by_label("Crew").fill("Day")
    page.get_by_role("button", name="Open sheet").click()


def _signed_in(browser: Browser, site: str, role: str, size: tuple[int, int]) -> Page:
    page = browser.new_page(base_url=site, viewport={"width": size[0], "height": size[1]})
    page.goto("/login/")
    page.get_by_role("button", name=f"Sign in as {role}").click()
    page.wait_for_url(site + "/")
    return page


def _season(page: Page, word: str) -> str:
    """Return the address of the latest season that has the word in its name."""
    seasons = page.request.get("/api/v1/seasons/").json()["results"]
    return next(f"/seasons/{season['id']}/" for season in seasons if word.lower() in season["name"].lower())


def _picture(page: Page, address: str = "") -> Image.Image:
    if address:
        page.goto(address)
    page.wait_for_timeout(1000)  # for the fonts and the charts
    return Image.open(io.BytesIO(page.screenshot())).convert("RGB")


def _side_by_side(left: Image.Image, right: Image.Image) -> Image.Image:
    gap = 24
    both = Image.new("RGB", (left.width + gap + right.width, left.height), "white")
    both.paste(left, (0, 0))
    both.paste(right, (left.width + gap, 0))
    return both


def _save(picture: Image.Image, name: str) -> None:
    picture.quantize(256, dither=Image.Dither.NONE).save(IMAGES / f"{name}.png", optimize=True)
    print(f"docs/images/{name}.png")


if __name__ == "__main__":
    main()
