"""The tutorial, followed in a browser. Each name that is pressed must stand in bold in its text."""

import re
from pathlib import Path

from playwright.sync_api import expect

from escapement_site.accounts.first_run import first_run_path
from tests.browsing import PASSWORD
from tests.surveys.entry.device import expect_badge

ROOT = Path(__file__).resolve().parents[2]
TEXT = " ".join((ROOT / "docs/tutorial.md").read_text(encoding="utf-8").split())


def test_the_tutorial_is_true_of_the_pages(page):
    def choose(*names):
        for name in names:
            assert f"**{name}**" in TEXT
            page.locator("a, button, summary").get_by_text(name, exact=True).locator(
                "visible=true"
            ).first.click()

    page.goto(first_run_path())
    page.get_by_label("Program name").fill("Practice")
    page.get_by_label("Username").fill("owner")
    for label in ("Password", "Password confirmation"):
        page.get_by_label(label, exact=True).fill(PASSWORD)
    choose("Create administrator", "Set up a season")
    for label, text in (("Name", "Birkenhead practice"), ("Species", "sockeye"), ("Year", "1994")):
        page.get_by_label(label).first.fill(text)
    choose("Create season")
    page.get_by_label("List of reaches").fill(
        "\n".join(re.findall(r"\d+, (?:Tagging site|Lower|Middle|Upper)", TEXT))
    )
    page.get_by_label("Their stream").fill("Birkenhead River")
    choose("Save reaches", "Data", "Import")

    for file, preview in re.findall(r"\| `(\w+\.csv)` \|[^|]+\| ([\d,]+ \w+)", TEXT):
        page.locator("[type=file]").set_input_files(ROOT / "surveys/examples/birkenhead-1994" / file)
        choose("Look it over")
        expect(page.locator(".sentence")).to_contain_text(preview)
        if file == "tagging.csv":
            choose("Import 1,817 tags applied")
        else:
            page.locator("[name=commit]").click()
        expect(page.get_by_role("heading", name="Files imported")).to_be_visible()

    choose("Field")
    page.get_by_label("Date").fill("1994-10-23")
    page.get_by_label("Reach").select_option(label="2")
    choose("Open sheet")
    expect(page.locator("input:focus")).to_be_visible()
    page.keyboard.type("m40\nfs60\n")
    expect_badge(page, "All sent")

    choose("Overview")
    expect(page.get_by_text("Up to date")).to_be_visible()
    expect(page.locator(".big")).to_have_text(re.compile(r"(39|40),\d{3}"))
    decisions = page.locator("#decisions > ol > li h3")
    expect(decisions).to_have_text(["Few tags came back from these fish", "2 warnings about the records"])
    choose("Accept, with a note")
    page.get_by_label("Why can the estimate stand?").fill("Jacks are about 1% of the run.")
    choose("Mark as reviewed", "Check the records", "Accept all 2", "Report", "Manuscript", "Write")
    choose("Sign-off", "Send for review", "Approve and lock")
    expect(page.get_by_text("What was approved")).to_be_visible()
    choose("Report", "Manuscript", "Finish")
    for box in page.get_by_role("checkbox").all():
        box.check()
    choose("Finish the text")
    with page.expect_download():
        choose("PDF")
