import csv
from dataclasses import replace

import pytest
from django.core.management import call_command
from msgspec import structs

from estimates.analysis.figures.listing import all_figures
from estimates.analysis.season import Analysis
from estimates.exchange.nuseds import nuseds_rows
from estimates.reports.headline import build_headline
from surveys.format.populations import Identifiers, PopulationSettings
from surveys.format.write import write_season
from tests.estimates.counts.seasons import BELL, CURVE, daily, passed, reach, walked, weekly
from tests.seasons import ONE_REACH, example_analysis, make_season, small_season

RETURN = ("NATURAL_SPAWNERS_TOTAL", "TOTAL_BROODSTOCK_REMOVALS", "OTHER_REMOVALS", "TOTAL_RETURN_TO_RIVER")


def columns(season, *names):
    """The named columns of each row, for a season's data or the name of an example."""
    analysis = example_analysis(season) if isinstance(season, str) else Analysis(season)
    figures = analysis.part(all_figures)
    rows = nuseds_rows(analysis.data, figures, build_headline(analysis, figures), approved=False)
    return [[row[name] for name in names] for row in rows]


def test_campbell_and_quinsam_are_two_rows_with_the_rack_apart():
    assert columns("campbell-quinsam-1991", "WATERBODY", *RETURN) == [
        ["CAMPBELL RIVER", 1382, 0, 0, 1382],
        ["QUINSAM RIVER", 3964, 2666, 0, 6630],
    ]


def test_chilkos_channel_is_apart_and_each_rows_parts_add_up():
    parts = ("NATURAL_ADULT_MALES", "NATURAL_ADULT_FEMALES", "NATURAL_JACK_SPAWNERS")
    river, channel = columns("chilko-1994", "NATURAL_SPAWNERS_TOTAL", *parts)
    assert (river[0], channel[0]) == (450_292, 1947)
    assert (river[0], channel[0]) == (sum(river[1:]), sum(fish or 0 for fish in channel[1:]))


def test_the_command_writes_spawners_broodstock_and_other_removals_with_the_identifiers(tmp_path):
    data = make_season(
        reaches=[reach(area="San Juan River", method="census")],
        recoveries=[{"sex": "female", "count": 494}, {"sex": "jack"}],
        removals=[{"purpose": "broodstock", "count": 407}, {"purpose": "harvest", "count": 8}],
    )
    known = PopulationSettings(population=(Identifiers("San Juan River", pop_id="40253"),))
    info = structs.replace(data.info, species="Chinook salmon")
    write_season(replace(data, populations=known, info=info), tmp_path / "season")
    call_command("report", tmp_path / "season", format="nuseds", output=tmp_path / "rows.csv")
    (row,) = csv.DictReader((tmp_path / "rows.csv").read_text().splitlines())
    assert [row[name] for name in ("POP_ID", "SPECIES", *RETURN)] == [
        "40253",
        "Chinook",
        "495",
        "407",
        "8",
        "910",
    ]


def test_a_stream_with_walks_and_a_rack_is_one_row():
    data = make_season(
        {"counts": [{"area": "Creek"} | CURVE]},
        reaches=[reach(), reach("R", "Hatchery", "census") | {"stream": "Creek"}],
        walks=weekly(BELL),
        recoveries=[{"reach": "R", "sex": "male", "gear": "rack", "count": 100}],
    )
    assert columns(data, *RETURN, "NATURAL_ADULT_MALES", "ENUMERATION_METHODS") == [
        [385, 100, 0, 485, None, "Stream Walk, Broodstock Removal"]
    ]


def test_streams_that_the_plan_pools_share_a_row():
    reaches = [*ONE_REACH, reach("2", "Fork", "mark_recapture"), reach("F", "Fence", "passage")]
    data = small_season(reaches=reaches, passage=daily((0, 400, 0), reach="F"))
    assert columns(data, "WATERBODY", "NATURAL_SPAWNERS_TOTAL", "NATURAL_ADULT_FEMALES") == [
        ["TEST RIVER; FORK", 500, 300],
        ["FENCE", 400, None],
    ]


def test_an_incomplete_total_is_left_blank():
    data = small_season(sampled=[{"sex": "male", "mark": "tag", "count": 20}])
    assert columns(data, "NATURAL_ADULT_FEMALES", "NATURAL_SPAWNERS_TOTAL") == [[300, None]]


def test_jacks_counted_with_males_are_told_apart_by_age():
    assert columns("harrison-1997", "NATURAL_ADULT_MALES", "NATURAL_JACK_SPAWNERS") == [[48_504 - 1819, 1819]]


@pytest.mark.parametrize(
    ("data", "methods"),
    [
        (passed(daily((0, 9, 0))), ["Fence", "Fixed Site Census", "1"]),
        (passed(daily((0, 9, 0)), device="sonar_aris"), ["Hydroacoustic Station", "Sonar-ARIS", "2"]),
        (passed(daily((0, 9, 0)), device="video"), ["Electronic Counters", "Video Counter", "2"]),
        (walked(weekly(BELL, how="boat"), **CURVE), ["Boat", "Area Under the Curve", "2"]),
        (
            walked(weekly(BELL, how="aerial", aircraft="helicopter"), **CURVE),
            ["Helicopter", "Area Under the Curve", "3"],
        ),
    ],
)
def test_the_methods_and_the_type_follow_the_device_or_the_craft(data, methods):
    ((*names, classification),) = columns(
        data, "ENUMERATION_METHODS", "ESTIMATE_METHOD", "ESTIMATE_CLASSIFICATION"
    )
    assert [*names, classification[-2]] == methods


def test_a_type_is_unconfirmed_until_the_analyst_confirms_it():
    assert columns(passed(daily((0, 9, 0))), "CLASSIFICATION_CONFIRMED") == [["N"]]
    assert columns(passed(daily((0, 9, 0)), nuseds_type=2), "CLASSIFICATION_CONFIRMED") == [["Y"]]
