"""Fixtures and helpers for tests in real Chromium. Using one gives a test the `browser` marker."""

from threading import current_thread, main_thread

import pytest
from axe_playwright_python.sync_playwright import Axe
from django.core.signals import request_finished, request_started
from playwright.sync_api import expect, sync_playwright

from escapement_site.background import start_in_process_worker, stop_background_threads
from testbed.processes import chromium_path, wait_for
from testbed.region import PASSWORD

PHONE, DESKTOP = 360, 1280
PATIENCE_MS = 60_000
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


@pytest.fixture(scope="session")
def browser():
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium_path(), args=QUIET)


@pytest.fixture
def site(live_server, transactional_db):
    """The address of a live server with its in-process worker."""
    answering = set()

    def started(**signal):
        if current_thread() is not main_thread():
            answering.add(current_thread())

    def finished(**signal):
        answering.discard(current_thread())

    request_started.connect(started)
    request_finished.connect(finished)
    start_in_process_worker()
    yield live_server.url
    # A closed page's last request may still be at work, and must not meet the emptying of the database.
    wait_for(lambda: not any(thread.is_alive() for thread in answering.copy()), "the last requests")
    request_started.disconnect(started)
    request_finished.disconnect(finished)
    stop_background_threads()


@pytest.fixture
def new_page(browser, site):
    """Each call is another device. A script error or a breach of the content policy fails the test."""
    contexts, errors = [], []

    def note_breach(message):
        if "Content Security Policy" in message.text:
            errors.append(message.text)

    def open_page(user=None, width=DESKTOP):
        contexts.append(browser.new_context(base_url=site, viewport={"width": width, "height": 800}))
        contexts[-1].set_default_timeout(PATIENCE_MS)
        page = contexts[-1].new_page()
        page.on("pageerror", lambda error: errors.append(str(error)))
        page.on("console", note_breach)
        if user:
            sign_in(page, user.username)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert errors == []


@pytest.fixture
def page(new_page):
    return new_page()


def sign_in(page, username):
    page.goto("/login/")
    page.get_by_label("Username").fill(username)
    page.get_by_label("Password").fill(PASSWORD)
    page.get_by_role("button", name="Sign in").click()
    page.wait_for_url(lambda url: "/login/" not in url)


def assert_accessible(page):
    """No serious axe-core finding, and no sideways scrolling, on a phone or a desktop."""
    original = page.viewport_size
    for width in (PHONE, DESKTOP):
        page.set_viewport_size({"width": width, "height": 800})
        serious = [
            (violation["id"], [node["html"][:150] for node in violation["nodes"][:3]])
            for violation in Axe().run(page).response["violations"]
            if violation["impact"] in ("serious", "critical")
        ]
        assert serious == [], f"{page.url} at {width} px: {serious}"
        assert page.evaluate("document.documentElement.scrollWidth") <= width, (
            f"{page.url} overflows {width} px"
        )
    page.set_viewport_size(original)
