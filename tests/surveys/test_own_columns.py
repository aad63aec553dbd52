"""A column that a release adds takes over a program's own column of the same name, and nothing is lost."""

from datetime import time
from io import StringIO

import pytest
from django.core.management import call_command

from surveys.added_columns import take_over_own_columns
from surveys.entry.entries import Version
from surveys.entry.held import accept, waiting
from surveys.format.columns import PASSAGE, RECOVERIES, WALKS
from surveys.format.own_columns import value_that_fits
from surveys.format.read import read_season
from surveys.format.write import write_season
from surveys.ledger import complete_values, editing
from surveys.loading import load_season
from surveys.models import CarcassRecovery, Season
from testbed.commands import ROOT
from tests.seasons import day, figures_of, small_season
from tests.surveys.entry.entries import changed, new, send

ROW = {"date": day(1), "reach": "1", "sex": "male", "mark": "tag", "upstream": 1}


@pytest.mark.parametrize(
    ("file", "name", "own_value", "others", "expected"),
    [
        (RECOVERIES, "weight_g", " 2510.5 ", {}, 2510.5),
        (RECOVERIES, "weight_g", "0", {}, 0),
        (RECOVERIES, "weight_g", "2,510", {}, None),
        (RECOVERIES, "weight_g", "2.5 kg", {}, None),
        (RECOVERIES, "weight_g", "-1", {}, None),
        (RECOVERIES, "weight_g", "2510", {"weight_g": 2510}, 2510),
        (RECOVERIES, "weight_g", "2510", {"weight_g": 2600}, None),
        (RECOVERIES, "otolith_taken", "Y", {}, "yes"),
        (RECOVERIES, "otolith_taken", "yes?", {}, None),
        (RECOVERIES, "eyes", "2", {}, 2),
        (RECOVERIES, "second_tag", "B17", {}, "B17"),
        (RECOVERIES, "second_tag", "left punch", {}, None),
        (RECOVERIES, "second_tag", "1", {}, None),
        (RECOVERIES, "second_tag", "B17", {"count": 4}, None),
        (RECOVERIES, "second_tag", "B17", {"mark": "none"}, None),
        (WALKS, "live", "12.0", {}, 12),
        (WALKS, "live", "12.5", {}, None),
        (WALKS, "visibility", "NA", {}, None),
        (PASSAGE, "start", "8:30", {}, time(8, 30)),
        (PASSAGE, "start", "25:00", {}, None),
        (PASSAGE, "usable", "n", {}, "no"),
    ],
)
def test_only_a_value_that_plainly_fits_its_row_moves(file, name, own_value, others, expected):
    row = complete_values(file, ROW | others)
    assert value_that_fits(file, file.by_name[name], own_value, row) == expected


def carcass_with(season, extra, **fields):
    carcasses = CarcassRecovery.objects.filter(season=season, tag="101")
    carcasses.update(extra=extra, **fields)
    take_over_own_columns()
    return carcasses.get()


def test_what_fits_moves_and_the_rest_is_kept_and_the_history_says_so(season, cast, signed_in):
    extra = {"Weight (g)": "2510", "dna_taken": "fin", "own dna_taken": "kept", "gps": "49 N", "count": "7"}
    carcass = carcass_with(season, extra, deleted=True)
    assert (carcass.weight_g, carcass.dna_taken, carcass.count) == (2510, "", 1)
    assert carcass.extra == {"own own dna_taken": "fin", "own dna_taken": "kept", "gps": "49 N", "count": "7"}
    assert Season.objects.get().revision == season.revision

    take_over_own_columns()
    history = signed_in(cast.analyst).get(f"/seasons/{season.pk}/records/changes/").text
    assert history.count("moved to weight_g by an upgrade") == 1


def from_an_older_device(carcass, **values):
    known = Version.of(carcass).values
    del known["weight_g"]
    return changed(new() | {"record": str(carcass.uuid), "values": known}, **values)


def test_a_device_that_does_not_know_the_column_corrects_a_fish_without_erasing_it(season, cast, signed_in):
    carcass = carcass_with(season, {"weight_g": "2510"})
    assert send(signed_in(cast.crew), season, from_an_older_device(carcass, sex="jack")) == ["saved"]
    carcass.refresh_from_db()
    assert (carcass.sex, carcass.weight_g) == ("jack", 2510)


def test_an_entry_held_from_before_the_upgrade_does_not_erase_it(season, cast, signed_in):
    carcass = CarcassRecovery.of(season).get(tag="101")
    entry = from_an_older_device(carcass, sex="jack")
    with editing(season, cast.analyst) as edit:
        edit.change(carcass, {"sex": "female"})
    assert send(signed_in(cast.crew), season, entry) == ["conflict"]

    carcass = carcass_with(season, {"weight_g": "2510"})
    with editing(season, cast.analyst) as edit:
        assert accept(edit, waiting(season).get(), carcass.revision)
    carcass.refresh_from_db()
    assert (carcass.sex, carcass.weight_g) == ("jack", 2510)


@pytest.mark.django_db(transaction=True)
def test_a_restored_season_of_0_1_0_exports_files_that_read_back(tmp_path):
    call_command("restore", ROOT / "tests/releases/own-columns-0.1.0.zip", stdout=StringIO())
    write_season(load_season(Season.objects.get()), tmp_path / "export")
    read_back = read_season(tmp_path / "export")
    assert read_back.tagging["weight_g"].tolist() == list(range(2510, 2710, 10))
    assert read_back.tagging["extra"].tolist() == [{"own second_tag": "left punch"}] * 20
    assert round(figures_of(read_back)["escapement", "", "", ""]) == 116


@pytest.mark.parametrize("file", ["reaches", "recoveries"])
def test_an_export_never_writes_a_heading_twice(tmp_path, file):
    data = small_season()
    frame = getattr(data, file)
    ours = frame.columns.tolist()
    frame["extra"] = [dict.fromkeys([*ours, "Reach", "own reach"], "theirs")] * len(frame)
    write_season(data, tmp_path / "export")
    read_back = getattr(read_season(tmp_path / "export"), file)
    assert read_back[ours].reset_index(drop=True).equals(frame[ours])
    assert list(read_back["extra"].iloc[0].values()) == ["theirs"] * (len(ours) + 2)
