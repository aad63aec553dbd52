"""The season's escapement: the pooled estimate, with any estimator that the plan adopts in its place."""

from estimates.analysis.escapement import Escapement
from estimates.analysis.season import Analysis


def adopted_escapement(analysis: Analysis) -> Escapement:
    return analysis.pooled
