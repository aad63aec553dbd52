"""Six creeks and two species, from the import of ten earlier years to the approved table."""

from playwright.sync_api import expect

from estimates.models import computation_of
from surveys.importing import import_season
from testbed.processes import wait_for
from tests.browsing import assert_accessible
from tests.estimates.populations.creeks import creeks

CREEKS = [f"{name} Creek" for name in ("Alder", "Bear", "Cedar", "Dogwood", "Elder", "Fir")]


def earlier_years():
    """Creek n had n x (year - 2000) coho, and ten times as many chum. The creeks' numbers add up to 21."""
    rows = [
        f"{year},{creek},{number * (year - 2000)},{10 * number * (year - 2000)}"
        for year in range(2016, 2026)
        for number, creek in enumerate(CREEKS, 1)
    ]
    content = "\n".join(["Year,Creek,Coho,Chum", *rows]).encode()
    return {"name": "earlier.csv", "mimeType": "text/csv", "buffer": content}


def test_a_program_of_six_creeks_reaches_its_approved_table(program, cast, new_page):
    page = new_page(cast.manager)
    page.get_by_role("link", name="Earlier years and goals").click()
    page.get_by_label("File").set_input_files(earlier_years())
    page.get_by_role("button", name="Import").click()
    expect(page.get_by_text("Populations in the file: 12. Rows added: 120.")).to_be_visible()
    page.get_by_role("link", name="Alder Creek coho").click()
    page.get_by_text("Set a goal").click()
    page.get_by_label("From year").fill("2020")
    page.get_by_label("At least").fill("22")
    page.get_by_role("button", name="Save goal").click()
    expect(page.get_by_text("2025 were 25, against a goal of 22 or more: goal met")).to_be_visible()
    assert_accessible(page)

    for species, fish, change in (("coho", 15, "−40%"), ("chum", 300, "+20%")):
        counts = {creek: fish * number for number, creek in enumerate(CREEKS, 1)}
        season = import_season(creeks(counts, species=species), program)
        wait_for(lambda season=season: computation_of(season).is_current, "a result")
        page.goto(f"/seasons/{season.pk}/stock/")
        expect(page.locator(".benchmarks > div", has_text="Year before")).to_contain_text(change)
        page.goto(f"/seasons/{season.pk}/sign-off/")
        page.get_by_role("button", name="Send for review").click()
        for box in page.get_by_role("checkbox").all():
            box.check()
        page.get_by_role("button", name="Approve and lock").click()
        expect(page.get_by_role("button", name="Reopen")).to_be_visible()

    page.goto("/years/")
    expect(page.get_by_text("Every season in it is approved")).to_be_visible()
    everyone, alder = (page.locator("tbody tr").nth(at).get_by_role("cell") for at in (0, 1))
    # The brood years are 2022 for chum (21 x 220) and 2023 for coho (21 x 23).
    expect(everyone).to_have_text(
        ["All streams", "6,300", "315", "–", "4,620", "+36%", "–", "–", "–", "483", "−35%"]
    )
    expect(alder.nth(7)).to_have_text("Below the goal")
    assert_accessible(page)
