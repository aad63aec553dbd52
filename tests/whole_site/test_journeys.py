"""From an empty database to an approved table, in few clicks and with no dead end."""

from datetime import date, timedelta

from playwright.sync_api import expect

from escapement_site.accounts.first_run import first_run_path
from surveys.models import Season
from tests.browsing import PASSWORD, assert_accessible

CREEKS = ["Alder Creek", "Bear Creek", "Cedar Creek", "Deer Creek", "Elk Creek", "Fern Creek"]
LIVE = (0, 10, 40, 90, 50, 10, 0)
WEEKS = [date(2025, 10, 1) + timedelta(weeks=week) for week in range(len(LIVE))]


class Person:
    """Counts each press of a link, a button or a choice. Typing in a box is free."""

    def __init__(self, page):
        self.page, self.clicks = page, 0

    def press(self, name, role="button"):
        self.clicks += 1
        self.page.get_by_role(role, name=name).first.click()

    def follow(self, name):
        self.press(name, "link")

    def choose(self, control, option):
        self.clicks += 1
        control.select_option(label=option)

    def type(self, **boxes):
        for label, text in boxes.items():
            self.page.get_by_label(label.replace("_", " ")).first.fill(text)

    def pick_file(self, name, lines):
        self.clicks += 1
        file = {"name": name, "mimeType": "text/csv", "buffer": "\n".join(lines).encode()}
        self.page.locator("[type=file]").set_input_files(file)

    def upload(self, name, lines, answers=()):
        """`answers` are for the questions that the page asks of a new kind of file, by their controls."""
        self.pick_file(name, lines)
        self.press("Look it over")
        for control, answer in dict(answers).items():
            self.choose(self.page.locator(f"[name='{control}']"), answer)
            self.press("Update preview")
        self.clicks += 1
        self.page.locator("[name=commit]").click()
        expect(self.page.get_by_role("heading", name="Files imported")).to_be_visible()

    def install(self):
        self.page.goto(first_run_path())
        self.type(Program_name="Valley program", Username="owner", Password_confirmation=PASSWORD)
        self.page.get_by_label("Password", exact=True).fill(PASSWORD)
        self.press("Create administrator")

    def create_season(self, species):
        self.type(Name=f"Valley {species} 2025", Species=species, Year="2025")
        self.press("Create season")

    def give_walks_their_factors(self, area):
        self.page.get_by_label(f"Survey life (days) for {area}").fill("10")
        for label, value in (
            ("SE of survey life", "1"),
            ("Observer efficiency", "0.7"),
            ("SE of efficiency", "0.05"),
        ):
            self.page.get_by_label(f"{label} for {area}").fill(value)

    def adopt(self):
        self.press("Show the effect")
        self.press("Adopt this plan")

    def approve(self):
        self.follow("Sign-off")
        self.press("Send for review")
        expect(self.page.get_by_role("button", name="Approve and lock")).to_be_enabled()
        if self.page.get_by_label("Approve it all the same").count():
            self.press("Approve it all the same", "checkbox")
        self.press("Approve and lock")
        expect(self.page.get_by_text("What was approved")).to_be_visible()


def walks(reaches):
    rows = [f"{day},{reach},{live},0" for reach in reaches for day, live in zip(WEEKS, LIVE, strict=True)]
    return ["date,reach,live,dead", *rows]


def enter_counts(person, lines):
    """Entering the counts is no part of the clicks that are counted."""
    clicks = person.clicks
    person.page.goto(f"/seasons/{Season.objects.latest('pk').pk}/import/")
    person.upload("counts.csv", lines)
    person.follow("Overview")
    person.clicks = clicks


def test_six_creeks_and_two_species_with_earlier_years(page):
    person = Person(page)
    person.install()
    person.follow("Set up a season")
    person.press("Nothing", "radio")
    person.create_season("coho")
    person.type(List_of_reaches="\n".join(CREEKS))
    person.press("Save reaches")
    person.follow("Say how to expand the walks")
    person.give_walks_their_factors("Alder Creek")
    person.press("Use for all")
    assert_accessible(page)
    person.adopt()
    enter_counts(person, walks(CREEKS))
    # 200 fish a week are 1,400 fish-days, and 1,400 / (10 x 0.7) is 200 in each creek.
    expect(page.locator(".big")).to_have_text("1,200")

    person.follow("Import earlier years")
    years = [f"{year},{creek},250,100" for year in (2023, 2024) for creek in CREEKS]
    person.pick_file("years.csv", ["Year,Creek,Coho,Chum", *years])
    person.press("Import")
    person.follow("Escapement")
    person.follow("Valley coho 2025")
    row = page.get_by_role("row", name="Fern Creek")
    expect(row).to_contain_text("250 −20%")
    expect(row).to_contain_text("12 Nov")
    expect(row.locator(".sketch path.line")).to_be_visible()
    assert_accessible(page)
    person.approve()

    person.follow("Settings")
    person.follow("Details")
    person.follow("Start a new season from this one")
    person.create_season("chum")
    person.give_walks_their_factors("Alder Creek")
    person.press("Use for all")
    person.adopt()
    enter_counts(person, walks(CREEKS))
    expect(page.get_by_role("row", name="Fern Creek")).to_contain_text("100 +100%")
    person.approve()
    person.follow("every season of 2025 in one table")
    expect(page.get_by_text("Approved.")).to_be_visible()
    assert person.clicks <= 35


def test_a_fence_with_a_hatchery_otoliths_and_walks_below_it(page):
    person = Person(page)
    person.install()
    person.follow("Set up a season")
    person.press("Nothing", "radio")
    person.create_season("coho")
    for number, reach in enumerate(("Fence", "Below")):
        page.locator(f"[name=form-{number}-reach]").fill(reach)
        page.locator(f"[name=form-{number}-stream]").fill("Kettle River")
    person.choose(page.locator("[name=form-0-method]"), "Fence, tower or sonar")
    person.press("Save reaches")
    expect(page.get_by_text("“Kettle River walks” is an area of its own")).to_be_visible()
    person.follow("Say how to expand the walks")
    person.give_walks_their_factors("Kettle River walks")
    person.adopt()
    enter_counts(person, walks(["Below"]))

    person.follow("Data")
    person.follow("Import")
    days = [date(2025, 10, 1) + timedelta(day) for day in range(len(LIVE))]
    fence = [f"{day},Fence,{5 * fish},{fish // 2}" for day, fish in zip(days, LIVE, strict=True)]
    answers = {
        "kind": "A day's or an hour's count at a fence, tower or sonar",
        "constant:removals.counted": "no",
    }
    person.upload("fence.csv", ["Date,Reach,Upstream,Broodstock", *fence], answers)
    fish = [f"S{n},2025-11-01,Fence,{'MF'[n % 2]},{'Marked' if n < 20 else 'Not marked'}" for n in range(50)]
    person.upload(
        "otoliths.csv", ["Sample,Date,Reach,Sex,Otolith mark present", *fish], {"kind": "One dead fish"}
    )
    person.follow("Overview")
    figures = page.locator(".stats")
    expect(figures).to_contain_text("Counted upstream1,000")
    expect(figures).to_contain_text("100 for broodstock")
    expect(figures).to_contain_text("(pHOS)40%")
    assert_accessible(page)
    person.approve()
    person.follow("every season of 2025 in one table")
    expect(page.get_by_text("Approved.")).to_be_visible()
    assert person.clicks <= 30
