from types import SimpleNamespace

import msgspec
import pytest

from escapement_site import __version__
from escapement_site.accounts.models import Membership, Role, SecurityEvent, User
from estimates import models
from estimates.models import computation_of
from estimates.recompute import compute, recompute, stale_seasons
from estimates.reports.document import Cell
from estimates.signoff import StepRefused, open_moves, take_step
from surveys.importing import import_season
from surveys.ledger import SeasonLocked, editing
from surveys.models import CarcassRecovery, Season, Status, TaggedFish
from tests.forms import submit, text_of
from tests.seasons import day, make_season


def add_males(season, count):
    with editing(season, None) as edit:
        edit.add(CarcassRecovery, {"date": day(16), "reach": "1", "sex": "male", "count": count})


def approve(season, cast):
    recompute(season.pk)
    take_step(season, cast.manager, "approve", seen_result=computation_of(season).result_id)


@pytest.fixture
def in_review(season, cast):
    recompute(season.pk)
    take_step(season, cast.analyst, "submit")
    return season


def test_approval_locks_the_season_and_ends_the_preliminary_mark(in_review, cast, signed_in):
    client, url = signed_in(cast.manager), f"/seasons/{in_review.pk}/"
    assert "Preliminary" in text_of(client.get(url))
    submit(client, f"{url}sign-off/", {"step": "approve", "text": "<b>Good</b>"})
    assert "Preliminary" not in text_of(client.get(url))
    assert "<b>Good</b>" in text_of(client.get(f"{url}sign-off/"))
    with pytest.raises(SeasonLocked):
        add_males(in_review, 1)


def test_approval_is_refused_while_results_are_stale(in_review, cast):
    seen = computation_of(in_review).result_id
    add_males(in_review, 30)
    with pytest.raises(StepRefused, match="behind the data"):
        take_step(in_review, cast.manager, "approve", seen_result=seen)


def test_nobody_approves_a_result_that_they_did_not_see(in_review, cast):
    seen = computation_of(in_review).result_id
    add_males(in_review, 30)
    recompute(in_review.pk)
    with pytest.raises(StepRefused, match="changed after you opened"):
        take_step(in_review, cast.manager, "approve", seen_result=seen)


def test_an_analyst_cannot_approve(in_review, cast):
    with pytest.raises(StepRefused, match="cannot do that"):
        take_step(in_review, cast.analyst, "approve", seen_result=computation_of(in_review).result_id)


def test_a_season_must_be_in_review_to_be_approved(season, cast):
    with pytest.raises(StepRefused, match="while the season is in season"):
        approve(season, cast)


def test_a_manager_of_another_program_cannot_approve_here(in_review, cast):
    Membership.objects.create(user=cast.outsider, program=in_review.program, role=Role.ANALYST)
    with pytest.raises(StepRefused, match="cannot do that"):
        take_step(in_review, cast.outsider, "approve", seen_result=computation_of(in_review).result_id)


def test_a_result_of_older_software_cannot_be_approved(in_review, cast):
    models.Result.objects.update(software="0.0.1")
    with pytest.raises(StepRefused, match="behind the data"):
        take_step(in_review, cast.manager, "approve", seen_result=computation_of(in_review).result_id)


def test_a_worker_that_finishes_after_an_approval_leaves_the_approved_result(in_review, cast, monkeypatch):
    approved = computation_of(in_review).result_id

    def overtaken(season, on_total):
        """Another worker stores its result, and the manager approves it, while this one computes."""
        models.Result.objects.update(software=__version__)
        take_step(in_review, cast.manager, "approve", seen_result=approved)
        return compute(season, on_total)

    models.Result.objects.update(software="0.0.1")
    monkeypatch.setattr("estimates.recompute.compute", overtaken)
    recompute(in_review.pk)
    assert in_review.is_locked
    assert computation_of(in_review).result_id == approved


def test_a_total_that_leaves_out_a_stratum_cannot_be_approved(in_review, cast, signed_in):
    with editing(in_review, None) as edit:
        edit.add(TaggedFish, {"date": day(1), "reach": "1", "sex": "jack", "tag": "900"})
    with pytest.raises(StepRefused, match="leaves out part of the run"):
        approve(in_review, cast)
    assert "Incomplete" in text_of(signed_in(cast.manager).get(f"/seasons/{in_review.pk}/sign-off/"))
    with editing(in_review, None) as edit:
        edit.set_plan(msgspec.structs.replace(in_review.plan, jacks="none"))
    approve(in_review, cast)
    assert in_review.is_locked


def test_a_season_with_no_estimate_can_be_neither_sent_for_review_nor_approved(program, cast):
    season = import_season(make_season(), program)
    recompute(season.pk)
    with pytest.raises(StepRefused, match="nothing to review"):
        take_step(season, cast.analyst, "submit")
    Season.objects.update(status=Status.IN_REVIEW)
    with pytest.raises(StepRefused, match="no estimate"):
        approve(season, cast)


def test_an_upgrade_leaves_an_approved_result_alone(in_review, cast):
    approve(in_review, cast)
    models.Result.objects.update(software="0.0.1")
    assert stale_seasons() == []
    assert computation_of(in_review).state == "current"


def test_reopening_takes_a_reason_and_keeps_the_version_with_what_changed(in_review, cast, signed_in):
    approve(in_review, cast)
    with pytest.raises(StepRefused, match="reason"):
        take_step(in_review, cast.manager, "reopen")
    take_step(in_review, cast.manager, "reopen", "A sheet was found")
    add_males(in_review, 30)
    approve(in_review, cast)

    versions = [(a.result.headline.total.estimate, a.reopened_at is None) for a in in_review.approvals.all()]
    assert versions == [(500, False), (600, True)]
    page = signed_in(cast.manager).get(f"/seasons/{in_review.pk}/sign-off/1/changes/")
    assert [change.after["count"] for change in page.context["changes"]] == [30]
    notes = ("Its bias cannot be judged, because too few marks were recovered.",)
    totals = Cell(500, notes=notes), Cell(600, notes=notes)
    assert page.context["comparison"].rows[-1].cells == ("Total", *totals, 100, 20)


def test_an_analyst_cannot_reopen_an_approved_season(in_review, cast):
    approve(in_review, cast)
    with pytest.raises(StepRefused, match="cannot do that"):
        take_step(in_review, cast.analyst, "reopen", "I would like to")
    assert in_review.is_locked


@pytest.mark.parametrize(
    ("faulty", "missing"),
    [
        ("estimates.analysis.methods.stratified.fits.first_scheme", "darroch_temporal"),
        ("estimates.analysis.hatchery.contribution.expand_samples", "estimates.analysis.figures.hatchery"),
    ],
)
def test_a_fault_in_one_subject_withholds_nothing_else_but_approval(
    in_review, cast, monkeypatch, faulty, missing
):
    monkeypatch.setattr(faulty, lambda *arguments: 1 / 0)
    add_males(in_review, 30)
    with pytest.raises(StepRefused, match="A fault left part of the report out"):
        approve(in_review, cast)
    result = computation_of(in_review).result
    assert missing in result.report.failures
    assert result.headline.total.estimate == 600
    assert {"escapement", "full-limits", "reconciliation"} <= {table.key for table in result.report.tables()}
    assert {"escapement", "escapement_full_upper"} <= {figure.quantity for figure in result.figures}


def test_a_total_that_rests_on_no_recapture_cannot_be_approved(in_review, cast):
    with editing(in_review, None) as edit:
        edit.add(TaggedFish, {"date": day(1), "reach": "1", "sex": "jack", "count": 9})
        edit.add(CarcassRecovery, {"date": day(16), "reach": "1", "sex": "jack", "count": 9})
    with pytest.raises(StepRefused, match="no mark was recovered"):
        approve(in_review, cast)


def test_each_step_is_recorded_with_who_took_it_and_recomputes_when_it_must(in_review, cast, monkeypatch):
    triggered = []
    monkeypatch.setattr("estimates.signoff.job", SimpleNamespace(trigger=triggered.append))
    steps = [
        (cast.analyst, "comment", "Looks right", Status.IN_REVIEW, 0),
        (cast.manager, "approve", "", Status.APPROVED, 0),
        (cast.manager, "reopen", "A sheet was found", Status.IN_REVIEW, 1),
        (cast.manager, "return", "Enter it", Status.IN_SEASON, 1),
        (cast.analyst, "submit", "", Status.IN_REVIEW, 2),
    ]
    seen = computation_of(in_review).result_id
    for user, step, text, status, recomputed in steps:
        take_step(in_review, user, step, text, seen)
        note = models.ReviewNote.objects.latest("pk")
        assert (note.user, note.step, note.text, note.revision) == (user, step, text, in_review.revision)
        assert (Season.objects.get().status, triggered) == (status, [in_review.pk] * recomputed)
    approval = in_review.approvals.get()
    assert (approval.version, approval.approved_by, approval.result_id) == (1, cast.manager, seen)
    assert approval.reopened_at
    logged = SecurityEvent.objects.order_by("pk").values_list("username", "action", "detail", "program")
    detail = f"Test River sockeye 2026, revision {in_review.revision}"
    assert list(logged) == [
        ("manager", action, detail, in_review.program_id) for action in ("approved", "reopened")
    ]


@pytest.mark.parametrize(
    ("role", "status", "shelf", "steps"),
    [
        (Role.CREW, Status.IN_REVIEW, "", set()),
        (Role.ANALYST, Status.IN_REVIEW, "", {"return", "comment"}),
        (Role.MANAGER, Status.IN_SEASON, "", {"submit", "comment"}),
        (Role.MANAGER, Status.IN_REVIEW, "", {"approve", "return", "comment"}),
        (Role.MANAGER, Status.APPROVED, "", {"reopen", "comment"}),
        (Role.ADMINISTRATOR, Status.IN_REVIEW, "archived", set()),
    ],
)
def test_which_steps_are_open_to_whom(role, status, shelf, steps):
    user = User()
    user.roles = {1: role, 2: Role.ADMINISTRATOR}
    assert set(open_moves(Season(program_id=1, status=status, shelf=shelf), user)) == steps
