"""What the estimate did with fish of unknown sex, and with jacks that were misjudged."""

from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.record_arrays import season_records
from estimates.analysis.findings import Finding
from estimates.analysis.matching.sexes import FEMALE, FEWEST_TO_FOLLOW, JACK, MALE, UNKNOWN


def sex_findings(analysis: Analysis) -> list[Finding]:
    counts, sexes, plan = analysis.counts, analysis.fish.carcass_sexes, analysis.plan
    if not counts.areas:
        return []
    carcasses, findings = analysis.part(season_records).carcasses, []
    if not sexes.are_known:
        some = (carcasses["counted"] & (carcasses.sex != UNKNOWN)).any()
        return [Finding("too_few_sexed" if some else "sexes_pooled")] if "sex" in plan.stratify_by else []
    unsexed = carcasses.total(carcasses["counted"] & (carcasses.sex == UNKNOWN))
    if counts.unsexed.any() and "sex" in plan.stratify_by:
        code = "unsexed_tags_shared" if counts.pairs[UNKNOWN].any() else "unsexed_tags_untraced"
        findings.append(Finding(code, {"tags": counts.unsexed.sum()}))
        if counts.assumes_one_rate:
            findings.append(Finding("sexes_at_one_rate"))
    if unsexed and not sexes.are_shared:
        findings.append(Finding("unsexed_carcasses_left_out", {"carcasses": unsexed}))
    elif unsexed and "sex" in plan.stratify_by:
        code = "unsexed_carcasses_shared" if sexes.own_shares is None else "unsexed_carcasses_of_one_sex"
        findings.append(Finding(code, {"carcasses": unsexed}))
        unmarked = carcasses["counted"] & ~carcasses["marked"]
        sexed = carcasses.total(unmarked & (carcasses.sex != UNKNOWN))
        if sexed < FEWEST_TO_FOLLOW < carcasses.total(unmarked) - sexed:
            findings.append(Finding("sexes_tagged_at_one_rate"))
    adults = [FEMALE] if plan.jacks == "with_males" else [MALE, FEMALE]
    changed = counts.pairs[JACK, adults].sum() + counts.pairs[adults, JACK].sum()
    if changed and ("sex" in plan.stratify_by or plan.jacks == "none"):
        code = "jacks_misjudged" if plan.correct_sex else "jacks_misjudged_uncorrected"
        findings.append(Finding(code, {"recovered": changed}))
    return findings
