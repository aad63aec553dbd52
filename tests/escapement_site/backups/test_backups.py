import os
import time
import zipfile
from io import StringIO

import msgspec
import pytest
from django.core.management import CommandError, call_command
from django.db import connection
from django.db.migrations.recorder import MigrationRecorder
from django.db.models.signals import post_migrate

from escapement_site import disk
from escapement_site.accounts.models import Program, User
from escapement_site.backups import automatic
from escapement_site.backups.schema import applied_migrations, data_models
from escapement_site.backups.write import write_backup
from escapement_site.database import prepare_database
from estimates.models import Approval, computation_of
from estimates.recompute import recompute
from estimates.signoff import take_step
from surveys.ledger import editing
from surveys.models import CarcassRecovery, Season
from tests.browsing import PASSWORD
from tests.seasons import day

pytestmark = pytest.mark.django_db(transaction=True)


def run(*arguments):
    call_command(*arguments, stdout=StringIO(), stderr=StringIO())


def everything():
    models = data_models(applied_migrations())
    return {model._meta.label: list(model._base_manager.order_by("pk").values_list()) for model in models}


def rewritten(path, change):
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, change(name, content))


@pytest.fixture(autouse=True)
def own_data_folder(settings, tmp_path):
    settings.DATA_DIR = tmp_path / "data"


@pytest.fixture
def backup(season, cast, tmp_path):
    with editing(season, cast.crew) as edit:
        edit.add(CarcassRecovery, {"date": day(9), "reach": "1", "sex": "unknown", "notes": 'é\n"x"\u2028'})
    recompute(season.pk)
    take_step(season, cast.analyst, "submit")
    take_step(season, cast.manager, "approve", seen_result=computation_of(season).result_id)
    run("backup", "--output", tmp_path / "backup.zip")
    return tmp_path / "backup.zip"


def test_a_restore_brings_back_every_row_and_saves_what_it_replaces(backup):
    before = everything()
    Program.objects.create(name="Added since")
    run("restore", backup, "--replace")

    assert everything() == before
    assert User.objects.get(username="crew").check_password(PASSWORD)
    assert Approval.objects.get().result.report.title == "Test River sockeye 2026"
    assert Program.objects.create(name="Ids go on").pk > max(row[0] for row in before["accounts.Program"])
    (saved,) = automatic.backup_folder().glob("before-restore-*.zip")
    assert b"Added since" in zipfile.ZipFile(saved).read("accounts.program.jsonl")


def test_nothing_is_overwritten_unasked(backup):
    with pytest.raises(CommandError, match="already holds data"):
        run("restore", backup)
    with pytest.raises(CommandError, match="already exists"):
        run("backup", "--output", backup)


def test_a_damaged_backup_is_refused_before_anything_changes(backup):
    Program.objects.create(name="Added since")
    before, whole = everything(), backup.read_bytes()
    with zipfile.ZipFile(backup) as archive:
        inside = archive.getinfo("surveys.taggedfish.jsonl").header_offset + 200
    flipped = whole[:inside] + bytes([whole[inside] ^ 1]) + whole[inside + 1 :]
    for damaged in (b"", b"date,reach\n", whole[: len(whole) // 2], whole[:-30], flipped):
        backup.write_bytes(damaged)
        with pytest.raises(CommandError, match="damaged, or is not a backup"):
            run("restore", backup, "--replace")
    assert everything() == before
    assert not automatic.backup_folder().exists()


def test_a_restore_that_fails_half_way_leaves_the_database_as_it_was(backup):
    before = everything()
    rewritten(
        backup,
        lambda name, rows: b"[99999," + rows.partition(b",")[2] if name == "surveys.season.jsonl" else rows,
    )
    with pytest.raises(CommandError, match="does not hold together"):
        run("restore", backup, "--replace")
    assert everything() == before


def test_a_backup_from_a_later_release_asks_for_an_upgrade(backup):
    def later(name, content):
        if name != "manifest.json":
            return content
        manifest = msgspec.json.decode(content)
        return msgspec.json.encode(
            manifest | {"migrations": [*manifest["migrations"], ["surveys", "9999_later"]]}
        )

    rewritten(backup, later)
    with pytest.raises(CommandError, match="Upgrade before restoring"):
        run("restore", backup, "--replace")


def test_a_database_from_a_later_release_is_left_alone():
    recorder = MigrationRecorder(connection)
    recorder.record_applied("surveys", "9999_later")
    try:
        with pytest.raises(CommandError, match="newer Escapement"):
            prepare_database()
    finally:
        recorder.record_unapplied("surveys", "9999_later")


@pytest.mark.sqlite_only
def test_a_backup_is_taken_before_migrating(season):
    run("migrate", "estimates", "zero")
    prepare_database()
    (saved,) = automatic.backup_folder().glob("before-upgrade-*.zip")
    assert "estimates.result.jsonl" not in zipfile.ZipFile(saved).namelist()

    run("restore", saved, "--replace")
    recompute(Season.objects.get().pk)
    assert computation_of(season).result.headline.total.estimate == 500


def test_routine_backups_are_hourly_and_thin_out_to_one_a_day(season, settings):
    settings.AUTOMATIC_BACKUPS = True
    automatic.backup_folder().mkdir(parents=True)
    for name in (f"automatic-2020-09-{date}-{hour}0000.zip" for date in (10, 11) for hour in range(10, 22)):
        (automatic.backup_folder() / name).touch()
        os.utime(automatic.backup_folder() / name, (0, 0))

    automatic.take_routine_backup()
    automatic.take_routine_backup()

    names = [path.name for path in automatic.routine_backups()]
    assert names[:2] == ["automatic-2020-09-10-210000.zip", "automatic-2020-09-11-110000.zip"]
    assert len(names) == 13


def test_backups_dated_by_a_fast_clock_neither_delay_nor_push_out_real_ones(season, settings):
    settings.AUTOMATIC_BACKUPS = True
    automatic.backup_folder().mkdir(parents=True)
    for name, dated in (("2020-09-10", 0), ("2099-01-01", time.time() + 8 * 3600)):
        for hour in range(10, 21):
            (path := automatic.backup_folder() / f"automatic-{name}-{hour}0000.zip").touch()
            os.utime(path, (dated, dated))
    automatic.take_routine_backup()
    assert len(automatic.routine_backups()) == 23


def test_a_routine_backup_leaves_the_last_of_the_disk_to_entries(season, settings, monkeypatch):
    settings.AUTOMATIC_BACKUPS = True
    monkeypatch.setattr(disk, "free_bytes", lambda: 2 * disk.MEGABYTE)
    automatic.take_routine_backup()
    assert automatic.routine_backups() == []


def test_an_empty_database_is_not_backed_up_and_its_backup_replaces_nothing(tmp_path):
    with pytest.raises(CommandError, match="There is no data in"):
        run("backup", "--output", tmp_path / "empty.zip")
    assert not (tmp_path / "empty.zip").exists()
    write_backup(tmp_path / "empty.zip")
    Program.objects.create(name="Kept")
    with pytest.raises(CommandError, match="backup of an empty database"):
        run("restore", tmp_path / "empty.zip", "--replace")
    assert Program.objects.get().name == "Kept"


def test_an_upgrade_that_stops_after_its_last_migration_is_undone():
    def crash(**signal):
        raise MemoryError

    run("migrate", "estimates", "zero")
    before = applied_migrations()
    post_migrate.connect(crash)
    try:
        with pytest.raises(MemoryError):
            prepare_database()
        assert applied_migrations() == before
    finally:
        post_migrate.disconnect(crash)
        prepare_database()
