import re
from uuid import uuid4

import pytest
from django.test import Client

from surveys.api.models import Token
from surveys.api.reference import openapi_schema
from tests.forms import submit, text_of
from tests.surveys.api.calls import Caller


def operations(season):
    for path, methods in openapi_schema()["paths"].items():
        for method in methods:
            yield method.upper(), path.format(season_id=season.pk, id=uuid4(), key="escapement")


def test_nothing_answers_without_a_token_or_a_session(client, season):
    for method, path in (*operations(season), ("GET", "/api/v1/schema/")):
        assert client.generic(method, path).status_code == 401, path
    assert [client.get(page).status_code for page in ("/api/", "/api/tokens/")] == [302, 302]


def test_to_an_outsider_the_season_does_not_exist(cast, season):
    outsider = Caller(cast.outsider, season)
    assert outsider.get("/api/v1/seasons/").json()["count"] == 0
    assert season.name not in outsider.get("/api/v1/bulletin/").text
    lists = ("/api/v1/seasons/", "/api/v1/bulletin/")
    statuses = {outsider.generic(*call).status_code for call in operations(season) if call[1] not in lists}
    assert statuses == {404}


@pytest.mark.parametrize(("role", "may_write"), [("manager", True), ("administrator", False)])
def test_writing_needs_both_the_role_and_a_token_that_writes(cast, season, role, may_write):
    api = Caller(getattr(cast, role), season, may_write)
    assert api.get("records/tagging/").status_code == 200
    assert {api.generic(*call).status_code for call in operations(season) if call[0] != "GET"} == {403}


def test_a_crew_writes_field_records_but_not_lab_results(cast, season):
    api = Caller(cast.crew, season)
    assert [api.post(f"records/{file}/", {"sample": "S1"}).status_code for file in ("fecundity", "ages")] == [
        201,
        403,
    ]


def test_a_session_reads_but_needs_its_csrf_token_to_write(cast, season):
    browser, address = Client(enforce_csrf_checks=True), f"/api/v1/seasons/{season.pk}/records/ages/"
    browser.force_login(cast.analyst, "django.contrib.auth.backends.ModelBackend")
    assert browser.get(address).status_code == 200
    assert browser.post(address, {"sample": "S1"}, "application/json").status_code == 403


def test_a_token_is_shown_once_and_works_until_its_owner_revokes_it(cast, signed_in):
    secret = re.search(
        r"esc_[\w-]{43}", text_of(submit(signed_in(cast.crew), "/api/tokens/", {"name": "R"}, "Make"))
    )[0]
    script, revoke = (
        Client(headers={"Authorization": f"Bearer {secret}"}),
        f"/api/tokens/{Token.objects.get().pk}/revoke/",
    )
    assert secret not in text_of(signed_in(cast.crew).get("/api/tokens/")) + str(Token.objects.values().get())
    assert signed_in(cast.administrator).post(revoke).status_code == 404
    assert script.get("/api/v1/seasons/").status_code == 200
    assert script.get("/").status_code == 302
    signed_in(cast.crew).post(revoke)
    assert script.get("/api/v1/seasons/").status_code == 401


def test_a_token_follows_its_owner_out_of_the_program(cast, season):
    api = Caller(cast.crew, season)
    cast.crew.memberships.all().delete()
    assert api.get("").status_code == 404
    cast.crew.is_active = False
    cast.crew.save()
    assert api.get("").status_code == 401
