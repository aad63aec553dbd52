"""The bias chapter: the profile first, then the table behind each test."""

from collections.abc import Iterable, Iterator

from estimates.analysis.bias.profile import BiasProfile, bias_profile
from estimates.analysis.bias.results import Comparison
from estimates.analysis.core import Analysis
from estimates.reports.chapters.bias import charts, other_tables
from estimates.reports.chapters.bias.comparison_table import brief_table, comparison_table
from estimates.reports.chapters.bias.notices import notices
from estimates.reports.chapters.bias.profile_table import profile_table
from estimates.reports.document import Block, Heading, Paragraph, Table

_INTRODUCTION = (
    "The estimate assumes that tagging, or else recovery, sampled the run evenly. Mark incidence among the "
    "carcasses tests the tagging, and the recovery rate of the tags tests the recovery. Bias in one sample "
    "need not bias the estimate; the risk is a group of fish that both samples favour, or both miss. Each "
    "test is at the 5% level, so about one in twenty will flag a sample that is even."
)
_UNAGED = (
    "Unaged fish here are the measured carcasses whose scales the lab could not read. The age tables also "
    "count, as of unknown age, fish that gave no scales, were not measured or are still at the lab."
)


def blocks(analysis: Analysis) -> Iterator[Block]:
    profile = analysis.part(bias_profile)
    if profile is None:
        if analysis.counts.areas and not (analysis.fish.handled.empty and analysis.fish.carcasses.empty):
            yield Paragraph("The tests for bias will appear here once carcasses are examined for tags.")
        return
    details: list[Block] = []
    for title, section in _sections(analysis, profile).items():
        if shown := list(section):
            details += [Heading(title), *shown]
    yield Paragraph(_INTRODUCTION)
    yield from notices(analysis, profile)
    yield profile_table(profile, {block.key for block in details if isinstance(block, Table)})
    yield from details


def _sections(analysis: Analysis, profile: BiasProfile) -> dict[str, Iterable[Block]]:
    def tables(comparisons: Iterable[Comparison]) -> Iterator[Table]:
        return (comparison_table(analysis, each) for each in comparisons if each.counts.has_contrast)

    def measured(comparisons: Iterable[Comparison]) -> list[Comparison]:
        return [each for each in comparisons if each.was_tested]

    first_of_each = {each.by: each for each in reversed(profile.periods)}
    return {
        "Period": [
            *charts.rate_charts(each for each in profile.periods if each is first_of_each[each.by]),
            *tables(profile.periods),
            *other_tables.regression_table(analysis, profile.regression),
        ],
        "Location": [
            *charts.rate_charts(profile.places[:2]),
            *tables(profile.places),
            *other_tables.destination_tables(profile.destinations),
        ],
        "Size": [
            *charts.length_charts(measured(profile.sizes)),
            *tables(measured(profile.sizes)),
            *other_tables.mean_length_table("length-by-sample", [profile.sample_lengths]),
            *other_tables.mean_length_table("length-by-ageing", profile.aged_lengths, _UNAGED),
        ],
        "Sex": other_tables.sex_table(analysis, profile),
        "Recovery gear": tables(profile.gear),
        "Stress": [*other_tables.days_out_table(profile.days_out), *tables(profile.stress)],
        "Tag loss, clips and coded wire tags": tables(measured(profile.marks)),
    }


def brief_tables(analysis: Analysis, profile: BiasProfile) -> dict[str, Table | None]:
    """Return a manuscript's table for each kind of bias."""
    comparisons = {
        "period": ("period", profile.distinct_periods),
        "location": ("location", profile.places),
        "size": ("length", profile.sizes),
        "sex": ("sex", (profile.incidence_by_sex, profile.recovery_by_sex)),
        "gear": ("recovery gear", profile.gear[:1]),
        "stress": ("handling at tagging", _telling_of_stress(profile)),
    }
    return {
        kind: brief_table(analysis, f"{kind}-tests", by, each) for kind, (by, each) in comparisons.items()
    }


def _telling_of_stress(profile: BiasProfile) -> tuple[Comparison, ...]:
    """Return the recovery rates, unless another measure is all that was tested or all that found stress."""
    tested = tuple(each for each in profile.stress if each.was_tested)
    telling = tuple(each for each in tested if any(test.biases for test in each.tests)) or tested
    if any(each.counts.measure.basis == "released" for each in telling):
        return tuple(each for each in tested if each.counts.measure.basis == "released")
    return telling[:1]
