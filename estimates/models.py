"""Stored results, the state of their recomputation, and sign-off."""

import zlib
from datetime import date
from functools import cached_property

import msgspec
from django.conf import settings
from django.db import models
from django.db.models.functions import Cast
from django.utils import timezone

from escapement_site import __version__
from estimates.analysis.figure import Figure
from estimates.analysis.totals.total import Total
from estimates.reports.document import Notice, Report, decode_report
from estimates.reports.headline import Headline, TrialOutcome
from estimates.reports.older_results import completed, read_headline
from surveys.format.plan import Plan
from surveys.format.season_toml import convert_settings
from surveys.models import Season, Status

BULKY = ("packed_report", "packed_figures", "plan_settings")
HEADLINE_TEXT = Cast("result__headline_values", models.TextField())  # of a computation, for long lists


class Result(models.Model):
    """Everything computed from one revision of a season. It never changes once stored."""

    season = models.ForeignKey(Season, models.CASCADE, related_name="results")
    revision = models.PositiveBigIntegerField()
    software = models.CharField(max_length=40)
    computed_at = models.DateTimeField(default=timezone.now)
    plan_settings = models.JSONField()
    headline_values = models.JSONField()
    packed_report = models.BinaryField()
    packed_figures = models.BinaryField()
    so_far_until = models.DateField(null=True)  # if it says that the run is not over, the last day that holds

    def __str__(self) -> str:
        return f"{self.season}, revision {self.revision}"

    @cached_property
    def headline(self) -> Headline:
        return read_headline(self.headline_values)

    @cached_property
    def whole_headline(self) -> Headline:
        """For a result of an earlier release, this reads the report and the figures to fill the gaps."""
        headline = self.headline
        return completed(headline, self.report, self.figures) if headline.other_years is None else headline

    @cached_property
    def report(self) -> Report:
        return decode_report(zlib.decompress(self.packed_report))

    @cached_property
    def figures(self) -> list[Figure]:
        return msgspec.json.decode(zlib.decompress(self.packed_figures), type=list[Figure])


class Computation(models.Model):
    """A season's latest result, and the state of the work on its next one."""

    season = models.OneToOneField(Season, models.CASCADE, primary_key=True, related_name="computation")
    result = models.OneToOneField(Result, models.RESTRICT, null=True, related_name="latest_of")
    claim = models.UUIDField(null=True)  # held by the worker that is computing
    attempted_revision = models.PositiveBigIntegerField(default=0)
    attempts = models.PositiveIntegerField(default=0)
    retry_at = models.DateTimeField(default=timezone.now)  # when a claim lapses, or a failure is tried again
    failure = models.TextField(blank=True)
    # The worker stores the season's total as soon as it has it, ahead of the result.
    total_values = models.JSONField(null=True)
    total_revision = models.PositiveBigIntegerField(null=True)

    def __str__(self) -> str:
        return f"Computation of {self.season}"

    @property
    def is_current(self) -> bool:
        return self.state == "current"

    @property
    def has_latest_total(self) -> bool:
        return self.total_revision == self.season.revision

    @property
    def newer_total(self) -> Total | None:
        """Return the total that is ahead of the result, while the worker computes the rest."""
        if self.result is None or self.state != "stale" or (self.total_revision or 0) <= self.result.revision:
            return None
        return msgspec.convert(self.total_values, Total | None)

    @property
    def state(self) -> str:
        made = [getattr(self.result, name, None) for name in ("revision", "software", "so_far_until")]
        revision, software, so_far_until = made
        return result_state(
            self.season, revision, software, so_far_until, self.failure, self.attempted_revision
        )


def day_of_analysis(season: Season) -> date:
    """Return the day on which to judge whether the run is over. Sending it for review says that it is."""
    return timezone.localdate() if season.status == Status.IN_SEASON else date.max


def result_state(
    season: Season,
    revision: int | None,
    software: str | None,
    so_far_until: date | None,
    failure: str,
    attempted: int,
) -> str:
    """An approved result stays current whatever version of the software is running."""
    has_ended_since = so_far_until is not None and so_far_until < day_of_analysis(season)
    if revision == season.revision and (
        season.is_locked or (software == __version__ and not has_ended_since)
    ):
        return "current"
    return "failed" if failure and attempted == season.revision else "stale"


class Approval(models.Model):
    """A frozen version. Reopening the season keeps it, and marks it superseded."""

    season = models.ForeignKey(Season, models.PROTECT, related_name="approvals")
    version = models.PositiveIntegerField()
    result = models.ForeignKey(Result, models.PROTECT, related_name="approvals")
    approved_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    approved_at = models.DateTimeField(default=timezone.now)
    reopened_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["version"]
        constraints = [
            models.UniqueConstraint(fields=["season", "version"], name="approval_version_unique"),
            models.UniqueConstraint(
                fields=["season"], condition=models.Q(reopened_at=None), name="one_standing_approval"
            ),
        ]

    def __str__(self) -> str:
        return f"{self.season}, version {self.version}"


class ReviewNote(models.Model):
    """A comment, or a step of the sign-off with its comment."""

    class Step(models.TextChoices):
        COMMENT = "comment", "commented"
        SUBMIT = "submit", "sent the season for review"
        RETURN = "return", "sent the season back"
        APPROVE = "approve", "approved the season"
        REOPEN = "reopen", "reopened the season"

    season = models.ForeignKey(Season, models.CASCADE, related_name="review_notes")
    step = models.CharField(max_length=20, choices=Step)
    text = models.TextField(blank=True)
    revision = models.PositiveBigIntegerField()
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.user} {self.get_step_display()}"


class WarningReview(models.Model):
    """An analyst's word that an estimate can stand despite a warning. See `estimates.reports.notice_keys`."""

    season = models.ForeignKey(Season, models.CASCADE, related_name="warning_reviews")
    key = models.CharField(max_length=32)
    topic = models.CharField(max_length=32)
    concern = models.TextField()  # as it was worded then
    note = models.TextField()
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["season", "key"], name="one_review_per_concern")]

    def __str__(self) -> str:
        return f"Reviewed by {self.user}"


class PlanTrial(models.Model):
    """A plan that an analyst is trying out. A worker computes its effect."""

    season = models.ForeignKey(Season, models.CASCADE, related_name="+")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    plan_settings = models.JSONField()
    replaces = models.JSONField()  # the season's plan when the trial was made
    retry_at = models.DateTimeField(default=timezone.now)
    revision = models.PositiveBigIntegerField(null=True)  # of the data compared; None until it is done
    packed_report = models.BinaryField(null=True)
    outcome_values = models.JSONField(null=True)

    def __str__(self) -> str:
        return f"Trial plan for {self.season}"

    @property
    def plan(self) -> Plan:
        return convert_settings(self.plan_settings, Plan)

    @cached_property
    def report(self) -> Report | None:
        return decode_report(zlib.decompress(self.packed_report)) if self.packed_report else None

    @cached_property
    def outcome(self) -> TrialOutcome | None:
        return (
            msgspec.convert(self.outcome_values, TrialOutcome, str_keys=True) if self.outcome_values else None
        )

    @property
    def loses_an_estimate(self) -> bool:
        """Without an outcome the analysis failed, or the trial is an earlier release's: its notices tell."""
        if self.outcome is None:
            blocks = self.report.blocks() if self.report else ()
            return any(isinstance(block, Notice) and block.level == "problem" for block in blocks)
        before, after = self.outcome.current.total, self.outcome.trial.total
        return after.partial if after else before is not None


def computations() -> models.QuerySet[Computation]:
    """With their seasons and results, but without the results' bulk."""
    return Computation.objects.select_related("season", "result").defer(
        *(f"result__{name}" for name in BULKY)
    )


def computation_of(season: Season) -> Computation:
    """With the whole result, read in one query: a worker may replace it at any moment."""
    found = Computation.objects.select_related("season", "result").filter(season=season).first()
    return found or Computation(season=season)


def computations_for(seasons: models.QuerySet[Season]) -> list[Computation]:
    """One for each season, in the seasons' order, even before a worker has met it."""
    found = {state.season_id: state for state in computations().filter(season__in=seasons)}
    return [found.get(season.pk) or Computation(season=season) for season in seasons]
