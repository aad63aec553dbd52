"""The full limits, as `<quantity>_full_lower` and `<quantity>_full_upper`."""

from collections.abc import Iterator

from estimates.analysis.biology.ages import age_structure
from estimates.analysis.core import Analysis
from estimates.analysis.escapement.expansion import expansion
from estimates.analysis.figure import Figure
from estimates.analysis.hatchery.contribution import contribution
from estimates.analysis.limits.bootstrap import Bootstrap, FullLimits


def of_escapement(analysis: Analysis) -> Iterator[Figure]:
    for area, sex, mask in analysis.part(expansion).selections():
        yield from _ends("escapement", area, sex, "", analysis.part(Bootstrap).escapement(mask))


def of_ages(analysis: Analysis) -> Iterator[Figure]:
    ages = analysis.part(age_structure).ages
    if not ages or not analysis.plan.escapement_by_age:
        return
    for area, sex, mask in analysis.part(expansion).selections():
        for age, limits in zip(ages, analysis.part(Bootstrap).at_age(mask), strict=True):
            yield from _ends("escapement_at_age", area, sex, age, limits)


def of_hatchery_fish(analysis: Analysis) -> Iterator[Figure]:
    bootstrap, result = analysis.part(Bootstrap), analysis.part(contribution)
    for area, sex, mask in analysis.part(expansion).selections():
        if result.clips.chosen.any():
            yield from _ends("clips_estimated", area, sex, "", bootstrap.clips(mask))
        for method in (method for method in (result.a, result.b) if method.is_possible):
            yield from _ends(f"hatchery_{method.name}", area, sex, "", bootstrap.hatchery(method.name, mask))


def _ends(quantity: str, area: str, sex: str, group: str, limits: FullLimits | None) -> Iterator[Figure]:
    if limits:
        yield Figure(f"{quantity}_full_lower", area, sex, group, limits.lower)
        yield Figure(f"{quantity}_full_upper", area, sex, group, limits.upper)
