from datetime import date

from estimates.analysis.season import Analysis
from estimates.analysis.totals.total import Total
from estimates.downloads.year_summary import summarise
from estimates.reports.glance import YearTotal, daily_fish, other_years
from estimates.reports.headline import Headline, build_headline
from estimates.reports.layout import lay_out
from estimates.reports.years import among_years
from surveys.models import Season
from tests.seasons import ONE_REACH, day, example_analysis, make_season, small_season, table_rows

HISTORY = [{"year": 2022, "total": 250}, {"year": 2025, "total": 1000}]


def headline(estimate, years, partial=False, **more):
    total = Total(estimate, partial=partial)
    return Headline(total, other_years=tuple(YearTotal(*pair) for pair in years.items()), **more)


def test_birkenheads_fall_is_remarked_on():
    among = among_years(build_headline(example_analysis("birkenhead-1994"), []), 1994, "sockeye")
    # 39,446 against 250,425 in 1993 and 170,262 in 1990.
    assert among.remark == "The run is 84% below the year before and 77% below its brood year."


def test_the_brood_year_follows_the_seasons_own_ages_before_the_species():
    years = {2021: 100, 2022: 200, 2023: 400}
    assert (
        among_years(headline(200, years, ages_pct={4: 30, 5: 70}), 2026, "sockeye").brood_year.years == "2021"
    )
    assert among_years(headline(200, years), 2026, "Coho salmon").brood_year.change_pct == -50
    assert among_years(headline(200, years), 2026, "steelhead").brood_year is None


def test_a_record_is_remarked_on_and_later_years_do_not_count():
    years = dict.fromkeys(range(2015, 2020), 100) | {2030: 5}
    assert among_years(headline(90, years), 2026, "").remark == "This is the lowest of the 6 years on record."


def test_nothing_is_compared_with_an_incomplete_total_or_divided_by_no_fish():
    assert among_years(headline(90, {2025: 100}, partial=True), 2026, "") is None
    assert among_years(headline(90, {2025: 0}), 2026, "").last_year.change_pct is None


def test_a_year_given_by_area_counts_only_when_every_area_has_a_total():
    reaches = [*ONE_REACH, {"reach": "2", "stream": "Side", "area": "Side"}]
    history = [
        {"year": year, "area": area, "total": total}
        for year, area, total in ((2024, "Side", 5), (2025, "Side", 7), (2025, "Test River", 100))
    ]
    assert other_years(Analysis(make_season(reaches=reaches, history=history))) == (YearTotal(2025, 107),)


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
    rows = [[cell.text for cell in row.cells] for row in lay_out(page.context["table"]).body]
    assert [(*row[:2], *row[4:6], row[-1]) for row in rows] == [
        ("2027", "500", "40%", "60%", "Still running"),
        ("2026", "500", "40%", "60%", "In season"),
        ("2025", "500", "–", "–", "In season"),
        ("2022", "250", "–", "–", "Earlier record"),
    ]
    assert [row[6] for row in rows] == ["–", "1 Sep", "1 Sep", "–"]
    assert [chart.key for chart in page.context["charts"]] == [
        "stock-escapement",
        "stock-ages",
        "stock-timing",
    ]


def test_the_year_summary_compares_each_stock_and_gives_each_areas_type(stored):
    stored(
        small_season({"counts": [{"area": "Test River", "nuseds_type": 3}]}, history=HISTORY),
        name="Test",
        ends_on=date(2020, 1, 1),
    )
    report, _ = summarise(Season.objects.all(), 2026)
    assert table_rows(report, "against-years") == [
        ["Test", "500", "2022", "250", "100%", "2022–2025", "625", "−20%"]
    ]
    (area,) = table_rows(report, "areas")
    assert (area[1], area[3], area[-1]) == ("Test River", "500", "3")
