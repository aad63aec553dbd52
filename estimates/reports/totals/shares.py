"""Which fish each of the season's shares is of, when its samples did not reach the whole run."""

from collections.abc import Iterable
from itertools import compress

from estimates.analysis.biology.ages import age_structure
from estimates.analysis.core import Analysis
from estimates.analysis.escapement.adoption import adopted_escapement
from estimates.analysis.escapement.whole_return import natural_spawners_by_group
from estimates.analysis.hatchery.contribution import sampled_for_clips
from estimates.analysis.origin.spawners import Spawners, has_origins
from estimates.analysis.strata.results import Stratum
from estimates.reports.words import listed


def parts_sampled(analysis: Analysis) -> dict[str, str]:
    """Return words such as "in Mill Creek" for each of "ages", "hatchery" and "phos" that needs them."""
    escapement = analysis.part(adopted_escapement)
    covered: dict[str, Iterable[Stratum]] = {
        "ages": compress(escapement.strata, analysis.part(age_structure).has_ages),
        "hatchery": compress(escapement.strata, sampled_for_clips(analysis)),
    }
    if has_origins(analysis):
        masks = {(area, sex): mask for area, sex, mask in analysis.part(Spawners).selections()}
        covered["phos"] = compress(escapement.strata, masks.get(("", ""), ()))
    words = {share: _part_words(analysis, strata) for share, strata in covered.items()}
    return {share: part for share, part in words.items() if part}


def _part_words(analysis: Analysis, covered: Iterable[Stratum]) -> str:
    """Return the words that follow "the adults" or "the spawners"; "" if only jacks are left out."""
    groups = dict.fromkeys(stratum.group for stratum in covered)
    areas = dict.fromkeys(area for group in groups for area in group.areas)
    spawners = analysis.part(natural_spawners_by_group)
    left_out = [g for g, fish in spawners.items() if fish >= 0.5 and g.sex != "jack" and g not in groups]
    words = []
    if any(group.sex == "unknown" and group.areas[0] in areas for group in left_out):
        words.append("of known sex")
    if areas and any(group.areas[0] not in areas for group in left_out):
        words.append(f"in {listed(areas)}")
    return " ".join(words)
