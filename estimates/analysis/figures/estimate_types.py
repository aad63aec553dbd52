"""Each area's NuSEDS type: the one in use, the proposed one, and the analyst's."""

from collections.abc import Iterator

from estimates.analysis.core import Analysis
from estimates.analysis.escapement.estimate_types import estimate_types
from estimates.analysis.figure import Figure


def figures(analysis: Analysis) -> Iterator[Figure]:
    for found in analysis.part(estimate_types):
        types = {"": found.in_use, "_proposed": found.proposed, "_confirmed": found.confirmed}
        for suffix, number in types.items():
            if number:
                yield Figure(f"nuseds_type{suffix}", found.area, "", "", number)
