"""Bias by sex, and whether each stratum has enough marks for the formula to be unbiased."""

from dataclasses import replace

from estimates.analysis.bias.rates import RECOVERY_RATE, incidence, recovered_of
from estimates.analysis.bias.results import BiasTest, Comparison, Judgement, Proportions, Topic
from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.corrections import planned_corrections
from estimates.analysis.fieldwork.record_arrays import at_large, season_records
from estimates.analysis.matching.field_counts import FEWEST_RECAPTURES
from estimates.analysis.matching.sexes import JACK
from estimates.analysis.strata.groups import in_group, marked_groups

_ONE_SEX = "There are not adults of both sexes."


def incidence_by_sex(analysis: Analysis) -> Comparison:
    counts = _adults_as_strata(incidence(analysis, ("",), 0))
    test = counts.test(Topic("tagging", "sex"), "Males and females", ("chi2_incidence_by_sex", ""), _ONE_SEX)
    return Comparison("sex-composition", "sex", counts, (test,))


def recovery_by_sex(analysis: Analysis) -> Comparison:
    """A carcass shows its sex without a tag number, so here every mark counts as recovered."""
    records = analysis.part(season_records)
    releases, carcasses = records.releases, records.carcasses
    released = at_large(
        analysis, releases.tally(~releases["excluded"]), carcasses.tally(records.lost_to_census)
    )
    recovered = carcasses.tally(carcasses["counted"] & carcasses["marked"])
    counts = _adults_as_strata(recovered_of(analysis, RECOVERY_RATE, ("",), recovered, released))
    test = counts.test(Topic("recovery", "sex"), "Males and females", ("chi2_recovery_by_sex", ""), _ONE_SEX)
    if analysis.counts.assumes_one_rate and test.judgements[0].outcome != "untested":
        # The tags were divided by their recoveries, so the two rates agree whatever the truth.
        test = replace(test, judgements=(Judgement("", "untested", "Too few fish were sexed at tagging."),))
    return Comparison("sex-composition", "sex", counts, (test,))


def enough_marks(analysis: Analysis) -> BiasTest:
    judgements, areas = [], analysis.counts.areas
    for group in analysis.part(marked_groups):
        corrected = analysis.part(planned_corrections)
        if in_group(corrected.examined, group, areas):
            seen = in_group(corrected.marks_seen, group, areas)
            place = f" in {group.area}" if group.area and len(areas) > 1 else ""
            too_few = Judgement(group.sex, "bias", f"too few, with {seen:.0f} recovered{place}")
            judgements.append(too_few if seen < FEWEST_RECAPTURES else Judgement(group.sex, "clear"))
    return BiasTest(
        Topic("recovery", "statistical"),
        "Marks recovered",
        f"At least {FEWEST_RECAPTURES} in each stratum of the estimate",
        tuple(judgements) or (Judgement("", "untested", "No stratum has carcasses."),),
    )


def _adults_as_strata(counts: Proportions) -> Proportions:
    if counts.sexes == ("",):
        return replace(counts, labels=("fish of unknown sex",))
    hits, totals = counts.hits[:, :JACK].T, counts.totals[:, :JACK].T
    return replace(counts, labels=("males", "females"), sexes=("",), hits=hits, totals=totals, sums=None)
