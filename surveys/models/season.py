"""Streams and reaches, which outlive seasons, and the seasons that use them."""

import uuid
from typing import Any

import msgspec
from django.db import models
from django.urls import reverse

from escapement_site.accounts.models import Program
from surveys.format.columns import FIRST_YEAR, LAST_YEAR, METHODS
from surveys.format.plan import NAME_LENGTH, Plan, SeasonInfo
from surveys.format.season_toml import convert_settings
from surveys.models.fields import choice, label

INFO_FIELDS = SeasonInfo.__struct_fields__


class Stream(models.Model):
    program = models.ForeignKey(Program, models.PROTECT, related_name="streams")
    name = label(blank=False)

    class Meta:
        ordering = ["name"]
        constraints = [models.UniqueConstraint(fields=["program", "name"], name="stream_name_unique")]

    def __str__(self) -> str:
        return self.name


class Reach(models.Model):
    stream = models.ForeignKey(Stream, models.PROTECT, related_name="reaches")
    name = label(blank=False)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["stream", "name"], name="reach_name_unique")]

    def __str__(self) -> str:
        return f"{self.stream}, {self.name}"


class Status(models.TextChoices):
    IN_SEASON = "in_season", "In season"
    IN_REVIEW = "in_review", "In review"
    APPROVED = "approved", "Approved"


class Shelf(models.TextChoices):
    """Where a season has been put away. A deleted one keeps its row, so that devices can still send to it."""

    ARCHIVED = "archived"
    DELETED = "deleted"


class Season(models.Model):
    """One species in one river system in one year. Change it through `surveys.ledger`."""

    # Devices go by this, because after a restore another season can have the same row number.
    uuid = models.UUIDField(default=uuid.uuid4, unique=True, editable=False)
    program = models.ForeignKey(Program, models.PROTECT, related_name="seasons")
    name = models.CharField(max_length=NAME_LENGTH)
    species = label(blank=False)
    year = models.PositiveSmallIntegerField()
    stock = label()
    source = models.TextField(blank=True)
    notes = models.TextField(blank=True)
    starts_on = models.DateField(null=True, blank=True)
    ends_on = models.DateField(null=True, blank=True)
    entry_fields = models.JSONField(null=True, blank=True)
    own_fields = models.JSONField(default=list, blank=True)
    fish_per_card = models.PositiveSmallIntegerField(null=True, blank=True)
    printed_ages = models.CharField(max_length=20, default="gilbert_rich")
    plan_settings = models.JSONField(default=dict, blank=True)
    status = models.CharField(max_length=20, choices=Status, default=Status.IN_SEASON)
    shelf = models.CharField(max_length=20, choices=Shelf, blank=True)
    revision = models.PositiveBigIntegerField(default=0)

    class Meta:
        ordering = ["-year", "name"]
        constraints = [
            models.UniqueConstraint(fields=["program", "name"], name="season_name_unique"),
            models.CheckConstraint(
                condition=models.Q(year__range=(FIRST_YEAR, LAST_YEAR)), name="season_year_valid"
            ),
            models.CheckConstraint(condition=models.Q(status__in=Status.values), name="season_status_valid"),
        ]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("season", args=[self.pk])

    @property
    def is_locked(self) -> bool:
        return self.status == Status.APPROVED

    @property
    def is_closed(self) -> bool:
        """Whether it takes no changes, being approved or put away."""
        return self.is_locked or bool(self.shelf)

    @property
    def has_tags(self) -> bool:
        """False where fish are counted on walks or in passing, and no area is for mark-recapture."""
        methods = set(self.reaches.values_list("method", flat=True))
        return "mark_recapture" in methods or not methods & {"walks", "passage"}

    @property
    def plan(self) -> Plan:
        return convert_settings(self.plan_settings, Plan)

    @property
    def info(self) -> SeasonInfo:
        return convert_settings({name: getattr(self, name) for name in INFO_FIELDS}, SeasonInfo)


def info_as_fields(info: SeasonInfo) -> dict[str, Any]:
    """Return the description as the season's fields store it."""
    return msgspec.structs.asdict(info) | {"own_fields": msgspec.to_builtins(info.own_fields)}


def plan_as_json(plan: Plan) -> dict[str, Any]:
    """The plan as a JSON column stores it."""
    settings: dict[str, Any] = msgspec.json.decode(msgspec.json.encode(plan))
    return settings


class SeasonReach(models.Model):
    """A reach as one season surveys it. The name is copied, so that an approved season never changes."""

    uuid = models.UUIDField(default=uuid.uuid4, unique=True, editable=False)
    season = models.ForeignKey(Season, models.CASCADE, related_name="reaches")
    reach = models.ForeignKey(Reach, models.PROTECT, related_name="uses")
    name = label(blank=False)
    former_names = models.JSONField(default=dict, editable=False)  # each with the day it was given up
    stream_name = label(blank=False)
    area = label(blank=False)
    section = label()
    method = choice(METHODS, default="mark_recapture")
    description = models.TextField(blank=True)
    extra = models.JSONField(null=True, blank=True)
    position = models.PositiveIntegerField(default=0)

    class Meta:
        ordering = ["position", "pk"]
        constraints = [
            models.UniqueConstraint(fields=["season", "name"], name="season_reach_name_unique"),
            models.CheckConstraint(condition=models.Q(method__in=METHODS), name="season_reach_method_valid"),
        ]

    def __str__(self) -> str:
        return self.name

    def values(self) -> dict[str, Any]:
        """The reach as a row of reaches.csv."""
        columns = {name: getattr(self, name) for name in ("area", "section", "method", "description")}
        return {"reach": self.name, "stream": self.stream_name, **columns}
