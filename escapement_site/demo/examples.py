"""Fill the demo's database."""

from collections.abc import Callable

from escapement_site.accounts.models import Membership, Program, Role, User
from estimates.recompute import recompute
from surveys.examples import example_folders
from surveys.format.read import read_season
from surveys.importing import import_season

PROGRAM = "Published seasons"


def load_examples(progress: Callable[[str], None]) -> None:
    """Add whatever is missing; what a visitor changed stays."""
    program, _ = Program.objects.get_or_create(name=PROGRAM)
    for role in Role:
        user, _ = User.objects.get_or_create(
            username=role.value,
            defaults={
                "name": f"Demo {role.value}",
                "password": "!",
                "is_superuser": role == Role.ADMINISTRATOR,
            },
        )
        Membership.objects.get_or_create(user=user, program=program, defaults={"role": role})
    for folder in example_folders():
        data = read_season(folder)
        if not program.seasons.filter(source=data.info.source).exists():
            progress(f"Loading {data.info.name}")
            recompute(import_season(data, program).pk)
