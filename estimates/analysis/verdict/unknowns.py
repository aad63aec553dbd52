"""What the records cannot show, and how far it would move the estimate."""

from collections.abc import Iterator

from estimates.analysis.core import Analysis
from estimates.analysis.escapement.adoption import adopted_escapement
from estimates.analysis.fieldwork.record_arrays import season_records
from estimates.analysis.findings import Finding
from estimates.analysis.strata.groups import MARK_RECAPTURE

_EXAMPLE_PCT = 5
_DECAY_EXCESS = 0.25  # on the benchmark's river `carcass_decay`


def unknowns(analysis: Analysis) -> Iterator[Finding]:
    """Yield each assumption that no record can test, with the `fish` that a failure of `pct` would move.

    A rate that the plan states, or that a second mark measures, is not among them.
    """
    plan, records = analysis.plan, analysis.part(season_records)
    strata = analysis.part(adopted_escapement).strata
    estimate = sum(stratum.estimate or 0 for stratum in strata if stratum.group.survey == MARK_RECAPTURE)
    if not estimate or not analysis.counts.marks.any():
        return
    example = {"pct": _EXAMPLE_PCT, "fish": estimate * _EXAMPLE_PCT / 100}
    double_tagged = (records.releases["tag"] != "") & (records.releases["second_tag"] != "")
    with_secondary_mark = records.carcasses.among("mark", ("secondary", "both"))
    if not (plan.assumed_tag_loss_pct or double_tagged.any() or with_secondary_mark.any()):
        yield Finding("tag_loss_unknown", example)
    if plan.tagging == "carcass":
        fish = estimate * _DECAY_EXCESS / (1 + _DECAY_EXCESS)
        yield Finding("carcass_decay_unknown", {"pct": 100 * _DECAY_EXCESS, "fish": fish})
    elif not plan.assumed_drop_back_pct:
        yield Finding("drop_back_unknown", example)
    yield Finding("tag_visibility_unknown", example)
