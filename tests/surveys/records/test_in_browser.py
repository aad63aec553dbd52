from playwright.sync_api import expect

from tests.browsing import PHONE, assert_accessible
from tests.surveys.records.pages import add_carcass


def test_an_analyst_fixes_one_warning_and_accepts_another(new_page, cast, season):
    add_carcass(season, tag="911", mark="tag")
    add_carcass(season, tag="7777", mark="tag")
    page = new_page(cast.analyst, PHONE)
    page.goto(f"/seasons/{season.pk}/quality/")
    assert_accessible(page)
    page.get_by_role("link", name="Check each one").click()
    assert_accessible(page)
    page.get_by_role("link", name="Fix").first.click()
    assert_accessible(page)
    page.get_by_label("Tag", exact=True).fill("111")
    page.get_by_role("button", name="Save correction").click()
    page.get_by_role("link", name="Data quality").click()
    page.get_by_role("link", name="Check it").click()
    page.get_by_label("Reason for accepting").fill("Another study's tag")
    page.get_by_role("button", name="Accept", exact=True).click()
    expect(page.get_by_text("No warning is open")).to_be_visible()


def test_the_other_pages_are_accessible(new_page, cast, season):
    page, below = new_page(cast.crew), f"/seasons/{season.pk}/"
    for path in ("records/recoveries/?sex=male", "records/tag/?tag=101", "day/?date=2026-09-15"):
        page.goto(below + path)
        assert_accessible(page)
    page.goto("/api/tokens/")
    page.get_by_label("Name").fill("R scripts")
    page.get_by_role("button", name="Make token").click()
    expect(page.locator("#secret")).to_contain_text("esc_")
    assert_accessible(page)
