"""Single sign-on, against a real provider on loopback."""

from urllib.parse import urlsplit

import oidc_provider_mock
import pytest
import requests
from django.contrib.sessions.models import Session
from django.core.exceptions import ImproperlyConfigured
from django.test import Client
from playwright.sync_api import expect

from escapement_site import environment
from escapement_site.accounts.models import PASSWORD_BACKEND, Identity, SecurityEvent, User
from escapement_site.accounts.password_links import link_path
from escapement_site.accounts.single_sign_on import BACKEND
from tests.browsing import PASSWORD, PHONE, assert_accessible, sign_in
from tests.forms import text_of
from tests.surveys.entry.device import SYNC, expect_badge, open_sheet, phone, press, stored


@pytest.fixture(scope="module")
def issuer():
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("AUTHLIB_INSECURE_TRANSPORT", "1")  # the provider's side refuses plain HTTP otherwise
        with oidc_provider_mock.run_server_in_thread(require_nonce=True) as server:
            yield f"http://localhost:{server.server_port}"


@pytest.fixture
def provider(issuer, settings):
    settings.OIDC_ISSUER, settings.SITE_URL = issuer, "http://localhost"
    settings.OIDC_CLIENT_ID, settings.OIDC_CLIENT_SECRET = "escapement", "secret"


def way_back(client, subject, start="/login/provider/"):
    """Sign in at the provider, and return the address to which it sends the browser."""
    answer = requests.post(client.get(start).url, {"sub": subject}, allow_redirects=False, timeout=10)
    back = urlsplit(answer.headers["Location"])
    return f"{back.path}?{back.query}"


def signed_in_as(client):
    page = client.get("/account/")
    return page.context["user"].username if page.status_code == 200 else None


def sign_on(subject, link=None, person=None):
    client = Client()
    if link:
        client.get(link, follow=True)
    client.get(way_back(client, subject, f"/login/provider/?invited={person.pk if person else ''}"))
    return signed_in_as(client)


def test_it_is_off_unless_it_is_set(client, cast):
    assert client.get("/login/provider/").status_code == 404
    assert "Sign in with" not in text_of(client.get("/login/"))


def test_only_the_invited_get_in_and_a_link_works_once(provider, cast):
    User.objects.filter(pk=cast.analyst.pk).update(email="a@example.org")
    cast.analyst.refresh_from_db()
    link = link_path(cast.analyst)
    assert [sign_on("analyst"), sign_on("a@example.org")] == [None, None]
    assert sign_on("id-1", person=cast.analyst) is None
    assert sign_on("id-1", link, person=cast.manager) is None
    assert sign_on("id-1", link, cast.analyst) == "analyst"
    assert sign_on("id-2", link, cast.analyst) is None
    assert sign_on("id-1", link_path(cast.manager), cast.manager) is None
    assert [sign_on("id-1"), sign_on("id-2")] == ["analyst", None]


def test_an_identity_is_of_one_issuer_and_ends_with_its_account(provider, issuer, cast):
    Identity.objects.create(user=cast.manager, issuer="https://another.example", subject="id-1")
    Identity.objects.create(user=cast.analyst, issuer=issuer, subject="id-2")
    assert [sign_on("id-1"), sign_on("id-2")] == [None, "analyst"]
    cast.analyst.disable()
    User.objects.update(is_active=True)
    assert sign_on("id-2") is None


def test_an_answer_serves_only_the_browser_that_asked_and_leads_only_here(provider, issuer, cast, settings):
    Identity.objects.create(user=cast.analyst, issuer=issuer, subject="id-1")
    client, other = Client(), Client()
    back = way_back(client, "id-1", "/login/provider/?next=//elsewhere.example/")
    assert "did not finish" in text_of(other.get(back, follow=True))
    assert client.get(back).url == "/"
    assert (signed_in_as(client), signed_in_as(other)) == ("analyst", None)
    assert client.session.get_expiry_age() <= 24 * 3600

    settings.OIDC_ISSUER = issuer + "/"  # the same provider answers, but its tokens name another issuer
    Identity.objects.update(issuer=settings.OIDC_ISSUER)
    assert sign_on("id-1") is None


def test_passwords_can_be_off_for_staff_and_stay_for_crews_and_camps(provider, cast, settings):
    def by_password(username):
        client = Client()
        client.post("/login/", {"username": username, "password": PASSWORD})
        return signed_in_as(client)

    earlier = Client()
    earlier.force_login(cast.manager, PASSWORD_BACKEND)
    settings.STAFF_PASSWORDS = False
    assert [by_password("crew"), by_password("analyst"), signed_in_as(earlier)] == ["crew", None, None]
    assert SecurityEvent.objects.get(action="sign_in_refused").username == "analyst"
    page = earlier.get(link_path(cast.administrator), follow=True)
    assert "Set password" not in text_of(page)
    chosen = {"new_password1": "a long password", "new_password2": "a long password"}
    assert earlier.post(page.redirect_chain[-1][0], chosen).status_code == 403
    assert sign_on("id-1", link_path(cast.administrator), cast.administrator) == "administrator"
    settings.CAMP_LAPTOP = object()
    assert cast.analyst.may_use_password


def test_an_email_address_gets_no_link_to_an_account_without_passwords(cast, client, settings, mailoutbox):
    settings.EMAIL_ENABLED, settings.SITE_URL, settings.STAFF_PASSWORDS = True, "http://testserver", False
    for username in ("analyst", "crew"):
        User.objects.filter(username=username).update(email=f"{username}@example.org")
        client.post("/password-reset/", {"email": f"{username}@example.org"})
    assert [email.to for email in mailoutbox] == [["crew@example.org"]]


def test_whoever_promotes_a_crew_member_is_told_that_their_password_ends(provider, cast, client, settings):
    settings.STAFF_PASSWORDS = False
    client.force_login(cast.administrator, BACKEND)
    member = cast.crew.memberships.get()
    address = f"/programs/{member.program_id}/people/{member.pk}/"
    assert "needs a sign-in link" not in text_of(client.post(address, {"role": "crew"}, follow=True))
    assert "needs a sign-in link" in text_of(client.post(address, {"role": "analyst"}, follow=True))


def test_a_missing_file_of_authorities_is_logged(provider, db, client, settings, monkeypatch, caplog):
    settings.OIDC_ISSUER = settings.OIDC_ISSUER.replace("http:", "https:")
    monkeypatch.setenv("REQUESTS_CA_BUNDLE", "no-such-authorities.pem")
    assert "did not finish" in text_of(client.get("/login/provider/", follow=True))
    assert "no-such-authorities.pem" in caplog.text


def test_a_provider_must_be_reached_securely(monkeypatch):
    monkeypatch.setenv("ISSUER", "http://login.example.org")
    with pytest.raises(ImproperlyConfigured, match="ISSUER must start with https://"):
        environment.secure_address("ISSUER", "")


def at_the_provider(page, subject):
    page.get_by_role("link", name="Sign in with your work account").click()
    page.locator("input[name=sub]").fill(subject)
    page.get_by_role("button", name="Authorize").click()


def test_an_expired_sign_on_keeps_the_queue(provider, new_page, site, cast, season, settings):
    settings.SITE_URL, settings.STAFF_PASSWORDS = site, False
    page = new_page(width=PHONE)
    page.route(lambda url: urlsplit(url).hostname != "localhost", lambda route: route.abort())
    page.goto(link_path(cast.analyst))
    at_the_provider(page, "id-1")
    page.wait_for_url(site + "/**")
    open_sheet(page, season)
    Session.objects.all().delete()
    press(page, "Male")
    page.get_by_role("link", name="unsent · sign in").click()
    assert_accessible(page)
    assert stored(season, "sex") == []
    at_the_provider(page, "id-1")
    expect_badge(page, "All sent")
    assert stored(season, "sex", "added_by") == [("male", cast.analyst.pk)]


def test_a_disabled_persons_entries_are_sent_by_someone_else(new_page, cast, season):
    page = phone(new_page, cast.crew, season)
    page.route(SYNC, lambda route: route.abort())
    press(page, "Male")
    expect_badge(page, "unsent")
    owner = new_page(User.objects.create_superuser("owner", password=PASSWORD))
    owner.goto("/accounts/")
    owner.get_by_role("form", name="Account of crew").get_by_role("button", name="Disable").click()
    expect(owner.get_by_text("crew is signed out everywhere")).to_be_visible()
    assert_accessible(owner)
    owner.goto("/security-log/")
    assert_accessible(owner)

    page.unroute(SYNC)
    sign_in(page, "analyst")
    page.get_by_role("link", name="someone else’s").click()
    press(page, "Send them under my name")
    expect_badge(page, "All sent")
    assert stored(season, "sex", "added_by") == [("male", cast.analyst.pk)]
