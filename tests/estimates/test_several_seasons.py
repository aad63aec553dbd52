import csv
from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from surveys.format.write import write_season
from tests.seasons import small_season


@pytest.fixture
def folders(tmp_path):
    for name, plan in (("a", {}), ("b", {"formula": "seber"})):
        write_season(small_season(plan), tmp_path / name)
    return f"{tmp_path}/a/", f"{tmp_path}/./b"


def totals(output):
    rows = csv.DictReader(StringIO(output.getvalue()))
    return [
        (r.get("season"), r["value"])
        for r in rows
        if (r["quantity"], r["area"], r["sex"]) == ("escapement", "", "")
    ]


def test_several_seasons_gain_a_column_that_holds_each_argument_as_given(folders):
    output = StringIO()
    call_command("estimate", *folders, "--format", "csv", stdout=output)
    assert output.getvalue().startswith("season,quantity,")
    assert [(name, float(total)) for name, total in totals(output)] == [(folders[0], 500), (folders[1], 498)]


def test_one_season_has_no_such_column(folders):
    output = StringIO()
    call_command("estimate", folders[0], "--format", "csv", stdout=output)
    assert output.getvalue().startswith("quantity,")


def test_a_bad_season_is_named_and_stops_no_other(folders):
    output, errors = StringIO(), StringIO()
    with pytest.raises(CommandError, match="1 of 3 seasons failed: nowhere"):
        call_command(
            "estimate", folders[0], "nowhere", folders[1], "--format=csv", stdout=output, stderr=errors
        )
    assert [name for name, _ in totals(output)] == list(folders)
    assert "nowhere: Error:" in errors.getvalue()


def test_a_warning_about_phos_is_told_beside_its_figure(tmp_path):
    otolith = {"sample": "S1", "method": "otolith", "result": "hatchery", "group": "H3"}
    write_season(small_season(sampled=[{"sex": "male", "sample": "S1"}], origins=[otolith]), tmp_path / "a")
    output, told = StringIO(), StringIO()
    call_command("estimate", tmp_path / "a", "--format", "csv", stdout=output, stderr=told)
    assert "\nphos," in output.getvalue() and "(pHOS) is too low" in told.getvalue()
