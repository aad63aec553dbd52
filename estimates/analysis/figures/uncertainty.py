"""The full limits, as `<quantity>_full_lower` and `<quantity>_full_upper`."""

from collections.abc import Iterator

from estimates.analysis.biology.ages import age_structure
from estimates.analysis.expansion import expansion
from estimates.analysis.figures.figure import Figure
from estimates.analysis.hatchery.contribution import contribution
from estimates.analysis.season import Analysis
from estimates.analysis.uncertainty import Bootstrap, FullLimits


def figures(analysis: Analysis) -> Iterator[Figure]:
    bootstrap, result = analysis.part(Bootstrap), analysis.part(contribution)
    ages = analysis.part(age_structure).ages if analysis.plan.escapement_by_age else ()
    for area, sex, mask in analysis.part(expansion).selections():
        found: dict[tuple[str, str], FullLimits | None] = {("escapement", ""): bootstrap.escapement(mask)}
        if ages:
            found |= {
                ("escapement_at_age", age): limits
                for age, limits in zip(ages, bootstrap.at_age(mask), strict=True)
            }
        if result.clips.chosen.any():
            found["clips_estimated", ""] = bootstrap.clips(mask)
        for method in (method for method in (result.a, result.b) if method.is_possible):
            found[f"hatchery_{method.name}", ""] = bootstrap.hatchery(method.name, mask)
        for (quantity, group), limits in found.items():
            if limits:
                yield Figure(f"{quantity}_full_lower", area, sex, group, limits.lower)
                yield Figure(f"{quantity}_full_upper", area, sex, group, limits.upper)
