"""Run inside an installation: an administrator, and copies of the small season with ids from 1."""

from escapement_site.accounts.models import Program, User
from surveys.importing import import_season
from testbed.region import PASSWORD
from tests.seasons import small_season


def stock(seasons):
    User.objects.create_superuser("owner", password=PASSWORD)
    program = Program.objects.create(name="Region")
    for number in range(seasons):
        import_season(small_season(name=f"Season {number + 1}"), program)
