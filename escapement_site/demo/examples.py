"""Fill the demo's database."""

from collections.abc import Callable

from django.db import transaction
from django.db.models import Q
from django.utils import timezone

from escapement_site.accounts.models import Membership, Program, Role, User
from escapement_site.demo.counted_streams import counted_season
from escapement_site.demo.fence import STILL_PASSING, fence_season
from escapement_site.demo.redating import bring_up_to
from escapement_site.demo.simulated import IN_MID_RUN, simulated_seasons
from estimates.models import computation_of
from estimates.recompute import recompute
from estimates.signoff import Step, take_step
from estimates.warning_reviews import mark_reviewed, result_warnings
from surveys.examples import example_folders
from surveys.format.data import SeasonData
from surveys.format.read import read_season
from surveys.importing import import_season
from surveys.models import Season, Status

PROGRAM, SIMULATED = "Published seasons", "Simulated seasons"
# So that a manager finds one season to approve, and one to download.
_PUBLISHED_STATES = {"chilko-1994": Status.IN_REVIEW, "harrison-1997": Status.APPROVED}
_REVIEW = "An example of a review: the estimate is kept as it stands for the demo."

Progress = Callable[[str], None]


def load_examples(progress: Progress) -> None:
    """Add whatever is missing; what a visitor changed stays."""
    published, simulated = _program(PROGRAM), _program(SIMULATED)
    for folder in example_folders():
        data = read_season(folder)
        if not published.seasons.filter(source=data.info.source, year=data.info.year).exists():
            _load(data, published, _PUBLISHED_STATES.get(folder.name, Status.IN_SEASON), progress)
    with transaction.atomic():
        if not simulated.seasons.exists():
            *earlier, in_mid_run = simulated_seasons(timezone.localdate())
            for data in earlier:
                _load(data, simulated, Status.APPROVED, progress)
            for data in (in_mid_run, counted_season(), fence_season(timezone.localdate())):
                _load(data, simulated, Status.IN_SEASON, progress)
    in_mid_run_notes = Q(notes__contains=IN_MID_RUN) | Q(notes__contains=STILL_PASSING)
    for season in simulated.seasons.filter(in_mid_run_notes, status=Status.IN_SEASON):
        bring_up_to(timezone.localdate(), season)
        recompute(season.pk)


def _program(name: str) -> Program:
    program, _ = Program.objects.get_or_create(name=name)
    for role in Role:
        Membership.objects.get_or_create(user=_person(role), program=program, defaults={"role": role})
    return program


def _person(role: Role) -> User:
    details = {"name": f"Demo {role.value}", "password": "!", "is_superuser": role == Role.ADMINISTRATOR}
    return User.objects.get_or_create(username=role.value, defaults=details)[0]


def _load(data: SeasonData, program: Program, status: Status, progress: Progress) -> None:
    progress(f"Loading {data.info.name}")
    season = import_season(data, program)
    recompute(season.pk)
    if status != Status.IN_SEASON:
        take_step(season, _person(Role.ANALYST), Step.SUBMIT)
    if status == Status.APPROVED:
        _approve(season)


def _approve(season: Season) -> None:
    result = computation_of(season).result
    for warning in result_warnings(season, result):
        if warning.can_be_reviewed:
            mark_reviewed(season, _person(Role.ANALYST), warning.key, _REVIEW)
    take_step(season, _person(Role.MANAGER), Step.APPROVE, seen_result=result.pk if result else None)
