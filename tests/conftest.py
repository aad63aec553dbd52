import gc
import hashlib
import inspect
import os
import shutil
from pathlib import Path
from types import SimpleNamespace

import django
import pytest
from django.db import connection
from django.db.migrations.loader import MigrationLoader
from hypothesis import HealthCheck, settings

from escapement_site.accounts.models import Membership, Program, Role, User
from escapement_site.database import prepare_database
from surveys.importing import import_season
from tests.browsing import PASSWORD, browser, new_page, page, site  # noqa: F401
from tests.seasons import small_season

settings.register_profile(
    "quick",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("quick")

OPTIONAL = {
    "browser": "needs Chromium",
    "services": "needs PostgreSQL and Redis",
    "install": "builds and installs the package",
    "slow": "starts a server, visits every route, or takes many files through the Import page",
}


def pytest_addoption(parser):
    parser.addoption("--with", dest="extras", default="", help=f"also run these, of {','.join(OPTIONAL)}")


def _bears_on_postgresql(item):
    """The rest would only repeat the run on SQLite."""
    markers = {marker.name for marker in item.iter_markers()}
    uses_database = {"db", "transactional_db", "browser"} & set(item.fixturenames) or "django_db" in markers
    return "sqlite_only" not in markers and bool(uses_database or markers & OPTIONAL.keys())


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(config, items):
    """An optional test runs when --with or -m names its marker. It then fails if what it needs is absent."""
    if connection.vendor != "sqlite":
        items[:] = filter(_bears_on_postgresql, items)
    asked = config.getoption("extras").split(",") + config.getoption("markexpr").split()
    for item in items:
        if "browser" in item.fixturenames:
            item.add_marker("browser")
        for name, reason in OPTIONAL.items():
            if item.get_closest_marker(name) and name not in asked:
                item.add_marker(pytest.mark.skip(reason=f"{reason}; run it with --with {name}"))


def _migrate_or_copy(cache):
    """Migrating takes seconds, so a copy of the new database is kept until a migration changes."""
    digest = hashlib.sha256(django.__version__.encode())
    for key, migration in sorted(MigrationLoader(None).disk_migrations.items()):
        digest.update(repr(key).encode() + Path(inspect.getfile(type(migration))).read_bytes())
    kept = cache.mkdir("databases") / f"{digest.hexdigest()[:16]}.sqlite3"
    if kept.exists():
        shutil.copy(kept, connection.settings_dict["NAME"])
        return
    prepare_database()
    own_copy = kept.with_suffix(f".{os.getpid()}")  # other workers may be making theirs
    connection.cursor().execute("VACUUM INTO %s", [str(own_copy)])
    own_copy.replace(kept)


@pytest.fixture(scope="session")
def django_db_setup(request, django_db_blocker):
    if connection.vendor == "sqlite":
        with django_db_blocker.unblock():
            if hasattr(request.config, "cache"):
                _migrate_or_copy(request.config.cache)
            else:
                prepare_database()
    else:
        request.getfixturevalue("django_db_setup")
    gc.freeze()  # as the server does


@pytest.fixture
def program(db):
    return Program.objects.create(name="Test program")


@pytest.fixture
def cast(program):
    """Someone in each role, and an outsider who administers another program."""
    places = {role.value: (program, role) for role in Role}
    places["outsider"] = (Program.objects.create(name="Another program"), Role.ADMINISTRATOR)
    people = {}
    for username, (where, role) in places.items():
        people[username] = User.objects.create_user(username, password=PASSWORD)
        Membership.objects.create(user=people[username], program=where, role=role)
    return SimpleNamespace(**people)


@pytest.fixture
def season(program):
    """`small_season`, stored."""
    return import_season(small_season(), program)


@pytest.fixture
def signed_in(client):
    """signed_in(cast.crew).get(...)"""

    def sign_in(user):
        client.force_login(user, "django.contrib.auth.backends.ModelBackend")
        return client

    return sign_in
