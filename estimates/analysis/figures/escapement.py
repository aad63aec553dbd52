"""The figures of the tags and of the adopted escapement."""

from collections.abc import Iterator

import pandas as pd

from estimates.analysis.core import Analysis
from estimates.analysis.escapement.adoption import adopted_escapement
from estimates.analysis.figure import FIGURE_SEXES, Figure, figure_cells
from estimates.analysis.strata.results import ADULT
from surveys.format.plan import Plan


def figures(analysis: Analysis) -> Iterator[Figure]:
    yield from _tags_applied(analysis)
    yield from _tag_loss(analysis)
    escapement = analysis.part(adopted_escapement)
    for area, sex in figure_cells(escapement.areas):
        if total := escapement.total(area, sex):
            yield Figure("escapement", area, sex, "", total.estimate)
            yield Figure("escapement_lower", area, sex, "", total.lower)
            yield Figure("escapement_upper", area, sex, "", total.upper)
            yield Figure("escapement_se", area, sex, "", total.variance**0.5)
        if missing := sum(stratum.estimate is None for stratum in escapement.select(area, sex)):
            yield Figure("strata_without_estimate", area, sex, "", missing)


def sexes_within(sex: str, plan: Plan) -> tuple[str, ...]:
    """The recorded sexes that a figure's sex stands for."""
    males = ("male", "jack") if plan.jacks == "with_males" else ("male",)
    everything = ("male", "female", "jack", "unknown")
    return {"male": males, ADULT: (*males, "female"), "": everything}.get(sex, (sex,))


def _tallies(rows: pd.DataFrame, analysis: Analysis) -> dict[tuple[str, str], float]:
    counts = rows.groupby(["area", "sex"])["count"].sum().to_dict()
    sexes = [sex for sex in FIGURE_SEXES if sex != "jack" or analysis.plan.jacks != "with_males"]
    return {
        (area, sex): float(
            sum(
                n for (a, s), n in counts.items() if area in ("", a) and s in sexes_within(sex, analysis.plan)
            )
        )
        for area in (*dict.fromkeys(analysis.data.reaches["area"]), "")
        for sex in sexes
    }


def _tags_applied(analysis: Analysis) -> Iterator[Figure]:
    applied = _tallies(analysis.fish.releases, analysis)
    for (area, sex), count in applied.items():
        if applied[area, ""] or area in ("", *analysis.counts.areas):
            yield Figure("tags_applied", area, sex, "", count)


def _tag_loss(analysis: Analysis) -> Iterator[Figure]:
    carcasses = analysis.fish.carcasses
    marks = carcasses[carcasses["counted"] & carcasses["marked"]]
    if analysis.plan.jacks == "none":
        marks = marks[marks["sex"] != "jack"]
    lost = _tallies(marks[marks["mark"] == "secondary"], analysis)
    for (area, sex), count in _tallies(marks, analysis).items():
        if count:
            yield Figure("tag_loss_pct", area, sex, "", 100 * lost[area, sex] / count)
