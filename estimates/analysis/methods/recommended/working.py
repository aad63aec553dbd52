"""The working that the report shows: what each factor does to the estimate, and who was tagged and found."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.record_arrays import season_records
from estimates.analysis.matching.sexes import KNOWN_SEXES
from estimates.analysis.methods.recommended.live import live_fit, of_group
from estimates.analysis.methods.recommended.study import season_study
from estimates.analysis.strata.groups import marked_groups
from estimates.stats.petersen import Floats
from estimates.stats.weighted_petersen.estimate import WeightedPetersen, weighted_petersen
from estimates.stats.weighted_petersen.terms import Factor

_BANDS = 4  # of dates, or of lengths
_FEWEST_CARCASSES = 0.5  # in a level that is shown


@dataclass(frozen=True)
class Step:
    """The estimate once `factor` is added to those before it. With None, all fish have the same weight."""

    factor: Factor | None
    estimate: float


@dataclass(frozen=True)
class Level:
    """The carcasses of one sex, band of lengths, period or place. A band has its two ends for a name."""

    name: str | tuple[float, float] | tuple[date, date]
    carcasses: float
    marks: float
    fish: float  # of the run, that the carcasses stand for

    @property
    def tagged(self) -> float:
        """The share of these fish that was tagged."""
        return self.marks / self.carcasses

    @property
    def found(self) -> float:
        """The share of these fish that was found."""
        return self.carcasses / self.fish


def steps(analysis: Analysis) -> list[Step]:
    """Return the estimate with no factor, and then with each one added in which the records vary."""
    fit = analysis.part(live_fit)
    if fit is None:
        return []
    factors = [factor for factor in fit.result.factors if factor in analysis.part(levels)]
    ladder = []
    for count, added in enumerate([None, *factors]):
        result = fit.result
        if count < len(factors):
            result = weighted_petersen(fit.result.fish, factors[:count])
        ladder.append(Step(added, _reported_total(analysis, result)))
    return ladder


def _reported_total(analysis: Analysis, result: WeightedPetersen) -> float:
    """Return a fit's estimate of the groups that the plan reports, which may leave out the jacks."""
    fish = result.by_area_and_sex(result.weights)
    return float(sum(of_group(analysis, fish, group) for group in analysis.part(marked_groups)))


def levels(analysis: Analysis) -> dict[Factor, list[Level]]:
    """Return the carcasses by sex, length, date and place. A factor with only one level is left out."""
    fit = analysis.part(live_fit)
    if fit is None:
        return {}
    result = fit.result
    by_factor: dict[Factor, list[Level]] = {
        "sex": _levels_of_cells(result, result.fish.pitch.cells.sex, KNOWN_SEXES),
        "size": _length_levels(result),
        "time": _date_levels(result),
        "place": _place_levels(analysis, result),
    }
    return {factor: found for factor, found in by_factor.items() if len(found) > 1}


def _levels_of_cells(
    result: WeightedPetersen, level_of_cell: np.ndarray, names: Sequence[str | tuple[float, float]]
) -> list[Level]:
    """Return the named levels that hold any carcass. `level_of_cell` has positions among the names."""
    pitch = result.fish.pitch
    carcasses = np.bincount(level_of_cell, pitch.cells.count, len(names))
    marks = np.bincount(level_of_cell, pitch.marks, len(names))
    fish = np.bincount(level_of_cell, pitch.cells.count * result.weights, len(names))
    every_level = map(Level, names, carcasses, marks, fish)
    return [level for level in every_level if level.carcasses >= _FEWEST_CARCASSES]


def _length_levels(result: WeightedPetersen) -> list[Level]:
    """Return bands of length classes with about equal numbers of carcasses. None if length is not used."""
    axis, cells = result.fish.size, result.fish.pitch.cells
    if axis is None:
        return []
    band, classes = _bands(cells.size.astype(float), cells.count)
    names = [(axis.bound(first), axis.bound(last + 1)) for first, last in classes]
    return _levels_of_cells(result, band, names)


def _date_levels(result: WeightedPetersen) -> list[Level]:
    """Return periods with about equal numbers of carcasses."""
    rows = result.fish.study.carcasses
    band, days = _bands(rows.day, rows.count)
    names = [(date_of(first), date_of(last)) for first, last in days]
    carcasses = np.bincount(band, rows.count)
    marks = np.bincount(band, rows.count * rows.marked)
    fish = np.bincount(band, rows.count * result.fish.pitch.by_row(result.weights))
    return list(map(Level, names, carcasses, marks, fish))


def _place_levels(analysis: Analysis, result: WeightedPetersen) -> list[Level]:
    """Return the sections, or the reaches if only one section has carcasses."""
    reach = result.fish.pitch.cells.reach
    sections = _levels_of_cells(result, result.fish.study.places.section[reach], section_names(analysis))
    if len(sections) > 1:
        return sections
    return _levels_of_cells(result, reach, list(analysis.part(season_records).reaches["reach"]))


def _bands(values: Floats, counts: Floats) -> tuple[np.ndarray, list[tuple[float, float]]]:
    """Return each value's band, and each band's least and greatest value. Bands hold about equal counts."""
    distinct, position = np.unique(values, return_inverse=True)
    fish = np.bincount(position, counts)
    share_below = (fish.cumsum() - fish / 2) / fish.sum()
    band = (share_below * _BANDS).astype(int).clip(max=_BANDS - 1)
    band = np.unique(band, return_inverse=True)[1]  # numbered again without the empty bands
    ends = []
    for number in range(band.max() + 1):
        members = distinct[band == number]
        ends.append((float(members[0]), float(members[-1])))
    return band[position], ends


def date_of(day: float) -> date:
    """Return the date of one of a study's days, which are counted from the start of 1970."""
    return date(1970, 1, 1) + timedelta(days=int(day))


def section_names(analysis: Analysis) -> list[str]:
    """Return a name for each of the study's sections. A name that two areas share gains its area's."""
    reaches, sections = analysis.part(season_records).reaches, analysis.part(season_study).places.section
    first_reaches = np.unique(sections, return_index=True)[1]
    names = [reaches["section"][reach] or f"Reach {reaches['reach'][reach]}" for reach in first_reaches]
    distinct_names = []
    for name, area in zip(names, reaches["area"][first_reaches], strict=True):
        distinct_names.append(f"{name} ({area})" if names.count(name) > 1 else name)
    return distinct_names
