"""Move a season between in season, in review and approved."""

from dataclasses import dataclass

from django.db import transaction
from django.utils import timezone

from escapement_site.accounts.models import Ability, Action, User
from escapement_site.accounts.security_log import log_event
from estimates.models import Approval, Computation, ReviewNote, computation_of
from estimates.populations.supplying import supply
from estimates.recompute import job
from surveys.ledger import lock
from surveys.models import Season, Status
from surveys.models.population import Scope
from surveys.populations.filing import tell_seasons

Step = ReviewNote.Step


class StepRefused(Exception):
    pass


@dataclass(frozen=True)
class Move:
    button: str
    abilities: frozenset[Ability]  # any one of them
    start: Status | None = None
    end: Status | None = None
    needs_text: bool = False


_REVIEWERS = frozenset({Ability.ANALYSE, Ability.APPROVE})
_MANAGERS = frozenset({Ability.APPROVE})
MOVES: dict[str, Move] = {
    Step.SUBMIT: Move("Send for review", _REVIEWERS, Status.IN_SEASON, Status.IN_REVIEW),
    Step.APPROVE: Move("Approve and lock", _MANAGERS, Status.IN_REVIEW, Status.APPROVED),
    Step.RETURN: Move("Send back", _REVIEWERS, Status.IN_REVIEW, Status.IN_SEASON, needs_text=True),
    Step.REOPEN: Move("Reopen", _MANAGERS, Status.APPROVED, Status.IN_REVIEW, needs_text=True),
    Step.COMMENT: Move("Add comment", _REVIEWERS, needs_text=True),
}


def open_moves(season: Season, user: User) -> dict[str, Move]:
    abilities = frozenset() if season.shelf else user.abilities_in(season.program_id)
    return {s: m for s, m in MOVES.items() if m.abilities & abilities and m.start in (None, season.status)}


@transaction.atomic
def take_step(season: Season, user: User, step: str, text: str = "", seen_result: int | None = None) -> None:
    """`seen_result` is the id of the result on the approver's page: nobody approves what they did not see."""
    lock(season)
    move = open_moves(season, user).get(step)
    if move is None:
        state = season.shelf or season.get_status_display().lower()
        raise StepRefused(f"You cannot do that while the season is {state}.")
    if move.needs_text and not text:
        raise StepRefused(
            "Write a comment first." if step == Step.COMMENT else "Give a reason in the comment."
        )
    if step == Step.SUBMIT and (obstacle := obstacle_to_review(computation_of(season))):
        raise StepRefused(obstacle)
    if step == Step.APPROVE:
        _approve(season, user, seen_result)
    if step == Step.REOPEN:
        season.approvals.filter(reopened_at=None).update(reopened_at=timezone.now())
        job.trigger(season.pk)  # the software may have been upgraded since
    if move.end:
        season.status = move.end
        season.save(update_fields=["status"])
    ReviewNote.objects.create(season=season, user=user, step=step, text=text, revision=season.revision)
    if step == Step.SUBMIT:
        job.trigger(season.pk)  # a total that was "so far" is now final
    if step in (Step.APPROVE, Step.REOPEN):
        action = Action.APPROVED if step == Step.APPROVE else Action.REOPENED
        log_event(user.username, action, f"{season.name}, revision {season.revision}", season.program_id)


def obstacle_to_review(computation: Computation) -> str:
    if computation.result and computation.result.headline.total:
        return ""
    return "The season has no estimate yet, so there is nothing to review."


def obstacle_to_approval(computation: Computation) -> str:
    if computation.result is None or not computation.is_current:
        return "The results are behind the data. You can approve them as soon as they are recomputed."
    if computation.result.report.failures:
        return "A fault left part of the report out, so it cannot be approved."
    if computation.result.headline.total is None:
        return "The season has no estimate to approve."
    if computation.result.headline.total.partial:
        return (
            "The total leaves out part of the run, so it cannot be approved. The overview says which "
            "fish have no estimate, and what they need."
        )
    if computation.result.headline.total.baseless:
        return (
            "Over a tenth of the total is for fish of which no mark was recovered, so it cannot be "
            "approved. In the plan, estimate them together with other fish, or leave jacks out."
        )
    return ""


def _approve(season: Season, user: User, seen_result: int | None) -> None:
    computation = computation_of(season)
    if obstacle := obstacle_to_approval(computation):
        raise StepRefused(obstacle)
    assert computation.result
    if computation.result.pk != seen_result:
        raise StepRefused("The results changed after you opened this page. Check them, then approve again.")
    version = season.approvals.count() + 1
    Approval.objects.create(season=season, version=version, result=computation.result, approved_by=user)
    supply(season, computation.result)
    tell_seasons([Scope.of_season(season).as_one()], user, f"{season} was approved", but=season)
