"""The figures of hatchery and natural origin. Shares run from 0 to 1."""

from collections.abc import Iterator

from estimates.analysis.core import Analysis
from estimates.analysis.figure import Figure
from estimates.analysis.origin.spawners import Estimate, Spawners, has_origins, influence_of


def figures(analysis: Analysis) -> Iterator[Figure]:
    if not analysis.part(has_origins):
        return
    spawners = analysis.part(Spawners)
    for area, sex, mask in spawners.selections():
        origins = spawners.origins(mask)
        yield from _with_limits("phos", area, sex, "", origins.phos)
        yield Figure("phos_strays", area, sex, "", origins.stray_share)
        yield from _with_limits("hatchery_origin", area, sex, "", origins.hatchery)
        yield from _with_limits("natural_origin", area, sex, "", origins.natural)
        for age, share in spawners.phos_at_age(mask).items():
            yield from _with_limits("phos_at_age", area, sex, str(age), share)
        if not sex and (influence := influence_of(analysis, origins.phos)):
            yield from _with_limits("pni", area, sex, "", influence)


def _with_limits(quantity: str, area: str, sex: str, group: str, estimate: Estimate) -> Iterator[Figure]:
    for ending, value in (("", estimate.value), ("_lower", estimate.lower), ("_upper", estimate.upper)):
        yield Figure(quantity + ending, area, sex, group, value)
