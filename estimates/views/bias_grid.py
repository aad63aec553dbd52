"""The bias chapter as a grid of tests by sample and sex, with its tables and charts folded behind it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import takewhile

from django.utils.text import slugify

from estimates.reports.document import Block, Chapter, Chart, Heading, Notice, Table
from estimates.reports.glance import BiasResult

_SAMPLES = {"tagging": "Tagging sample", "recovery": "Recovery sample", "other": "Marks and samples"}
_SEXES = {"male": "Male", "female": "Female", "jack": "Jack"}
_KINDS = {
    "period": "Period",
    "location": "Location",
    "size": "Size",
    "sex": "Sex",
    "gear": "Gear",
    "stress": "Stress",
    "statistical": "Enough marks",
    "tag_loss": "Tag loss",
    "clips": "Clips",
    "cwt_loss": "CWT loss",
    "ageing": "Ageing",
}
# The first that any of a cell's tests has is the cell's.
_OUTCOMES = {"bias": "Uneven", "remedied": "Left out", "clear": "Even", "untested": "No test"}
_OF_ENOUGH_MARKS = {"bias": "Too few", "clear": "Enough"}


@dataclass(frozen=True)
class GridCell:
    outcome: str
    word: str
    tally: str  # "2 of 3", where several tests do not all agree
    anchor: str
    span: int


@dataclass(frozen=True)
class Grid:
    title: str
    sexes: list[str]
    rows: list[tuple[str, list[GridCell]]]


@dataclass
class Fold:
    anchor: str
    title: str
    blocks: list[Block] = field(default_factory=list)


@dataclass(frozen=True)
class BiasPage:
    opening: list[Block]
    grids: list[Grid]
    folds: list[Fold]


def bias_page(chapter: Chapter, results: Sequence[BiasResult]) -> BiasPage:
    """Return the chapter's opening, its grids, and its tables and charts in folds.

    A result stored without its judgements has no grid, and keeps its table of them in the open.
    """
    opening = list(takewhile(lambda block: not isinstance(block, Heading), chapter.blocks))
    folds = _folds(chapter.blocks[len(opening) :], results)
    if results:
        notes = Fold("findings", "What the findings mean")
        summary = Fold("every-test", "Every test and its finding, in one table")
        folds = [notes, *folds, summary]
        opening = _left_in_the_open(opening, notes, summary)
    anchors = {b.key: fold.anchor for fold in folds for b in fold.blocks if isinstance(b, Table)}
    tested = {result.sex for result in results if result.outcome != "untested"}
    sexes = [sex for sex in _SEXES if sex in tested] or [""]
    grids = [_grid(sample, results, sexes, anchors) for sample in _SAMPLES]
    return BiasPage(opening, [grid for grid in grids if grid.rows], [fold for fold in folds if fold.blocks])


def _left_in_the_open(opening: list[Block], notes: Fold, summary: Fold) -> list[Block]:
    """Move the opening's notes and its tables to their folds, and return the rest."""
    rest: list[Block] = []
    for block in opening:
        if isinstance(block, Table | Chart):
            summary.blocks.append(block)
        elif isinstance(block, Notice) and block.level == "info":
            notes.blocks.append(block)
        else:
            rest.append(block)
    return rest


def _folds(blocks: Sequence[Block], results: Sequence[BiasResult]) -> list[Fold]:
    """One for each kind of test in each sample. What belongs to no test stays under its own heading."""
    topics = {result.table: result for result in reversed(results)}
    folds: dict[str, Fold] = {}
    heading = ""
    for block in blocks:
        if isinstance(block, Heading):
            heading = block.text
            continue
        topic = topics.get(block.key.removesuffix("-chart")) if isinstance(block, Table | Chart) else None
        if topic is None:
            title = f"{heading}: other tables" if results else heading
        else:
            shared = len({r.sample for r in results if r.table == topic.table}) > 1
            title = f"{_kind(topic.kind)}: {'both samples' if shared else _SAMPLES[topic.sample].lower()}"
        folds.setdefault(title, Fold(f"tests-{slugify(title)}", title)).blocks.append(block)
    return list(folds.values())


def _kind(kind: str) -> str:
    return _KINDS.get(kind, kind.replace("_", " ").capitalize())


def _grid(sample: str, results: Sequence[BiasResult], sexes: list[str], anchors: dict[str, str]) -> Grid:
    rows = []
    for kind in _KINDS | dict.fromkeys(result.kind for result in results):
        tests = [result for result in results if (result.sample, result.kind) == (sample, kind)]
        if sample == "other" and all(test.outcome == "untested" for test in tests):
            continue
        if any(test.sex in sexes and test.sex for test in tests):
            cells = [_cell([test for test in tests if test.sex in (sex, "")], anchors, 1) for sex in sexes]
            rows.append((_kind(kind), cells))
        elif tests:
            rows.append((_kind(kind), [_cell(tests, anchors, len(sexes))]))
    return Grid(_SAMPLES[sample], [_SEXES.get(sex, "All fish") for sex in sexes], rows)


def _cell(tests: list[BiasResult], anchors: dict[str, str], span: int) -> GridCell:
    outcomes = [test.outcome for test in tests]
    outcome = next((each for each in _OUTCOMES if each in outcomes), "untested")
    words = _OUTCOMES | (_OF_ENOUGH_MARKS if tests and tests[0].kind == "statistical" else {})
    made = len(outcomes) - outcomes.count("untested")
    tally = f"{outcomes.count(outcome)} of {made}" if outcome == "bias" and made > 1 else ""
    shown = (anchors[test.table] for test in tests if test.outcome == outcome and test.table in anchors)
    return GridCell(outcome, words[outcome], tally, next(shown, "every-test"), span)
