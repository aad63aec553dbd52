"""The tables as they stand at some set of migrations.

Backups work on these historical models, never on today's classes. So a database can be backed up before
it is upgraded, and an old backup is restored as it was and then migrated.
"""

from collections.abc import Collection, Iterable
from typing import Any

from django.apps import apps
from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder

Migration = tuple[str, str]

_OUR_PACKAGES = ("escapement_site", "surveys", "estimates")


def applied_migrations() -> list[Migration]:
    return sorted(MigrationRecorder(connection).applied_migrations())


def known_migrations() -> set[Migration]:
    return set(MigrationLoader(None).disk_migrations or ())


def data_models(migrations: Iterable[Migration]) -> list[Any]:
    """Our own tables. Sessions and sign-in attempts are not worth keeping."""
    ours = {app.label for app in apps.get_app_configs() if app.name.split(".")[0] in _OUR_PACKAGES}
    return [model for model in all_models(migrations, with_links=False) if model._meta.app_label in ours]


def all_models(migrations: Iterable[Migration], with_links: bool = True) -> list[Any]:
    # An earlier release has only part of a squashed migration, so go by the ones that it replaces.
    loader = MigrationLoader(None, replace_migrations=False)
    for key, squashed in loader.replacements.items():
        loader.graph.remove_replacement_node(key, squashed.replaces)
    state = loader.graph.make_state([key for key in migrations if key not in loader.replacements])
    return list(state.apps.get_models(include_auto_created=with_links))


def create_tables(migrations: Collection[Migration]) -> None:
    """Create the tables that those migrations leave, for a restore.

    The migrations are not run, because the backup already holds any rows that they would add.
    """
    recorder = MigrationRecorder(connection)
    recorder.ensure_schema()
    with connection.schema_editor() as editor:
        for model in all_models(migrations, with_links=False):
            editor.create_model(model)
        for app, name in sorted(migrations):
            recorder.record_applied(app, name)
