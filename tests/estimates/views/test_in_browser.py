from threading import Event

from playwright.sync_api import expect

from estimates.models import PlanTrial
from estimates.reports.build import build_report
from surveys.ledger import editing
from surveys.models import CarcassRecovery
from tests.browsing import assert_accessible
from tests.seasons import day, example


def test_charts_read_out_their_values_and_a_note_outlasts_a_crews_entry(new_page, cast, with_a_concern):
    page = new_page(cast.analyst)
    page.goto(with_a_concern.get_absolute_url())
    chart, values = page.locator(".chart"), page.locator(".chart-values")
    page.get_by_text("Also worth knowing").focus()
    page.keyboard.press("Tab")
    expect(values).to_have_text("1 Sep Tags 48")
    page.keyboard.press("ArrowRight")
    expect(values).to_have_text("15 Sep Carcasses 158")
    page.keyboard.press("Escape")
    expect(values).to_be_empty()
    chart.hover(position={"x": 90, "y": 100})
    expect(values).to_have_text("1 Sep Tags 48")

    concern = page.get_by_role("listitem").filter(has_text="no release record")
    concern.get_by_text("Accept, with a note").click()
    concern.get_by_role("textbox").fill("The hatchery is")
    with editing(with_a_concern, None) as edit:
        edit.add(CarcassRecovery, {"date": day(15), "reach": "1", "sex": "male", "count": 30})
    expect(page.locator(".big")).to_have_text("600")
    page.keyboard.type(" sending them")
    assert_accessible(page)
    concern.get_by_role("button", name="Mark as reviewed").click()
    page.get_by_text("Reviewed (1)").click()
    expect(page.get_by_text("The hatchery is sending them")).to_be_visible()

    offered = page.locator(".recommended summary b").inner_text()
    page.locator(".recommended").get_by_role("button", name="Preview it").click()
    page.get_by_role("button", name="Adopt this plan").click()
    expect(page.get_by_text("This is the recommended estimate")).to_be_visible()
    expect(page.locator(".big")).to_have_text(offered)


def test_a_cell_of_the_bias_grid_opens_its_tests_and_periods_are_picked(new_page, cast, stored):
    season, page = stored(example("birkenhead-1994")), new_page(cast.analyst, width=360)
    page.goto(f"/seasons/{season.pk}/report/bias/")
    assert page.evaluate("document.documentElement.scrollHeight") < 4000
    page.get_by_role("table", name="Tagging sample").get_by_role("link").first.click()
    expect(page.locator("details[open] .chart").first).to_be_visible()
    assert_accessible(page)

    page.set_viewport_size({"width": 1280, "height": 800})
    page.goto(f"/seasons/{season.pk}/plan/")
    page.locator("summary", has_text="Strata by period").click()
    tagging = page.get_by_role("group", name="Tagging strata by period")
    pools = page.get_by_role("group", name="Pooling of tagging periods")
    pools.get_by_label("From 19 Sep").select_option("Pool 1")
    tagging.locator("[data-day='1994-09-12']").click()
    tagging.get_by_role("button", name="Remove period 4").click()
    tagging.get_by_label("Period 3 starts").fill("1994-09-20")
    page.locator("summary", has_text="Strata by place").click()
    sections = page.get_by_role("group", name="Recovery strata by section")
    for section, stratum in (("Lower", "1"), ("Middle", "1"), ("Upper", "2")):
        sections.get_by_label(section).select_option(stratum)
    page.locator("summary", has_text="Periods for the bias tests").click()
    sets = page.get_by_role("group", name="Recovery periods")
    names = [name.input_value() for name in sets.get_by_label("Name of the set").all()]
    sets.get_by_role("button", name="Remove this set").nth(names.index("equal_periods")).click()
    assert_accessible(page)
    page.get_by_role("button", name="Show the effect").click()
    expect(page.get_by_role("button", name="Adopt this plan")).to_be_visible()

    plan = PlanTrial.objects.get().plan
    assert [start.day for start in plan.strata.temporal.tagging] == [7, 12, 20]
    assert plan.strata.temporal.row_groups == (1, 2, 1)
    assert plan.strata.spatial.recovery == (("Lower", "Middle"), ("Upper",))
    assert plan.periods.tagging == season.plan.periods.tagging
    assert set(plan.periods.recovery) == {"equal_effort", "equal_numbers"}


def test_a_new_total_stands_alone_until_its_report_follows(new_page, cast, with_a_concern, monkeypatch):
    may_finish = Event()

    def held_back(analysis):
        may_finish.wait(60)
        return build_report(analysis)

    page = new_page(cast.analyst)
    page.goto(with_a_concern.get_absolute_url())
    expect(page.locator(".readiness")).to_be_visible()
    monkeypatch.setattr("estimates.recompute.build_report", held_back)
    with editing(with_a_concern, None) as edit:
        edit.add(CarcassRecovery, {"date": day(15), "reach": "1", "sex": "male", "count": 30})
    expect(page.locator(".big")).to_have_text("600")
    expect(page.locator("#freshness")).to_contain_text("Recomputing the rest")
    expect(page.locator(".readiness")).to_be_hidden()
    may_finish.set()
    expect(page.locator("#freshness")).to_contain_text("Up to date")
    expect(page.locator(".readiness")).to_be_visible()
