"""What every record has: an identity that devices can choose, a revision, and deletion that can be undone."""

import uuid
from collections.abc import Callable
from typing import Any, ClassVar, Self, TypeVar

from django.conf import settings
from django.db import models
from django.utils import timezone

from escapement_site.accounts.models import Ability
from surveys.format.columns import RecordFile
from surveys.format.own_fields import OWN, as_text
from surveys.models.changes import ImportBatch
from surveys.models.fields import constraints_of, field_for
from surveys.models.season import Season, SeasonReach


class Record(models.Model):
    """One row of a season file, with a field for each column. Change it through `surveys.ledger`."""

    file: ClassVar[RecordFile]
    ability: ClassVar[Ability]  # what a person needs in order to change it

    season = models.ForeignKey(Season, models.CASCADE, related_name="+")
    uuid = models.UUIDField(default=uuid.uuid4, unique=True)
    revision = models.PositiveIntegerField(default=1)
    season_revision = models.PositiveBigIntegerField(default=0)  # when it last changed
    # An id for each change since it was entered. A restore can reuse a revision, but never one of these.
    versions = models.JSONField(null=True, editable=False)
    deleted = models.BooleanField(default=False)
    added_at = models.DateTimeField(default=timezone.now)
    added_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+", db_index=False
    )
    batch = models.ForeignKey(ImportBatch, models.RESTRICT, null=True, related_name="+")
    extra = models.JSONField(null=True, blank=True)  # columns of its owner's, kept for export

    objects: ClassVar[models.Manager[Self]] = models.Manager()

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return f"{self._meta.verbose_name} {self.uuid}"

    @classmethod
    def all_of(cls, season: Season) -> models.QuerySet[Self]:
        """The season's records, deleted ones too."""
        return cls.objects.filter(season=season)

    @classmethod
    def of(cls, season: Season) -> models.QuerySet[Self]:
        """The season's records that are not deleted."""
        return cls.all_of(season).filter(deleted=False)

    def values(self) -> dict[str, Any]:
        """The record as a row of its file, with any columns of its program's. The reach is given by name."""
        values = {column.name: getattr(self, column.name) for column in self.file.columns}
        for heading, value in (self.extra or {}).items():
            if text := as_text(value):
                values[OWN + heading] = text
        return values | {"reach": values["reach"].name} if "reach" in values else values


class FieldRecord(Record):
    """Something seen on one day in one reach.

    A record names its sheet (date, reach, crew) and its set instead of pointing at them. So records from
    an offline device can arrive in any order, and one that is refused holds up no other.
    """

    ability = Ability.ENTER

    date = models.DateField()
    reach = models.ForeignKey(SeasonReach, models.RESTRICT, related_name="+")

    class Meta:
        abstract = True


Model = TypeVar("Model", bound=type[Record])
MODEL_OF_FILE: dict[str, type[Record]] = {}


def stores(file: RecordFile) -> Callable[[Model], Model]:
    """Return a class decorator that gives a model a field and a constraint for each of the file's columns.

    A field that the model declares itself, such as the reach, is left as it is. mypy checks lookups against
    the added fields, but knows one as an attribute only if the model annotates it (`tag: str`).
    """

    def add_columns(model: Model) -> Model:
        options = model._meta
        declared = {field.name for field in options.local_fields}
        for column in file.columns:
            if column.name not in declared:
                field_for(column).contribute_to_class(model, column.name)
        options.constraints = [*constraints_of(file), *options.constraints]
        options.original_attrs["constraints"] = options.constraints  # makemigrations looks here
        model.file = file
        MODEL_OF_FILE[file.name] = model
        return model

    return add_columns
