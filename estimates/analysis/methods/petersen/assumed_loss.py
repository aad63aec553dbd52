"""How the estimate moves with the tag loss assumed, where no secondary mark measured it."""

from msgspec.structs import replace

from estimates.analysis.core import Analysis
from estimates.analysis.methods.petersen.estimate import fit_petersen
from estimates.analysis.strata.groups import marked_groups
from estimates.analysis.strata.results import Escapement

# Report 2399 cites an average of 3.5%, and a range up to 9.7%, in seven Fraser sockeye stocks.
TYPICAL_LOSS_PCT = 3.5
_LOSSES_PCT = (0, 1, 2, TYPICAL_LOSS_PCT, 5, 7.5, 10)


def has_secondary_marks(analysis: Analysis) -> bool:
    return bool(analysis.fish.carcasses["mark"].isin(("secondary", "both")).any())


def estimates_by_loss(analysis: Analysis) -> dict[float, Escapement]:
    """The mark-recapture areas' Petersen estimate at each percentage, the plan's own among them."""
    plan, groups = analysis.plan, analysis.part(marked_groups)
    return {
        loss: fit_petersen(analysis.counts, replace(plan, assumed_tag_loss_pct=loss), groups).escapement
        for loss in sorted({*_LOSSES_PCT, plan.assumed_tag_loss_pct})
    }
