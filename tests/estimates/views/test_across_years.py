from datetime import date

from estimates.reports.glance import daily_fish
from estimates.reports.layout import lay_out
from tests.seasons import day, small_season

HISTORY = [{"year": 2022, "total": 250}, {"year": 2025, "total": 1000}]


def test_run_timing_leaves_out_a_mistyped_year():
    timing = daily_fish({day(1): 1, day(2): 1, day(4): 6, date(2062, 9, 1): 1})
    assert (timing.fish, timing.day_reaching(0.25), timing.day_reaching(0.5)) == (
        (1, 1, 0, 6),
        day(2),
        day(4),
    )


def test_a_stocks_page_joins_its_seasons_and_the_years_typed_for_them(stored, analyst):
    aged = [{"sex": "male", "sample": "A"}, {"sex": "female", "sample": "B"}]
    ages = [{"sample": "A", "age": "4.2"}, {"sample": "B", "age": "5.2"}]
    over = date(2020, 1, 1)
    season = stored(small_season(history=HISTORY, sampled=aged, ages=ages), ends_on=over)
    stored(name="Earlier", year=2025, ends_on=over)
    stored(small_season(sampled=aged, ages=ages), name="Later", year=2027, ends_on=date.max)
    stored(name="Another stock", year=2024, stock="Other")
    page = analyst.get(f"/seasons/{season.pk}/stock/")
    rows = [[cell.text for cell in row.cells] for row in lay_out(page.context["tables"][0]).body]
    assert [(*row[:2], *row[-5:-3], row[-3], row[-1]) for row in rows] == [
        ("2027", "500", "40%", "60%", "–", "Preliminary"),
        ("2026", "500", "40%", "60%", "1 Sep", "Preliminary"),
        ("2025", "1,000", "–", "–", "–", "Earlier record"),
        ("2022", "250", "–", "–", "–", "Earlier record"),
    ]
    assert [chart.key for chart in page.context["charts"]] == [
        "stock-escapement",
        "stock-ages",
    ]
