"""The estimators side by side, and which of them the season uses."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Literal

from estimates.analysis.adopted import adopted_escapement, adoption_for
from estimates.analysis.alternatives import petersen_strata
from estimates.analysis.escapement import Stratum, add_up
from estimates.analysis.estimators import ESTIMATORS, estimates_by, limits_overlap
from estimates.analysis.season import Analysis
from estimates.reports.document import (
    Block,
    Cell,
    Chart,
    Column,
    Heading,
    Notice,
    Panel,
    Paragraph,
    Row,
    Series,
    Table,
    text_column,
)
from estimates.reports.words import ESTIMATOR_NAMES, SEX_NAMES

_LIMITS = ("95% limits",)
_COLUMNS = (
    text_column("Sex"),
    Column("Escapement"),
    Column("Lower", groups=_LIMITS),
    Column("Upper", groups=_LIMITS),
    Column("Difference", "percent", 1, groups=("Against Petersen",)),
    text_column("Limits overlap", "Against Petersen"),
    text_column("In use"),
)
_SCHAEFER_LIMITS = "Schaefer's limits are approximate (delta method)."


@dataclass(frozen=True)
class _Comparison:
    petersen: Stratum
    other: Stratum

    @property
    def overlap(self) -> bool | None:
        return limits_overlap([self.petersen], [self.other])


def blocks(analysis: Analysis) -> Iterator[Block]:
    comparisons = _comparisons(analysis)
    if comparisons:
        yield Heading("Other estimators")
    yield from _adoption_notices(analysis)
    if comparisons:
        yield from _verdict(analysis, comparisons)
        yield _table(analysis, comparisons)
        yield _chart(analysis, comparisons)


def _comparisons(analysis: Analysis) -> list[_Comparison]:
    """Every estimate, and each failure of Darroch's beside an estimate of Schaefer's."""
    pooled = petersen_strata(analysis)
    pairs = [
        _Comparison(*pair)
        for name in ESTIMATORS
        for pair in zip(pooled, estimates_by(analysis, name), strict=True)
    ]
    estimated = {(pair.petersen, pair.other.method) for pair in pairs if pair.other.estimate is not None}
    return [
        pair
        for pair in pairs
        if (pair.petersen, pair.other.method.replace("darroch", "schaefer")) in estimated
    ]


def _adoption_notices(analysis: Analysis) -> Iterator[Notice]:
    """An adopted estimator that fails is a problem of its stratum; these are the ones that change nothing."""
    plan, strata = analysis.plan, [s for s in analysis.part(adopted_escapement).strata if s.working]
    for adoption in plan.adopt:
        name = ESTIMATOR_NAMES[adoption.estimator]
        concerned = [stratum for stratum in strata if adoption_for(stratum, plan) is adoption]
        if strata and not concerned and all(stratum.sex or adoption.sex == "jack" for stratum in strata):
            text = f"The plan adopts “{name}” for {adoption.sex}s, who have no estimate of their own."
            yield Notice("warning", text, "Withdraw that adoption in the plan.", overview=True)
        if any(stratum.sex == "jack" and stratum.method != adoption.estimator for stratum in concerned):
            yield Notice("info", f"“{name}” cannot be computed for jacks, so their estimate stays as it was.")


def _verdict(analysis: Analysis, comparisons: Sequence[_Comparison]) -> Iterator[Block]:
    rule = "The pooled Petersen estimate is usually the most precise, so the rule is to keep it unless "
    rule += "another estimator's 95% limits do not overlap its own."
    tested = [pair for pair in comparisons if pair.overlap is not None]
    apart = [pair for pair in tested if not pair.overlap]
    if tested and not apart:
        rule += " Here they all overlap."
    yield Paragraph(rule)
    for adoption in analysis.plan.adopt:
        whom = f"{adoption.sex}s" if adoption.sex else "all fish"
        yield Paragraph(
            f"The plan adopts “{ESTIMATOR_NAMES[adoption.estimator]}” for {whom}: {adoption.reason}"
        )
    undecided = [pair for pair in apart if not adoption_for(pair.petersen, analysis.plan)]
    for method in dict.fromkeys(pair.other.method for pair in undecided):
        labels = "; ".join(pair.petersen.label for pair in undecided if pair.other.method == method)
        text = f"The limits of “{ESTIMATOR_NAMES[method]}” do not overlap the pooled Petersen's ({labels})."
        remedy = "One of them may be seriously biased. Check the other's fit before adopting it in the plan."
        yield Notice("warning", text, remedy, overview=True)


def _table(analysis: Analysis, comparisons: Sequence[_Comparison]) -> Table:
    in_use = {(s.area, s.sex, s.method) for s in analysis.part(adopted_escapement).strata}
    pooled = petersen_strata(analysis)
    every = [*(_Comparison(stratum, stratum) for stratum in pooled), *comparisons]
    areas = list(dict.fromkeys(stratum.area for stratum in pooled))
    rows: list[Row] = []
    for area, method in product(areas, ("petersen", "jack_expansion", *ESTIMATORS)):
        if pairs := [pair for pair in every if (pair.other.area, pair.other.method) == (area, method)]:
            name = f"{area}: {ESTIMATOR_NAMES[method]}" if len(areas) > 1 else ESTIMATOR_NAMES[method]
            notes = (_SCHAEFER_LIMITS,) if method.startswith("schaefer") else ()
            rows += [Row((Cell(name, notes=notes),), "heading"), *_estimator_rows(pairs, in_use)]
    caption = "Escapement to the mark-recapture areas by each estimator, with 95% limits."
    return Table("estimators", caption, _COLUMNS, tuple(rows))


def _estimator_rows(pairs: list[_Comparison], in_use: set[tuple[str, str, str]]) -> Iterator[Row]:
    adults = [pair for pair in pairs if pair.other.sex != "jack" and pair.other.estimate is not None]
    for pair in pairs:
        used = (pair.other.area, pair.other.sex, pair.other.method) in in_use
        yield _row(sex_name(pair.other), [pair], "Yes" if used else "", "data")
        if len(adults) > 1 and pair is adults[-1]:
            yield _row("Adults", adults, "", "subtotal")


def sex_name(stratum: Stratum) -> str:
    return SEX_NAMES[stratum.sex] if stratum.sex else "All"


def _row(sex: str, pairs: list[_Comparison], used: str, style: Literal["data", "subtotal"]) -> Row:
    others, pooled = [pair.other for pair in pairs], [pair.petersen for pair in pairs]
    total, base = add_up(others), add_up(pooled)
    notes = tuple(filter(None, (others[0].problem, *others[0].warnings))) if len(pairs) == 1 else ()
    limits = (total.lower, total.upper) if total and not total.is_constant else (None, None)
    against: tuple[float | str | None, str | None] = ("", "")
    if others != pooled:
        difference = None
        if total and base and base.estimate and not base.missing:
            difference = 100 * (total.estimate / base.estimate - 1)
        against = (difference, {True: "Yes", False: "No", None: None}[limits_overlap(pooled, others)])
    return Row((sex, Cell(total.estimate if total else None, notes=notes), *limits, *against, used), style)


def _chart(analysis: Analysis, comparisons: Sequence[_Comparison]) -> Chart:
    panels = []
    for stratum in petersen_strata(analysis):
        others = [pair.other for pair in comparisons if pair.petersen == stratum]
        totals = {ESTIMATOR_NAMES[s.method]: total for s in (stratum, *others) if (total := add_up([s]))}
        if others:
            series = Series(
                "Estimate",
                "points",
                x=tuple(totals),
                y=tuple(total.estimate for total in totals.values()),
                lower=tuple(total.lower for total in totals.values()),
                upper=tuple(total.upper for total in totals.values()),
            )
            panels.append(Panel("Estimator", "Escapement", "category", (series,), stratum.label))
    return Chart("estimators-chart", "The estimators side by side, with 95% limits.", tuple(panels))
