import msgspec
from django.conf import settings
from django.db import models
from django.utils import timezone

from escapement_site.accounts.models import Program
from surveys.format.reading.choices import Choices
from surveys.models import ImportBatch, Season


class Decisions(msgspec.Struct, frozen=True, omit_defaults=True):
    """What the analyst has settled about an upload; a blank leaves it to the reader."""

    sheet: str = ""
    kind: str = ""  # a record file's name
    parts: tuple[str, ...] | None = None  # of a lab file that gives several kinds of record
    add_repeats: bool = False
    choices: Choices = msgspec.field(default_factory=Choices)


class Upload(models.Model):
    """A file that is being looked over. It goes once it is imported."""

    season = models.ForeignKey(Season, models.CASCADE, related_name="+")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    name = models.CharField(max_length=200)
    content = models.BinaryField()
    decided = models.JSONField(default=dict)
    at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.name

    @property
    def decisions(self) -> Decisions:
        return msgspec.convert(self.decided, Decisions)


class ImportedFile(models.Model):
    """An import that can be undone. Its digest stops the same file from coming in twice."""

    batch = models.OneToOneField(ImportBatch, models.CASCADE, primary_key=True, related_name="+")
    digest = models.CharField(max_length=64)
    records = models.PositiveIntegerField()
    undone = models.BooleanField(default=False)

    def __str__(self) -> str:
        return str(self.batch)


class RememberedMapping(models.Model):
    """How a program last read a sheet with these headings."""

    program = models.ForeignKey(Program, models.CASCADE, related_name="+")
    headings_digest = models.CharField(max_length=64)
    decided = models.JSONField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["program", "headings_digest"], name="one_mapping_per_layout")
        ]

    def __str__(self) -> str:
        return f"Mapping {self.headings_digest[:8]} of {self.program}"
