import re
from pathlib import Path

import pytest

from estimates.models import Approval, computation_of
from estimates.recompute import recompute
from surveys.api.models import issue_token
from surveys.importing import import_season
from tests.seasons import small_season
from tests.surveys.api.calls import Caller
from tests.surveys.records.pages import add_carcass

MANUAL = Path(__file__).resolve().parents[3] / "docs" / "reference" / "api.md"


@pytest.fixture
def api(cast, season):
    return Caller(cast.manager, season)


def test_before_the_first_result_there_are_no_numbers(api):
    result = api.get("result/").json()
    assert (result["headline"], result["freshness"]["state"], result["freshness"]["revision"]) == (
        None,
        "stale",
        None,
    )
    assert (api.get("figures/").json()["figures"], api.get("tables/escapement/").status_code) == ([], 404)


def test_a_result_says_when_the_records_have_moved_on(api, season):
    recompute(season.pk)
    assert api.get("result/").json()["freshness"]["state"] == "current"
    add_carcass(season, count=6)
    result = api.get("result/").json()
    assert result["headline"]["total"]["estimate"] == 500
    assert (result["freshness"]["state"], result["freshness"]["revision"]) == ("stale", season.revision - 1)
    recompute(season.pk)
    assert api.get("result/").json()["headline"]["males"]["estimate"] == 220  # 20 x 66 / 6


def test_the_headline_has_the_recommended_estimate_the_areas_and_phos(cast, program):
    results = ["hatchery", "no_mark", "no_mark", "no_mark"] * 2
    data = small_season(
        sampled=[{"sex": "male" if n < 4 else "female", "sample": f"S{n}"} for n in range(8)],
        origins=[
            {"sample": f"S{n}", "method": "otolith", "result": result} for n, result in enumerate(results)
        ],
    )
    season = import_season(data, program)
    recompute(season.pk)
    headline = Caller(cast.manager, season).get("result/").json()["headline"]
    assert (headline["phos_pct"], headline["hatchery_pct"]) == (pytest.approx(25), None)
    assert [(area["name"], area["total"]) for area in headline["areas"]] == [
        ("Test River", headline["total"])
    ]
    assert headline["recommended"]["total"]["estimate"] == pytest.approx(
        headline["total"]["estimate"], rel=0.1
    )


def test_figures_can_be_filtered_and_a_blank_is_a_value(api, season):
    recompute(season.pk)
    figures = api.get("figures/?quantity=escapement&area=&sex=female&sex=").json()["figures"]
    assert {figure["sex"]: figure["value"] for figure in figures} == {"female": 300, "": 500}


def test_every_table_listed_can_be_read(api, season):
    recompute(season.pk)
    tables = {
        title["key"]: api.get(f"tables/{title['key']}/").json()
        for title in api.get("tables/").json()["tables"]
    }
    assert all(table["columns"] and table["freshness"]["state"] == "current" for table in tables.values())
    assert ["Tags applied", 19] in [row["cells"][:2] for row in tables["working-1"]["rows"]]


def test_an_approved_version_stays_as_it_was(api, cast, season):
    recompute(season.pk)
    approval = Approval.objects.create(
        season=season, version=1, result=computation_of(season).result, approved_by=cast.manager
    )
    assert api.get("result/").json()["freshness"]["approved_version"] == 1
    Approval.objects.update(reopened_at=approval.approved_at)
    add_carcass(season, count=6)
    recompute(season.pk)
    old = api.get("result/?version=1").json()
    assert (old["headline"]["total"]["estimate"], old["freshness"]["state"]) == (500, "superseded")
    assert Caller(cast.crew, season).get("result/?version=1").status_code == 403


def test_the_manuals_python_example_runs(live_server, transactional_db, cast, season, monkeypatch, capsys):
    recompute(season.pk)
    monkeypatch.setenv("ESCAPEMENT_URL", live_server.url)
    monkeypatch.setenv("ESCAPEMENT_TOKEN", issue_token(cast.crew, "example"))
    monkeypatch.setenv("no_proxy", "localhost")
    exec(re.search(r"```python\n(.*?)```", MANUAL.read_text("utf-8"), re.DOTALL)[1], {})
    assert capsys.readouterr().out == "Test River sockeye 2026: 500 fish (current)\n99 female carcasses\n"
