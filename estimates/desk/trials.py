"""Compute the effect of a trial plan, off the request."""

import logging
import zlib
from contextlib import closing
from dataclasses import replace
from datetime import timedelta

import msgspec
from django.conf import settings
from django.db.models import QuerySet
from django.utils import timezone

from escapement_site.background import register
from escapement_site.clock import over
from estimates.analysis.figures.listing import all_figures
from estimates.analysis.season import Analysis
from estimates.models import PlanTrial, day_of_analysis
from estimates.reports.build import build_report
from estimates.reports.comparison import comparison_tables
from estimates.reports.document import Chapter, Chart, Notice, Report, encode_report
from estimates.reports.headline import TrialOutcome, build_headline
from surveys.loading import load_season

logger = logging.getLogger(__name__)


def _waiting() -> QuerySet[PlanTrial]:
    return PlanTrial.objects.filter(
        over("retry_at", timedelta(seconds=settings.CLAIM_SECONDS)), revision=None
    )


def run_trial(trial_id: int) -> None:
    if (
        not _waiting()
        .filter(pk=trial_id)
        .update(retry_at=timezone.now() + timedelta(seconds=settings.CLAIM_SECONDS))
    ):
        return
    trial = PlanTrial.objects.select_related("season").get(pk=trial_id)
    data = load_season(trial.season, merge_alike=True)
    today, outcome = day_of_analysis(trial.season), None
    try:
        with (
            closing(Analysis(data, today)) as current,
            closing(Analysis(replace(data, plan=trial.plan), today)) as tried,
        ):
            report = _compare(current, tried)
            headlines = (build_headline(each, each.part(all_figures)) for each in (current, tried))
            outcome = msgspec.to_builtins(TrialOutcome(*headlines))
    except Exception as error:  # the analyst is waiting, and must be told
        logger.exception("A trial plan for %s failed", trial.season)
        notice = Notice("problem", f"The analysis failed under this plan. {type(error).__name__}: {error}")
        report = Report("", (Chapter("effect", "Effect", (notice,)),), failures=("trial",))
    packed = zlib.compress(encode_report(report))
    PlanTrial.objects.filter(pk=trial_id).update(
        revision=trial.season.revision, packed_report=packed, outcome_values=outcome
    )


def _compare(current: Analysis, trial: Analysis) -> Report:
    """The comparison, followed by the chapters that a plan changes most."""
    full = build_report(trial)
    problems = [b for b in full.blocks() if isinstance(b, Notice) and b.level == "problem" and b.overview]
    chapters = [
        Chapter(chapter.key, chapter.title, tuple(b for b in chapter.blocks if not isinstance(b, Chart)))
        for chapter in full.chapters
        if chapter.key in ("bias", "escapement")
    ]
    tables = (table for table in comparison_tables(current, trial) if table.rows)
    effect = Chapter("effect", "Effect", (*problems, *tables))
    return Report(full.title, (effect, *chapters), failures=full.failures)


job = register("trial", run_trial, lambda: list(_waiting().values_list("pk", flat=True)))
