"""Nothing is lost, doubled or stuck, whatever the signal and the login do."""

import json
from collections import Counter

from django.contrib.sessions.models import Session
from playwright.sync_api import expect

from surveys.entry import views
from surveys.entry.held import waiting_count
from surveys.entry.models import Receipt
from surveys.models import CarcassRecovery, Season, Visit
from tests.browsing import DESKTOP, PASSWORD, PHONE, QUIET, assert_accessible, chromium_path, sign_in
from tests.surveys.entry.device import (
    SYNC,
    expect_badge,
    expect_sent,
    expect_total,
    open_sheet,
    phone,
    press,
    stored,
    tap,
)
from tests.surveys.entry.entries import set_locked

TWO_HUNDRED = {("male", None): 120, ("female", 100): 80}


def lose_signal(page):
    """Chromium's offline switch misses a service worker's own requests, so those are dropped by hand."""
    page.context.set_offline(True)
    page.context.route(
        "**/entry/", lambda route: route.abort() if route.request.service_worker else route.fallback()
    )


def find_signal(page):
    page.context.unroute("**/entry/")
    page.context.set_offline(False)


def click_in_page(page, name, times):
    """Quicker than real taps, for a test of what happens to the fish afterwards."""
    page.get_by_role("button", name=name, exact=True).evaluate(
        "(button, times) => { while (times--) button.click() }", times
    )


def enter_offline(page, males=120, females=80, tap=click_in_page):
    lose_signal(page)
    tap(page, "Male", males)
    tap(page, "Female 100% spawned", females)
    expect_total(page, "All carcasses", males + females)


def reload_offline(page):
    assert page.reload().from_service_worker
    expect_total(page, "All carcasses", 200)
    expect_badge(page, "201 unsent")  # the fish and their sheet


def test_200_fish_survive_a_reload_offline_and_arrive_once(new_page, cast, season):
    page = phone(new_page, cast.crew, season)
    enter_offline(page, tap=tap)
    reload_offline(page)
    assert stored(season, "sex") == []
    find_signal(page)
    expect_sent(page, "All carcasses", 200)
    assert Counter(stored(season, "sex", "spawned")) == TWO_HUNDRED
    assert stored(season, "activity", model=Visit) == ["recovery"]


def test_lost_replies_double_nothing(new_page, cast, season):
    page = phone(new_page, cast.crew, season)
    enter_offline(page)
    reload_offline(page)
    sent = []

    def lose_two_replies(route):
        if route.request.method != "POST":
            return route.fallback()
        sent.append(route.request.post_data_json["entries"])
        reply = route.fetch()
        return route.abort() if len(sent) in (1, 3) else route.fulfill(response=reply)

    page.route(SYNC, lose_two_replies)  # first, since the page sends as soon as it has a signal
    find_signal(page)
    page.reload()
    expect_sent(page, "All carcasses", 200)
    assert sum(map(len, sent)) > 201
    assert Counter(stored(season, "sex", "spawned")) == TWO_HUNDRED


def test_an_expired_login_keeps_the_queue(new_page, cast, season):
    page = phone(new_page, cast.crew, season)
    enter_offline(page)
    Session.objects.all().delete()
    reload_offline(page)
    find_signal(page)
    page.get_by_role("link", name="201 unsent · sign in").click()
    assert stored(season, "sex") == []
    page.get_by_label("Username").fill("crew")
    page.get_by_label("Password").fill(PASSWORD)
    press(page, "Sign in")
    expect_sent(page, "All carcasses", 200)
    assert Counter(stored(season, "sex", "spawned")) == TWO_HUNDRED


def test_another_page_with_no_signal_leads_back_to_the_sheets(new_page, cast, season):
    page = phone(new_page, cast.crew, season)
    page.context.route("**/*", lambda route: route.abort())
    page.context.set_offline(True)
    page.get_by_role("link", name="Escapement").click()
    page.get_by_role("link", name=season.name).click()
    expect(page.get_by_role("button", name="Open sheet")).to_be_visible()


def test_entries_survive_a_closed_browser(browser, site, cast, season, tmp_path):
    def launch():
        options = {
            "executable_path": chromium_path(),
            "args": QUIET,
            "viewport": {"width": PHONE, "height": 800},
        }
        return browser.browser_type.launch_persistent_context(tmp_path, base_url=site, **options)

    with launch() as context:
        sign_in(page := context.new_page(), "crew")
        enter_offline(open_sheet(page, season), 2, 1)
    assert stored(season, "sex") == []
    with launch() as context:
        page = context.new_page()
        with page.expect_response(SYNC):
            page.goto("/")  # any page sends the queue
    assert stored(season, "sex") == ["male", "male", "female"]


def test_two_tabs_send_one_queue_once(new_page, cast, season):
    page = phone(new_page, cast.crew, season)
    other = open_sheet(page.context.new_page(), season)
    enter_offline(page, 2, 1)
    expect_total(other, "All carcasses", 3)
    press(other, "Jack")
    find_signal(page)
    for tab in (page, other):
        expect_sent(tab, "All carcasses", 4)
    assert len(stored(season, "sex")) == 4


def test_plain_http_says_what_it_cannot_do_and_still_takes_fish(new_page, cast, season):
    page = new_page(cast.crew, PHONE)
    page.add_init_script("""
        Object.defineProperty(window, "isSecureContext", { value: false });
        delete window.caches, delete Navigator.prototype.serviceWorker, delete Crypto.prototype.randomUUID;
    """)
    page.goto(f"/seasons/{season.pk}/entry/")
    expect(page.get_by_text("This address is not HTTPS")).to_be_visible()
    press(page, "Open sheet")
    press(page, "Male")
    expect_sent(page, "All carcasses", 1)


def test_two_devices_change_one_record_and_someone_chooses(new_page, cast, season):
    first = phone(new_page, cast.crew, season)
    press(first, "Male")
    expect_sent(first, "All carcasses", 1)
    second = phone(new_page, cast.analyst, season)
    expect_total(second, "All carcasses", 1)
    lose_signal(second)
    for page, length in ((first, "480"), (second, "510")):
        page.get_by_role("button", name="Correct 1. Male").click()
        page.get_by_label("POH length").fill(length)
        press(page, "Save")
        expect(page.get_by_role("button", name=f"POH length {length} mm")).to_be_visible()
    expect_sent(first, "All carcasses", 1)
    find_signal(second)
    second.get_by_role("link", name="1 entry waiting for a decision").click()
    expect(second.get_by_role("row", name="POH length").get_by_role("cell")).to_have_text(["480", "510"])
    assert stored(season, "poh_length_mm") == [480]
    assert_accessible(second)
    press(second, "Use this entry")
    expect(second.get_by_text("Nothing is waiting.")).to_be_visible()
    assert stored(season, "poh_length_mm") == [510]


def test_a_file_carries_entries_to_another_machine_and_counts_once(new_page, cast, season, tmp_path):
    page = phone(new_page, cast.crew, season)
    enter_offline(page, 3, 2)
    page.locator("#unsent").click()
    with page.expect_download() as download:
        press(page, "Save to a file")
    download.value.save_as(whole := tmp_path / "whole.json")
    assert_accessible(page)
    (cut := tmp_path / "cut.json").write_bytes(whole.read_bytes()[:-40])
    laptop = new_page(cast.analyst)
    laptop.goto("/entry/")
    expect(laptop.get_by_text("has reached the server")).to_be_visible()
    laptop.get_by_label("A file of unsent entries").set_input_files(cut)
    expect(laptop.get_by_text("cut.json is damaged")).to_be_visible()
    (latin := tmp_path / "latin.json").write_bytes(
        whole.read_bytes().replace(b'"crew": ""', b'"crew": "Ren\xe9"')
    )
    laptop.get_by_label("A file of unsent entries").set_input_files(latin)
    expect(laptop.get_by_text("latin.json is damaged")).to_be_visible()
    laptop.get_by_label("A file of unsent entries").set_input_files(whole)
    with laptop.expect_response(SYNC):
        press(laptop, "Load 6 entries")
    assert len(stored(season, "sex")) == 5
    find_signal(page)
    expect_badge(page, "All sent")
    assert (len(stored(season, "sex")), waiting_count(season)) == (5, 0)


def test_the_next_person_sees_no_pages_and_sends_nothing_unasked(new_page, cast, season):
    page = phone(new_page, cast.crew, season)
    page.route(SYNC, lambda route: route.abort())
    press(page, "Male")
    expect_badge(page, "2 unsent")
    page.get_by_role("link", name="Sheets").click()
    page.set_viewport_size({"width": DESKTOP, "height": 800})
    page.once("dialog", lambda question: question.accept())
    press(page, "Sign out")
    page.wait_for_url("**/login/")
    assert page.evaluate("caches.has('escapement-pages')") is False
    page.unroute(SYNC)
    sign_in(page, "analyst")
    page.get_by_role("link", name="2 unsent · someone else’s").click()
    assert stored(season, "sex") == []
    press(page, "Send them under my name")
    expect_badge(page, "All sent")
    assert stored(season, "added_by") == [cast.analyst.pk]


def test_an_entry_that_breaks_the_server_holds_up_no_other(new_page, cast, season):
    page = phone(new_page, cast.crew, season)
    lose_signal(page)
    for name in ("Male", "Jack", "Male", "Male"):
        press(page, name)
    # In the page, since a request can slip past a route while the signal's own route is being removed.
    page.evaluate(
        """() => {
            const real = window.fetch;
            window.fetch = async (url, options) =>
                options?.body?.includes('"jack"') ? new Response("", { status: 500 }) : real(url, options);
        }"""
    )
    find_signal(page)
    expect_badge(page, "1 unsent · retrying")
    assert stored(season, "sex") == ["male"] * 3
    page.reload()
    expect_sent(page, "All carcasses", 4)


def test_a_season_locked_meanwhile_holds_the_entries(new_page, cast, season):
    page = phone(new_page, cast.crew, season)
    enter_offline(page, 2, 1)
    set_locked(season)
    find_signal(page)
    expect(page.get_by_role("link", name="4 entries waiting for a decision")).to_be_visible()
    assert stored(season, "sex") == []


def test_a_restored_server_gets_back_what_it_lost(new_page, cast, season):
    page = phone(new_page, cast.crew, season)
    tap(page, "Male", 3)
    expect_sent(page, "All carcasses", 3)
    with page.expect_response(SYNC):
        page.reload()
    expect_sent(page, "All carcasses", 3)
    page.goto("about:blank")
    for model in (CarcassRecovery, Visit):
        model.objects.filter(season_revision__gt=season.revision).delete()
    season.changes.filter(season_revision__gt=season.revision).delete()
    Receipt.objects.all().delete()
    Season.objects.update(revision=season.revision)
    with page.expect_response(lambda response: response.request.method == "POST"):
        page.go_back()
    expect_sent(page, "All carcasses", 3)
    assert stored(season, "sex") == ["male"] * 3


def test_a_new_release_strands_nothing(new_page, cast, season, monkeypatch):
    page = phone(new_page, cast.crew, season)
    page.route(SYNC, lambda route: route.abort())
    tap(page, "Male", 2)
    expect_badge(page, "3 unsent")
    before = page.evaluate("caches.keys()")
    monkeypatch.setattr(views, "_SHARED_ASSETS", (*views._SHARED_ASSETS, "js/live.js"))
    page.evaluate("""async () => {
        const taken = new Promise((resolve) => (navigator.serviceWorker.oncontrollerchange = resolve));
        await (await navigator.serviceWorker.getRegistration()).update();
        await taken;
    }""")
    lose_signal(page)
    press(page, "Jack")  # a sheet that is in use is not taken away
    expect_total(page, "All carcasses", 3)
    with page.expect_event("load"):
        page.get_by_role("link", name="Sheets").click()
    page.go_back()
    expect_total(page, "All carcasses", 3)
    assert len(set(before) - set(page.evaluate("caches.keys()"))) == 1
    page.unroute(SYNC)
    find_signal(page)
    expect_sent(page, "All carcasses", 3)
    assert stored(season, "sex") == ["male", "male", "jack"]

    page.reload()
    expect_total(page, "All carcasses", 3)
    monkeypatch.undo()
    with page.expect_event("load"):  # one that nobody has touched takes the release at once
        page.evaluate("void navigator.serviceWorker.getRegistration().then((found) => found.update())")
    expect_total(page, "All carcasses", 3)


def test_a_full_device_says_so_and_confirms_nothing(new_page, cast, season):
    page = phone(new_page, cast.crew, season)
    page.evaluate(
        "() => { IDBObjectStore.prototype.add = () => { throw new DOMException('', 'QuotaExceededError') } }"
    )
    press(page, "Male")
    expect(page.get_by_role("dialog")).to_contain_text("NOT saved: Male. This device is full.")
    press(page, "Close")
    expect_total(page, "All carcasses", 0)


def test_the_app_can_be_installed(new_page, cast, season):
    page = phone(new_page, cast.crew, season)
    manifest = page.context.new_cdp_session(page).send("Page.getAppManifest")
    assert manifest["errors"] == []
    lose_signal(page)
    page.goto(json.loads(manifest["data"])["start_url"])
    expect(page.get_by_text("Works with no signal", exact=True)).to_be_visible()
