"""Tagged fish that came back so seldom after rough handling that keeping them raises the estimate."""

from dataclasses import dataclass

from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.record_arrays import Records, season_records
from estimates.analysis.matching.field_counts import FEWEST_MARKS
from estimates.analysis.verdict.result import LEAST_CHANGE, MATERIAL_ERRORS
from estimates.stats.proportions import compare_proportions
from surveys.format.plan import Exclusion

_RULES = (
    Exclusion(condition="ventilated"),
    Exclusion(condition="sluggish"),
    Exclusion(min_recaptures=2),
    Exclusion(min_recaptures=1),
)


@dataclass(frozen=True)
class Stressed:
    """The tagged fish that an exclusion `rule` would leave out."""

    rule: Exclusion
    tags: int
    recovered: float  # the share of them that was recovered
    others_recovered: float  # the same share of the other tags
    excess: float  # how much too high they make the estimate, as a share


def most_stressed(analysis: Analysis) -> Stressed | None:
    """Return the roughly handled fish that raise the estimate most, or None if none raise it materially."""
    if analysis.plan.tagging != "live":
        return None
    releases = analysis.part(season_records).releases
    groups = (_stressed_under(rule, releases) for rule in _RULES)
    return max(filter(None, groups), key=lambda group: group.excess, default=None)


def _stressed_under(rule: Exclusion, releases: Records) -> Stressed | None:
    """Return the fish that the rule would exclude, if they were recovered clearly less than the others."""
    is_numbered = (releases["tag"] != "") | (releases["second_tag"] != "")
    in_use = is_numbered & ~releases["excluded"]
    in_group = in_use & (releases["recaptures"] >= (rule.min_recaptures or 0))
    if rule.condition:
        in_group &= releases["condition"] == rule.condition

    tags, found = releases.total(in_use), releases.total(in_use & releases["recovered"])
    group_tags, group_found = releases.total(in_group), releases.total(in_group & releases["recovered"])
    other_tags, other_found = tags - group_tags, found - group_found
    if not (group_tags and other_found) or found < FEWEST_MARKS:
        return None

    # Petersen's estimate varies inversely with the recovery rate of the tags that it uses.
    rate, other_rate = found / tags, other_found / other_tags
    excess = other_rate / rate - 1
    relative_error = ((1 - rate) / found) ** 0.5
    if excess <= max(MATERIAL_ERRORS * relative_error, LEAST_CHANGE):
        return None
    if not compare_proportions([group_found, other_found], [group_tags, other_tags]).significant:
        return None
    return Stressed(rule, group_tags, group_found / group_tags, other_rate, excess)
