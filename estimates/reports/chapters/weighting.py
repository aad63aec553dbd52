"""The footnote of every table whose fish count for more or less than each other."""

from estimates.analysis.core import Analysis
from estimates.analysis.escapement.weights import MeanWeights, sample_weights


def weight_notes(analysis: Analysis) -> tuple[str, ...]:
    if not analysis.part(sample_weights).methods:
        return ()
    return (
        "Shares, means and estimates weight each sampled fish by the fish that it stands for, as the "
        "escapement does. Counts are as sampled.",
    )


def quota_notes(weights: MeanWeights) -> tuple[str, ...]:
    if not weights.weights.has_quotas:
        return ()
    return ("The share sampled differed between places or weeks, so each was weighted by its carcasses.",)
