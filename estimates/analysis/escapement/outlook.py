"""The precision that a season in progress is heading for."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from estimates.analysis.core import Analysis
from estimates.analysis.escapement.adoption import adopted_escapement
from estimates.analysis.fieldwork.corrections import planned_corrections
from estimates.analysis.fieldwork.record_arrays import season_records
from estimates.analysis.strata.groups import MARK_RECAPTURE, in_group

RECENT_DAYS = 7
UNDATED_GROWTH = 1.5


@dataclass(frozen=True)
class Outlook:
    """`last_day` is None when the season names none, and `carcasses` is then half as many again."""

    carcasses_now: float
    carcasses: float
    precision_pct: float
    last_day: date | None


def outlook(analysis: Analysis) -> Outlook | None:
    """The mark rate holds, and the last week's daily count falls evenly to none on the last day."""
    total, carcasses = analysis.part(adopted_escapement).total(), analysis.part(season_records).carcasses
    if total is None or not analysis.counts.areas:
        return None
    corrected, areas = analysis.part(planned_corrections), analysis.counts.areas
    groups = [stratum.group for stratum in total.strata if stratum.group.survey == MARK_RECAPTURE]
    marked, examined, recaptured = (
        float(sum(in_group(counts, group, areas) for group in groups))
        for counts in (corrected.marked, corrected.examined, corrected.recaptured)
    )
    if not 0 < recaptured < marked:
        return None
    days, last_day = carcasses.days[carcasses["counted"]], analysis.data.info.ends_on
    growth = UNDATED_GROWTH
    if last_day:
        days_left = int((np.datetime64(last_day) - days.max()).astype(int))
        if days_left <= 0:
            return None
        window = min(RECENT_DAYS, int((days.max() - days.min()).astype(int)) + 1)
        daily = carcasses.total(carcasses["counted"] & (carcasses.days > days.max() - window)) / window
        growth = 1 + daily * days_left / 2 / carcasses.total(carcasses["counted"])
    growth = min(growth, marked / recaptured)  # no more can be found than there are
    # The limits shrink with the root of R, and so must a forecast that stands beside them.
    precision = 50 * (total.upper - total.lower) / total.estimate / growth**0.5
    return Outlook(examined, examined * growth, precision, last_day)
