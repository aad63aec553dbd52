import re

from playwright.sync_api import expect

from estimates.models import computation_of
from estimates.recompute import recompute
from surveys.writing.storing import latest_version
from testbed.processes import wait_for
from tests.browsing import assert_accessible
from tests.estimates.manuscript.test_editor import approve
from tests.surveys.writing.pictures import picture


def open_editor(page, season):
    page.goto(f"/seasons/{season.pk}/manuscript/edit/")
    return page.get_by_label("The manuscript's text")


def test_an_author_writes_picks_rewrites_arranges_and_saves(new_page, season, cast):
    recompute(season.pk)
    page = new_page(cast.analyst)
    text, preview = open_editor(page, season), page.locator("#preview")
    expect(preview).to_contain_text("500 fish")  # the worker may have got to the season first
    text.fill("# Discussion\n\nWe counted ")
    page.get_by_role("button", name="Number").click()
    page.get_by_label("Search").fill("escapement of females")
    page.keyboard.press("Enter")
    expect(preview).to_contain_text("We counted 300")

    file = {"name": "map.png", "mimeType": "image/png", "buffer": picture()}
    page.locator("#picture").set_input_files(file)
    expect(preview.locator("img.photograph")).to_be_visible()
    page.keyboard.type("The river")
    expect(preview).to_contain_text("The river")

    preview.locator("[data-key=results-method]").click()
    expect(preview.locator("[data-key=results-method]")).to_have_count(0)
    page.keyboard.type(" It suited us.")
    expect(preview).to_contain_text(". It suited us.")

    held = []
    page.route(
        "**/preview/",
        lambda route: held.append(route) if "begin" in route.request.post_data else route.continue_(),
    )
    page.get_by_role("button", name="To check").click()
    page.locator("[data-edit=begin][data-key=recommendations]").click()
    page.keyboard.type("Tag more fish.")
    while not held:
        page.wait_for_timeout(20)
    held.pop().continue_()
    expect(text).to_have_value(re.compile(r"# Recommendations\n\nTag more fish\.\n"))

    page.get_by_role("button", name="Arrange").click()
    page.get_by_role("button", name="Move Table 2 earlier").click()
    expect(page.locator("#exhibits")).to_contain_text("Table 2. Escapement by sex")
    assert_accessible(page)
    page.keyboard.press("Control+s")
    expect(page.locator("#status")).to_have_text("Saved as version 1.")
    assert "{{females}}\n\n![The river](map.png)" in latest_version(season).text


def test_text_typed_without_signal_outlives_the_tab_and_joins_a_second_authors(new_page, season, cast):
    first, second = new_page(cast.analyst), new_page(cast.administrator)
    mine, theirs = open_editor(first, season), open_editor(second, season)
    first.context.set_offline(True)
    mine.fill(mine.input_value().replace("# Introduction\n\n", "# Introduction\n\nMine."))
    expect(first.locator("#status")).to_contain_text("kept in this browser")
    context = first.context
    first.close()

    theirs.fill(theirs.input_value().replace("# Discussion\n\n", "# Discussion\n\nTheirs."))
    second.get_by_role("button", name="Save").click()
    expect(second.locator("#status")).to_have_text("Saved as version 1.")

    context.set_offline(False)
    again = context.new_page()
    open_editor(again, season)
    expect(again.locator("#restored")).to_be_visible()
    again.get_by_role("button", name="Save").click()
    expect(again.locator("#status")).to_contain_text("Saved as version 2. It includes")
    saved = latest_version(season).text
    assert "Mine." in saved and "Theirs." in saved and saved.count("# Discussion") == 1


def test_a_manager_comments_on_a_paragraph_and_finishes_the_text(new_page, season, cast):
    # The worker may hold the claim.
    wait_for(lambda: recompute(season.pk) or computation_of(season).is_current, "current results")
    approve(season, cast)
    page = new_page(cast.manager)
    page.goto(f"/seasons/{season.pk}/manuscript/")
    page.locator("p", has_text="This report documents").get_by_role("link", name="Comment").click()
    page.get_by_label("Your comment").fill("Name the watershed.")
    assert_accessible(page)
    page.get_by_role("button", name="Add the comment").click()
    expect(page.locator("p:has-text('This report documents') + .comment")).to_contain_text("the watershed")
    assert_accessible(page)
    page.get_by_role("link", name="Finish", exact=True).click()
    expect(page.get_by_text("1 comment is not resolved.")).to_be_visible()
    assert_accessible(page)
    page.get_by_label("I have checked these").check()
    page.get_by_role("button", name="Finish the text").click()
    expect(page.get_by_text("finished the text on")).to_be_visible()
