import csv
from collections import Counter

import pytest

from estimates.analysis.figures.years import figures
from estimates.analysis.season import Analysis
from estimates.analysis.years.broods import broods
from estimates.analysis.years.record import years_on_record
from estimates.reports.chapters.earlier_years import blocks
from estimates.reports.layout import lay_out
from surveys.format.findings import FormatError
from surveys.format.read import read_season
from surveys.format.write import write_season
from tests.estimates.populations.creeks import creeks
from tests.seasons import shared_path


def ages(*rows):
    return [dict(zip(("year", "age", "spawners", "removals", "catch"), row, strict=True)) for row in rows]


def recruits(data):
    listed = figures(Analysis(data))
    return {int(each.group): each.value for each in listed if (each.quantity, each.area) == ("recruits", "")}


def through_a_folder(data, tmp_path):
    write_season(data, tmp_path / "season")
    return read_season(tmp_path / "season")


def peer_rows(name):
    with shared_path(f"peer-cases/brood-table/{name}.csv").open() as file:
        return list(csv.DictReader(file))


RETURNS = ages(
    (2020, "3", 10, None, 0),
    (2020, "4.2", 50, 5, 45),
    (2021, "4.2", 20, None, 10),
    (2021, "4.3", 1.5, None, 0),
    (2023, "3", 7, None, 1),
)


def test_a_brood_has_recruits_once_every_age_is_in_and_a_zero_is_a_zero(tmp_path):
    data = through_a_folder(
        creeks({"Alder": 1}, history_ages=RETURNS, history=[{"year": 2017, "total": 83}]), tmp_path
    )
    # 2017: 10 at age 3 and 31.5 at age 4. 2018 has none at age 3, and lacks 2022.
    assert recruits(data) == {2017: 41.5}
    by_year = {brood.year: brood for brood in broods(years_on_record(Analysis(data)), data.places.whole)}
    assert (by_year[2017].per_spawner, by_year[2018].at_age) == (0.5, {3: 0, 4: None})


def test_without_catch_the_sum_is_returns_to_the_river():
    data = creeks({"Alder": 1}, history_ages=[row | {"catch": None} for row in RETURNS])
    (table,) = (block for block in blocks(Analysis(data)) if block.key == "broods")
    assert recruits(data) == {}
    assert {column.groups for column in table.columns} >= {("Returns to the river",)}
    assert "Recruits" not in [cell.text for row in lay_out(table).header for cell in row]


def test_goals_and_daily_counts_come_through_a_folder(tmp_path):
    goals = [{"from_year": 2015, "lower": 10, "upper": 40, "area": "Bear", "source": "A plan"}]
    daily = [
        {"date": "2019-07-01", "area": "Bear", "count": -3},
        {"date": "2020-07-01", "area": "Bear", "count": 2.5},
    ]
    data = through_a_folder(creeks({"Alder": 1, "Bear": 2}, goals=goals, history_daily=daily), tmp_path)
    assert data.history_daily["count"].tolist() == [-3, 2.5]
    assert [tuple(each) for each in figures(Analysis(data))] == [
        ("goal_lower", "Bear", "", "", 10),
        ("goal_upper", "Bear", "", "", 40),
    ]


def test_a_goal_of_an_unknown_area_is_refused(tmp_path):
    with pytest.raises(FormatError, match="a goal is of area “Birch”, but the season has no such area"):
        through_a_folder(
            creeks({"Alder": 1}, goals=[{"from_year": 2015, "lower": 1, "area": "Birch"}]), tmp_path
        )


def test_sproats_broods_are_dfos(tmp_path):
    rows = ages(
        *(
            (int(r["year"]), r["age"], float(r["escapement"]), None, float(r["catch"]))
            for r in peer_rows("sproat-returns")
        )
    )
    found = recruits(through_a_folder(creeks({"Sproat": 1}, species="sockeye", history_ages=rows), tmp_path))
    expected = {int(row["year"]): row["recruits_from_this_brood"] for row in peer_rows("sproat-expected")}
    # DFO's table starts in 1977. The three broods before it returned whole too, from unknown spawners.
    assert list(found) == list(range(1974, 2020))
    for year in range(1977, 2020):
        assert found[year] == pytest.approx(float(expected[year]), abs=1)


def test_igushiks_broods_and_goals_are_adfgs(tmp_path):
    history, rows = [], []
    for row in peer_rows("igushik-returns"):
        year, spawned = int(row["year"]), float(row["spawners"]) / float(row["total_run"])
        history.append({"year": year, "total": float(row["spawners"])})
        for age in range(3, 9):
            run = float(row[f"run_age_{age}"])
            rows += ages((year, str(age), run * spawned, None, run * (1 - spawned)))
    goals = [{name: int(value) for name, value in row.items()} for row in peer_rows("igushik-goals")]
    data = through_a_folder(
        creeks({"Igushik": 0}, 2030, history=history, history_ages=rows, goals=goals), tmp_path
    )
    expected = {
        int(row["brood_year"]): float(row["recruits"])
        for row in peer_rows("igushik-expected")
        if row["recruits"]
    }
    assert len(expected) == 56
    assert recruits(data) == pytest.approx(expected, abs=0.01)
    table = next(blocks(Analysis(data)))
    judged = Counter(row.cells[-1] for row in table.rows[:61])
    assert judged == {None: 21, "Below the goal": 3, "Goal met": 10, "Above the goal": 27}


def test_returns_to_the_river_hold_none_of_a_catch_that_is_known_in_part():
    data = creeks({"Alder": 1}, history_ages=ages((2020, "3", 10, 2, 500), (2021, "4", 20, None, None)))
    by_year = {brood.year: brood for brood in broods(years_on_record(Analysis(data)), data.places.whole)}
    assert (by_year[2017].at_age, by_year[2017].total, by_year[2017].recruits) == ({3: 12, 4: 20}, 32, None)
