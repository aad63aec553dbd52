from collections.abc import Iterator

import msgspec

from estimates.analysis.core import Analysis
from estimates.analysis.methods.counts.areas import PASSAGE, WALKS, Area, areas_by, season_areas
from estimates.analysis.strata.results import Stratum
from estimates.reports.document import Block, Heading, Notice
from estimates.reports.methods.counts import charts, tables
from estimates.reports.methods.counts.appendices import appendices
from estimates.reports.methods.counts.descriptions import ESTIMATORS, MILLAR, STATED, Description
from estimates.reports.methods.counts.wordings import WORDINGS
from estimates.reports.methods.interface import MethodReport
from estimates.reports.words import listed, place_name

_MOST_AREAS_NAMED = 6
_KEYS_OF_WALKS = ("estimator", "survey_life_days", "observer_efficiency", "peak_factor", "fish_per_redd")


class CountReport(MethodReport):
    replicates_note = "A counted area's replicates follow its own limits, and are divided by its sex sample."
    references = (MILLAR,)

    def __init__(self, key: str, description: Description | None = None) -> None:
        self.key, self.description = key, description or ESTIMATORS[key]
        self.name, self.nuseds_method = self.description.name, self.description.nuseds_method
        self.phrase, self.french_phrase = self.description.phrase, self.description.french_phrase
        self.citations = self.description.citations

    def serves(self, area: Area) -> bool:
        return area.plan.stated is None and area.estimator == self.key

    def areas(self, analysis: Analysis) -> list[Area]:
        return [area for area in areas_by(analysis, WALKS, PASSAGE) if self.serves(area)]

    def sentences(self, analysis: Analysis) -> list[str]:
        names = [place_name(area.name) for area in self.areas(analysis)]
        where = listed(names) if len(names) <= _MOST_AREAS_NAMED else f"{len(names)} areas"
        return [f"In {where}, {self.description.steps}", *self.further_steps(analysis)]

    def further_steps(self, analysis: Analysis) -> list[str]:
        """Return a sentence for each step that only some seasons take."""
        areas = self.areas(analysis)
        steps = []
        uses_zero_dates = self.key in ("trapezoid", "gaussian")
        if uses_zero_dates and any(area.plan.first_zero or area.plan.last_zero for area in areas):
            steps.append("The counts were taken to start or end at zero on dates that the analyst gave.")
        if any(area.jacks for area in areas):
            steps.append("Jacks were estimated apart from their own counts, with the adults' factors.")
        if any(area.plan.shares_factors for area in areas):
            steps.append("Areas that shared a factor had its error in common.")
        return steps

    def procedure(self, analysis: Analysis) -> list[str]:
        """A manuscript has just named the areas."""
        words = self.description
        steps = " ".join([words.steps[0].upper() + words.steps[1:], *self.further_steps(analysis)])
        return [steps, f"$$ {words.equation} $$", words.symbols] if words.equation else [steps]

    def manuscript_exhibits(self, analysis: Analysis) -> tuple[str, ...]:
        """One chart has every area of walks, so the first of their methods in use shows it."""
        walked = areas_by(analysis, WALKS)
        drawn = charts.walk_charts(walked) if walked and self.serves(walked[0]) else ()
        return (self.description.table, *(chart.key for chart in drawn))

    def notes_on_estimate(self, analysis: Analysis) -> list[str]:
        notes = []
        for area in self.areas(analysis):
            for finding in area.computed.notes:
                if finding.code == "reaches_filled" and area.plan.stated is None:
                    notes.append(f"{area.name}: {WORDINGS[finding.code].sentence.format(**finding.numbers)}")
        return notes

    def link(self, analysis: Analysis, stratum: Stratum) -> str:
        return f"#{self.description.table}"


class PassageReport(CountReport):
    def further_steps(self, analysis: Analysis) -> list[str]:
        areas = self.areas(analysis)
        sites = [site for area in areas for site in area.passage.sites]
        steps = []
        if any(site.is_by_the_hour for site in sites):
            steps.append("Counts of part of an hour were expanded, with the variance of a systematic sample.")
        if any((site.passage.hours_filled * site.minutes).any() for site in sites):
            steps.append("Missing hours were filled from the daily pattern.")
        if any(site.gaps for site in sites):
            steps.append(
                "Missing days were filled from their neighbours, and the upper limit allowed for a "
                "pulse of fish on those days."
            )
        if any(area.plan.removed_above for area in areas):
            steps.append("Fish removed above the site were taken off.")
        return steps

    def manuscript_exhibits(self, analysis: Analysis) -> tuple[str, ...]:
        return (
            self.description.table,
            *(chart.key for chart in charts.passage_charts(areas_by(analysis, PASSAGE))),
        )


class StatedReport(CountReport):
    note = "Stated by the analyst. It has no limits, and adds none to a total."

    def __init__(self, survey: str) -> None:
        super().__init__(f"stated_for_{survey}", STATED)
        self.survey = survey

    def serves(self, area: Area) -> bool:
        return area.plan.stated is not None and area.survey == self.survey


class FirstCountReport(CountReport):
    """The counted areas share their tables and words, so the first of their methods brings them all."""

    wordings = WORDINGS

    def blocks(self, analysis: Analysis) -> Iterator[Block]:
        yield from _idle_records_and_settings(analysis)
        walked = areas_by(analysis, WALKS)
        passed = areas_by(analysis, PASSAGE)
        yield from _unshared_factors(analysis, walked)
        if walked:
            yield Heading("Walks")
            yield from _walk_tables(walked)
            yield from charts.walk_charts(walked)
        if passed:
            yield Heading("Passage")
            yield tables.passage_table(passed)
            yield from charts.passage_charts(passed)
        if stated := [area for area in (*walked, *passed) if area.plan.stated is not None]:
            yield Heading("Stated figures")
            yield tables.stated_table(stated)
        if sexes := list(tables.sex_table(analysis)):
            yield Heading("Sexes in the counted areas")
            yield from sexes
        if uncertain := [area for area in (*walked, *passed) if area.computed.variance]:
            yield tables.error_table(uncertain)

    def appendices(self, analysis: Analysis) -> Iterator[Block]:
        return appendices(analysis)


def _walk_tables(areas: list[Area]) -> Iterator[Block]:
    """Yield a table for each kind of estimator in use, and one that compares the estimators."""
    adults_and_jacks = [each for area in areas for each in (area, area.jacks) if each]
    for estimators, table in (
        (("trapezoid", "gaussian"), tables.curve_table),
        (("peak",), tables.peak_table),
        (("redds",), tables.redd_table),
    ):
        if served := [area for area in adults_and_jacks if area.estimator in estimators]:
            yield table(served)
    if compared := [area for area in areas if area.alternatives]:
        yield tables.alternatives_table(compared)


def _unshared_factors(analysis: Analysis, areas: list[Area]) -> Iterator[Notice]:
    """Yield a warning if areas state the same factor, and the plan does not say that they share it.

    A peak factor is passed over, since its error is mostly how one stream and year differs from the next.
    """
    areas_by_factor: dict[str, list[Area]] = {}
    for area in areas:
        for error in area.computed.errors:
            factor = area.factor_behind(error)
            if factor and error.source != "peak_factor" and area.plan.stated is None:
                areas_by_factor.setdefault(factor, []).append(area)
    names: set[str] = set()
    for alike in areas_by_factor.values():
        if len(alike) > 1 and not all(area.plan.shares_factors for area in alike):
            names.update(area.name for area in alike)
    if not names:
        return
    counts = msgspec.to_builtins(analysis.plan.counts)
    for count in counts:
        if count["area"] in names:
            count["shares_factors"] = True
    yield Notice(
        "warning",
        f"{len(names)} areas use the same survey life, efficiency or fish per redd, and the total treats "
        "its error as separate in each. If they borrow one figure, the total's limits are too narrow.",
        "Say in the plan that these areas share their factors.",
        overview=True,
        code="factors_not_shared",
        numbers={"areas": len(names)},
        trial={"counts": counts},
    )


def _idle_records_and_settings(analysis: Analysis) -> Iterator[Notice]:
    """Yield what was entered or set, but changes no estimate because the area is surveyed otherwise."""
    remedy = "If it should count, change the method of the area's reaches."
    for area in analysis.part(season_areas).values():
        plan, is_counted = area.plan, area.survey in (WALKS, PASSAGE)
        idle = {
            "passage counts": area.survey != PASSAGE and area.passage.counts,
            "fish removed above a site": area.survey != PASSAGE and plan.removed_above,
            "settings for walks": area.survey != WALKS and any(getattr(plan, key) for key in _KEYS_OF_WALKS),
            "stated figure": not is_counted and plan.stated is not None,
        }
        if unused := [what for what, is_idle in idle.items() if is_idle]:
            survey = area.survey.replace("_", "-")
            text = f"{area.name} is estimated by {survey}, which does not use its {listed(unused)}."
            yield Notice("warning", text, remedy, overview=True, code="idle_counts", subject=area.name)
        if area.survey != WALKS and (index := area.walked.peak_index):
            text = (
                f"The walks in {area.name} are not in its estimate. "
                f"Their peak index, {index.fish:,.0f}, can help to calibrate a peak factor."
            )
            yield Notice("info", text, code="walks_calibrate", subject=area.name)


METHODS = (
    FirstCountReport("trapezoid"),
    CountReport("gaussian"),
    CountReport("peak"),
    CountReport("redds"),
    PassageReport("passage"),
    StatedReport(WALKS),
    StatedReport(PASSAGE),
)
