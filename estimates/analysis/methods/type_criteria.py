"""The criteria of DFO's key to estimate types, as far as a season's records can answer them.

Type 1 is a complete count, 2 an estimate of true abundance, 3 and 4 indices of more and less effort, 5 a
figure of unknown method and 6 presence or absence.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from estimates.analysis.core import Analysis
from estimates.analysis.findings import Finding
from estimates.analysis.strata.results import Stratum


class Criterion(NamedTuple):
    """The best type that an estimate can have, for this reason. It gets the worst of its criteria."""

    best_type: int
    reason: Finding


def mark_recapture_criteria(analysis: Analysis, strata: Sequence[Stratum]) -> Iterator[Criterion]:
    yield Criterion(2, Finding("type_mark_recapture"))
    data = analysis.data
    shows_loss = data.recoveries["mark"].isin(("secondary", "both")).any() or any(data.tagging["second_tag"])
    if not shows_loss and not analysis.plan.assumed_tag_loss_pct:
        yield Criterion(3, Finding("type_tag_loss_unknown"))
    if any(stratum.estimate is None or stratum.warnings for stratum in strata if stratum.sex != "jack"):
        yield Criterion(3, Finding("type_few_recoveries"))
