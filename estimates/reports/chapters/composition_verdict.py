"""The verdict's warnings on ages, pHOS and the hatchery contribution."""

from collections.abc import Iterator

from estimates.analysis.core import Analysis
from estimates.analysis.verdict.composition import (
    CompositionShift,
    age_shifts,
    contribution_shift,
    phos_shift,
)
from estimates.reports.age_notation import in_annex
from estimates.reports.document import Notice
from estimates.reports.plan_changes import adopt_recommended


def composition_warnings(analysis: Analysis) -> Iterator[Notice]:
    if shifts := analysis.part(age_shifts):
        text = "Escapement by age is probably biased, since fish of some ages were sampled more readily."
        for age in shifts:
            name = in_annex(age.subject, analysis.data.info)
            text += (
                f" The share of age {name} is about {_too(age)}: {age.in_use:.0%}, where the "
                f"records point to {age.better:.0%}."
            )
        yield _warning(analysis, "ages_biased", text, shifts)
    if shift := phos_shift(analysis):
        text = (
            "pHOS is probably biased, since hatchery and natural fish were not found equally readily. "
            f"It is {shift.in_use:.0%}, where the records point to {shift.better:.0%}."
        )
        yield _warning(analysis, "phos_biased", text, [shift])
    if shift := contribution_shift(analysis):
        text = (
            f"The hatchery contribution is probably about {_too(shift)}, since some fish were more likely "
            f"to be checked for a clip or a wire. It is {shift.in_use:,.0f} fish, where the records point "
            f"to {shift.better:,.0f}."
        )
        yield _warning(analysis, "contribution_biased", text, [shift])


def _too(shift: CompositionShift) -> str:
    return f"{abs(shift.excess):.0%} too {'high' if shift.excess > 0 else 'low'}"


def _warning(analysis: Analysis, code: str, text: str, shifts: list[CompositionShift]) -> Notice:
    return Notice(
        "warning",
        text,
        "Adopt the recommended estimate, which allows for this.",
        overview=True,
        code=code,
        numbers={f"{shift.subject} excess_pct".strip(): round(100 * shift.excess) for shift in shifts},
        evidence="recommended",
        trial=adopt_recommended(analysis.plan),
    )
