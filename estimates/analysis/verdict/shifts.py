"""What the records show to move the escapement, judged against the recommended estimate."""

from collections.abc import Sequence
from dataclasses import dataclass

from estimates.analysis.escapement.adoption import adopted_escapement
from estimates.analysis.escapement.recommendation import recommended_escapement, recommended_method
from estimates.analysis.season import Analysis
from estimates.analysis.strata.results import Stratum, add_up

# In standard errors. A bias of 0.4 brings 95% limits down to 93%, and one of 0.8 to 87%. The smaller is
# warned of only with a cause in sight, since chance alone often parts two estimators that far.
MATERIAL_ERRORS, _ERRORS_WITHOUT_CAUSE = 0.4, 0.8
LEAST_CHANGE = 0.02  # of the total
_PART_ERRORS = 1.5  # for an area or a sex, of which a season has several
_AREA_ERRORS = 0.8  # with a cause in sight


@dataclass(frozen=True)
class Shift:
    """The figure in use beside a better one. `subject` is "" for the whole, or an area, a sex or an age."""

    subject: str
    in_use: float
    better: float

    @property
    def excess(self) -> float:
        """How much too high the figure in use is, as a share of the better one."""
        return self.in_use / self.better - 1


def escapement_shifts(analysis: Analysis) -> list[Shift]:
    """That of the total if it is material, or else those of any areas and sexes."""
    recommended = analysis.part(recommended_escapement)
    if recommended is None:
        return []
    both = zip(analysis.part(adopted_escapement).strata, recommended.strata, strict=True)
    pairs = [(used, better) for used, better in both if used.estimate and better.estimate]
    least = LEAST_CHANGE * sum(better.estimate or 0 for _, better in pairs)
    has_cause = recommended_method().finds_unevenness(analysis)
    if total := _material("", pairs, MATERIAL_ERRORS if has_cause else _ERRORS_WITHOUT_CAUSE, least):
        return [total]
    for parts, errors in (
        ({used.area for used, _ in pairs}, _AREA_ERRORS if has_cause else _PART_ERRORS),
        ({used.sex for used, _ in pairs}, _PART_ERRORS),
    ):
        found = (
            _material(part, [pair for pair in pairs if part in (pair[0].area, pair[0].sex)], errors, least)
            for part in sorted(parts - {""})
        )
        if shifts := [shift for shift in found if shift]:
            return shifts
    return []


def _material(
    subject: str, pairs: Sequence[tuple[Stratum, Stratum]], errors: float, least: float
) -> Shift | None:
    used, better = (add_up([pair[side] for pair in pairs]) for side in (0, 1))
    if not used or not better:
        return None
    error = min((total.variance**0.5 for total in (used, better) if total.variance), default=0)
    change = abs(used.estimate - better.estimate)
    return Shift(subject, used.estimate, better.estimate) if change > max(errors * error, least) else None
