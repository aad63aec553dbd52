"""The two samples added up. Jacks and fish of unknown sex stay apart here, whatever the plan says."""

from dataclasses import dataclass

import numpy as np

from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.corrections import missed_tag_rates
from estimates.analysis.fieldwork.record_arrays import at_large, season_records
from estimates.analysis.matching.sexes import UNKNOWN
from estimates.stats.petersen import Floats, round_half_up


@dataclass(frozen=True, eq=False)
class SampleTotals:
    """By sex, over the mark-recapture areas. `both`, `secondary` and `tag` are the marks seen."""

    marked: Floats
    examined: Floats
    both: Floats
    secondary: Floats
    tag: Floats
    missed: Floats

    @property
    def recaptured(self) -> Floats:
        return self.both + self.secondary + self.tag + self.missed


@dataclass(frozen=True, eq=False)
class AreaTotals:
    """By [mark-recapture area, sex], after exclusions and before corrections."""

    applied: Floats
    examined: Floats
    marks: Floats
    without_tag: Floats
    strays: Floats


def sample_totals(analysis: Analysis) -> SampleTotals:
    records, counts, plan = analysis.part(season_records), analysis.counts, analysis.plan
    releases, carcasses = records.releases, records.carcasses
    (marked,) = at_large(
        analysis, releases.tally(~releases["excluded"]), carcasses.tally(records.lost_to_census)
    )
    (examined,) = carcasses.tally(carcasses["counted"])
    rates = missed_tag_rates(counts, plan)
    of_shared = (counts.examined.sum(0) - examined[:UNKNOWN]) @ rates
    missed = np.append(rates * examined[:UNKNOWN], of_shared)
    if plan.round_counts:
        marked, missed = round_half_up(marked), round_half_up(missed)
    both, secondary, tag = carcasses.tally(
        carcasses["counted"], carcasses.positions("mark", ("both", "secondary", "tag")), 3
    )
    return SampleTotals(marked, examined, both, secondary, tag, missed)


def area_totals(analysis: Analysis) -> AreaTotals:
    records, areas = analysis.part(season_records), analysis.counts.areas
    releases, carcasses = records.releases, records.carcasses
    found_in, marked = carcasses.positions("area", areas), carcasses["marked"]
    strayed = marked & carcasses.among("origin", areas) & (carcasses["origin"] != carcasses["area"])
    return AreaTotals(
        releases.tally(~releases["excluded"], releases.positions("area", areas), len(areas)),
        *(
            carcasses.tally(carcasses["counted"] & wanted, found_in, len(areas))
            for wanted in (True, marked, carcasses.has("mark", "secondary"), strayed)
        ),
    )
