"""A test's numbers and judgements as table cells and as words."""

from collections.abc import Callable, Iterable, Iterator, Sequence

from estimates.analysis.bias.results import BiasTest, Judgement, Statistic
from estimates.reports.document import Cell, Row, Value
from estimates.reports.layout import SMALLEST_PROBABILITY, format_number
from estimates.reports.words import listed
from estimates.stats.proportions import SIMULATED_TABLES, SMALL_EXPECTED
from estimates.stats.significance import Significance

_STATISTICS = {
    "chi_square": ("Chi-square", "χ²", 2),
    "kolmogorov_smirnov": ("Kolmogorov-Smirnov D", "D", 3),
    "t": ("t", "t", 2),
}
_OUTCOMES = {"bias": "Yes", "clear": "No", "untested": "No test"}
_SMALL = f"An expected count is under {SMALL_EXPECTED}, so the chi-square's p is only approximate."
_EXACT = "Fisher's exact test, which decides the result."
_SIMULATED = f"Fisher's test on {SIMULATED_TABLES:,} simulated tables, which decides the result."


def result_lines(results: Sequence[Significance | None], statistic: Statistic) -> dict[str, list[Value]]:
    """The lines that report a test, each with a cell for every result. A line that none needs is left out."""
    name, _, decimals = _STATISTICS[statistic]
    cell_of: dict[str, Callable[[Significance], Value]] = {
        name: lambda result: Cell(result.statistic, decimals),
        "Degrees of freedom": lambda result: (
            None if result.df is None else Cell(result.df, 0 if result.df == round(result.df) else 1)
        ),
        "Critical value": lambda result: Cell(result.critical, decimals),
        "p": lambda result: _probability(result.p, *([_SMALL] if result.small_expected else [])),
        "Exact p": lambda result: _probability(result.exact_p, _SIMULATED if result.simulated else _EXACT),
    }
    lines = {line: [cell(result) if result else None for result in results] for line, cell in cell_of.items()}
    return {line: cells for line, cells in lines.items() if any(cell is not None for cell in cells)}


def result_rows(
    judgements: Sequence[Judgement], statistic: Statistic, place: Callable[[list[Value]], Iterable[Value]]
) -> Iterator[Row]:
    """`place` spreads a line's cells, one for each judgement, over the table's columns."""
    for line, cells in result_lines([judgement.result for judgement in judgements], statistic).items():
        yield Row((line, *place(cells)))
    yield Row(("Significant", *place([judgement_cell(judgement) for judgement in judgements])), "subtotal")


def brief_result(test: BiasTest, sex: str) -> list[Value]:
    """Return a test's result for one sex in three cells. Each names itself, as it has no heading."""
    judgement = next(each for each in test.judgements if each.sex == sex)
    result = judgement.result
    if result is None:
        return ["", "", None]
    _, symbol, decimals = _STATISTICS[test.statistic]
    p = result.p if result.exact_p is None else result.exact_p
    shown = f"P<{SMALLEST_PROBABILITY}" if p < SMALLEST_PROBABILITY else f"P={format_number(p, 3)}"
    notes = ["Significant at the 5% level."] if judgement.outcome == "bias" else []
    if judgement.outcome == "untested":
        notes.append(judgement.detail)
    if result.exact_p is not None:
        notes.append("By Fisher's test, as an expected count was small.")
    freedom = "" if result.df is None else f"df={result.df:g}"
    return [f"{symbol}={format_number(result.statistic, decimals)}", freedom, Cell(shown, notes=tuple(notes))]


def in_last_columns(width: int, cells: list[Value]) -> list[Value]:
    """Pad cells so that they end a row of `width` columns, whose first holds its name."""
    return [*[""] * (width - 1 - len(cells)), *cells]


def in_words(test: BiasTest) -> str:
    """ "Bias found. Females: high for …. No bias found in males." """
    finding = "difference" if test.topic.sample == "other" else "bias"
    sentences = [f"{finding.capitalize()} found.", *map(bias_sentence, test.biases)] if test.biases else []
    clear = [judgement.sex for judgement in test.judgements if judgement.outcome == "clear"]
    if clear and len(clear) == len(test.judgements):
        return f"No {finding} found."
    if others := [sex for sex in dict.fromkeys(clear) if all(sex != bias.sex for bias in test.biases)]:
        sentences.append(f"No {finding} found{in_sexes(others)}.")
    return " ".join(sentences)


def bias_sentence(judgement: Judgement) -> str:
    detail = judgement.detail
    sentence = (
        f"{judgement.sex.capitalize()}s: {detail}." if judgement.sex else f"{detail[0].upper()}{detail[1:]}."
    )
    return f"{sentence} The plan excludes them." if judgement.remedied else sentence


def in_sexes(sexes: Iterable[str]) -> str:
    """ " in males and jacks"; nothing for a test of the sexes together."""
    named = listed(f"{sex}s" for sex in sexes if sex)
    return f" in {named}" if named else ""


def judgement_cell(judgement: Judgement) -> Cell:
    note = bias_sentence(judgement) if judgement.outcome == "bias" else judgement.detail
    return Cell(_OUTCOMES[judgement.outcome], notes=(note,) if note else ())


def _probability(p: float | None, *notes: str) -> Value:
    if p is None:
        return None
    return Cell(f"<{SMALLEST_PROBABILITY}" if p < SMALLEST_PROBABILITY else p, 3, notes)
