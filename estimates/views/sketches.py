"""The geometry of the small pictures that stand inside a page: a stock's trend, and limits side by side."""

from collections.abc import Sequence
from dataclasses import dataclass

from estimates.analysis.totals.total import Total
from estimates.reports.glance import YearTotal

TREND_YEARS = 12
_BAR, _HEIGHT = 8, 28  # the templates' viewBox is 12 bars wide


@dataclass(frozen=True, slots=True)
class Trend:
    """SVG paths of the earlier years' bars and of this season's."""

    earlier: str
    latest: str
    description: str


@dataclass(frozen=True)
class Span:
    """An estimate and its limits, as percentages of the picture's width."""

    lower: str
    estimate: str
    upper: str


def trend(other_years: Sequence[YearTotal], year: int, total: Total | None) -> Trend | None:
    first = year - TREND_YEARS + 1
    earlier = {each.year: each.total for each in other_years if first <= each.year < year}
    if not earlier:
        return None
    latest = {year: total.estimate} if total else {}
    most = max((earlier | latest).values()) or 1

    def bars(totals: dict[int, float]) -> str:
        return "".join(
            f"M{_BAR * (each - first) + _BAR // 2} {_HEIGHT}v-{max(_HEIGHT * fish / most, 1):.0f}"
            for each, fish in totals.items()
        )

    low, high = min(earlier.values()), max(earlier.values())
    return Trend(
        bars(earlier), bars(latest), f"From {min(earlier)} to {max(earlier)}: {low:,.0f} to {high:,.0f}"
    )


def spans(*totals: Total) -> list[Span]:
    """On one scale. A count has no limits, so it is a point."""
    triples = [(total.limits[0], total.estimate, total.limits[1]) for total in totals]
    least, most = min(map(min, triples)), max(map(max, triples))

    def place(value: float) -> str:
        return f"{3 + 94 * (value - least) / (most - least) if most > least else 50:.1f}%"

    return [Span(*map(place, triple)) for triple in triples]
