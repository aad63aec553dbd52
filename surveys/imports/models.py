import msgspec
from django.conf import settings
from django.db import models
from django.utils import timezone

from escapement_site.accounts.models import Program
from surveys.format.reading.recipe import Recipe
from surveys.models import ImportBatch, Season


class Decisions(msgspec.Struct, omit_defaults=True):
    """What the analyst has settled about an upload; a blank leaves it to the reader."""

    sheet: str = ""
    kind: str = ""  # a record file's name
    parts: tuple[str, ...] | None = None  # of a lab file that gives several kinds of record
    choices: Recipe = msgspec.field(default_factory=Recipe)
    overlap: str = ""  # whether single fish are "within" or "besides" their day's totals
    outside_season: str = ""  # "keep" or "leave-out"
    every_year: bool = False  # each year's rows go to that year's season
    season_name: str = ""  # for a whole season, in place of its own
    version: str = ""  # what it does to stored records: "replace", "replace-all" or "add"
    corrections: dict[str, str] = {}  # "keep" or "replace", for each record that was corrected here
    expected: str = ""  # the total that the analyst expects

    def updated(self, later: "Decisions") -> "Decisions":
        """Return a copy of these decisions, with whatever `later` says in place of their own."""
        said = {name: value for name, value in msgspec.structs.asdict(later).items() if value or value == ()}
        said["choices"] = self.choices.updated(later.choices)
        if later.kind:
            said["choices"].row_is = later.choices.row_is
        return msgspec.structs.replace(self, **said | {"corrections": self.corrections | later.corrections})


class Upload(models.Model):
    """A file on its way into a season, or into a program as a whole season.

    Its content goes as soon as it is imported or refused, and the rest once a page has said so.
    """

    class Task(models.TextChoices):
        PREVIEW = "preview"
        COMMIT = "commit"

    season = models.ForeignKey(Season, models.CASCADE, related_name="+", null=True)
    program = models.ForeignKey(Program, models.CASCADE, related_name="+", null=True)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    name = models.CharField(max_length=200)
    content = models.BinaryField()
    decided = models.JSONField(default=dict)
    at = models.DateTimeField(default=timezone.now)  # when a person last worked on it
    is_small = models.BooleanField(default=False)  # enough to be read while its request waits
    task = models.CharField(
        max_length=10, choices=Task, default=Task.PREVIEW, blank=True
    )  # what is to be done
    percent = models.PositiveSmallIntegerField(default=0)
    step = models.CharField(max_length=100, blank=True)
    attempts = models.PositiveIntegerField(default=0)
    retry_at = models.DateTimeField(default=timezone.now)  # when a worker's claim lapses
    seen = models.CharField(max_length=64, blank=True)  # the signature of the preview that was agreed to
    packed_page = models.BinaryField(null=True)
    packed_ending = models.BinaryField(null=True)

    def __str__(self) -> str:
        return self.name

    @property
    def decisions(self) -> Decisions:
        return msgspec.convert(self.decided, Decisions)


class ImportedFile(models.Model):
    """An import that can be undone. It keeps its recipe, for the next file with the same headings."""

    batch = models.OneToOneField(ImportBatch, models.CASCADE, primary_key=True, related_name="+")
    digest = models.CharField(max_length=64, blank=True)  # of the file; only 0.2.0 kept one
    headings = models.JSONField(default=list)
    decided = models.JSONField(default=dict)
    source = models.PositiveBigIntegerField(default=0)  # the id of the file's first version
    removed = models.JSONField(default=dict)  # the ids of the records that it replaced, by kind
    records = models.PositiveIntegerField()
    undone = models.BooleanField(default=False)
    amended = models.JSONField(default=list)  # what it changed in records that were there, to be put back

    def __str__(self) -> str:
        return str(self.batch)

    def has_later_version(self) -> bool:
        later = ImportedFile.objects.filter(source=self.source, pk__gt=self.pk, undone=False)
        return bool(self.source) and later.exists()


class RememberedMapping(models.Model):
    """How a program read a sheet with these headings under 0.2.0. It applies until the sheet has a recipe."""

    program = models.ForeignKey(Program, models.CASCADE, related_name="+")
    headings_digest = models.CharField(max_length=64)
    decided = models.JSONField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["program", "headings_digest"], name="one_mapping_per_layout")
        ]

    def __str__(self) -> str:
        return f"Mapping {self.headings_digest[:8]} of {self.program}"
