"""The figures of clips and hatchery contribution."""

from collections.abc import Iterator

import numpy as np

from estimates.analysis.core import Analysis
from estimates.analysis.escapement.expansion import expansion
from estimates.analysis.figure import Figure
from estimates.analysis.hatchery.contribution import Method, contribution, sampled_for_clips
from estimates.analysis.hatchery.expand import tags_per_recovery
from estimates.analysis.hatchery.samples import clip_samples


def figures(analysis: Analysis) -> Iterator[Figure]:
    strata, result = analysis.part(expansion), analysis.part(contribution)
    clips = result.clips
    for sample, estimates in (
        ("", clips.chosen),
        ("recovery", clips.by_recovery),
        ("tagging", clips.by_tagging),
    ):
        sampled = sampled_for_clips(analysis, sample)
        for area, sex, mask in strata.selections():
            if (mask & sampled).any():
                yield Figure("clips_estimated", area, sex, sample, estimates[mask & sampled].sum())
    yield from _method(analysis, result.a, "")
    yield from _method(analysis, result.b, "recovery")
    recovery = analysis.part(clip_samples).recovery
    for stratum, tags, decoded in zip(
        strata.strata, tags_per_recovery(strata.sizes, recovery), recovery.decoded, strict=True
    ):
        if tags and decoded.any():
            yield Figure("cwt_expansion", stratum.area, stratum.sex, "", tags)


def _method(analysis: Analysis, method: Method, sample: str) -> Iterator[Figure]:
    strata, sampled = analysis.part(expansion), sampled_for_clips(analysis, sample)
    expanded = method.fish
    # A share is of the strata that were checked. Separate jacks never are, and the format keeps them in N.
    in_share = sampled | np.array([stratum.sex == "jack" for stratum in strata.strata], dtype=bool)
    for area, sex, mask in strata.selections():
        if not (mask & sampled).any():
            continue
        fish, marked = expanded[mask].sum(0), method.marked[mask].sum(0)
        for code, factor, of_code, seen in zip(method.codes, method.factors, fish, marked, strict=True):
            if factor and seen:
                yield Figure(
                    f"{'stray' if code.is_stray else 'hatchery'}_{method.name}", area, sex, code.code, of_code
                )
            elif seen:
                yield Figure(f"unexpanded_{method.name}", area, sex, code.code, seen)
        if method.is_possible:
            own, size = fish[~method.strays].sum(), strata.sizes[mask & in_share].sum()
            yield Figure(f"hatchery_{method.name}", area, sex, "", own)
            yield Figure(f"stray_{method.name}", area, sex, "", fish[method.strays].sum())
            if size:
                yield Figure(f"hatchery_{method.name}_pct", area, sex, "", 100 * own / size)
