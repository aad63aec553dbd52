"""The marks and the carcasses behind the Petersen strata of one area, as arrays ready to stratify."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.corrections import correct
from estimates.analysis.fieldwork.periods import as_days
from estimates.analysis.matching.sexes import JACK, KNOWN_SEXES, MALE, one_hot
from estimates.stats.petersen import Floats
from estimates.stats.ratio import ratio


@dataclass(frozen=True, eq=False)
class Sample:
    """Records with a day, a place (the reach of a release, or the section of a recovery) and fish."""

    days: np.ndarray
    places: np.ndarray
    fish: Floats  # [record, sex]

    def __len__(self) -> int:
        return len(self.days)


@dataclass(frozen=True, eq=False)
class Samples:
    """`area` is "" when the plan pools the areas. Excluded fish are in none."""

    area: str
    releases: Sample  # with the share of each mark that the correction for strays leaves in the area
    lost_to_census: Sample  # releases again, by the sex of their carcass
    carcasses: Sample
    matched_releases: Sample  # the two ends of each matched tag, by the sex of its carcass
    matched_carcasses: Sample


def samples_of(analysis: Analysis, area: str) -> Samples:
    releases, carcasses = analysis.fish.releases, analysis.fish.carcasses
    at_large = _shares_at_large(analysis, area) * ~releases["excluded"].to_numpy()[:, None]
    sexes, apart = (
        analysis.fish.carcass_sexes.fish,
        (carcasses["counted_apart"] & carcasses["matched"]).to_numpy(),
    )
    lost = np.zeros_like(at_large)
    lost[carcasses["release"].to_numpy()[apart]] = sexes[apart]
    tags = one_hot(releases["sex"]) @ analysis.counts.tag_sexes * releases["count"].to_numpy()[:, None]
    here = carcasses["counted"].to_numpy() & (carcasses["area"].to_numpy() == area if area else True)
    counted = sexes * here[:, None]
    matched = counted * carcasses["matched"].to_numpy()[:, None]
    return Samples(
        area,
        releases=_sample(releases["date"], releases["reach"], tags * at_large),
        lost_to_census=_sample(releases["date"], releases["reach"], lost * at_large),
        carcasses=_sample(carcasses["date"], carcasses["section"], counted),
        matched_releases=_sample(carcasses["release_date"], carcasses["release_reach"], matched),
        matched_carcasses=_sample(carcasses["date"], carcasses["section"], matched),
    )


def _sample(dates: pd.Series, places: pd.Series, fish: Floats) -> Sample:
    kept = fish.any(1)
    return Sample(as_days(dates.to_numpy()[kept]), places.to_numpy()[kept], fish[kept])


def _shares_at_large(analysis: Analysis, area: str) -> Floats:
    """By [release, sex]."""
    areas, released_in = analysis.counts.areas, analysis.fish.releases["area"]
    if not area or len(areas) == 1:
        return np.ones((len(released_in), len(KNOWN_SEXES)))
    corrections, here = correct(analysis.counts, analysis.plan, by_area=True), areas.index(area)
    released = corrections.released + corrections.unsexed
    moved = ratio(corrections.stray_flows, released[:, None, :])
    shares = moved[:, here].copy()
    shares[here] = np.maximum(1 - moved[here].sum(0), 0)
    # Marks released in a census area are shared among the others in proportion to their own.
    shares = np.vstack([shares, ratio(released[here], released.sum(0))])
    if analysis.plan.jacks == "with_males":
        shares[:, JACK] = shares[:, MALE]
    return np.asarray(shares[pd.Index(areas, dtype=object).get_indexer(released_in)])
