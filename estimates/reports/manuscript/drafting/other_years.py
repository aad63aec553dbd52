"""The facts of the run beside its brood year and the years before."""

from dataclasses import dataclass
from statistics import fmean

from msgspec.structs import replace

from estimates.analysis.figures.listing import all_figures
from estimates.analysis.totals.comparing import compare
from estimates.analysis.totals.of_season import season_total
from estimates.analysis.totals.total import Total, recorded_total
from estimates.reports.document import Table
from estimates.reports.glance import ages_pct
from estimates.reports.manuscript.drafting.facts import Facts
from estimates.reports.manuscript.drafting.live_values import Live
from estimates.reports.manuscript.drafting.names import area_name
from estimates.reports.totals.words import comparison_words
from estimates.reports.years import FEWEST_FOR_A_RECORD

_LONGEST_IN_TEXT = 19  # years; a longer series is an appendix


@dataclass(frozen=True)
class Benchmark:
    kind: str  # "brood", "last", or "latest" if that is not last year
    year: Live
    fish: Live
    against: Live  # "77% below"


@dataclass(frozen=True)
class Record:
    years: Live
    first: Live
    last: Live
    mean: Live
    larger: Live


@dataclass(frozen=True)
class Comparison:
    area: str
    place: str
    benchmarks: list[Benchmark]
    record: Record | None
    exhibits: list[str]
    appended: list[str]


class OtherYears:
    def __init__(self, facts: Facts) -> None:
        self._facts, self._live = facts, facts.live
        by_total_age = ages_pct(facts.analysis.part(all_figures))
        self._brood_year = (
            facts.names.year - max(by_total_age, key=by_total_age.__getitem__) if by_total_age else 0
        )
        whole = self._totals("")
        self._live.words("brood_year", str(self._brood_year or ""), "The brood year of the commonest age")
        self._live.number("brood_escapement", whole.get(self._brood_year), "That year's escapement")
        self.comparisons = []
        for area in [""] if whole else facts.escapement.areas:
            totals, now = self._totals(area), season_total(facts.analysis, area)
            if totals and now and now.is_over and not now.partial:
                self.comparisons.append(self._comparison(area, now, totals))

    def _totals(self, area: str) -> dict[int, float]:
        history = self._facts.analysis.data.history
        rows = history[(history["area"] == area) & (history["year"] < self._facts.names.year)].dropna(
            subset="total"
        )
        return dict(sorted(zip(rows["year"].tolist(), rows["total"].tolist(), strict=True)))

    def _comparison(self, area: str, now: Total, totals: dict[int, float]) -> Comparison:
        live, last = self._live, max(totals)
        kinds = {self._brood_year: "brood"} if self._brood_year in totals else {}
        kinds.setdefault(last, "last" if last == self._facts.names.year - 1 else "latest")
        benchmarks = []
        for year, kind in kinds.items():
            name = live.name(kind, area)
            if against := comparison_words(compare(now, recorded_total(totals[year], fish="escapement"))):
                fish = live.number(f"{name}.fish", totals[year])
                benchmarks.append(
                    Benchmark(
                        kind,
                        live.words(f"{name}.year", str(year)),
                        fish,
                        live.words(f"{name}.against", against),
                    )
                )
        record = None
        if len(totals) >= FEWEST_FOR_A_RECORD:
            name = live.name("record", area)
            record = Record(
                live.spelled(f"{name}.years", len(totals)),
                live.words(f"{name}.first", str(min(totals))),
                live.words(f"{name}.last", str(last)),
                live.number(f"{name}.mean", fmean(totals.values())),
                live.spelled(f"{name}.larger", sum(total > now.estimate for total in totals.values())),
            )
        areas = sorted({"", *self._facts.analysis.data.history["area"]})
        table = [f"earlier-years-{areas.index(area)}" if area else "earlier-years"]
        if not record and isinstance(annexed := self._facts.annex.get(table[0]), Table):
            self._facts.add_table(replace(annexed, rows=tuple(r for r in annexed.rows if r.style != "total")))
        chart = ["earlier-years-chart"] if record else []
        exhibits, appended = (chart, table) if len(totals) > _LONGEST_IN_TEXT else (table + chart, [])
        return Comparison(area, area_name(area), benchmarks, record, exhibits, appended)
