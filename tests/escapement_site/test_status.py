"""The status page and the health check tell the truth about the disk, the clock and the backups."""

import errno
import os
import time
from contextlib import closing
from datetime import timedelta
from unittest.mock import Mock

import psycopg
import pytest
import redis
from django.db import OperationalError, connection
from django.db.backends.sqlite3.base import DatabaseWrapper
from django.utils import timezone
from playwright.sync_api import expect

from escapement_site import celery, disk
from escapement_site.backups import automatic
from escapement_site.settings import sqlite_in
from estimates.models import Computation
from estimates.recompute import recompute
from surveys.models import CarcassRecovery, Change, Season
from tests.browsing import assert_accessible
from tests.deployment.outcomes import CARCASS
from tests.forms import text_of
from tests.surveys.api.calls import Caller

GIGABYTE = 2**30


@pytest.fixture(autouse=True)
def free(monkeypatch, settings, tmp_path):
    settings.DATA_DIR = tmp_path
    monkeypatch.setattr("escapement_site.status.in_process_worker_is_running", lambda: True)
    monkeypatch.setattr(disk, "_last_failure", None)
    monkeypatch.setattr(disk, "free_bytes", free_bytes := Mock(return_value=GIGABYTE))
    return free_bytes


@pytest.fixture
def health(client, db):
    """The plain status, the strict status, and the text."""

    def ask():
        strict = client.get("/health/?strict")
        return client.get("/health/").status_code, strict.status_code, strict.text

    return ask


@pytest.fixture
def shown(cast, signed_in):
    def state_of(name):
        conditions = signed_in(cast.administrator).get("/status/").context["conditions"]
        return next(condition.state.value for condition in conditions if condition.name == name)

    return state_of


def test_the_disk_is_well_then_low_then_full(health, shown, free):
    assert (health(), shown("Disk")) == ((200, 200, "ok"), "Working")
    free.return_value = 40 * disk.MEGABYTE
    assert health() == (200, 503, "Only 40.0\xa0MB is free. Free some space.")
    assert shown("Disk") == "Needs attention"
    free.return_value = 4096
    assert health() == (503, 503, "The disk is full, so nothing can be saved. Free some space.")
    assert (shown("Disk"), shown("Database")) == ("Down", "Needs attention")


@pytest.mark.sqlite_only
@pytest.mark.django_db(transaction=True)
def test_a_save_that_finds_no_room_says_so_and_works_once_there_is_some(cast, season, health, free):
    api, fish = Caller(cast.crew, season), CARCASS | {"notes": "é" * 1990}
    api.raise_request_exception = False
    before = CarcassRecovery.objects.count()
    with connection.cursor() as cursor:
        cursor.execute("VACUUM")
        cursor.execute("PRAGMA max_page_count = 1")  # as large as it is now, and no larger
        try:
            refused = api.post("records/recoveries/", fish)
        finally:
            connection.close()
    assert refused.status_code == 507
    assert "disk is full, so nothing was saved" in refused.json()["detail"]
    assert (health()[0], CarcassRecovery.objects.count()) == (503, before)

    free.return_value = 2 * GIGABYTE
    assert api.post("records/recoveries/", fish).status_code == 201
    assert health()[0] == 200


def postgresql_full():
    error = OperationalError()
    error.__cause__ = psycopg.errors.DiskFull()
    return error


@pytest.mark.parametrize(
    ("error", "status", "words"),
    [
        (OSError(errno.ENOSPC, "No space left on device"), 507, "The disk is full"),
        (postgresql_full(), 507, "The disk is full"),
        (OSError(errno.EACCES, "Permission denied"), 500, "Something went wrong"),
    ],
)
def test_a_page_names_a_full_disk_and_no_other_fault_as_one(
    cast, signed_in, monkeypatch, error, status, words
):
    monkeypatch.setattr("surveys.api.token_page.issue_token", Mock(side_effect=error))
    client = signed_in(cast.crew)
    client.raise_request_exception = False
    reply = client.post("/api/tokens/", {"name": "script"})
    assert reply.status_code == status
    assert words in text_of(reply)


def test_a_clock_that_was_set_back_is_named(season, health, shown):
    assert shown("Clock") == "Working"
    Change.objects.update(at=timezone.now() + timedelta(hours=8))
    assert health()[:2] == (200, 503)
    assert "8\xa0hours earlier than the last change" in health()[2]
    assert shown("Clock") == "Needs attention"


def test_a_clock_that_was_reset_to_long_ago_is_named_with_no_data_to_go_by(health, monkeypatch):
    monkeypatch.setattr(timezone, "now", Mock(return_value=timezone.now() - timedelta(days=9000)))
    assert "earlier than this software's installation" in health()[2]


def test_the_page_finds_a_fast_clock_by_the_browsers(new_page, cast):
    page = new_page(cast.administrator)
    page.clock.set_fixed_time(timezone.now() - timedelta(hours=8))
    page.goto("/status/")
    expect(page.locator("#clock")).to_contain_text("8 hours ahead of this device")
    expect(page.locator("#clock")).to_contain_text("Needs attention")
    assert_accessible(page)


def test_the_sweep_is_sent_whatever_the_clock_says(settings):
    scheduler = celery.SteadyScheduler(celery.app)
    scheduler.producer, scheduler.apply_entry = None, Mock()
    scheduler.schedule["sweep"].last_run_at = timezone.now() + timedelta(hours=8)
    assert scheduler.tick() == settings.SWEEP_SECONDS
    assert scheduler.apply_entry.call_args.args[0].task == "escapement.sweep"


def test_backups_are_off_then_missing_then_fresh_then_overdue(season, settings, health, shown):
    assert shown("Backups") == "Off"
    settings.AUTOMATIC_BACKUPS = True
    assert health() == (200, 503, "There is no automatic backup yet.")
    automatic.backup_folder().mkdir()
    (backup := automatic.backup_folder() / "automatic-2026-10-01-120000.zip").touch()
    assert (health()[2], shown("Backups")) == ("ok", "Working")
    os.utime(backup, (0, time.time() - 3 * 3600 - 10))
    assert health() == (200, 503, "The latest backup is 3\xa0hours old, and the next is overdue.")
    os.utime(backup, (0, time.time() + 8 * 3600))
    assert shown("Backups") == "Needs attention"


@pytest.mark.parametrize(
    ("sweep", "workers", "words"),
    [
        (Mock(side_effect=redis.ConnectionError), ["one"], "Redis does not answer."),
        (Mock(return_value=None), ["one"], "No recent sweep."),
        (Mock(return_value=2), [], "No worker answers."),
    ],
)
def test_the_monitor_fails_when_nothing_computes_results(
    health, settings, monkeypatch, sweep, workers, words
):
    settings.REDIS_URL = "redis://127.0.0.1:1/0"
    monkeypatch.setattr(celery, "seconds_since_sweep", sweep)
    monkeypatch.setattr(celery, "answering_workers", lambda: workers)
    plain, strict, text = health()
    assert (plain, strict) == (200, 503)
    assert text.startswith(words)


def test_the_monitor_fails_on_a_season_that_stays_stale_or_has_failed(season, health):
    assert health() == (200, 200, "ok")
    Change.objects.update(at=timezone.now() - timedelta(minutes=6))
    assert health() == (200, 503, "Seasons whose analysis failed: 0. Seasons over 5 minutes behind: 1.")
    recompute(season.pk)
    assert health() == (200, 200, "ok")
    Season.objects.update(revision=99)
    Computation.objects.update(failure="KeyError", attempted_revision=99)
    assert health() == (200, 503, "Seasons whose analysis failed: 1. Seasons over 5 minutes behind: 0.")


def test_sqlite_flushes_each_commit_through_the_drives_cache(db, tmp_path):
    with closing(DatabaseWrapper(connection.settings_dict | sqlite_in(tmp_path), "probe")) as database:
        ask = database.cursor().execute
        assert [ask(f"PRAGMA {name}").fetchone()[0] for name in ("synchronous", "fullfsync")] == [2, 1]
