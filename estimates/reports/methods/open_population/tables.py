"""The open-population models of a carcass-tagging season, and their estimates for each occasion."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from estimates.analysis.core import Analysis
from estimates.analysis.methods.open_population.estimate import OpenFit, open_estimates
from estimates.analysis.strata.results import Stratum
from estimates.reports.document import (
    Block,
    Cell,
    Column,
    Heading,
    Notice,
    Paragraph,
    Row,
    Table,
    text_column,
)
from estimates.reports.methods.goodness_of_fit import FIT_COLUMNS, fit_cells
from estimates.reports.wording import notice
from estimates.reports.words import counted
from estimates.stats.capture_histories import Histories
from estimates.stats.cormack_jolly_seber import FEWEST_FOR_A_RATE
from estimates.stats.jolly_seber import jolly_seber
from estimates.stats.superpopulation import REPLICATES, OpenEstimate

MODEL_NAMES = {
    "constant": "Constant rates",
    "capture_varies": "Capture varies",
    "survival_varies": "Survival varies",
    "both_vary": "Both vary",
}
MODEL_COLUMNS = (
    text_column("Model"),
    Column("Rates", notes=(f"An occasion with under {FEWEST_FOR_A_RATE} recaptures shares its rates.",)),
    Column("AICc", decimals=1),
    Column("ΔAICc", decimals=1),
    *FIT_COLUMNS,
    Column("Escapement"),
    text_column("Chosen"),
)
_STRAY_ENTRIES = 0.05  # a smaller share of the tags is a slip, not another way of recording
_ENTRIES = Column("Entries", notes=("By the next occasion. Sampling error can make this negative.",))
CJS_CAPTION = "Carcasses on each occasion, by the chosen Cormack-Jolly-Seber model."
CJS_COLUMNS = (
    text_column("Occasion"),
    Column("Handled"),
    Column("Chopped"),
    Column("Capture", decimals=2),
    Column("Survival", decimals=2, notes=("The share of carcasses that stay to the next occasion.",)),
    Column("Present"),
    _ENTRIES,
)
JOLLY_SEBER_CAPTION = "Jolly-Seber estimates for each occasion."
JOLLY_SEBER_COLUMNS = (
    text_column("Occasion"),
    Column("Handled"),
    Column("Recaptured"),
    Column("Left tagged"),
    Column("Seen again", notes=("Of those left tagged.",)),
    Column("Missed", notes=("Seen before and after, but not on this occasion.",)),
    Column("Survival", decimals=2, notes=("To the next occasion. Sampling error can take this above 1.",)),
    Column("Present"),
    Column("SE"),
    _ENTRIES,
)


def blocks(analysis: Analysis) -> Iterator[Block]:
    parts = analysis.part(open_estimates)
    if analysis.plan.tagging != "carcass" or not parts:
        return
    yield Heading("Carcasses as an open population")
    fits = [(part.estimate, part.fit) for part in parts if part.fit]
    if fits:
        yield Paragraph(_method(analysis))
    for problem in dict.fromkeys(part.estimate.problem for part in parts if part.estimate.problem):
        labels = "; ".join(part.estimate.label for part in parts if part.estimate.problem == problem)
        yield notice(replace(problem, subject=labels), "info", f"No open-population estimate ({labels}).")
    if fits:
        yield from _unexamined_notice([fit for _, fit in fits])
        yield _models_table(analysis, fits)
        yield from _occasion_tables(analysis, fits)


def model_rows(result: OpenEstimate) -> Iterator[Row]:
    lowest = result.ranked[0].aicc
    for fit in result.ranked:
        gap = None if fit.aicc is None or lowest is None else fit.aicc - lowest
        test = fit_cells(fit.fit)
        estimate = Cell(fit.escapement, notes=(fit.problem,) if fit.problem else ())
        chosen = "Yes" if fit is result.chosen else ""
        yield Row((MODEL_NAMES[fit.model.name], fit.model.size, fit.aicc, gap, *test, estimate, chosen))


def cjs_rows(histories: Histories, result: OpenEstimate, labels: Sequence[str]) -> Iterator[Row]:
    columns = (labels, histories.tallies.handled, histories.tallies.chopped, result.chosen.by_occasion())
    return (
        Row((label, handled, chopped, *own)) for label, handled, chopped, own in zip(*columns, strict=True)
    )


def jolly_seber_rows(histories: Histories, labels: Sequence[str]) -> Iterator[Row]:
    for label, own in zip(labels, jolly_seber(histories), strict=True):
        counts = (own.handled, own.recaptured, own.released, own.seen_again, own.missed)
        yield Row((label, *counts, own.survival, own.abundance, own.abundance_se, own.entries))


def _method(analysis: Analysis) -> str:
    included = analysis.plan.open_population.recoveries_include_tagged
    return (
        "Carcasses arrive, rot and wash out between surveys, which the Petersen estimate ignores. "
        "The Cormack-Jolly-Seber model estimates how many were present on each occasion, and adds up the "
        f"arrivals. Its limits come from {REPLICATES} resamplings of the carcasses, and add over strata. "
        f"The plan says that a carcass is {'also' if included else 'not'} among the recoveries of the day "
        "on which it is tagged."
    )


def _unexamined_notice(fits: Sequence[OpenFit]) -> Iterator[Notice]:
    if unexamined := sum(fit.records.unexamined_tags for fit in fits):
        text = (
            "On some occasions more carcasses were tagged than were counted as unmarked, "
            f"by {counted(unexamined, 'carcass', 'carcasses')} in all. No untagged chops are assumed there."
        )
        remedy = "If the recoveries leave out the carcasses that were tagged, say so in the plan."
        serious = unexamined > _STRAY_ENTRIES * sum(fit.records.histories.released.sum() for fit in fits)
        yield Notice(
            "warning" if serious else "info",
            text,
            remedy,
            overview=bool(serious),
            code="tagged_carcasses_not_examined",
            numbers={"carcasses": unexamined},
            trial={"open_population": {"recoveries_include_tagged": False}},
        )


def _models_table(analysis: Analysis, fits: Sequence[tuple[Stratum, OpenFit]]) -> Table:
    rows = [row for s, fit in fits for row in (Row((s.label,), "heading"), *model_rows(fit.result))]
    note = "The plan names the model."
    if analysis.plan.open_population.model == "best":
        note = "The chosen model has the lowest AICc of those that give an estimate with an upper limit."
    caption = "Open-population models of capture and survival, ranked by AICc."
    return Table("open-models", caption, MODEL_COLUMNS, tuple(rows), (note,))


def _occasion_tables(analysis: Analysis, fits: Sequence[tuple[Stratum, OpenFit]]) -> Iterator[Table]:
    modelled: list[Row] = []
    by_jolly: list[Row] = []
    for stratum, fit in fits:
        heading = Row((Cell(stratum.label, notes=tuple(_record_notes(fit))),), "heading")
        modelled += [heading, *cjs_rows(fit.records.histories, fit.result, fit.occasions.labels)]
        by_jolly += [heading, *jolly_seber_rows(fit.records.histories, fit.occasions.labels)]
    planned = analysis.plan.open_population.occasions
    notes = (f"Survey days are grouped into occasions {'by the plan' if planned else 'automatically'}.",)
    yield Table("open-occasions", CJS_CAPTION, CJS_COLUMNS, tuple(modelled), notes)
    yield Table("jolly-seber", JOLLY_SEBER_CAPTION, JOLLY_SEBER_COLUMNS, tuple(by_jolly), notes)


def _record_notes(fit: OpenFit) -> Iterator[str]:
    if fit.records.unidentified >= 0.5:
        marks = counted(fit.records.unidentified, "mark")
        yield f"Recaptures include {marks} with no known tag, shared among the tags still out."
