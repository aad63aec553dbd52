import re
import weakref
from datetime import timedelta
from uuid import uuid4

import pytest
from django.utils import timezone

from estimates import recompute as worker
from estimates.models import Computation, Result, computation_of
from estimates.recompute import recompute, stale_seasons
from estimates.reports.build import build_report
from surveys.importing import import_season
from surveys.ledger import editing
from surveys.loading import load_season
from surveys.models import CarcassRecovery, Season
from tests.forms import text_of
from tests.seasons import day, make_season, tags


def add_males(season, count):
    with editing(Season.objects.get(pk=season.pk), None) as edit:
        edit.add(CarcassRecovery, {"date": day(16), "reach": "1", "sex": "male", "count": count})


def total(season):
    return computation_of(season).result.headline.total.estimate


def let_time_pass():
    Computation.objects.update(retry_at=timezone.now())


def test_a_change_makes_the_result_stale_until_it_is_recomputed(season, cast, signed_in):
    assert stale_seasons() == [season.pk]
    recompute(season.pk)
    assert (stale_seasons(), total(season)) == ([], 500)

    add_males(season, 30)
    assert "Out of date" in text_of(signed_in(cast.analyst).get(f"/seasons/{season.pk}/"))
    recompute(season.pk)
    assert (stale_seasons(), total(season), Result.objects.count()) == ([], 600, 1)


def while_the_report_is_built(season, monkeypatch, look):
    """Recompute, and return what `look` saw after the total was stored and before the result was."""
    seen = []

    def build(analysis):
        seen.append(look())
        return build_report(analysis)

    monkeypatch.setattr(worker, "build_report", build)
    recompute(season.pk)
    return seen[0]


def test_the_overview_shows_the_new_total_with_its_own_limits_ahead_of_the_report(
    season, cast, signed_in, monkeypatch
):
    client = signed_in(cast.analyst)

    def look():
        page = client.get(f"/seasons/{season.pk}/")
        lead = re.search(r'id="lead".*?</div>', page.text, re.DOTALL)[0]
        return lead, text_of(page), client.get(f"/seasons/{season.pk}/state/").json()["stamp"]

    recompute(season.pk)
    add_males(season, 30)
    lead_before, _, stamp_before = look()
    lead, page, stamp = while_the_report_is_built(season, monkeypatch, look)
    lead_after, page_after, stamp_after = look()
    assert ">500<" in lead_before
    assert ">600<" in lead
    assert lead == lead_after
    assert "Recomputing the rest" in page
    assert "Recomputing" not in page_after
    assert len({stamp_before, stamp, stamp_after}) == 3


def test_an_open_overview_is_sent_the_new_total_only_until_there_is_a_later_result(
    season, cast, signed_in, monkeypatch
):
    recompute(season.pk)
    client, shown = signed_in(cast.analyst), computation_of(season).result_id

    def parts():
        return client.get(f"/seasons/{season.pk}/state/?overview_of={shown}").json().get("parts", "")

    add_males(season, 30)
    assert "Out of date" in parts()
    assert ">600<" in while_the_report_is_built(season, monkeypatch, parts)
    add_males(season, 30)
    assert parts() == ""


def test_a_total_without_its_report_is_no_result_to_approve_or_download(season, cast, signed_in, monkeypatch):
    def look():
        sign_off = signed_in(cast.analyst).get(f"/seasons/{season.pk}/sign-off/").text
        return computation_of(season).state, total(season), ">500<" in sign_off

    recompute(season.pk)
    add_males(season, 30)
    assert while_the_report_is_built(season, monkeypatch, look) == ("stale", 500, True)


def test_a_total_that_the_records_have_overtaken_is_not_called_current(season, cast, signed_in, monkeypatch):
    def look():
        add_males(season, 30)
        return text_of(signed_in(cast.analyst).get(f"/seasons/{season.pk}/"))

    recompute(season.pk)
    add_males(season, 30)
    assert "Out of date" in while_the_report_is_built(season, monkeypatch, look)


def test_running_twice_computes_once(season):
    recompute(season.pk)
    first = computation_of(season).result_id
    recompute(season.pk)
    assert computation_of(season).result_id == first


def test_a_claim_keeps_other_workers_off_until_it_lapses(season):
    assert worker._claim(season.pk)
    recompute(season.pk)
    assert (stale_seasons(), computation_of(season).result) == ([], None)
    let_time_pass()
    assert stale_seasons() == [season.pk]
    recompute(season.pk)
    assert total(season) == 500


def test_an_older_run_never_replaces_a_newer_one(season):
    older = worker.compute(season)
    add_males(season, 30)
    recompute(season.pk)
    worker._store(older, uuid4())
    assert total(season) == 600


@pytest.mark.parametrize("edits", [worker.FLOOD - 1, worker.FLOOD])
def test_a_season_rests_after_a_flood_of_edits_and_then_catches_up(season, edits, monkeypatch):
    monkeypatch.setattr(worker, "REST", timedelta(hours=1))
    claim, result = worker._claim(season.pk), worker.compute(season)
    for _ in range(edits):
        add_males(season, 3)
    worker._store(result, claim)
    assert (season.pk in stale_seasons()) == (edits < worker.FLOOD)
    recompute(season.pk)
    assert computation_of(season).is_current == (edits < worker.FLOOD)
    let_time_pass()
    recompute(season.pk)
    assert total(season) == 500 + 10 * edits


def test_a_failure_is_shown_beside_the_last_result_and_tried_again(season, cast, signed_in, monkeypatch):
    recompute(season.pk)
    add_males(season, 30)
    with monkeypatch.context() as patch:
        patch.setattr(worker, "build_report", lambda analysis: 1 / 0)
        recompute(season.pk)
    page = text_of(signed_in(cast.analyst).get(f"/seasons/{season.pk}/"))
    assert "analysis of the latest data failed" in page
    assert (stale_seasons(), total(season)) == ([], 500)

    let_time_pass()
    recompute(season.pk)
    assert (computation_of(season).state, total(season)) == ("current", 600)


def test_new_software_recomputes_an_unapproved_season(season):
    recompute(season.pk)
    Result.objects.update(software="0.0.1")
    assert stale_seasons() == [season.pk]


@pytest.mark.parametrize(
    ("files", "overview", "chapter"),
    [
        ({"reaches": []}, "no reaches yet", "There is no estimate yet"),
        ({}, "It needs tags applied", "There is no estimate yet"),
        ({"tagging": tags(1, 9, "male")}, "first carcass survey", "No carcass of these fish was found"),
        (
            {"tagging": tags(1, 9, "male"), "recoveries": [{"sex": "male", "count": 19, "date": day(9)}]},
            "No mark was recovered",
            "not a reliable estimate",
        ),
    ],
)
def test_a_young_season_says_what_it_is_waiting_for(program, cast, signed_in, files, overview, chapter):
    season, client = import_season(make_season(**files), program), signed_in(cast.analyst)
    assert "Computing the first result" in text_of(client.get(f"/seasons/{season.pk}/"))
    recompute(season.pk)
    assert computation_of(season).result.report.failures == ()
    assert overview in text_of(client.get(f"/seasons/{season.pk}/"))
    assert chapter in text_of(client.get(f"/seasons/{season.pk}/report/escapement/"))


def test_a_computed_season_leaves_memory_without_waiting_for_a_collection(season, monkeypatch):
    loaded = []

    def load(season, **options):
        data = load_season(season)
        loaded.append(weakref.ref(data))
        return data

    monkeypatch.setattr("estimates.recompute.load_season", load)
    recompute(season.pk)
    assert [data() for data in loaded] == [None]
