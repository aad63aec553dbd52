"""The recommended estimate and its working."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from estimates.analysis.core import Analysis
from estimates.analysis.methods.recommended.carcass_tagging import carcasses_handled
from estimates.analysis.methods.recommended.live import RECOMMENDED, LiveFit, live_fit
from estimates.analysis.methods.recommended.marks_at_large import marks_at_large
from estimates.analysis.methods.recommended.working import levels, steps
from estimates.analysis.methods.registry import METHODS
from estimates.analysis.strata.results import Stratum, add_up
from estimates.reports.chapters.field_words import percent
from estimates.reports.document import Block, Cell, Column, Heading, Paragraph, Row, Table, Value, text_column
from estimates.reports.methods.recommended.sentences import (
    level_name,
    recording,
    why_it_differs,
)
from estimates.reports.wording import sentence
from estimates.stats.weighted_petersen.terms import Factor

_LIMITS = ("95% limits",)
_HEADINGS: dict[Factor, str] = {"sex": "Sex", "size": "Length", "time": "Date found", "place": "Place found"}
_TAKEN_AWAY = {
    "excluded": "Less those that the plan excludes",
    "never_surveyed": "Less those of strata with no carcasses",
    "dropped_back": "Less the stated drop-back",
    "lost": "Less those that lost every tag",
    "in_census": "Less those counted in a census",
}


def blocks(analysis: Analysis) -> Iterator[Block]:
    strata = METHODS[RECOMMENDED].strata(analysis)
    if add_up(strata) is None:
        return
    yield Heading("The recommended estimate")
    said = why_it_differs(analysis) + ([recording(analysis)] if analysis.plan.tagging == "carcass" else [])
    if said:
        yield Paragraph(" ".join(said))
    yield _estimates(analysis, strata)
    if fit := analysis.part(live_fit):
        if len(analysis.part(steps)) > 1:
            yield _steps(analysis)
            yield _chances(analysis)
        yield _arithmetic(analysis, fit)


def _estimates(analysis: Analysis, strata: tuple[Stratum, ...]) -> Table:
    carcass_tagging = analysis.plan.tagging == "carcass"

    def cells(chosen: tuple[Stratum, ...], notes: tuple[str, ...] = ()) -> Iterator[Value]:
        total = add_up(chosen)
        if carcass_tagging:
            yield sum(carcasses_handled(analysis)[stratum.group] for stratum in chosen)
        yield Cell(total.estimate if total else None, notes=notes)
        yield from (total.lower, total.upper) if total else (None, None)

    rows = [Row((s.label, *cells((s,), tuple(map(sentence, s.findings))))) for s in strata]
    rows += [Row(("Total", *cells(strata)), "total")] if len(strata) > 1 else []
    columns = (
        text_column("Fish"),
        *([Column("Carcasses handled")] if carcass_tagging else []),
        Column("Escapement"),
        *(Column(heading, groups=_LIMITS) for heading in ("Lower", "Upper")),
    )
    return Table("recommended", "The recommended estimate of the mark-recapture areas.", columns, tuple(rows))


def _steps(analysis: Analysis) -> Table:
    ladder = analysis.part(steps)
    rows = [Row(("The field corrections alone, with all fish together", ladder[0].estimate, ""))]
    for before, step in pairwise(ladder):
        name = f"And {step.factor}" if step.factor else ""
        change = percent(step.estimate - before.estimate, before.estimate)
        rows.append(Row((name, step.estimate, change), "total" if step is ladder[-1] else "data"))
    columns = (text_column("Allowing for"), Column("Escapement"), Column("Change", "percent", 1))
    note = "Where two causes go together, such as time and place, the first takes what they share."
    caption = "How each allowance for uneven sampling moves the estimate."
    return Table("recommended-steps", caption, columns, tuple(rows), (note,))


def _chances(analysis: Analysis) -> Table:
    rows = []
    for factor, several in analysis.part(levels).items():
        rows.append(Row((_HEADINGS[factor],), "heading"))
        for level in several:
            cells = (
                level.carcasses,
                level.marks,
                100 * level.tagged,
                100 * level.found,
                1 / level.found,
                level.fish,
            )
            rows.append(Row((level_name(level), *cells)))
    columns = (
        text_column("Carcasses"),
        Column("Examined"),
        Column("Marks seen"),
        Column("Tagged", "percent", 1, ("Share of the run",), ("The mark incidence, as seen.",)),
        Column("Found", "percent", 1, ("Share of the run",), ("As fitted to the recovery of the tags.",)),
        Column("Mean weight", decimals=2),
        Column("Fish"),
    )
    notes = ["Carcasses with no sex or length are shared out as those like them are."]
    if analysis.plan.jacks == "none" and any(
        level.name == "jack" for level in analysis.part(levels).get("sex", ())
    ):
        notes.append("Jacks are in this table, but the plan gives no estimate of them.")
    caption = "Who was tagged and who was found, and the weights that follow."
    return Table("recommended-weights", caption, columns, tuple(rows), tuple(notes))


def _arithmetic(analysis: Analysis, fit: LiveFit) -> Table:
    result, study, at_large = fit.result, fit.result.fish.study, analysis.part(marks_at_large)
    lines: list[tuple[str, float]] = [
        ("Tags applied", study.marked + sum(at_large.steps.values())),
        *((_TAKEN_AWAY[step], -fish) for step, fish in at_large.steps.items() if abs(fish) > 1e-6),
        ("M, marks at large", study.marked),
        ("C, carcasses examined", study.examined),
        *([("Marks that crews missed", study.missed_marks)] if study.missed_marks else []),
        ("R, marks recovered", study.recaptured),
    ]
    if study.marks_seen:
        lines += [
            ("M′, each tag weighted by one over its chance of being tagged", result.marked),
            ("C′, each carcass weighted by one over its chance of being found", result.examined),
            ("R′, each mark recovered weighted by both", result.recaptured),
            ("A, the allowance for fitting the weights", result.allowance),
        ]
    formula = "M′ × C′ / (R′ + A)" if study.marks_seen else "(M + 1) × (C + 1) / (R + 1) − 1"
    lower, upper = fit.errors.quantiles().tolist()
    lines += [
        ("H = M + C − R, the fish handled", study.handled),
        (f"N = {formula}, and at least H", result.estimate),
        ("Standard error of N", result.estimate * fit.errors.relative_variance**0.5),
        ("k, the recaptures that would give that error on an even river", fit.errors.effective_recaptures),
        ("Lower limit = H + (N − H) × 2(k + 1) / χ²(0.975, 2k + 2)", lower),
        ("Upper limit = H + (N − H) × 2(k + 1) / χ²(0.025, 2k)", upper),
    ]
    columns = (text_column("Step"), Column("Value", decimals=1))
    caption = "The arithmetic of the recommended estimate."
    notes = ["The limits of the escapement add the error of any stratum in which hardly a mark was found."]
    if np.ptp(at_large.stated_factors):
        notes.append("The limits of the escapement also carry the errors of the rates that the plan states.")
    return Table("recommended-working", caption, columns, tuple(map(Row, lines)), tuple(notes), working=True)
