"""The steps from an empty program to a crew's first entry."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.urls import reverse

from escapement_site.accounts.models import Program, Role
from surveys.models import RECORD_MODELS, Season, SeasonReach, Status
from surveys.models.record import FieldRecord
from surveys.setup.stored_plan import plan_fault


@dataclass(frozen=True)
class Step:
    title: str
    explanation: str
    done: bool
    address: str  # blank until an earlier step makes it possible


def first_steps(program: Program) -> list[Step]:
    """There are none once the program has a field record."""
    seasons = Season.objects.filter(program=program, shelf="")
    in_the_field = (model for model in RECORD_MODELS.values() if issubclass(model, FieldRecord))
    if any(model.objects.filter(season__in=seasons).exists() for model in in_the_field):
        return []
    season = seasons.exclude(status=Status.APPROVED).order_by("pk").last()
    has_reaches = season is not None and SeasonReach.objects.filter(season=season).exists()
    return [
        Step(
            "Set up a season",
            "One species in one river in one year, and whether its fish are tagged or counted.",
            season is not None,
            reverse("new-season", args=[program.pk]),
        ),
        Step(
            "List its reaches",
            "Paste them from a spreadsheet, or type them.",
            has_reaches,
            reverse("season-reaches", args=[season.pk]) if season else "",
        ),
        *(_steps_for_walks(season) if season else ()),
        Step(
            "Invite the crew",
            "Each person gets a link, or a code to scan with their phone.",
            program.memberships.filter(role=Role.CREW).exists(),
            reverse("people", args=[program.pk]),
        ),
        Step(
            "Enter the first fish",
            "Once a phone has opened the season with a signal, it works without one.",
            False,
            reverse("entry", args=[season.pk]) if season and has_reaches else "",
        ),
    ]


def _steps_for_walks(season: Season) -> Iterator[Step]:
    """Walks give no estimate until the plan says how to expand them."""
    walked = set(season.reaches.filter(method="walks").values_list("area", flat=True))
    if not walked or plan_fault(season):
        return
    expanded = {
        count.area
        for count in season.plan.counts
        if count.survey_life_days or count.peak_factor or count.fish_per_redd
    }
    yield Step(
        "Say how to expand the walks",
        "Give a survey life, a peak factor or the fish per redd. This can wait until the crews have started.",
        walked <= expanded,
        reverse("plan", args=[season.pk]),
    )
