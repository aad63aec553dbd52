"""Find the pairs of a peak index and a precise estimate, and say what they make of the factor."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from estimates.analysis.figure import Figure
from estimates.stats.expansion_factor import FEWEST_PAIRS, LARGEST_CV, Calibration, calibrate

_WORST_PRECISE_TYPE = 2


@dataclass(frozen=True)
class Pair:
    season: str
    area: str
    index: float
    reference: float
    reference_se: float
    why_left_out: str = ""  # why it is left out unless asked for

    @property
    def ratio(self) -> float:
        return self.reference / self.index


def pairs_in(season: str, figures: Iterable[Figure]) -> Iterator[Pair]:
    """Areas that were walked, but estimated by passage, census or mark-recapture."""
    whole = [figure for figure in figures if figure.area and not figure.sex]
    values = {(figure.quantity, figure.area): figure.value for figure in whole if not figure.group}
    for index in (figure for figure in whole if figure.quantity == "calibration_index" and figure.value):
        area = index.area
        if ("escapement", area) not in values:
            continue
        if ("strata_without_estimate", area) in values:
            why_left_out = "Part of the area has no estimate."
        elif values.get(("nuseds_type", area), 6) > _WORST_PRECISE_TYPE:
            why_left_out = "The estimate is not of type 1 or 2."
        else:
            why_left_out = "The walks may have missed the peak." if index.group else ""
        yield Pair(
            season, area, index.value, values["escapement", area], values["escapement_se", area], why_left_out
        )


def calibration_of(pairs: Sequence[Pair]) -> Calibration:
    return calibrate([p.index for p in pairs], [p.reference for p in pairs], [p.reference_se for p in pairs])


def calibration_warning(calibration: Calibration) -> str:
    if calibration.sd is None:
        return "One pair cannot show how much the factor varies, so it has no standard deviation."
    if calibration.is_well_founded:
        return ""
    return (
        f"Use it with care. For Fraser sockeye, DFO asks for {FEWEST_PAIRS} pairs or more, "
        f"and a standard deviation of at most {LARGEST_CV:.0%} of the factor."
    )
