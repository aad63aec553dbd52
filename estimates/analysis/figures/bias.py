"""The chi-square statistics of the bias profile. A test that the data cannot support has none."""

from collections.abc import Iterator

from estimates.analysis.bias.profile import bias_profile
from estimates.analysis.core import Analysis
from estimates.analysis.figure import Figure


def figures(analysis: Analysis) -> Iterator[Figure]:
    profile = analysis.part(bias_profile)
    for test, _ in profile.tests() if profile else ():
        for judgement in test.judgements:
            if test.figure and judgement.result:
                quantity, group = test.figure
                yield Figure(quantity, "", judgement.sex, group, judgement.result.statistic)
