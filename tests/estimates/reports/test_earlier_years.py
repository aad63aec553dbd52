from dataclasses import replace

from estimates.analysis.season import Analysis
from estimates.reports.chapters.earlier_years import blocks
from estimates.reports.layout import lay_out
from surveys.format.columns import HISTORY
from surveys.format.data import make_frame
from tests.seasons import make_season, small_season


def chapter(*history, season=None):
    return list(blocks(Analysis(replace(season or small_season(), history=make_frame(HISTORY, history)))))


def shown(table):
    return [[cell.text for cell in row.cells][:4] for row in lay_out(table).body]


def test_without_earlier_years_there_is_no_chapter():
    assert chapter() == []


def test_this_season_follows_the_earlier_years_and_stays_out_of_their_mean():
    table, chart = chapter({"year": 2025, "males": 40, "total": 100}, {"year": 2023, "total": 300})
    assert shown(table) == [
        ["2023", "–", "–", "300"],
        ["2025", "40", "–", "100"],
        ["2026", "200", "300", "500"],
        ["Mean", "40", "–", "200"],
    ]
    assert [(s.x, s.y) for s in chart.panels[0].series] == [((2023, 2025), (300, 100)), ((2026,), (500,))]


def test_the_estimate_takes_the_place_of_a_row_typed_for_its_year():
    table, _ = chapter({"year": 2025, "total": 100}, {"year": 2026, "total": 9})
    assert [row[3] for row in shown(table)] == ["100", "500"]
    assert "Shown in place of the row entered for this year." in dict(lay_out(table).footnotes).values()


def test_an_area_that_this_season_does_not_estimate_has_only_its_own_years():
    table, chart = chapter({"year": 2020, "area": "Old channel", "total": 70})
    assert table.caption == "Escapement by year, Old channel, 2020."
    assert shown(table) == [["2020", "70"]]
    assert [panel.title for panel in chart.panels] == ["Old channel"]


def test_a_year_without_numbers_in_a_season_without_fish_has_no_chart():
    (table,) = chapter({"year": 2020}, season=make_season())
    assert shown(table) == [["2020", "–"]]
