"""The recommended estimate as a method: weighted Petersen for live tags, and an open model for carcasses."""

from dataclasses import replace

import numpy as np

from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.record_arrays import season_records
from estimates.analysis.findings import Finding
from estimates.analysis.methods.interface import Evidence, Method
from estimates.analysis.methods.petersen.method import TAG_ASSUMPTIONS
from estimates.analysis.methods.recommended import live
from estimates.analysis.methods.recommended.carcass_tagging import carcass_strata
from estimates.analysis.methods.recommended.evidence import carcass_tagging_evidence, live_tagging_evidence
from estimates.analysis.methods.recommended.marks_at_large import is_excluded
from estimates.analysis.strata.results import Stratum, add_up
from estimates.stats.petersen import Floats


class Recommended(Method):
    key = live.RECOMMENDED
    rank = 15
    is_recommended = True
    uses_every_carcass = True
    allows_for = frozenset({"period", "location", "size", "sex"})
    assumes = TAG_ASSUMPTIONS

    def estimate(self, analysis: Analysis) -> list[Stratum]:
        if not self.groups(analysis):
            return []
        if analysis.plan.tagging == "carcass":
            strata = carcass_strata(analysis)
        else:
            strata = live.live_strata(analysis)
        return [_warn_if_no_recaptures(analysis, stratum) for stratum in strata]

    def evidence(self, analysis: Analysis) -> Evidence | None:
        total = add_up(self.strata(analysis))
        if total is None:
            return None
        if analysis.plan.tagging == "carcass":
            return carcass_tagging_evidence(analysis, total)
        return live_tagging_evidence(analysis)

    def carcass_weights(self, analysis: Analysis) -> Floats | None:
        return live.carcass_weights(analysis)

    def live_weights(self, analysis: Analysis) -> Floats | None:
        return live.live_weights(analysis)

    def weight_replicates(self, analysis: Analysis, kinds: np.ndarray, size: int) -> Floats | None:
        return live.weight_replicates(analysis, kinds, size)


def _warn_if_no_recaptures(analysis: Analysis, stratum: Stratum) -> Stratum:
    """Return the stratum, with a warning if no marked carcass was found in its areas.

    Recaptures of either sex count, because the model shares information between the sexes.
    """
    carcasses = analysis.part(season_records).carcasses
    marks = carcasses["marked"] & ~is_excluded(analysis, carcasses)
    if stratum.estimate is None or marks[carcasses.among("area", stratum.group.areas)].any():
        return stratum
    return replace(stratum, warnings=(Finding("rests_on_no_marks"),), is_blind=True)


METHODS = (Recommended(),)
