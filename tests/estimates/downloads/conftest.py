import pytest
from django.utils import timezone

from estimates.models import Approval, computation_of
from estimates.recompute import recompute
from surveys.models import Season, Status


@pytest.fixture
def computed(season):
    recompute(season.pk)
    return season


@pytest.fixture
def approve(cast):
    """Leaves the rows that signing off leaves, and returns a function that reopens the season."""

    def approve(season):
        row = Season.objects.filter(pk=season.pk)
        result, version = computation_of(season).result, season.approvals.count() + 1
        Approval.objects.create(season=season, version=version, result=result, approved_by=cast.manager)
        row.update(status=Status.APPROVED)

        def reopen():
            season.approvals.filter(version=version).update(reopened_at=timezone.now())
            row.update(status=Status.IN_SEASON)

        return reopen

    return approve
