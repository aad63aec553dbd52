"""pHOS, the hatchery share of the spawners, for any strata of the adopted escapement.

A `mask` is a boolean array of shape (strata,) that selects the strata of one figure.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import betaincinv, ndtr

from estimates.analysis.biology.ages import age_structure
from estimates.analysis.biology.specimens import total_age
from estimates.analysis.core import Analysis
from estimates.analysis.escapement.expansion import expansion
from estimates.analysis.escapement.weights import SampleWeights, sample_weights
from estimates.analysis.escapement.whole_return import natural_spawners_by_group
from estimates.analysis.fieldwork.design import sampling_design
from estimates.analysis.fieldwork.record_arrays import OUTSIDE, season_records
from estimates.analysis.limits.bootstrap import Bootstrap
from estimates.analysis.origin.hatchery_ages import OLDEST, HatcheryAges, hatchery_ages
from estimates.analysis.origin.readings import readings
from estimates.analysis.origin.sample import Sample
from estimates.analysis.origin.shares import StratumShare, stratum_share
from estimates.analysis.origin.sources import WIRE
from estimates.analysis.replicates import REPLICATES, central_limits, random_stream
from estimates.stats.hatchery_share import natural_influence
from estimates.stats.petersen import Floats
from estimates.stats.ratio import ratio

# The beta distribution's inverse is slow, so it is computed at these probabilities and interpolated.
_PROBABILITIES = ndtr(np.linspace(-3.5, 3.5, 71))


@dataclass(frozen=True)
class Estimate:
    """A value with its 95% limits."""

    value: float
    lower: float
    upper: float


@dataclass(frozen=True)
class Origins:
    """The spawners of some strata, divided by origin."""

    spawners: float
    phos: Estimate  # strays included
    stray_share: float  # of the spawners
    hatchery: Estimate  # fish
    natural: Estimate  # fish


class Spawners:
    """Each stratum's hatchery share, and the sums of any strata."""

    def __init__(self, analysis: Analysis, weights: SampleWeights | None = None) -> None:
        """By default the carcasses have the weights of the methods in use."""
        self._analysis = analysis
        self._strata = analysis.part(expansion)
        self._carcasses = analysis.part(season_records).carcasses
        self._stratum_of_row = self._strata.stratum_of(self._carcasses)
        fish = self._carcasses["count"].astype(float)
        each = (weights or analysis.part(sample_weights)).carcasses
        self._sample = Sample(analysis.part(readings), analysis.part(sampling_design), fish, fish * each)
        self.shares = [self._share_of(stratum) for stratum in range(len(self._strata.strata))]
        self._hatchery_shares = np.array([share.hatchery if share else 0 for share in self.shares])

    def _share_of(self, stratum: int) -> StratumShare | None:
        """Return a stratum's hatchery share; None if it has no fish, or no sample.

        Its sample is its own carcasses, and its part of the unsexed carcasses of its areas.
        """
        if not self.sizes[stratum]:
            return None
        own = self._stratum_of_row == stratum
        # Fish taken at a rack did not spawn. They are the sample only where there is no other.
        on_grounds = own & ~self._carcasses.has("gear", "rack")
        if not self._is_rack[stratum] and (on_grounds & ~self._sample.readings.unchecked).any():
            own = on_grounds
        in_its_areas = self._carcasses.among("area", self._strata.strata[stratum].group.areas)
        unsexed = in_its_areas & (self._stratum_of_row == OUTSIDE) & self._carcasses.has("sex", "unknown")
        if not unsexed.any() or not own.any():
            return stratum_share(self._sample, own)
        sample = self._sample.with_unsexed(own, in_its_areas & ~unsexed, unsexed)
        return stratum_share(sample, own | (unsexed & (sample.fish > 0)))

    @cached_property
    def racks(self) -> tuple[str, ...]:
        """The counted areas in which most fish were taken at a hatchery's rack, and so did not spawn."""
        carcasses = self._carcasses
        at_rack = carcasses["gear"] == "rack"
        racks = []
        for area in self._strata.escapement.areas:
            counted = carcasses["census"] & (carcasses["area"] == area)
            if 2 * carcasses.total(counted & at_rack) > carcasses.total(counted):
                racks.append(area)
        return tuple(racks)

    @cached_property
    def spawners_at_racks(self) -> float:
        """The natural spawners of the `racks`, such as fish let past. The season's pHOS omits them."""
        spawners = self._analysis.part(natural_spawners_by_group)
        return sum(spawners.get(each.group, 0.0) for each in self._strata.strata if each.area in self.racks)

    @cached_property
    def _is_rack(self) -> np.ndarray:
        return np.array([stratum.area in self.racks for stratum in self._strata.strata], dtype=bool)

    @cached_property
    def sizes(self) -> Floats:
        """Each stratum's natural spawners, except that a rack's own figures are of all its fish."""
        spawners = self._analysis.part(natural_spawners_by_group)
        sizes = [spawners.get(stratum.group, 0.0) for stratum in self._strata.strata]
        return np.where(self._is_rack, self._strata.sizes, sizes)

    @cached_property
    def _has_sample(self) -> np.ndarray:
        return np.array([share is not None for share in self.shares], dtype=bool)

    @property
    def whole_season(self) -> np.ndarray:
        """The mask of the season's pHOS: every stratum that has a sample and is not a rack."""
        return np.asarray(self._has_sample & ~self._is_rack)

    def selections(self) -> Iterator[tuple[str, str, np.ndarray]]:
        """Yield each area and sex that has a sample, with its mask."""
        for area, sex, estimated in self._strata.selections():
            mask = estimated & (self._has_sample if area else self.whole_season)
            if mask.any():
                yield area, sex, mask

    def phos(self, mask: np.ndarray) -> float:
        """Return the pHOS of the selected strata together (equation 3)."""
        return float(np.average(self._hatchery_shares, weights=self.sizes * mask))

    def origins(self, mask: np.ndarray) -> Origins:
        """Return the hatchery and natural fish of the selected strata together."""
        sizes = self.sizes * mask
        spawners = float(sizes.sum())
        hatchery = float(sizes @ self._hatchery_shares)
        stray_shares = [min(share.strays, share.hatchery) if share else 0 for share in self.shares]

        removed = self._strata.sizes - self.sizes
        drawn_sizes = np.maximum(self._analysis.part(Bootstrap).sizes - removed, 0) * mask
        drawn_spawners = drawn_sizes.sum(axis=1)
        drawn_hatchery = (drawn_sizes * self._drawn_shares).sum(axis=1)
        return Origins(
            spawners,
            phos=_with_limits(hatchery / spawners, ratio(drawn_hatchery, drawn_spawners)),
            stray_share=float(sizes @ stray_shares) / spawners,
            hatchery=_with_limits(hatchery, drawn_hatchery),
            natural=_with_limits(max(spawners - hatchery, 0), drawn_spawners - drawn_hatchery),
        )

    def phos_at_age(self, mask: np.ndarray) -> dict[int, Estimate]:
        """Return, by total age, the hatchery fish of that age over the escapement of it, and at most 1."""
        structure = self._analysis.part(age_structure)
        all_have_ages = self._analysis.plan.escapement_by_age and structure.has_ages[mask].all()
        if not all_have_ages or self._hatchery_ages is None:
            return {}
        bootstrap = self._analysis.part(Bootstrap)
        hatchery = self._strata.sizes * self._hatchery_shares * mask  # (strata,)
        hatchery_at_age = hatchery @ self._hatchery_ages.shares  # (total ages,)
        drawn_hatchery = bootstrap.sizes * self._drawn_shares * mask  # (replicates, strata)
        drawn_hatchery_at_age = np.einsum("rs,rsa->ra", drawn_hatchery, self._hatchery_ages.replicates)

        # Several scale ages, such as 4.1 and 4.2, may have one total age.
        total_ages = np.array([total_age(age) for age in structure.ages])
        results = {}
        for age in np.unique(total_ages[total_ages <= OLDEST]).tolist():
            is_of_age = total_ages == age
            escapement = structure.at_age[mask][:, is_of_age].sum()
            if not escapement:
                continue
            drawn_escapement = bootstrap.sizes_at_age[:, mask][..., is_of_age].sum(axis=(1, 2))
            drawn_phos = np.minimum(ratio(drawn_hatchery_at_age[:, age], drawn_escapement), 1)
            phos = min(hatchery_at_age[age] / escapement, 1)
            # A replicate that draws no fish of the age says nothing of their origin.
            results[age] = _with_limits(phos, drawn_phos[drawn_escapement > 0])
        return results

    @cached_property
    def _hatchery_ages(self) -> HatcheryAges | None:
        return hatchery_ages(self._analysis, self._sample, self.shares)

    @cached_property
    def _drawn_shares(self) -> Floats:
        """Replicates of the hatchery shares, of shape (replicates, strata).

        If any stratum borrows tests, all rest on the same fish, so all are drawn high or low together.
        """
        random = random_stream("origin")
        probabilities = random.random(REPLICATES)
        err_together = any(share.borrows for share in self.shares if share)
        drawn = np.zeros((REPLICATES, len(self.shares)))
        for stratum, share in enumerate(self.shares):
            if share is None:
                continue
            if not err_together:
                probabilities = random.random(REPLICATES)
            drawn[:, stratum] = _beta_quantiles(share, float(self._strata.sizes[stratum]), probabilities)
        return drawn


def has_origins(analysis: Analysis) -> bool:
    """Return whether the season has a pHOS: a lab has answered, or a release's numbers expand its clips."""
    if analysis.data.origins.empty and analysis.data.cwt_releases.empty:
        return False
    read = analysis.part(readings)
    if read.lab_tested.any():
        return True
    without_wires = [source for source in read.sources if source.method == WIRE and not source.marked_share]
    can_expand_clips = any(source.is_listed for source in read.sources_found(WIRE) + without_wires)
    return can_expand_clips and analysis.part(season_records).carcasses.total(read.unclipped) > 0


def influence_of(analysis: Analysis, phos: Estimate) -> Estimate | None:
    """Return PNI (equation 4), if the plan states the broodstock's natural share, which we take as exact."""
    natural_share = analysis.plan.natural_broodstock_share
    if natural_share is None:
        return None
    influence = natural_influence(natural_share, phos.value)
    if influence is None:
        return None
    # PNI falls as pHOS rises, so its lower limit comes from the upper limit of pHOS.
    return Estimate(
        influence,
        lower=natural_influence(natural_share, phos.upper) or 0.0,
        upper=natural_influence(natural_share, phos.lower) or 0.0,
    )


def _with_limits(value: float, replicates: Floats) -> Estimate:
    """Return the value with the central 95% of its replicates, widened if need be to hold the value."""
    lower, upper = central_limits(replicates) if len(replicates) else (value, value)
    return Estimate(float(value), min(max(lower, 0.0), value), max(upper, value))


def _beta_quantiles(share: StratumShare, spawners: float, probabilities: Floats) -> Floats:
    """Return quantiles of a beta distribution that has the hatchery share's mean and variance."""
    phos = share.hatchery
    # The limits are of this run's own share, so what another run would have differed by is taken off.
    variance = share.variance - phos * (1 - phos) / spawners
    if variance <= 1e-12:
        return np.full(len(probabilities), phos)
    # The size of a simple sample that would be as precise. The second term serves a share of 0 or 1.
    sample_size = max(phos * (1 - phos) / variance, (0.5 / variance) ** 0.5)
    # Jeffreys's prior adds half a fish of each kind.
    quantiles = betaincinv(phos * sample_size + 0.5, (1 - phos) * sample_size + 0.5, _PROBABILITIES)
    return np.asarray(np.interp(probabilities, _PROBABILITIES, quantiles))
