from playwright.sync_api import expect

from surveys.ledger import editing
from surveys.models import CarcassRecovery
from tests.browsing import assert_accessible
from tests.seasons import day


def test_an_open_report_follows_the_data_and_keeps_its_working_open(new_page, cast, season):
    page = new_page(cast.analyst)
    page.goto(f"/seasons/{season.pk}/report/escapement/")
    page.locator("#escapement").get_by_role("link", name="200", exact=True).click()
    expect(page.locator("#working-1")).to_contain_text("(19+1)(59+1)/(5+1)")
    assert_accessible(page)

    with editing(season, cast.crew) as edit:
        edit.add(CarcassRecovery, {"date": day(16), "reach": "1", "sex": "male", "count": 30})

    expect(page.get_by_text("(19+1)(89+1)/(5+1)")).to_be_visible()
    expect(page.locator("#escapement tr.total")).to_contain_text("600")
