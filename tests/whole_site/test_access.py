"""Who may use each route. A route with no line here fails the test."""

import pytest
from django.db import transaction
from django.test import Client

from escapement_site.accounts.models import User
from surveys.models import RECORD_MODELS
from tests.whole_site.routes import all_routes, furnish, short

OWNER = {"owner"}
ADMINISTERS = {*OWNER, "administrator"}
ANALYSES = {*ADMINISTERS, "analyst"}
ENTERS = {*ANALYSES, "crew"}
DOWNLOADS = {*ANALYSES, "manager"}
READS = ENTERS | DOWNLOADS
SIGNED_IN = {*READS, "outsider"}  # the outsider administers another program
ANYONE = {*SIGNED_IN, "nobody"}

LAB_FILES = (
    "ages",
    "cwt_decodes",
    "cwt_releases",
    "origins",
    "origin_groups",
    "history",
    "history_ages",
    "history_daily",
)


def each(allowed, routes, prefix=""):
    return {prefix + route.replace("HERE", ""): allowed for route in routes.split()}


# Who may read, or who may (read, write).
EXPECTED = {
    **each(
        ANYONE, "health/ login/ service-worker.js password-reset/ password-reset/sent/ password-reset/done/"
    ),
    **each(ANYONE, "password-reset/*/*/"),
    **each(set(), "first-run/*/"),
    **each(set(), "certificate/ certificate/authority.crt"),  # only under `serve --https`
    **each(SIGNED_IN, "HERE logout/ account/ account/password/ account/password/done/ entry/ template.xlsx"),
    **each(SIGNED_IN, "planner/ planner/*.svg api/ api/tokens/ api/v1/schema/ api/v1/seasons/"),
    **each(SIGNED_IN, "entry/check/ api/v1/bulletin/"),
    **each(READS, "bulletin/", "programs/*/"),
    **each(DOWNLOADS, "bulletin.pdf", "programs/*/"),
    **each(ENTERS, "entry/*/sync/"),
    **each({"analyst"}, "api/tokens/*/revoke/"),  # the token's own holder
    **each(set(), "login/provider/ login/provider/done/"),  # only with single sign-on
    **each(OWNER, "programs/new/ accounts/ accounts/*/"),
    **each(ADMINISTERS | {"outsider"}, "status/ security-log/ security-log.csv"),
    **each(DOWNLOADS | {"outsider"}, "years/"),
    **each(DOWNLOADS, "years/*/ years/*/summary.*"),
    **each(ADMINISTERS, "rename/ people/ people/*/", "programs/*/"),
    **each(ANALYSES, "streams/ streams/*/ seasons/new/ seasons/import/", "programs/*/"),
    **each(READS, "HERE state/ report/ report/*/ charts/*.svg day/ records/ records/changes/", "seasons/*/"),
    **each(READS, "records/tag/ records/*/", "seasons/*/"),
    **each((READS, ENTERS), "entry/held/ records/*/*/", "seasons/*/"),
    **each(READS, "pictures/*.svg", "seasons/*/"),
    **each((READS, DOWNLOADS), "seasons/*/stock/ programs/*/populations/ programs/*/populations/*/"),
    **each(DOWNLOADS, "seasons/*/stock/* programs/*/populations/*/*"),
    **each(ANALYSES, "archive/", "seasons/*/"),
    **each(ANALYSES, "concerns/ plan/try/", "seasons/*/"),
    **each((READS, ANALYSES), "quality/", "seasons/*/"),
    **each(
        ENTERS,
        "entry/ entry/held/*/ sync/ records/*/add/ records/*/*/delete/ records/*/*/restore/",
        "seasons/*/",
    ),
    **each(
        ANALYSES,
        "calibration/ plan/ plan/*/ plan/*/edit/ plan/*/state/ setup/ setup/fields/ setup/reaches/",
        "seasons/*/",
    ),
    **each(ANALYSES, "import/ import/*/ import/undo/*/ import/for-lab/*.csv", "seasons/*/"),
    **each(
        DOWNLOADS,
        "sign-off/ sign-off/*/changes/ export.zip review-pack.zip nuseds.csv cwt-recoveries.csv",
        "seasons/*/",
    ),
    **each(
        READS,
        "HERE history/ pictures/*/ comments/ comments/from-word/",
        "seasons/*/manuscript/",
    ),
    **each(
        ANALYSES, "edit/ edit/preview/ edit/discard/ pictures/ pictures/*/remove/", "seasons/*/manuscript/"
    ),
    **each(ANALYSES, "comments/*/resolve/", "seasons/*/manuscript/"),  # or whoever made the comment
    **each(DOWNLOADS, "finish/", "seasons/*/manuscript/"),
    **each(DOWNLOADS, "manuscript.*", "seasons/*/downloads/"),
    **each(DOWNLOADS, "HERE report.* figures.csv tables/*.csv */ */file/", "seasons/*/downloads/"),
    **each(READS, "HERE reaches/ changes/ warnings/ result/ figures/ tables/ tables/*/", "api/v1/seasons/*/"),
    **{
        f"api/v1/seasons/*/records/{file}/{rest}": (READS, ANALYSES if file in LAB_FILES else ENTERS)
        for file in RECORD_MODELS
        for rest in ("", "*/", "*/restore/")
    },
}


def outcome(client, method, address):
    with transaction.atomic():
        response = client.generic(method, address)
        transaction.set_rollback(True)
    if response.status_code in (401, 403, 404) or response.get("Location", "").startswith("/login/?next="):
        return f"refused ({response.status_code})"
    return {405: "no such method"}.get(
        response.status_code, "allowed" if response.status_code < 500 else "error"
    )


@pytest.mark.slow
def test_every_route_as_every_role_an_outsider_and_nobody(season, cast, client):
    routes = list(all_routes())
    assert sorted(map(short, routes)) == sorted(EXPECTED)

    address = furnish(season, cast, client)
    people = vars(cast) | {"owner": User.objects.create_superuser("owner"), "nobody": None}
    wrong, reached = [], set()
    for name, person in people.items():
        visitor = Client(raise_request_exception=False)
        for route in routes:
            if person and "_auth_user_id" not in visitor.session:
                visitor.force_login(person, "django.contrib.auth.backends.ModelBackend")
            expected = EXPECTED[short(route)]
            reads, writes = expected if isinstance(expected, tuple) else (expected, expected)
            for method in ("GET", "POST", *(("PATCH", "DELETE") if route.startswith("api/v1/") else ())):
                found, may = (
                    outcome(visitor, method, address(route)),
                    name in (reads if method == "GET" else writes),
                )
                reached |= {short(route)} if found == "allowed" else set()
                # An empty form may name nothing that exists.
                shut_out = found.startswith("refused") and (method == "GET" or found != "refused (404)")
                # To an outsider a season does not exist, so they are never told that it is forbidden.
                leaks = name == "outsider" and "season_id" in route and found == "refused (403)"
                unexpected = shut_out and method in ("GET", "POST") if may else found == "allowed"
                if unexpected or leaks or found == "error":
                    wrong.append(f"{name}: {method} {route} is {found}")
    assert wrong == []
    assert set(EXPECTED) - reached == {route for route, allowed in EXPECTED.items() if not allowed}
