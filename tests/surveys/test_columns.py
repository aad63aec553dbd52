"""A column is defined once, and everything else follows its definition."""

import csv
import gzip
import io
import json
import shutil
import sqlite3
from contextlib import closing

import pytest

from testbed.commands import ROOT, Installation
from tests.column_table import PAGE, page_with_current_table

FUNGUS = 'Column("fungus", "yes_no", label="gill fungus", spellings="saprolegnia", sheet_place=15),'


def test_the_docs_list_the_columns_as_they_are_defined():
    assert PAGE.read_text("utf-8") == page_with_current_table(), "Run python -m tests.column_table"


def use_the_new_column():
    """Runs in the changed copy of the code, and prints what a user would find."""
    from pathlib import Path

    from django.conf import settings
    from django.test import Client

    from escapement_site.accounts.models import User
    from escapement_site.database import prepare_database
    from surveys.format.read import read_season
    from surveys.format.write import season_files, write_season
    from surveys.importing import import_season
    from surveys.loading import load_season
    from surveys.models import Season
    from tests.seasons import make_season

    prepare_database()

    folder = Path("season")
    write_season(make_season(name="With fungus"), folder)
    (folder / "recoveries.csv").write_text("date,reach,sex,Saprolegnia\n2026-09-15,1,male,Y\n")
    older = Season.objects.get(name="Approved")
    season = import_season(read_season(folder), older.program)

    settings.ALLOWED_HOSTS = ["testserver"]
    client = Client()
    client.force_login(User.objects.get(username="analyst"), "django.contrib.auth.backends.ModelBackend")
    address = f"/api/v1/seasons/{season.pk}/records/recoveries/"
    carcass = {"date": "2026-09-16", "reach": "1", "sex": "female", "fungus": "no"}
    client.post(address, carcass, "application/json")
    found = {
        "sheet": client.get(f"/seasons/{season.pk}/sync/").json()["setup"]["columns"]["recoveries"]["fungus"],
        "form": client.get(f"/seasons/{season.pk}/records/recoveries/add/").text,
        "api": client.get(address).json()["results"],
        "export": season_files(load_season(season))["recoveries.csv"],
        "older_export": season_files(load_season(older))["recoveries.csv"],
        "older_results": older.computation.state,
        "docs": page_with_current_table(),
    }
    print(json.dumps(found))


def cells(text, heading):
    return [row[heading] for row in csv.DictReader(io.StringIO(text))]


@pytest.mark.sqlite_only
def test_one_definition_and_a_migration_add_a_column_everywhere(tmp_path):
    shutil.copytree(ROOT / "surveys", tmp_path / "surveys")  # the command finds its own folder's copy first
    definitions = tmp_path / "surveys/format/columns/fish.py"
    beside = 'Column("eyes",'
    definitions.write_text(definitions.read_text("utf-8").replace(beside, f"{FUNGUS} {beside}"), "utf-8")
    laptop = Installation(tmp_path)
    laptop.data.mkdir()
    laptop.run("makemigrations", "surveys")

    # A program already has a column of that name, in a season that an earlier release approved.
    stored = laptop.data / "escapement.sqlite3"
    stored.write_bytes(gzip.decompress((ROOT / "tests/releases/0.2.0.sqlite3.gz").read_bytes()))
    with closing(sqlite3.connect(stored)) as database, database:
        for tag, fungus in (("101", "N"), ("102", "a little")):
            extra = json.dumps({"Fungus": fungus})
            database.execute("UPDATE surveys_carcassrecovery SET extra = ? WHERE tag = ?", [extra, tag])

    script = f"from {__name__} import use_the_new_column; use_the_new_column()"
    found = json.loads(laptop.run("shell", "--no-imports", "-c", script))

    on_sheet = {"label": "Gill fungus", "choices": ["yes", "no"], "sheet_place": 15, "shown": True}
    assert on_sheet.items() <= found["sheet"].items()
    assert "Gill fungus" in found["form"]
    assert sorted(record["fungus"] for record in found["api"]) == ["no", "yes"]
    assert cells(found["export"], "fungus") == ["yes", "no"]
    assert "fungus (yes, no)" in found["docs"]
    assert cells(found["older_export"], "fungus")[:3] == ["no", "", ""]
    assert cells(found["older_export"], "own Fungus")[:3] == ["", "a little", ""]
    assert found["older_results"] == "current"
