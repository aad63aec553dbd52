"""The estimates that were made but not reported, and whether they agree with the one that was."""

from dataclasses import dataclass

from estimates.analysis.escapement.comparison import alternatives, limits_overlap
from estimates.analysis.escapement.recommendation import recommended_method
from estimates.analysis.strata.results import Stratum, add_up
from estimates.reports.document import Cell, Column, Row, Table, Value, text_column
from estimates.reports.manuscript.drafting.facts import Facts
from estimates.reports.manuscript.drafting.methods import method_phrase, method_source, works_of
from estimates.reports.manuscript.drafting.names import fish_of, listed_apart
from estimates.reports.manuscript.drafting.rendering import Markdown
from estimates.reports.methods.registry import reporter
from estimates.reports.wording import sentence
from estimates.reports.words import SEX_NAMES, capitalised


@dataclass(frozen=True)
class Disagreement:
    fish: str
    methods: str
    side: str  # "above" or "below" the limits that were reported


class OtherEstimators:
    def __init__(self, facts: Facts) -> None:
        self._all_strata = facts.escapement.strata
        self._reported = {stratum.group: stratum for stratum in self._all_strata}
        # Jacks are left out: they seldom have the recaptures for a second estimate.
        pairs = [pair for pair in facts.analysis.part(alternatives) if pair.other.sex != "jack"]
        estimated = {pair.other.method for pair in pairs if pair.other.estimate is not None}
        pairs = [pair for pair in pairs if pair.other.method in estimated]
        self._strata: dict[str, list[Stratum]] = {}  # by method, the planned one first
        for stratum in dict.fromkeys([*(pair.planned for pair in pairs), *(pair.other for pair in pairs)]):
            self._strata.setdefault(stratum.method, []).append(stratum)
        self._same_as = self._drop_repeats()
        # For carcass tagging, the recommended estimate is another method's, whose name says more.
        stand_ins = (kept for kept, dropped in self._same_as.items() if dropped == recommended_method().key)
        self.recommended_phrase = method_phrase(next(stand_ins, recommended_method().key))
        self._overlaps = {
            stratum: limits_overlap([stratum], [self._reported[stratum.group]])
            for strata in self._strata.values()
            for stratum in strata
            if not self._is_reported(stratum)
        }
        self.were_compared = any(overlaps is not None for overlaps in self._overlaps.values())
        if self.were_compared:
            facts.add_table(self._table())

    def _is_reported(self, stratum: Stratum) -> bool:
        return self._reported[stratum.group].method == stratum.method

    def _drop_repeats(self) -> dict[str, str]:
        """Drop each method that only repeats another's estimates. Return it under the one that is kept."""
        same_as: dict[str, str] = {}
        first_with: dict[tuple[float | None, ...], str] = {}
        reported = {key for key, strata in self._strata.items() if any(map(self._is_reported, strata))}
        for key in sorted(
            self._strata, key=lambda key: (key not in reported, key == recommended_method().key)
        ):
            kept = first_with.setdefault(tuple(stratum.estimate for stratum in self._strata[key]), key)
            if kept != key and key not in reported:
                same_as[kept] = key
                del self._strata[key]
        return same_as

    @property
    def sources(self) -> list[Markdown]:
        """Each method that was only compared, with the works that this sentence has not yet cited."""
        sources, cited = [], set[str]()
        for key in self._only_compared():
            sources.append(method_source(key, cited))
            cited.update(works_of(key))
        return sources

    @property
    def descriptions(self) -> list[Markdown]:
        return [Markdown(reporter(key).when_compared) for key in self._only_compared()]

    def _only_compared(self) -> list[str]:
        in_use = {stratum.method for stratum in self._all_strata}
        return [key for key in self._strata if key not in in_use]

    @property
    def disagreements(self) -> list[Disagreement]:
        apart: dict[tuple[str, str], list[Stratum]] = {}  # by the method, and the side on which it lay
        for stratum, overlaps in self._overlaps.items():
            if overlaps is False:
                is_higher = (stratum.estimate or 0) > (self._reported[stratum.group].estimate or 0)
                apart.setdefault((stratum.method, "above" if is_higher else "below"), []).append(stratum)
        methods: dict[tuple[str, str], list[str]] = {}  # by the fish, and the side
        for (key, side), strata in apart.items():
            methods.setdefault((fish_of(strata, self._all_strata), side), []).append(method_phrase(key))
        return [Disagreement(fish, listed_apart(names), side) for (fish, side), names in methods.items()]

    def _table(self) -> Table:
        """Return the brief form of the annex's table of estimators, with the sexes side by side."""
        compared = [stratum for strata in self._strata.values() for stratum in strata]
        areas = list(dict.fromkeys(stratum.area for stratum in compared))
        sexes = list(dict.fromkeys(stratum.sex for stratum in compared))
        columns = [text_column("Estimator")]
        for sex in sexes:
            group = (SEX_NAMES[sex],) if sex else ()
            columns.append(Column("Estimate", groups=group))
            columns += [Column(side, groups=(*group, "95% limits")) for side in ("Lower", "Upper")]
        rows = []
        for area in areas:
            if len(areas) > 1:
                rows.append(Row((area,), "heading"))
            for key, strata in self._strata.items():
                by_sex = {stratum.sex: stratum for stratum in strata if stratum.area == area}
                if any(stratum.estimate is not None for stratum in by_sex.values()):
                    cells = (cell for sex in sexes for cell in self._cells(by_sex.get(sex)))
                    rows.append(Row((self._row_name(key), *cells)))
        caption = "Escapement by each estimator, with 95% limits."
        return Table("estimators", caption, tuple(columns), tuple(rows))

    def _row_name(self, key: str) -> Cell:
        """Return the method's name as the text has it."""
        report = reporter(key)
        notes = [report.limits_note] if report.limits_note else []
        if key in self._same_as:
            notes.append(f"“{reporter(self._same_as[key]).name}” in the annex has the same estimates.")
        name = report.phrase.removeprefix("the ").removeprefix("a ").removeprefix("an ")
        return Cell(capitalised(name) or report.name, notes=tuple(notes))

    def _cells(self, stratum: Stratum | None) -> list[Value]:
        if stratum is None:
            return [None, None, None]
        notes = tuple(map(sentence, stratum.findings))
        if stratum.estimate is not None and self._is_reported(stratum):
            stratum = self._reported[stratum.group]  # with the limits that the plan asks for
            notes = ("The estimate reported.",)  # whose warnings are in the escapement table
        total = add_up([stratum])
        if total is None or total.is_constant:
            return [Cell(stratum.estimate, notes=notes), None, None]
        return [Cell(total.estimate, notes=notes), total.lower, total.upper]
