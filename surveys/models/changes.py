"""Who changed what, and when."""

from django.conf import settings
from django.core.serializers.json import DjangoJSONEncoder
from django.db import models
from django.utils import timezone

from surveys.models.season import Season


class ImportBatch(models.Model):
    """The records that came in together from one file or folder."""

    season = models.ForeignKey(Season, models.CASCADE, related_name="batches")
    name = models.CharField(max_length=255)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.name


class Change(models.Model):
    """One line of a season's history. An import is one line for each file, with its count of rows."""

    class Action(models.TextChoices):
        ADDED = "added"
        CHANGED = "changed"
        DELETED = "deleted"
        RESTORED = "restored"
        IMPORTED = "imported"
        UNDONE = "undone"

    season = models.ForeignKey(Season, models.CASCADE, related_name="changes")
    season_revision = models.PositiveBigIntegerField()
    subject = models.CharField(max_length=20)  # a record file's name, or "reaches", "plan" or "season"
    record = models.UUIDField(null=True, db_index=True)
    batch = models.ForeignKey(ImportBatch, models.CASCADE, null=True, related_name="changes")
    action = models.CharField(max_length=20, choices=Action)
    before = models.JSONField(null=True, encoder=DjangoJSONEncoder)
    after = models.JSONField(null=True, encoder=DjangoJSONEncoder)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["pk"]
        indexes = [models.Index(fields=["season", "season_revision"], name="change_by_revision")]

    def __str__(self) -> str:
        return f"{self.subject} {self.action}"

    @property
    def differences(self) -> list[tuple[str, object, object]]:
        """Each key that differs, with its value before and after; a blank is None."""
        before, after = self.before or {}, self.after or {}
        pairs = ((key, _or_none(before.get(key)), _or_none(after.get(key))) for key in before | after)
        return [(key, old, new) for key, old, new in pairs if old != new]


def _or_none(value: object) -> object:
    return None if value == "" else value
