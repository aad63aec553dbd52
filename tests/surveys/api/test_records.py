from uuid import uuid4

import pytest

from surveys.importing import import_season
from surveys.models import RECORD_MODELS, CarcassRecovery, Season, Status
from tests.seasons import small_season
from tests.surveys.api.calls import Caller
from tests.surveys.records.test_editing import EXAMPLES

CARCASS = {"date": "2026-09-20", "reach": "1", "sex": "male"}


@pytest.fixture
def api(cast, season):
    return Caller(cast.analyst, season)


def add(api, **values):
    return api.post("records/recoveries/", CARCASS | values)


def test_a_record_of_any_file_can_be_read_and_sent_back_whole(api):
    for file in RECORD_MODELS:
        values = EXAMPLES[file] | ({"scars": "net;hook"} if file == "tagging" else {})
        added = api.post(f"records/{file}/", values)
        assert added.status_code == 201, added.json()
        address = f"records/{file}/{added.json()['id']}/"
        assert api.patch(address, api.get(address).json()).json() == added.json()


def test_filters_and_pages_give_each_record_once(api):
    first = api.get("records/recoveries/?sex=male&sex=jack&area=Test+River&page_size=4").json()
    second = api.get(first["next"].removeprefix("http://testserver")).json()
    assert (first["count"], second["next"]) == (6, None)
    assert [row["count"] for row in first["results"] + second["results"]] == [1, 1, 1, 1, 1, 54]


def test_a_list_takes_the_same_queries_at_any_length(api, django_assert_num_queries):
    api.get("")
    for path, queries in (("records/tagging/", 6), ("changes/", 5)):
        for size in (1, 200):
            with django_assert_num_queries(queries):
                api.get(f"{path}?page_size={size}")


@pytest.mark.parametrize("query", ["sexx=male", "sex=mail", "date_from=soon", "reach=9"])
def test_a_misspelt_filter_is_refused(api, query):
    response = api.get(f"records/recoveries/?{query}")
    assert (response.status_code, response.json()["faults"][0]["column"]) == (400, query.partition("=")[0])


@pytest.mark.parametrize(
    ("values", "column", "code"),
    [
        ({"tag": "5"}, "mark", "tag_without_mark"),
        ({"reach": "9"}, "reach", "unknown_reach"),
        ({"lenght": 5}, "lenght", "unknown"),
        ({"count": 1.5}, "count", "invalid"),
        ({"sex": None}, "sex", "null"),
    ],
)
def test_an_impossible_record_is_refused_with_its_cause(api, season, values, column, code):
    fault = add(api, **values).json()["faults"][0]
    assert (fault["column"], fault["code"]) == (column, code)
    assert CarcassRecovery.of(season).count() == 16


@pytest.mark.parametrize(
    ("body", "status"),
    [
        ("[]", 400),
        ("{", 400),
        ("[" * 50_000, 400),
        ('{"\\ud800": 1}', 400),
        ('{"sex": "\\ud800"}', 400),
        (" " * 200_000, 413),
    ],
    ids=["list", "cut short", "deep", "broken name", "broken value", "large"],
)
def test_a_body_that_is_no_record_gets_a_reason(api, body, status):
    response = api.post("records/recoveries/", body, content_type="application/json")
    assert (response.status_code, bool(response.json()["detail"])) == (status, True)


def test_a_doubtful_record_is_stored_with_its_warning(api):
    added = add(api, tag="7777", mark="tag").json()
    assert [warning["code"] for warning in added["warnings"]] == ["tag_never_applied"]
    assert api.get(f"warnings/?record={added['id']}&accepted=false").json()["results"] == added["warnings"]
    assert api.get("warnings/?accepted=true").json()["count"] == 0


def test_sending_again_never_doubles_a_fish(api, cast, season, program):
    chosen = str(uuid4())
    assert [add(api, id=chosen, sex=sex).status_code for sex in ("jack", "jack", "male")] == [201, 200, 409]
    assert CarcassRecovery.of(season).count() == 17
    elsewhere = Caller(cast.analyst, import_season(small_season(name="Another"), program))
    assert add(elsewhere, id=chosen, sex="jack").status_code == 400
    assert elsewhere.get(f"records/recoveries/{chosen}/").status_code == 404


def test_a_change_based_on_an_old_revision_is_a_conflict(api):
    address = f"records/recoveries/{add(api).json()['id']}/"
    assert api.patch(address, {"sex": "jack"}).status_code == 400
    assert api.patch(address, {"sex": "jack", "revision": 1}).json()["revision"] == 2
    for late in (api.patch(address, {"sex": "female", "revision": 1}), api.delete(f"{address}?revision=1")):
        assert (late.status_code, late.json()["current"]["sex"]) == (409, "jack")


def test_deleting_and_restoring_are_in_the_history(api, season):
    record = add(api).json()["id"]
    api.delete(f"records/recoveries/{record}/?revision=1")
    since = f"records/recoveries/?changed_after={season.revision}"
    assert [api.get(since + more).json()["count"] for more in ("", "&deleted=include")] == [0, 1]
    assert api.post(f"records/recoveries/{record}/restore/").json()["deleted"] is False
    history = [
        (change["action"], change["user"])
        for change in api.get(f"changes/?record={record}").json()["results"]
    ]
    assert history == [("added", "analyst"), ("deleted", "analyst"), ("restored", "analyst")]


def test_an_approved_season_is_locked(api, season):
    Season.objects.filter(pk=season.pk).update(status=Status.APPROVED)
    assert add(api).status_code == 423
