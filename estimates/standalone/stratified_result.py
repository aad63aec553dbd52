"""What `escapement stratified` works out for one table, as JSON values and as text."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from estimates.reports.document import Column, Row, Table, text_column
from estimates.reports.layout import format_number
from estimates.reports.plain_text import table_text, wrapped
from estimates.standalone.wording import fit_sentence, fit_values
from estimates.stats.darroch import Darroch, darroch
from estimates.stats.petersen import Z_95, petersen, petersen_variance
from estimates.stats.pooling import admissible_pooling
from estimates.stats.schaefer import schaefer
from estimates.stats.stratified_table import StratifiedTable

_NAMES = {"petersen": "Pooled Petersen (Chapman)", "schaefer": "Schaefer", "darroch": "Darroch"}
_COLUMNS = (
    text_column("Estimator"),
    Column("Estimate"),
    Column("SE"),
    *(Column(side, groups=("95% limits",)) for side in ("Lower", "Upper")),
)


@dataclass(frozen=True, eq=False)
class Study:
    """A table, and a label for each of its rows and columns: those with the same label are summed."""

    table: StratifiedTable
    pool_rows: Sequence[str]
    pool_columns: Sequence[str]
    row_groups: Sequence[str]  # of the rows that pooling leaves

    @property
    def pooled(self) -> StratifiedTable:
        return self.table.grouped(self.pool_rows).transposed().grouped(self.pool_columns).transposed()


def stratified_result(study: Study) -> dict[str, Any]:
    table = study.pooled
    totals = (table.released.sum(), table.examined.sum(), table.recovered.sum())
    simple, fit = schaefer(table), darroch(table, study.row_groups)
    result: dict[str, Any] = {
        "petersen": float(petersen(*totals, "seber")),
        "petersen_se": max(float(petersen_variance(*totals, "seber")), 0.0) ** 0.5,
        "schaefer": simple.estimate if simple else None,
        "schaefer_se": simple.variance**0.5 if simple else None,
        "admissible": isinstance(fit, Darroch),
        **dict.fromkeys(("darroch", "darroch_se", "reason", "fit", "log_likelihood", "aic", "strata")),
        **dict.fromkeys(("limits_overlap", "proposed_pooling")),
        "warnings": [],
    }
    if simple is None:
        result["warnings"].append("No marks were recovered: the Petersen formula is not a reliable estimate.")
    elif simple.skips_strata:
        result["warnings"].append("A stratum has no recovered mark, so Schaefer's estimate leaves it out.")
    if not isinstance(fit, Darroch):
        return result | {"reason": fit.reason, "proposed_pooling": _proposal(study)}
    error = fit.variance**0.5
    return result | {
        "darroch": fit.estimate,
        "darroch_se": error,
        "fit": fit_values(fit.fit),
        "log_likelihood": fit.log_likelihood,
        "aic": fit.aic,
        "strata": {"side": fit.side, "rates": fit.rates.tolist(), "sizes": fit.sizes.tolist()},
        "limits_overlap": abs(fit.estimate - result["petersen"]) <= Z_95 * (error + result["petersen_se"]),
    }


def _proposal(study: Study) -> dict[str, Any] | None:
    table = study.pooled
    pooling = admissible_pooling([table])
    fit = darroch(table.pooled(*pooling)) if pooling else None
    if not pooling or not isinstance(fit, Darroch):
        return None
    return {
        "rows": _relabelled(study.pool_rows, pooling.rows),
        "columns": _relabelled(study.pool_columns, pooling.columns),
        "darroch": fit.estimate,
        "darroch_se": fit.variance**0.5,
    }


def _relabelled(labels: Sequence[str], starts: Sequence[int]) -> list[int]:
    """A label for each stratum of the file, so that a proposal can be given back as options."""
    order = list(dict.fromkeys(labels))
    return list(np.searchsorted(starts, [order.index(label) for label in labels], side="right").tolist())


def stratified_text(study: Study, result: dict[str, Any]) -> str:
    table = study.pooled
    caption = (
        f"{len(table.released)} release by {len(table.examined)} recovery strata: "
        f"{format_number(table.released.sum())} released, {format_number(table.examined.sum())} examined, "
        f"{format_number(table.recovered.sum())} recovered."
    )
    rows = tuple(_row(name, result) for name in _NAMES)
    parts = [table_text(Table("stratified", caption, _COLUMNS, rows)), *map(wrapped, _remarks(result))]
    if proposal := result["proposed_pooling"]:
        by_row, by_column = (",".join(map(str, proposal[side])) for side in ("rows", "columns"))
        parts.append(f"  --pool-rows {by_row} --pool-columns {by_column}")
    return "\n\n".join(parts)


def _row(name: str, result: dict[str, Any]) -> Row:
    estimate, error = result[name], result[f"{name}_se"]
    if estimate is None:
        return Row((_NAMES[name], "not admissible" if name == "darroch" else None, None, None, None))
    return Row((_NAMES[name], estimate, error, max(estimate - Z_95 * error, 0), estimate + Z_95 * error))


def _remarks(result: dict[str, Any]) -> Iterator[str]:
    yield from result["warnings"]
    if result["admissible"]:
        aic = "" if result["aic"] is None else f" AIC {format_number(result['aic'], 1)}."
        yield fit_sentence(result["fit"]) + aic
        if result["limits_overlap"]:
            yield "Darroch's limits overlap the pooled Petersen's, so keep the Petersen estimate."
        else:
            yield "Darroch's limits do not overlap the pooled Petersen's, which may be seriously biased."
        return
    yield f"Darroch's fit is not admissible. {result['reason']}"
    if proposal := result["proposed_pooling"]:
        estimate, error = format_number(proposal["darroch"]), format_number(proposal["darroch_se"])
        yield f"This pooling of adjacent strata is admissible, and gives {estimate} (SE {error}):"
    else:
        yield "No admissible pooling of adjacent strata was found, short of the pooled Petersen itself."
