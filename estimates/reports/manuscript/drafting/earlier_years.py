"""The run beside its brood year and the years before."""

from collections.abc import Iterator
from statistics import fmean

from msgspec.structs import replace

from estimates.analysis.figures.listing import all_figures
from estimates.reports.document import Passage, Row, Table
from estimates.reports.glance import ages_pct
from estimates.reports.layout import as_cell, format_number
from estimates.reports.manuscript.drafting.facts import Facts
from estimates.reports.printable import literal
from estimates.reports.years import FEWEST_FOR_A_RECORD

_LONGEST_IN_TEXT = 20  # rows; a longer series is an appendix


def brood(facts: Facts) -> tuple[int, float | None] | None:
    """The year that spawned most of the run, and its escapement if that is on record."""
    by_total_age = ages_pct(facts.analysis.part(all_figures))
    if not by_total_age:
        return None
    year = facts.names.year - max(by_total_age, key=lambda age: by_total_age[age])
    return year, _totals(facts, "").get(year)


def passages(facts: Facts) -> Iterator[Passage]:
    areas = [""] if _totals(facts, "") else [area for area in facts.escapement.areas if _totals(facts, area)]
    paragraphs = {f"years {area}": _comparison(facts, area) for area in areas}
    yield facts.passage("results", "Comparison with earlier years", paragraphs)


def _totals(facts: Facts, area: str) -> dict[int, float]:
    history = facts.analysis.data.history
    rows = history[(history["area"] == area) & (history["year"] < facts.names.year)].dropna(subset="total")
    return dict(sorted(zip(rows["year"].tolist(), rows["total"].tolist(), strict=True)))


def _comparison(facts: Facts, area: str) -> Iterator[str]:
    totals, now = _totals(facts, area), facts.escapement.total(area)
    if now is None or now.missing:
        return
    subject = f"The escapement to {literal(area)}" if area else "The escapement"
    parents, last, see = brood(facts), max(totals), _see(facts, area, len(totals))
    if parents and parents[0] in totals:
        then = format_number(totals[parents[0]]) if area else "{{brood_escapement}}"
        yield (
            f"{subject} was {_against(now.estimate, totals[parents[0]])} the {then} of its main brood year, "
            f"{{{{brood_year}}}}{see}."
        )
        subject, see = "It", ""
    if not parents or parents[0] != last:
        when = str(last) if last == facts.names.year - 1 else f"{last}, the latest earlier year on record"
        yield (
            f"{subject} was {_against(now.estimate, totals[last])} the {format_number(totals[last])} of "
            f"{when}{see}."
        )
    if len(totals) >= FEWEST_FOR_A_RECORD:
        mean, larger = fmean(totals.values()), sum(total > now.estimate for total in totals.values())
        rank = {0: "None of them", len(totals): "All of them"}.get(larger, f"Of those years, {larger}")
        yield (
            f"The mean of the {len(totals)} years on record from {min(totals)} to {last} was "
            f"{format_number(mean)}. {rank} had a larger escapement than {{{{year}}}}."
        )


def _against(now: float, then: float) -> str:
    """To stand between "was" and the earlier number."""
    if not then:
        return "above" if now else "equal to"
    change = round(100 * (now / then - 1))
    if change >= 100:
        return f"{format_number(now / then, 1)} times"
    if change == -100:
        return "under 1% of"
    return f"{abs(change)}% {'above' if change > 0 else 'below'}" if change else "within 1% of"


def _see(facts: Facts, area: str, years: int) -> str:
    areas = sorted({"", *facts.analysis.data.history["area"]})
    table = facts.table(f"earlier-years-{areas.index(area)}" if area else "earlier-years")
    chart = ["earlier-years-chart"] if years >= FEWEST_FOR_A_RECORD else []
    if table is None:
        return facts.see(*chart)
    key = facts.own(_without_thin_means(table))
    return facts.see(*chart, appended=[key]) if len(table.rows) > _LONGEST_IN_TEXT else facts.see(key, *chart)


def _without_thin_means(table: Table) -> Table:
    years = [row for row in table.rows if row.style == "data"]
    others = [row for row in years if not as_cell(row.cells[0]).notes]  # this season has a note
    for row in (row for row in table.rows if row.style == "total"):
        enough = [
            sum(year.cells[at] is not None for year in others) >= FEWEST_FOR_A_RECORD
            for at in range(len(row.cells))
        ]
        means = [
            mean if is_enough else None for mean, is_enough in zip(row.cells[1:], enough[1:], strict=True)
        ]
        years += [Row((row.cells[0], *means), "total")] if any(mean is not None for mean in means) else []
    return replace(table, rows=tuple(years))
