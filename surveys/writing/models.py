from django.conf import settings
from django.db import models
from django.utils import timezone

from surveys.models import Season


class TextVersion(models.Model):
    """The whole of a season's manuscript.md as someone saved it. It never changes."""

    season = models.ForeignKey(Season, models.CASCADE, related_name="text_versions")
    number = models.PositiveIntegerField()
    season_revision = models.PositiveBigIntegerField()
    text = models.TextField(blank=True)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["season", "number"], name="text_version_unique")]

    def __str__(self) -> str:
        return f"Text of {self.season}, version {self.number}"


class Picture(models.Model):
    """A map or photograph. It never changes, so an earlier version of the text shows what it showed."""

    season = models.ForeignKey(Season, models.CASCADE, related_name="pictures")
    name = models.CharField(max_length=120)
    content = models.BinaryField()
    season_revision = models.PositiveBigIntegerField()

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["season", "name"], name="picture_name_unique")]

    def __str__(self) -> str:
        return self.name


class WorkingCopy(models.Model):
    """What one open editor holds and has not saved. Each tab has its own, so none can overwrite another's."""

    season = models.ForeignKey(Season, models.CASCADE, related_name="+")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    editor = models.UUIDField()
    based_on = models.PositiveIntegerField()  # the number of a version; 0 before the first
    text = models.TextField(blank=True)
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-at", "-pk"]
        constraints = [
            models.UniqueConstraint(fields=["season", "user", "editor"], name="working_copy_unique")
        ]

    def __str__(self) -> str:
        return f"Unsaved text of {self.season}"


class FinishedText(models.Model):
    """The sign-off of a text against approved results. It stands until the text or the season is reopened."""

    season = models.ForeignKey(Season, models.CASCADE, related_name="finished_texts")
    text_version = models.PositiveIntegerField()
    approved_version = models.PositiveIntegerField()  # of the season's results
    packed_report = models.BinaryField()  # its own copy, as it may hold other years that are reopened later
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=timezone.now)
    reopened_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"Finished text of {self.season}, version {self.text_version}"


class Comment(models.Model):
    """What a reader says of one paragraph. It is never printed."""

    season = models.ForeignKey(Season, models.CASCADE, related_name="text_comments")
    paragraph = models.TextField(blank=True)  # as it read then; the comment follows the one most like it
    text = models.TextField()
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=timezone.now)
    resolved_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"Comment by {self.user}"
