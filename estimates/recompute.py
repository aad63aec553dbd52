"""Keep each season's stored result level with its revision."""

import logging
import zlib
from collections.abc import Callable
from contextlib import closing
from datetime import timedelta
from functools import partial
from uuid import UUID, uuid4

import msgspec
from django.conf import settings
from django.db import transaction
from django.db.models import F, Q
from django.utils import timezone

from escapement_site import __version__
from escapement_site.background import register
from escapement_site.clock import is_over
from estimates.analysis.fieldwork.progress import areas_not_over
from estimates.analysis.figures.listing import all_figures
from estimates.analysis.season import Analysis
from estimates.analysis.totals.of_season import season_total
from estimates.analysis.totals.total import Total
from estimates.models import Computation, Result, computations, day_of_analysis
from estimates.reports.build import build_report
from estimates.reports.document import encode_report
from estimates.reports.headline import build_headline
from surveys.ledger import lock
from surveys.loading import load_season
from surveys.models import Season, Status

logger = logging.getLogger(__name__)

LONGEST_WAIT = timedelta(hours=1)
# After a run that this many revisions overtook, the season rests, so that entries get the processor.
FLOOD = 10
REST = timedelta(seconds=3)


def stale_seasons() -> list[int]:
    """Those that are behind, and neither being computed nor waiting after a failure or a flood."""
    current = Q(computation__result__revision=F("revision"), computation__result__software=__version__)
    still_running = Q(status=Status.IN_SEASON, computation__result__so_far_until__gte=timezone.localdate())
    current &= Q(computation__result__so_far_until=None) | still_running
    behind = Season.objects.exclude(status=Status.APPROVED).exclude(current)
    states = Computation.objects.filter(season__in=behind).select_related("season")
    waiting = {state.season_id for state in states if _must_wait(state)}
    return [pk for pk in behind.order_by("pk").values_list("pk", flat=True) if pk not in waiting]


def _must_wait(state: Computation) -> bool:
    if state.claim:
        longest = _backed_off(settings.CLAIM_SECONDS, state.attempts)
    elif not state.failure:
        longest = REST
    elif state.attempted_revision == state.season.revision:
        longest = _backed_off(settings.SWEEP_SECONDS, state.attempts)
    else:
        return False  # new data may cure a failure
    return not is_over(state.retry_at, longest)


def recompute(season_id: int) -> None:
    """Safe to run twice, at once, or late."""
    claim = _claim(season_id)
    if claim is None:
        return
    season = Season.objects.get(pk=season_id)
    try:
        result = compute(season, partial(_store_total, season, claim))
    except Exception as error:  # recorded for the pages to show, so that one season cannot stall the rest
        logger.exception("The analysis of %s failed", season)
        _postpone(season_id, claim, error)
    else:
        _store(result, claim)
    if Season.objects.filter(pk=season_id, revision__gt=season.revision).exists():
        job.trigger(season_id)


def compute(season: Season, on_total: Callable[[Total | None], None] | None = None) -> Result:
    """Return the season's result, unsaved. `on_total` is given the total before the slower tables begin."""
    with closing(Analysis(load_season(season, merge_alike=True), day_of_analysis(season))) as analysis:
        if on_total:
            on_total(season_total(analysis))
        figures, report = analysis.part(all_figures), build_report(analysis)
        headline = build_headline(analysis, figures, report)
        so_far_until = min(analysis.part(areas_not_over).values(), default=None)
    return Result(
        season=season,
        revision=season.revision,
        software=__version__,
        plan_settings=season.plan_settings,
        headline_values=msgspec.to_builtins(headline),
        packed_report=zlib.compress(encode_report(report)),
        packed_figures=zlib.compress(msgspec.json.encode(figures)),
        so_far_until=so_far_until,
    )


def _claim(season_id: int) -> UUID | None:
    state = computations().filter(season=season_id).first()
    if state is None:
        if not Season.objects.filter(pk=season_id).exists():
            return None
        state, _ = Computation.objects.get_or_create(season_id=season_id)
    now, revision = timezone.now(), state.season.revision
    again = state.attempted_revision == revision
    if state.is_current or state.season.is_locked or _must_wait(state):
        return None
    # A claim that lapsed counts as an attempt, so a season that kills its worker is tried ever less often.
    attempts, claim = state.attempts + 1 if again or state.claim else 1, uuid4()
    unchanged = Computation.objects.filter(pk=season_id, claim=state.claim, retry_at=state.retry_at)
    claimed = unchanged.update(
        claim=claim,
        attempted_revision=revision,
        attempts=attempts,
        retry_at=now + _backed_off(settings.CLAIM_SECONDS, attempts),
        failure=state.failure if again else "",
    )
    return claim if claimed else None


def _backed_off(seconds: float, attempts: int) -> timedelta:
    return min(timedelta(seconds=seconds * 2 ** min(attempts - 1, 20)), LONGEST_WAIT)


def _postpone(season_id: int, claim: UUID, error: Exception) -> None:
    held = Computation.objects.filter(pk=season_id, claim=claim)
    if state := held.first():
        retry_at = timezone.now() + _backed_off(settings.SWEEP_SECONDS, state.attempts)
        held.update(claim=None, retry_at=retry_at, failure=f"{type(error).__name__}: {error}"[:500])


def _store_total(season: Season, claim: UUID, total: Total | None) -> None:
    held = Computation.objects.filter(pk=season.pk, claim=claim)
    held.update(total_values=msgspec.to_builtins(total), total_revision=season.revision)


@transaction.atomic
def _store(result: Result, claim: UUID) -> None:
    # The season's lock keeps this apart from an approval, and from a worker whose claim had lapsed.
    season = Season.objects.get(pk=result.season_id)
    lock(season)
    state = computations().get(season=season)
    if not season.is_locked and (state.result is None or state.result.revision <= result.revision):
        result.save()
        Computation.objects.filter(pk=season.pk).update(result=result, failure="")
        season.results.filter(approvals=None).exclude(pk=result.pk).only("pk").delete()
    rest = REST * (season.revision - result.revision >= FLOOD)
    held = Computation.objects.filter(pk=season.pk, claim=claim)
    held.update(claim=None, attempts=0, retry_at=timezone.now() + rest)


job = register("recompute", recompute, stale_seasons)
