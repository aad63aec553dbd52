"""Each area's NuSEDS estimate type: proposed from its records, and confirmed by the analyst in the plan."""

from dataclasses import dataclass

from estimates.analysis.core import Analysis
from estimates.analysis.escapement.adoption import adopted_escapement
from estimates.analysis.findings import Finding
from estimates.analysis.methods.registry import METHODS
from estimates.analysis.strata.results import Stratum


@dataclass(frozen=True)
class EstimateType:
    area: str
    method: str
    proposed: int | None  # None while there is nothing to classify
    reasons: tuple[Finding, ...]
    confirmed: int | None

    @property
    def in_use(self) -> int | None:
        return self.confirmed or self.proposed


def estimate_types(analysis: Analysis) -> list[EstimateType]:
    by_area: dict[str, list[Stratum]] = {}
    for stratum in analysis.part(adopted_escapement).strata:
        for area in stratum.group.areas:
            by_area.setdefault(area, []).append(stratum)
    confirmed = {count.area: count.nuseds_type for count in analysis.plan.counts}
    types = []
    for area, strata in by_area.items():
        method = METHODS[strata[0].method]
        criteria = list(method.type_criteria(analysis, strata))
        proposed = max((criterion.best_type for criterion in criteria), default=None)
        reasons = tuple(criterion.reason for criterion in criteria)
        types.append(EstimateType(area, method.key, proposed, reasons, confirmed.get(area)))
    return types
