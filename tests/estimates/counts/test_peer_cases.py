"""Other people's results on real counts, each through a whole season."""

import csv
import json
from datetime import date
from itertools import groupby

import pytest

from estimates.analysis.figures import escapement
from estimates.analysis.season import Analysis
from estimates.stats.expansion_factor import calibrate
from tests.estimates.counts.seasons import codes, passed, reach, total, walked, weekly
from tests.seasons import day, figures_of, make_season, shared_path


def case(name):
    return json.loads(shared_path(f"peer-cases/{name}.json").read_text())


def rows_of(name):
    return list(csv.DictReader(shared_path(f"peer-cases/{name}.csv").read_text().splitlines()))


def agrees(peer, name, key, ours):
    tolerance = {"rel": 0, "abs": 0} | peer["tolerance"].get(key, peer["tolerance"].get("default", {}))
    assert ours == pytest.approx(peer["expected"][name][key], **tolerance), (name, key)


def by_curve(stream, estimator):
    days = zip(stream["day_of_year"], stream["live"], strict=True)
    settings = {key: stream.get(key, 1) for key in ("survey_life_days", "observer_efficiency")}
    return walked([{"date": day(n - 243), "live": live} for n, live in days], estimator=estimator, **settings)


def test_kokanee_fish_days():
    peer = case("auc/kokanee-bc")
    for name, stream in peer["inputs"]["streams"].items():
        gaussian = total(by_curve(stream, "gaussian"))
        agrees(peer, name, "trapezoid_fish_days", total(by_curve(stream, "trapezoid")).estimate)
        agrees(peer, name, "gaussian_fish_days", gaussian.estimate)
        agrees(peer, name, "gaussian_fish_days_se", gaussian.variance**0.5)


@pytest.mark.parametrize("year", [1990, 1991])
def test_pink_salmon(year):
    peer = case(f"auc/pink-pws-{year}")
    for name, stream in peer["inputs"]["streams"].items():
        gaussian = total(by_curve(stream, "gaussian"))
        agrees(peer, name, "trapezoid_printed", total(by_curve(stream, "trapezoid")).estimate)
        agrees(peer, name, "gaussian_printed", gaussian.estimate)
        agrees(peer, name, "gaussian", gaussian.estimate)
        agrees(peer, name, "gaussian_se", gaussian.variance**0.5)


def test_the_curve_that_is_three_times_the_weir_count_is_warned_of():
    herring = case("auc/pink-pws-1990")["inputs"]["streams"]["Herring"]
    assert {"ends_on_its_peak", "curve_misfits"} <= set(codes(by_curve(herring, "gaussian")))


@pytest.mark.parametrize("year", [2021, 2022])
def test_steelhead_redds(year):
    peer = case(f"redds/steelhead-wenatchee-{year}")
    for name, index in peer["inputs"]["reaches"].items():
        seen = {
            "observer_efficiency": index["net_error"],
            "observer_efficiency_se": index["net_error"] * index["net_error_cv"],
        }
        found = total(
            walked(
                weekly(index["new_redds_by_survey"], "new_redds"), estimator="redds", fish_per_redd=1, **seen
            )
        )
        agrees(peer, name, "redds", found.estimate)
        agrees(peer, name, "se", found.variance**0.5)


def test_a_year_of_fraser_peak_counts():
    peer = case("peak-count/fraser-sockeye-2024")
    streams = peer["inputs"]["streams"]
    data = make_season(
        {"counts": [{"area": name, "peak_factor": peer["inputs"]["factor"]} for name in streams]},
        reaches=[reach(name, name) for name in streams],
        walks=[
            {"reach": name, "live": s["peak_live"], "dead": s["dead"], "how": s["survey"].lower()}
            for name, s in streams.items()
        ],
    )
    figures = {figure[:3]: figure.value for figure in escapement.figures(Analysis(data))}
    for name in streams:
        agrees(peer, name, "expanded", figures["escapement", name, ""])


def test_fraser_expansion_factors():
    peer = case("peak-count/fraser-sockeye-calibration")

    def kind(row):
        return "/".join(row[key] for key in peer["inputs"]["group_by"])

    groups = {
        name: list(rows) for name, rows in groupby(sorted(rows_of("peak-count/fraser-pairs"), key=kind), kind)
    }
    for name, expected in peer["expected"].items():
        found = calibrate(
            *(
                [float(row[key]) for row in groups[name]]
                for key in ("peak_index", "reference", "reference_se")
            )
        )
        assert (found.pairs, found.sd is None) == (expected["n"], "sd" not in expected)
        for key in expected.keys() - {"n"}:
            agrees(peer, name, key, getattr(found, key))


@pytest.mark.parametrize("species", ["chinook", "sockeye"])
@pytest.mark.parametrize("year", [2014, 2015])
def test_gulkana_tower(year, species):
    """Our rule for filling whole days is not the peer's, hence 2% and 15%."""
    counts = [
        {
            "date": date.fromisoformat(row["date"]),
            "start": f"{int(row['hour']):02}:00",
            "minutes": 10,
            "upstream": max(int(row[species]), 0),
            "downstream": max(-int(row[species]), 0),
            "usable": "yes" if float(row["clarity"]) <= 4 else "no",
        }
        for row in rows_of(f"passage-counts/gulkana-{year}")
    ]
    found, expected = total(passed(counts)), case(f"passage-counts/gulkana-{year}")["expected"][species]
    assert found.estimate == pytest.approx(expected["N"], rel=0.02)
    assert found.variance**0.5 == pytest.approx(expected["se"], rel=0.15)


@pytest.mark.parametrize("species", ["CO", "SK"])
def test_nitinat_fish_days_between_dfos_dates_of_zero(species):
    surveys, (expected,) = (
        [row for row in rows_of(f"stream-inspections/{name}") if row["ShortSpecies"] == species]
        for name in ("surveys-as-analysed", "expected-estimates")
    )
    walks = [
        {
            "date": date.fromisoformat(row["SDate"]),
            "live": int(row["LiveAdults"]),
            "live_jacks": int(row["LiveJacks"]),
            "observer_efficiency": float(row["ObsEfficiency"]),
            "share_surveyed": float(row["EstPctSeen"]),
        }
        for row in surveys
    ]
    zeros = {"first_zero": expected["StartingZeroDate"], "last_zero": expected["EndingZeroDate"]}
    fish_days = figures_of(walked(walks, survey_life_days=30, **zeros))["fish_days", "Creek", "", ""]
    assert fish_days == pytest.approx(float(expected["AdultExpAUCSumOfFishDays"]), abs=0.05)
