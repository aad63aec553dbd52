"""The sentence above a chart on a page, which states its point."""

from estimates.reports.charts.contents import place_words
from estimates.reports.document import Chart, Panel
from estimates.reports.layout import format_number

# By a part of the chart's key; the first that fits. The numbers are those of the panel that varies most.
_HEADLINES = {
    "walk-counts": "the highest count was {high}, on {when}",
    "passage-days": "the busiest day was {when}, with {high} fish",
    "cumulative-run-timing": "half of the {name} came by {halfway}",
    "stock-timing": "the middle of the run has varied by {spread} days",
    "stock-ages": "{largest} has been the commonest",
    "timing": "the busiest day was {when}, with {high} fish",
    "water-level": "the water at reach {name} was highest on {when}",
    "index-counts": "fish passed fastest on {when}",
    "settling": "the estimate has moved between {low} and {high}, and stands at {last}",
    "estimators": "the estimators give from {low} to {high} fish",
    "assumed-tag-loss": "tag loss could bring the estimate from {high} down to {low}",
    "length-frequencies": "the commonest length was about {when} mm",
    "years": "the largest run on record is {high}, in {when}",
    "stock-escapement": "the largest run on record is {high}, in {when}",
    "stock-hatchery": "the hatchery share has ranged from {low}% to {high}%",
}
_OF_RATES = "the {name} ranged from {low}% to {high}%"


def chart_headline(chart: Chart) -> str:
    """Return the chart's own headline, or else one from its values, or else nothing."""
    drawn = [(panel, values) for panel in chart.panels if (values := _main_values(panel))]
    if chart.headline or not drawn:
        return chart.headline
    panel, values = max(drawn, key=lambda pair: max(pair[1].values()) - min(pair[1].values()))
    sentence = next((words for part, words in _HEADLINES.items() if part in chart.key), "")
    if not sentence and panel.y_label.endswith("(%)") and panel.series[0].style == "points":
        sentence = _OF_RATES
    peak = max(values, key=values.__getitem__)
    low, high = min(values.values()), values[peak]
    halfway = next((x for x, y in values.items() if y >= high / 2), peak)
    numbers = {"low": low, "high": high, "spread": high - low, "last": list(values.values())[-1]}
    sentence = sentence.format(
        name=panel.series[0].name.lower(),
        largest=max(panel.series, key=lambda series: sum(filter(None, series.y))).name,
        when=place_words(panel, peak),
        halfway=place_words(panel, halfway),
        **{
            name: format_number(value, 1 if value < 10 and value % 1 else 0)
            for name, value in numbers.items()
        },
    )
    if sentence and panel.title:
        return f"{panel.title}: {sentence}"
    return sentence[:1].upper() + sentence[1:]


def _main_values(panel: Panel) -> dict[str | float, float]:
    """Return the height of each stack, or else the values of the first series."""
    stacked = [series for series in panel.series if series.style == "stacked"]
    values: dict[str | float, float] = {}
    for series in stacked or panel.series[:1]:
        for x, y in zip(series.x, series.y, strict=True):
            if y is not None:
                values[x] = values.get(x, 0) + y
    return values
