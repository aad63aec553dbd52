"""The estimators side by side, and which of them the season uses."""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import Literal

import msgspec

from estimates.analysis.core import Analysis
from estimates.analysis.escapement.adoption import adopted_escapement, adoption_for, planned_escapement
from estimates.analysis.escapement.comparison import Alternative, alternatives, limits_overlap
from estimates.analysis.methods.registry import METHODS
from estimates.analysis.strata.groups import Group
from estimates.analysis.strata.results import Stratum, add_up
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
from estimates.reports.methods.registry import method_name, reporter
from estimates.reports.wording import sentence
from estimates.reports.words import sex_name

_LIMITS = ("95% limits",)


def blocks(analysis: Analysis) -> Iterator[Block]:
    others = analysis.part(alternatives)
    if others:
        yield Heading("Other estimators")
    yield from _adoption_notices(analysis)
    if others:
        yield from _verdict(analysis, others)
        yield _table(analysis, others)
        yield _chart(others)


def _adoption_notices(analysis: Analysis) -> Iterator[Notice]:
    """An adopted estimator that fails is a problem of its stratum; these are the ones that change nothing."""
    plan = analysis.plan
    for adoption in plan.adopt:
        name, survey = method_name(adoption.estimator), METHODS[adoption.estimator].survey
        strata = [s for s in analysis.part(adopted_escapement).strata if s.group.survey == survey]
        concerned = [stratum for stratum in strata if adoption_for(stratum.group, plan) is adoption]
        if strata and not concerned:
            text = f"The plan adopts “{name}” for {adoption.sex}s, who have no estimate of their own."
            remedy = "Withdraw that adoption in the plan."
            trial = {"adopt": msgspec.to_builtins([each for each in plan.adopt if each is not adoption])}
            yield Notice(
                "warning", text, remedy, overview=True, code="idle_adoption", subject=name, trial=trial
            )
        if any(stratum.sex == "jack" and stratum.method != adoption.estimator for stratum in concerned):
            text = f"“{name}” cannot be computed for jacks, so their estimate stays as it was."
            yield Notice("info", text, code="adoption_skips_jacks", subject=name)


def _verdict(analysis: Analysis, others: Sequence[Alternative]) -> Iterator[Block]:
    for adoption in analysis.plan.adopt:
        whom = f"{adoption.sex}s" if adoption.sex else "all fish"
        yield Paragraph(f"The plan adopts “{method_name(adoption.estimator)}” for {whom}: {adoption.reason}")
    tested = [pair for pair in others if pair.overlaps is not None]
    apart = [pair for pair in tested if not pair.overlaps]
    if tested and not apart:
        yield Paragraph(
            f"The 95% limits of each estimator overlap those of “{_planned_name(others)}”. "
            "That is a weak test: it passes many estimates that are biased."
        )
    undecided = [pair for pair in apart if not adoption_for(pair.planned.group, analysis.plan)]
    for method in dict.fromkeys(pair.other.method for pair in undecided):
        pairs = [pair for pair in undecided if pair.other.method == method]
        labels = "; ".join(pair.planned.label for pair in pairs)
        yield Notice(
            "warning",
            f"The limits of “{method_name(method)}” do not overlap those of “{_planned_name(pairs)}” "
            f"({labels}). One of the two may be seriously biased.",
            "Check the other's fit before adopting it in the plan.",
            code="limits_apart",
            subject=method_name(method),
            evidence="estimators",
        )


def _planned_name(pairs: Sequence[Alternative]) -> str:
    return method_name(pairs[0].planned.method)


def _planned(others: Sequence[Alternative], analysis: Analysis) -> list[Stratum]:
    surveys = {pair.planned.group.survey for pair in others}
    return [s for s in analysis.part(planned_escapement).strata if s.group.survey in surveys]


def _table(analysis: Analysis, others: Sequence[Alternative]) -> Table:
    in_use = {(s.group, s.method) for s in analysis.part(adopted_escapement).strata}
    planned = _planned(others, analysis)
    every = [*(Alternative(stratum, stratum) for stratum in planned), *others]
    areas = list(dict.fromkeys(stratum.area for stratum in planned))
    rows: list[Row] = []
    for area, method in product(areas, dict.fromkeys(pair.other.method for pair in every)):
        if pairs := [pair for pair in every if (pair.other.area, pair.other.method) == (area, method)]:
            report = reporter(method)
            name = f"{area}: {report.name}" if len(areas) > 1 else report.name
            notes = (report.limits_note,) if report.limits_note else ()
            rows += [Row((Cell(name, notes=notes),), "heading"), *_estimator_rows(pairs, in_use)]
    against = f"Against “{_planned_name(others)}”"
    columns = (
        text_column("Sex"),
        Column("Escapement"),
        Column("Lower", groups=_LIMITS),
        Column("Upper", groups=_LIMITS),
        Column("Difference", "percent", 1, groups=(against,)),
        text_column("Limits overlap", against),
        text_column("In use"),
    )
    caption = "Escapement to the mark-recapture areas by each estimator, with 95% limits."
    return Table("estimators", caption, columns, tuple(rows))


def _estimator_rows(pairs: list[Alternative], in_use: set[tuple[Group, str]]) -> Iterator[Row]:
    adults = [pair for pair in pairs if pair.other.sex != "jack" and pair.other.estimate is not None]
    for pair in pairs:
        used = (pair.other.group, pair.other.method) in in_use
        yield _row(sex_name(pair.other), [pair], "Yes" if used else "", "data")
        if len(adults) > 1 and pair is adults[-1]:
            yield _row("Adults", adults, "", "subtotal")


def _row(sex: str, pairs: list[Alternative], used: str, style: Literal["data", "subtotal"]) -> Row:
    others, planned = [pair.other for pair in pairs], [pair.planned for pair in pairs]
    total, base = add_up(others), add_up(planned)
    notes = tuple(map(sentence, others[0].findings)) if len(pairs) == 1 else ()
    limits = (total.lower, total.upper) if total and not total.is_constant else (None, None)
    against: tuple[float | str | None, str | None] = ("", "")
    if others != planned:
        difference = None
        if total and base and base.estimate and not base.missing:
            difference = 100 * (total.estimate / base.estimate - 1)
        against = (difference, {True: "Yes", False: "No", None: None}[limits_overlap(planned, others)])
    return Row((sex, Cell(total.estimate if total else None, notes=notes), *limits, *against, used), style)


def _chart(others: Sequence[Alternative]) -> Chart:
    panels = []
    for stratum in dict.fromkeys(pair.planned for pair in others):
        beside = (stratum, *(pair.other for pair in others if pair.planned == stratum))
        totals = {method_name(s.method): total for s in beside if (total := add_up([s]))}
        series = Series(
            "Estimate",
            "points",
            x=tuple(totals),
            y=tuple(total.estimate for total in totals.values()),
            lower=tuple(total.lower for total in totals.values()),
            upper=tuple(total.upper for total in totals.values()),
        )
        if totals:
            panels.append(Panel("Estimator", "Escapement", "category", (series,), stratum.label))
    return Chart("estimators-chart", "The estimators side by side, with 95% limits.", tuple(panels))
