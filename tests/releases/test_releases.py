"""What each release stored opens, whole, in this one."""

import gzip
import json
import re
import sqlite3
import zipfile
from contextlib import closing
from pathlib import Path

import pytest
from django.db import connection

from testbed.commands import Installation
from testbed.processes import free_port, is_listening, wait_for
from testbed.region import PASSWORD
from testbed.visitor import Visitor

HERE = Path(__file__).parent
RELEASES = [path.name.removesuffix(".sqlite3.gz") for path in HERE.glob("*.sqlite3.gz")]


def schema(database):
    """Each column, constraint and index, in any order."""
    statements = database.execute("SELECT name, sql FROM sqlite_master WHERE sql IS NOT NULL").fetchall()
    return {
        (name, part)
        for name, sql in statements
        for part in re.split(r', (?="\w+" \w|CONSTRAINT)|^CREATE TABLE "\w+" \(', sql.removesuffix(")"))
    }


def test_there_is_a_release_to_open():
    assert RELEASES


def unpack(release, laptop):
    laptop.data.mkdir()
    stored = gzip.decompress((HERE / f"{release}.sqlite3.gz").read_bytes())
    (laptop.data / "escapement.sqlite3").write_bytes(stored)


@pytest.mark.sqlite_only
def test_the_first_release_upgrades_to_the_tables_of_a_new_installation(db, tmp_path):
    laptop = Installation(tmp_path)
    unpack("0.1.0", laptop)
    assert re.search(r"Total +48 +158 +14 +498", laptop.run("estimate", "--season", "Approved"))
    with closing(sqlite3.connect(laptop.data / "escapement.sqlite3")) as database:
        assert schema(database) == schema(connection.cursor())


@pytest.mark.slow
@pytest.mark.parametrize("stored_as", ["database", "backup"])
@pytest.mark.parametrize("release", RELEASES)
def test_a_release_opens_with_its_accounts_records_history_and_approvals(tmp_path, release, stored_as):
    backup = HERE / f"{release}-backup.zip"
    with closing(Installation(tmp_path)) as laptop:
        if stored_as == "backup":
            laptop.run("restore", backup)
        else:
            unpack(release, laptop)
        port = free_port()
        laptop.start("serve", "--port", port).wait_until(lambda: is_listening(port))
        manager = Visitor(port).sign_in("manager", PASSWORD)

        assert "Version 1: 498" in manager.get("/seasons/2/sign-off/").text
        assert "(19+1)(59+1)/(5+1) − 1" in manager.get("/seasons/2/report/escapement/").text
        assert "To go on" in manager.get("/seasons/1/sign-off/").text
        wait_for(lambda: "Up to date" in manager.get("/seasons/1/").text, "current results")
        assert "(20+1)(60+1)/(6+1)" in manager.get("/seasons/1/report/escapement/").text

        tables = json.loads(zipfile.ZipFile(backup).read("manifest.json"))["tables"]
        with closing(sqlite3.connect(laptop.data / "escapement.sqlite3")) as database:
            for table in (table for table in tables if table["model"].startswith(("surveys.", "entry."))):
                (rows,) = database.execute(
                    f"SELECT count(*) FROM {table['model'].replace('.', '_')}"
                ).fetchone()
                assert rows == table["rows"], table["model"]
            typed = database.execute("SELECT year, total, population_id FROM surveys_earlieryear").fetchall()
            supplied = database.execute(
                "SELECT season_id, population_id FROM surveys_approvedyear"
            ).fetchall()
        assert (typed, supplied) == ([(2020, 400, 1)], [(1, 1), (2, 1)])
