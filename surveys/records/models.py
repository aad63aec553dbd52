from django.conf import settings
from django.db import models
from django.utils import timezone

from surveys.models import Season


class Acceptance(models.Model):
    """An analyst's word that a record with a warning is right as it stands. It changes no estimate."""

    season = models.ForeignKey(Season, models.CASCADE, related_name="acceptances")
    key = models.CharField(max_length=32)  # of the warning: see `surveys.records.quality.RecordWarning`
    note = models.CharField(max_length=500, blank=True)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["season", "key"], name="one_acceptance_per_warning")]

    def __str__(self) -> str:
        return f"Accepted by {self.user}"
