"""The bias tests as a manuscript tabulates them: a table for each kind of bias, and a grid of all."""

from collections.abc import Iterator, Sequence

from estimates.analysis.bias.profile import BiasProfile
from estimates.analysis.bias.results import BiasTest, Comparison, Judgement
from estimates.reports.chapters.bias.comparison_table import basis_notes, sex_notes, untraced_notes
from estimates.reports.chapters.field_words import percent
from estimates.reports.document import Cell, Column, Row, Table, Value, text_column
from estimates.reports.layout import SMALLEST_PROBABILITY, format_number
from estimates.reports.manuscript.drafting.facts import Facts
from estimates.reports.manuscript.drafting.phrases import capitalised
from estimates.reports.words import SEX_NAMES, listed

SAMPLES = ("tagging", "recovery")
KINDS = {
    "period": "period",
    "location": "location",
    "size": "fish size",
    "sex": "sex",
    "gear": "recovery gear",
    "stress": "handling stress",
}
_STATISTICS = {"chi_square": ("χ²", 2), "kolmogorov_smirnov": ("D", 3), "t": ("t", 2)}
_SIGNIFICANT, _EXACT = "Significant at the 5% level.", "By Fisher's test, as an expected count was small."
_GRID_NOTES = (
    "A test of each sex counts as one. The statistical annex has any that the tables here do not.",
    "A test can miss a bias, above all in a small sample.",
)
_COUNTS = (
    "For mark incidence, the sample is the carcasses examined and the marks are those among them. For "
    "recovery rate, the sample is the tags applied and the marks are those recovered."
)


def tests_made(profile: BiasProfile) -> list[BiasTest]:
    """A check with no statistic, such as that of days out, counts only if it found something."""
    tests = (test for test, _ in profile.tests() if test.topic.sample in SAMPLES and test.topic.kind in KINDS)
    return [test for test in tests if test.biases or any(judgement.result for judgement in test.judgements)]


def profile_grid(tests: Sequence[BiasTest]) -> Table:
    columns = [text_column("Bias by")]
    for sample in SAMPLES:
        group = (f"{sample.capitalize()} sample",)
        columns += [
            Column("Tests", groups=group),
            Column("Significant", groups=group),
            text_column("Bias found", *group),
        ]
    rows = []
    for kind, name in KINDS.items():
        by_sample = [
            [v for t in tests if t.topic == (sample, kind) for v in t.judgements] for sample in SAMPLES
        ]
        if any(by_sample):
            rows.append(Row((name.capitalize(), *(cell for made in by_sample for cell in _grid_cells(made)))))
    return Table("bias-profile", "Bias profile.", tuple(columns), tuple(rows), _GRID_NOTES)


def _grid_cells(judgements: list[Judgement]) -> list[Value]:
    if not judgements:
        return [None, None, None]
    biased = [judgement.sex for judgement in judgements if judgement.outcome == "bias"]
    sexes = listed(f"{sex}s" for sex in ("male", "female", "jack") if sex in biased)
    tested = [judgement.outcome == "bias" for judgement in judgements if judgement.result]
    return [len(tested), sum(tested), f"In {sexes}" if sexes else "Yes" if biased else "No"]


def tables_by_kind(facts: Facts, profile: BiasProfile) -> dict[str, Table | None]:
    by_sex = (profile.incidence_by_sex, profile.recovery_by_sex)
    return {
        "period": _stacked(facts, "period-tests", "period", profile.periods),
        "location": _stacked(facts, "location-tests", "location", profile.places),
        "size": _stacked(facts, "size-tests", "length", profile.sizes),
        "sex": _stacked(facts, "sex-tests", "sex", by_sex),
        "gear": _stacked(facts, "gear-tests", "recovery gear", profile.gear[:1]),
        "stress": _stacked(facts, "stress-tests", "handling at tagging", _stress_shown(profile)),
    }


def _stress_shown(profile: BiasProfile) -> list[Comparison]:
    """The recovery rates, unless another measure is all that could be tested or all that found stress."""
    made = [each for each in profile.stress if any(test.was_made for test in each.tests)]
    telling = [each for each in made if any(test.biases for test in each.tests)] or made
    if any(each.counts.measure.basis == "released" for each in telling):
        return [each for each in made if each.counts.measure.basis == "released"]
    return telling[:1]


def _stacked(facts: Facts, key: str, by: str, comparisons: Sequence[Comparison]) -> Table | None:
    """The comparisons one under another, for the sexes that could be tested."""
    tested = [each for each in comparisons if any(test.was_made for test in each.tests)]
    if not tested:
        return None
    made = {
        v.sex for each in tested for test in each.tests for v in test.judgements if v.outcome != "untested"
    }
    sexes = [sex for sex in tested[0].counts.sexes if sex in made]
    measures = list({each.counts.measure.name: each.counts.measure for each in tested}.values())
    totals, hits = ("Sample", "Marks") if len(measures) > 1 else (measures[0].totals, measures[0].hits)
    rate = "%" if len(measures) > 1 else f"{measures[0].name} (%)"
    by = by if len(tested) > 1 else tested[0].by
    columns = [text_column(capitalised(by))]
    for sex in sexes:
        group = (SEX_NAMES[sex],) if sex else ()
        columns += [Column(totals, groups=group), Column(hits, groups=group), Column(rate, groups=group)]
    rows = [row for each in tested for row in _rows(facts, each, sexes, len(tested) > 1)]
    notes = [_COUNTS] if len(measures) > 1 else []
    notes += _notes(facts, tested[0]) if len(tested) == 1 else []
    notes += [f"{SEX_NAMES[sex]}s were too few to test." for sex in tested[0].counts.sexes if sex not in made]
    names = capitalised(listed(measure.name.lower() for measure in measures))
    caption = f"{names} by {by}{' and sex' if len(sexes) > 1 else ''}."
    return Table(key, caption, tuple(columns), tuple(rows), tuple(notes))


def _notes(facts: Facts, comparison: Comparison) -> tuple[str, ...]:
    measure = comparison.counts.measure
    notes = () if comparison.periods else comparison.notes
    notes += (*basis_notes(facts.analysis, measure), *sex_notes(facts.analysis, measure))
    return notes + (
        untraced_notes(facts.analysis) if measure.basis == "marked" and comparison.by != "sex" else ()
    )


def _rows(facts: Facts, comparison: Comparison, sexes: list[str], headed: bool) -> Iterator[Row]:
    counts = comparison.counts
    places = [counts.sexes.index(sex) for sex in sexes]
    if headed:
        heading = f"{counts.measure.name} by {comparison.by}"
        heading += f": {comparison.periods}" if comparison.names_periods else ""
        yield Row((Cell(heading, notes=_notes(facts, comparison)),), "heading")
    for label, hits, totals in zip(counts.labels, counts.hits.tolist(), counts.totals.tolist(), strict=True):
        if any(totals[at] for at in places):
            rates = [Cell(percent(hits[at], totals[at]), counts.measure.decimals) for at in places]
            cells = (
                cell for at, rate in zip(places, rates, strict=True) for cell in (totals[at], hits[at], rate)
            )
            yield Row((capitalised(label), *cells))
    tests: dict[tuple[Value, ...], BiasTest] = {}  # two groupings of the same fish make one row
    for test in (test for test in comparison.tests if test.was_made):
        judgements = [
            next(judgement for judgement in test.judgements if judgement.sex == sex) for sex in sexes
        ]
        tests.setdefault(
            tuple(cell for judgement in judgements for cell in _test_cells(test, judgement)), test
        )
    for results, test in tests.items():
        name = f"Test: {test.between[0].lower()}{test.between[1:]}" if len(tests) > 1 else "Test"
        yield Row((name, *results), "subtotal")


def _test_cells(test: BiasTest, judgement: Judgement) -> list[Value]:
    """Each names itself, since it stands under the headings of the counts."""
    result = judgement.result
    if result is None:
        return ["", "", None]
    symbol, decimals = _STATISTICS[test.statistic]
    chance = result.p if result.exact_p is None else result.exact_p
    shown = f"<{SMALLEST_PROBABILITY}" if chance < SMALLEST_PROBABILITY else f"={format_number(chance, 3)}"
    notes = [_SIGNIFICANT] if judgement.outcome == "bias" else []
    notes += [] if result.exact_p is None else [_EXACT]
    return [
        f"{symbol}={format_number(result.statistic, decimals)}",
        "" if result.df is None else f"df={result.df:g}",
        Cell(f"P{shown}", notes=tuple(notes)),
    ]
