from concurrent.futures import ThreadPoolExecutor
from xml.etree import ElementTree

import pytest

from estimates.reports.charts.contents import chart_table, describe_chart
from estimates.reports.charts.drawing import chart_figure, draw
from estimates.reports.charts.geometry import measure
from estimates.reports.charts.headlines import chart_headline
from estimates.reports.document import Chart, Panel, Series

DAYS = ("2026-09-01", "2026-09-02")


def chart_of(kind, *series):
    return Chart("chart", "A chart.", (Panel("Across", "Fish", kind, series),))


STACKED = chart_of(
    "date", Series("Male", "stacked", DAYS, (3, 5)), Series("_Female", "stacked", DAYS[1:], (4,))
)


def test_stacked_bars_stand_on_those_of_the_same_day():
    figure = chart_figure(STACKED)
    (bar,) = figure.axes[0].collections[1].get_paths()
    assert (bar.get_extents().y0, bar.get_extents().y1) == (5, 9)
    assert figure.axes[0].get_ylim()[0] == 0
    assert [label.get_text() for label in figure.axes[0].get_xticklabels()] == ["1 Sep", "2 Sep"]
    assert [text.get_text() for text in figure.legends[0].get_texts()] == ["Male", "_Female"]


def test_long_names_turn_a_panel_of_points_on_its_side_with_the_limits_in_view():
    names = tuple(f"The estimator with a very long name, which is numbered {number}" for number in range(4))
    series = Series("Estimate", "points", names, (10, 20, None, 40), (5, 15, None, 1), (15, 25, None, 90))
    (axes,) = chart_figure(chart_of("category", series)).axes
    assert axes.get_xlabel() == "Fish"
    assert axes.get_xlim()[0] == 0 and axes.get_xlim()[1] > 90


def test_lines_differ_without_colour():
    series = (Series(name, "line", (1, 2), (1, 2)) for name in "abcdefgh")
    lines = chart_figure(chart_of("number", *series)).axes[0].lines
    assert len({(line.get_linestyle(), line.get_marker()) for line in lines}) == 8


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "chart",
    [
        Chart("none", "", ()),
        chart_of("category"),
        chart_of("date", Series("Empty", "line", (), ())),
        chart_of("date", Series("Unknown", "bars", DAYS, (None, None))),
        chart_of("year", Series("Zero", "line", (2026,), (0,), (0,), (None,))),
    ],
)
def test_a_chart_with_next_to_nothing_is_drawn_at_the_size_that_a_document_reserves(chart):
    root = ElementTree.fromstring(draw(chart, "svg"))
    size = measure(chart)
    assert [float(side) for side in root.get("viewBox").split()[2:]] == pytest.approx(
        [size.width, size.height]
    )


def test_threads_draw_the_same_image():
    with ThreadPoolExecutor(3) as pool:
        assert len(set(pool.map(lambda _: draw(STACKED, "svg"), range(3)))) == 1


def test_the_description_and_the_data_give_the_values():
    assert describe_chart(STACKED) == "Chart. Male, Fish: 3 (1 Sep), 5 (2 Sep). _Female, Fish: 4 (2 Sep)."
    assert chart_table(STACKED).rows[2].cells == ("", "_Female", "2026-09-02", "Fish", 4, None, None)
    long = chart_of("year", Series("Fish", "line", tuple(range(2001, 2007)), (5, 1, 9000, 4, 3, 2)))
    assert describe_chart(long) == "Chart. Fish: lowest 1 (2002), highest 9,000 (2003), last 2 (2006)."


def test_a_headline_states_the_point_of_the_panel_that_varies_most():
    assert (
        chart_headline(Chart("passage-days", "", STACKED.panels)) == "The busiest day was 2 Sep, with 9 fish"
    )
    rates = [
        Panel("Period", "Rate (%)", "category", (Series("Rate", "points", ("Early", "Late"), values),), sex)
        for sex, values in (("Male", (4.26, 21.4)), ("Female", (25, 28)))
    ]
    assert chart_headline(Chart("rates", "", tuple(rates))) == "Male: the rate ranged from 4.3% to 21%"
    assert chart_headline(STACKED) == chart_headline(chart_of("date")) == ""
