"""Owners, disabled accounts and the security log."""

import csv
from urllib.parse import urlsplit

import pytest
from django.test import Client

from escapement_site.accounts.models import PASSWORD_BACKEND, Membership, SecurityEvent, User
from estimates.models import computation_of
from estimates.recompute import recompute
from estimates.signoff import take_step
from tests.browsing import PASSWORD
from tests.forms import text_of
from tests.surveys.api.calls import Caller


def browser_of(person):
    client = Client()
    client.force_login(person, PASSWORD_BACKEND)
    return client


@pytest.fixture
def owner(program):
    person = User.objects.create_superuser("owner", password=PASSWORD)
    Membership.objects.create(user=person, program=program, role="administrator")
    return person


def change(by, person, action):
    return text_of(browser_of(by).post(f"/accounts/{person.pk}/", {"action": action}, follow=True))


def link_for(person, maker):
    member = person.memberships.get()
    page = browser_of(maker).post(
        f"/programs/{member.program_id}/people/{member.pk}/", {"action": "password"}
    )
    return urlsplit(page.context["link"]).path


def opens(link):
    return Client().get(link, follow=True).context["validlink"]


@pytest.mark.parametrize("form", [{"action": "remove"}, {"action": "role", "role": "crew"}])
def test_an_administrator_is_told_that_an_owner_cannot_be_removed(cast, owner, program, form):
    address = f"/programs/{program.pk}/people/{owner.memberships.get().pk}/"
    page = text_of(browser_of(cast.administrator).post(address, form, follow=True))
    assert "owner owns this installation, and keeps every program" in page
    assert owner.memberships.get().role == "administrator"


def test_every_people_page_lists_the_owners(cast, owner):
    elsewhere = cast.outsider.memberships.get().program_id
    page = text_of(browser_of(cast.outsider).get(f"/programs/{elsewhere}/people/"))
    assert "Owner of this installation" in page


def test_ownership_is_handed_over_and_never_left_with_nobody(cast, owner, season):
    owner.memberships.all().delete()
    signed_in, script = browser_of(owner), Caller(owner, season)
    link = link_for(cast.crew, owner)
    assert "needs an owner" in change(owner, owner, "ownership_ended")
    assert "needs an owner" in change(owner, owner, "disabled")
    assert (script.get("").status_code, opens(link)) == (200, True)

    change(owner, cast.outsider, "made_owner")
    change(owner, owner, "ownership_ended")
    assert list(User.objects.filter(is_superuser=True)) == [cast.outsider]
    assert signed_in.get(season.get_absolute_url()).status_code == 404
    assert signed_in.post(f"/accounts/{owner.pk}/", {"action": "made_owner"}).status_code == 403

    change(cast.outsider, owner, "made_owner")
    assert (script.get("").status_code, opens(link)) == (401, False)


def test_disabling_ends_every_way_in_and_enabling_brings_none_back(cast, owner, season):
    person = cast.administrator
    signed_in, idle_browser, script = browser_of(person), browser_of(person), Caller(person, season)
    # Making a link signs its maker in, which would spend a link that was made for them before.
    links = [link_for(cast.crew, person), link_for(person, owner)]

    def ways_in(browser):
        return [
            browser.get(season.get_absolute_url()).status_code == 200,
            script.get("").status_code == 200,
            *map(opens, links),
            Client().post("/login/", {"username": person.username, "password": PASSWORD}).status_code == 302,
        ]

    assert all(ways_in(signed_in))
    links[1] = link_for(person, owner)  # signing in spent the earlier one
    change(owner, person, "disabled")
    assert not any(ways_in(signed_in))
    assert "is disabled" in change(owner, person, "link")
    assert "is disabled" in change(owner, person, "made_owner")
    change(owner, person, "enabled")
    assert not any(ways_in(idle_browser))
    assert opens(link_for(person, owner))


def test_a_disabled_owner_does_not_come_back_as_an_owner(cast, owner):
    change(owner, cast.manager, "made_owner")
    change(owner, cast.manager, "disabled")
    change(owner, cast.manager, "enabled")
    assert list(User.objects.get(pk=cast.manager.pk).roles.values()) == ["manager"]


def logged(reader, query=""):
    rows = csv.DictReader(browser_of(reader).get(f"/security-log.csv{query}").text.splitlines())
    return [(row["username"], row["action"], row["detail"]) for row in rows][::-1]


def test_the_log_has_sign_ins_roles_tokens_approvals_and_exports(cast, owner, season, client):
    for username, password in (("my secret", "x"), ("administrator", "x"), ("administrator", PASSWORD)):
        client.post("/login/", {"username": username, "password": password})
    member = f"/programs/{season.program_id}/people/{cast.crew.memberships.get().pk}/"
    client.post(member, {"action": "role", "role": "analyst"})
    client.post(member, {"action": "remove"})
    client.post("/api/tokens/", {"name": "=1+1"})
    client.post(f"/api/tokens/{cast.administrator.api_tokens.get().pk}/revoke/")
    recompute(season.pk)
    take_step(season, cast.analyst, "submit")
    take_step(season, cast.manager, "approve", seen_result=computation_of(season).result_id)
    client.get(f"/seasons/{season.pk}/export.zip")

    of_the_program = [
        ("administrator", "role_given", "crew: analyst"),
        ("administrator", "removed", "crew"),
        ("manager", "approved", f"{season.name}, revision 2"),
        ("administrator", "exported", "test-river-sockeye-2026-revision-2-approved.zip"),
    ]
    assert logged(owner) == [
        ("administrator", "sign_in_refused", "password"),
        ("administrator", "signed_in", "password"),
        *of_the_program[:2],
        ("administrator", "token_made", "'=1+1: reads only"),
        ("administrator", "token_revoked", "'=1+1"),
        *of_the_program[2:],
        ("owner", "signed_in", "password"),
    ]
    assert SecurityEvent.objects.earliest("pk").address == "127.0.0.1"
    assert logged(cast.administrator) == of_the_program
    assert logged(cast.outsider) == []
    assert logged(owner, "?action=approved&username=Manager") == [of_the_program[2]]
