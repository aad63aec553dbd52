"""The matrices and fits behind Schaefer's and Darroch's estimates."""

from collections.abc import Iterator, Sequence

from estimates.analysis.core import Analysis
from estimates.analysis.methods.stratified.fits import Stratification, StratifiedFit, stratified_estimates
from estimates.analysis.methods.stratified.schemes import Places, Scheme, Times
from estimates.reports.document import Block, Cell, Column, Heading, Notice, Row, Table, Value, text_column
from estimates.reports.layout import format_amount, format_day, format_number
from estimates.reports.methods.goodness_of_fit import FIT_COLUMNS, fit_cells
from estimates.reports.wording import sentence
from estimates.reports.words import counted, listed, sex_name

_BY = {"temporal": "by period", "spatial": "by place"}


def blocks(analysis: Analysis) -> Iterator[Block]:
    parts = [part for part in analysis.part(stratified_estimates) if part.fits]
    if not parts:
        return
    several = len({part.area for part in parts}) > 1
    yield Heading("Schaefer's and Darroch's estimates")
    yield _fits_table(parts, several)
    for part in parts:
        yield from _pooling_notice(part, several)
    yield from (_matrix_table(part, number, several) for number, part in enumerate(parts, 1))


def _title(part: Stratification, several: bool) -> str:
    return f"{part.area}, {_BY[part.kind]}" if several else _BY[part.kind].capitalize()


def _fits_table(parts: Sequence[Stratification], several: bool) -> Table:
    rows: list[Row] = []
    for number, part in enumerate(parts, 1):
        assert part.scheme
        rows.append(Row((Cell(_title(part, several), notes=(_describe(part.scheme),)),), "heading"))
        rows += [Row((sex_name(fit.darroch), *_darroch_cells(fit, f"#matrix-{number}"))) for fit in part.fits]
    columns = (
        text_column("Sex"),
        text_column("Matrix"),
        text_column("Admissible"),
        Column("Escapement"),
        Column("SE"),
        *FIT_COLUMNS,
    )
    return Table("darroch-fits", "Darroch's maximum-likelihood fits, and their strata.", columns, tuple(rows))


def _darroch_cells(fit: StratifiedFit, link: str) -> tuple[Value, ...]:
    shape = Cell(" × ".join(map(str, fit.matrix.table.without_empty_strata().recovered.shape)), link=link)
    if fit.detail is None:
        return (shape, Cell("No", notes=tuple(map(sentence, fit.darroch.findings))), *[None] * 5)
    return (shape, "Yes", fit.detail.estimate, fit.detail.variance**0.5, *fit_cells(fit.detail.fit))


def _describe(scheme: Scheme) -> str:
    sides = (("Tagging", scheme.tagging), ("Recovery", scheme.recovery))
    text = " ".join(
        f"{name} ({'chosen automatically' if side.automatic else 'from the plan'}): {'; '.join(side.labels)}."
        for name, side in sides
    )
    if scheme.row_groups:
        text += f" Rows share a tagging rate in the groups {', '.join(map(str, scheme.row_groups))}."
    return text


def _pooling_notice(part: Stratification, several: bool) -> Iterator[Notice]:
    failed = [fit for fit in part.fits if fit.detail is None and fit.darroch.sex != "jack"]
    if not failed:
        return
    whom = listed(f"{fit.darroch.sex}s" if fit.darroch.sex else "these fish" for fit in failed)
    text = f"{_title(part, several)}: Darroch's fit is not admissible for {whom}."
    if part.wider_strata is None:
        text += " No pooling of adjacent strata was found that mends it."
        yield Notice("info", text, code="darroch_not_admissible", subject=_title(part, several))
        return
    results = (
        f"{format_number(fit.detail.estimate)} {fit.darroch.sex + 's' if fit.darroch.sex else 'fish'} "
        f"(SE {format_number(fit.detail.variance**0.5)})"
        for fit in part.wider_strata.fits
        if fit.detail
    )
    scheme = part.wider_strata.scheme
    remedy = (
        f"To use it, set the plan's strata to: tagging, {_as_planned(scheme.tagging)}; "
        f"recovery, {_as_planned(scheme.recovery)}."
    )
    sides = {"tagging": _in_plan(scheme.tagging), "recovery": _in_plan(scheme.recovery), "row_groups": []}
    yield Notice(
        "info",
        f"{text} With adjacent strata pooled it is, and gives {listed(results)}.",
        remedy,
        code="darroch_needs_pooling",
        subject=_title(part, several),
        evidence="darroch-fits",
        trial={"strata": {part.kind: sides}},
    )


def _in_plan(side: Times | Places) -> list[str] | list[list[str]]:
    if isinstance(side, Times):
        return [start.isoformat() for start in side.periods.starts]
    return [list(group) for group in side.groups]


def _as_planned(side: Times | Places) -> str:
    if isinstance(side, Times):
        return f"starting {listed(map(format_day, side.periods.starts))}"
    return listed(f"[{label}]" for label in side.labels)


def _matrix_table(part: Stratification, number: int, several: bool) -> Table:
    scheme = part.scheme
    assert scheme
    rows: list[Row] = []
    for fit in part.fits:
        table = fit.matrix.table
        rows.append(Row((Cell(sex_name(fit.darroch), notes=tuple(_matrix_notes(fit))),), "heading"))
        rows += [
            Row((label, released, *marks))
            for label, released, marks in zip(
                scheme.tagging.labels, table.released, table.recovered, strict=True
            )
        ]
        rows.append(Row(("All marks", table.released.sum(), *table.recovered.sum(0)), "subtotal"))
        rows.append(
            Row(("Carcasses examined", "", *(Cell(count, 0) for count in table.examined)), "subtotal")
        )
    columns = (
        text_column("Tagging period" if part.kind == "temporal" else "Tagging reach"),
        Column("Marks at large", decimals=1),
        *(Column(label, decimals=1, groups=("Marks recovered",)) for label in scheme.recovery.labels),
    )
    caption = f"Working: the matrices {_BY[part.kind]}{f', {part.area}' if several else ''}"
    return Table(f"matrix-{number}", caption, columns, tuple(rows), working=True)


def _matrix_notes(fit: StratifiedFit) -> Iterator[str]:
    matrix = fit.matrix
    matched, scaled = matrix.matched.sum(), matrix.table.recovered.sum()
    if abs(scaled - matched) > 0.005:
        yield f"The {counted(matched, 'matched tag')} are scaled to R, {format_amount(scaled)}."
    unplaced = ((matrix.unplaced_tags, "tag", "tags"), (matrix.unplaced_carcasses, "carcass", "carcasses"))
    if amounts := [counted(*amount) for amount in unplaced if amount[0] >= 0.5]:
        yield f"Shared in proportion among the strata, since they fall in none: {listed(amounts)}."
