"""What `escapement open-population` works out for one set of histories, as JSON values and as text."""

from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from estimates.analysis.methods.open_population.estimate import fit_warnings
from estimates.reports.document import Table
from estimates.reports.layout import format_number
from estimates.reports.methods.open_population import tables as chapter
from estimates.reports.plain_text import table_text, wrapped
from estimates.reports.wording import sentence
from estimates.reports.words import counted
from estimates.standalone.wording import fit_sentence, fit_values
from estimates.stats.capture_histories import CHOPPED, Histories
from estimates.stats.jolly_seber import jolly_seber
from estimates.stats.superpopulation import OpenEstimate, Superpopulation

_NO_RECAPTURES = "No tagged carcass was seen again."


def open_result(histories: Histories, result: OpenEstimate | None) -> dict[str, Any]:
    shared = {
        "warnings": list(_warnings(histories, result)),
        "jolly_seber": [asdict(occasion) for occasion in jolly_seber(histories)],
    }
    if result is None:
        return {"escapement": None, "lower": None, "upper": None, "problem": _NO_RECAPTURES} | shared
    return {
        "escapement": result.chosen.escapement,
        **asdict(result.limits),
        **_model_values(result.chosen),
        "models": [_model_values(fit) for fit in result.ranked],
        "occasions": [occasion._asdict() for occasion in result.chosen.by_occasion()],
    } | shared


def _model_values(fit: Superpopulation) -> dict[str, Any]:
    return {
        "model": fit.model.name,
        "escapement": fit.escapement,
        "problem": fit.problem or None,
        "parameters": fit.model.size,
        "log_likelihood": fit.log_likelihood,
        "aicc": fit.aicc,
        "fit": fit_values(fit.fit),
    }


def _warnings(histories: Histories, result: OpenEstimate | None) -> Iterator[str]:
    if not (histories.codes.sum(1) == CHOPPED)[histories.codes.max(1) == CHOPPED].any():
        yield "No untagged chops were given. If any carcasses were chopped at first sight, add --chops."
    if impossible := histories.seen_after_a_chop:
        carcasses = counted(impossible, "carcass", "carcasses")
        yield f"Seen again after a chop, which is impossible: {carcasses}. They are used as they are."
    if result:
        yield from map(sentence, fit_warnings(histories, result))


def open_text(histories: Histories, result: OpenEstimate | None) -> str:
    warnings = [wrapped(f"Warning: {warning}") for warning in _warnings(histories, result)]
    if result is None:
        return "\n\n".join([f"No estimate. {_NO_RECAPTURES}", *warnings])
    labels = [str(number + 1) for number in range(histories.occasions)]
    parts = (
        ("Models, ranked by AICc.", chapter.MODEL_COLUMNS, chapter.model_rows(result)),
        (chapter.CJS_CAPTION, chapter.CJS_COLUMNS, chapter.cjs_rows(histories, result, labels)),
        (
            chapter.JOLLY_SEBER_CAPTION,
            chapter.JOLLY_SEBER_COLUMNS,
            chapter.jolly_seber_rows(histories, labels),
        ),
    )
    texts = (table_text(Table("", caption, columns, tuple(rows))) for caption, columns, rows in parts)
    return "\n\n".join(["\n".join(map(wrapped, _lead(result))), *warnings, *texts])


def _lead(result: OpenEstimate) -> Iterator[str]:
    fit, lower, upper = result.chosen, result.limits.lower, result.limits.upper
    if fit.escapement is None or lower is None:
        yield f"No estimate. {fit.problem}"
        return
    top = "no upper bound" if upper is None else format_number(upper)
    yield f"Escapement: {format_number(fit.escapement)} (95% limits {format_number(lower)} to {top})"
    yield f"Cormack-Jolly-Seber superpopulation; {chapter.MODEL_NAMES[fit.model.name].lower()}."
    yield fit_sentence(fit_values(fit.fit))
