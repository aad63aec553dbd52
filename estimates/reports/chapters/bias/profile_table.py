"""The bias tests and their results in one table."""

from collections.abc import Collection, Iterator, Sequence
from itertools import groupby
from typing import Literal, get_args

from estimates.analysis.bias.profile import SAMPLE_BIASES, SAMPLES, BiasProfile
from estimates.analysis.bias.results import BiasTest, Kind, Sample
from estimates.analysis.matching.sexes import KNOWN_SEXES
from estimates.reports.chapters.bias.judgements import in_sexes, in_words
from estimates.reports.document import Cell, Column, Row, Table, Value, text_column

_SAMPLES = {
    "tagging": "Tagging sample",
    "recovery": "Recovery sample",
    "other": "Marks and biological samples",
}
_KINDS = {"gear": "Recovery gear", "tag_loss": "Tag loss", "cwt_loss": "CWT loss"}
_COLUMNS = tuple(map(text_column, ("Bias type", "Test of", "Between", "Result")))
_NOTE = "“No bias found” means that the test did not detect one. A small sample can hide a real bias."
_GRID_NOTES = (
    "A test of each sex counts as one. The statistical annex has any that the tables here do not.",
    "A test can miss a bias, above all in a small sample.",
)


def profile_table(profile: BiasProfile, tables: Collection[str]) -> Table:
    """The tests that could be made. A test links to its table, if that is among `tables`."""
    rows = []
    made = sorted((pair for pair in profile.tests() if pair[0].was_made), key=_place)
    for sample, tests in groupby(made, key=lambda pair: pair[0].topic.sample):
        rows.append(Row((_SAMPLES[sample],), "heading"))
        rows += [_row(test, f"#{key}" if key in tables else "") for test, key in tests]
    return Table("bias-profile", "Bias profile.", _COLUMNS, tuple(rows), (_NOTE, *_blind_spots(profile)))


def brief_profile_table(tests: Sequence[BiasTest]) -> Table:
    """Return the profile as a grid, with a row for each kind of bias and columns for each sample."""
    columns = [text_column("Bias by")]
    for sample in SAMPLES:
        group = (_SAMPLES[sample],)
        columns += [Column("Tests", groups=group), Column("Significant", groups=group)]
        columns.append(text_column("Bias found", *group))
    rows = []
    for kind, name in SAMPLE_BIASES.items():
        if any(test.topic.kind == kind for test in tests):
            cells = (cell for sample in SAMPLES for cell in _grid_cells(tests, sample, kind))
            rows.append(Row((name.capitalize(), *cells)))
    return Table("bias-profile", "Bias profile.", tuple(columns), tuple(rows), _GRID_NOTES)


def _grid_cells(tests: Sequence[BiasTest], sample: str, kind: str) -> list[Value]:
    judgements = [each for test in tests if test.topic == (sample, kind) for each in test.judgements]
    if not judgements:
        return [None, None, None]
    biased = {each.sex for each in judgements if each.outcome == "bias"}
    found = "No"
    if biased:
        found = in_sexes(sex for sex in KNOWN_SEXES if sex in biased).strip().capitalize() or "Yes"
    significant = [each.outcome == "bias" for each in judgements if each.result]
    return [len(significant), sum(significant), found]


def _blind_spots(profile: BiasProfile) -> Iterator[str]:
    """Any estimate can suffer from these, so a reviewer must know where nothing could be seen."""
    tests = [test for test, _ in sorted(profile.tests(), key=_place)]
    for topic in dict.fromkeys(test.topic for test in tests):
        of_topic = [test for test in tests if test.topic == topic]
        is_basic = topic.sample != "other" and topic.kind in ("period", "location", "size", "sex")
        if is_basic and not any(test.was_made for test in of_topic):
            reason = of_topic[0].judgements[0].detail
            yield f"The {topic.sample} sample could not be tested for bias by {topic.kind}. {reason}"


def _place(pair: tuple[BiasTest, str]) -> tuple[int, int]:
    sample, kind = pair[0].topic
    return get_args(Sample).index(sample), get_args(Kind).index(kind)


def _row(test: BiasTest, link: str) -> Row:
    kind = _KINDS.get(test.topic.kind, test.topic.kind.capitalize())
    style: Literal["subtotal", "data"] = "subtotal" if test.biases else "data"
    return Row((kind, test.of, Cell(test.subject, link=link), in_words(test)), style)
