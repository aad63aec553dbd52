"""Every bias test of a season."""

from collections.abc import Iterator
from dataclasses import dataclass

from estimates.analysis.bias import marks, places, sex_ratio, size, stress, timing
from estimates.analysis.bias.own_fields import own_field_comparisons
from estimates.analysis.bias.places import Destinations
from estimates.analysis.bias.results import BiasTest, Comparison, not_made
from estimates.analysis.bias.stress import DaysOut
from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.record_arrays import season_records

SAMPLES = ("tagging", "recovery")
SAMPLE_BIASES = {  # the kinds of bias that those two samples can have, and their names
    "period": "period",
    "location": "location",
    "size": "fish size",
    "sex": "sex",
    "gear": "recovery gear",
    "stress": "handling stress",
}


@dataclass(frozen=True, eq=False)
class BiasProfile:
    periods: tuple[Comparison, ...]
    regression: timing.Regression
    places: tuple[Comparison, ...]
    destinations: tuple[Destinations, ...]
    sizes: tuple[Comparison, ...]
    recovery_by_sex: Comparison
    incidence_by_sex: Comparison
    gear: tuple[Comparison, ...]
    stress: tuple[Comparison, ...]  # when carcasses were tagged, only by own fields, and no days out
    days_out: DaysOut | None
    marks: tuple[Comparison, ...]
    sample_lengths: size.MeanLengths
    aged_lengths: tuple[size.MeanLengths, ...]
    enough_marks: BiasTest

    @property
    def distinct_periods(self) -> tuple[Comparison, ...]:
        """In a small season, several ways of dividing the time can give the same counts."""
        first_with: dict[tuple[str, bytes, bytes], Comparison] = {}
        for each in self.periods:
            first_with.setdefault((each.by, each.counts.hits.tobytes(), each.counts.totals.tobytes()), each)
        return tuple(first_with.values())

    def tests(self) -> Iterator[tuple[BiasTest, str]]:
        """Each test, with the key of the table that would show it."""
        by_sex = (self.incidence_by_sex, self.recovery_by_sex)
        for comparison in (
            *self.periods,
            *self.places,
            *self.sizes,
            *by_sex,
            *self.gear,
            *self.stress,
            *self.marks,
        ):
            yield from ((test, comparison.key) for test in comparison.tests)
        yield self.regression.test, "marked-on-unmarked"
        if self.days_out:
            yield self.days_out.test, "quick-recoveries"
        else:
            yield not_made(stress.STRESS, "Handling stress", "", "The tags were put on carcasses."), ""
        yield self.sample_lengths.test, "length-by-sample"
        yield from ((lengths.test, "length-by-ageing") for lengths in self.aged_lengths)
        yield self.enough_marks, ""

    def sample_tests(self) -> list[BiasTest]:
        """Return the tests made of the two samples. One with no statistic counts if it found a bias."""
        repeats = {each.key for each in self.periods} - {each.key for each in self.distinct_periods}
        return [
            test
            for test, key in self.tests()
            if key not in repeats and test.topic.sample in SAMPLES and test.topic.kind in SAMPLE_BIASES
            if test.biases or any(judgement.result for judgement in test.judgements)
        ]


def bias_profile(analysis: Analysis) -> BiasProfile | None:
    """None until the season has both tags and carcasses in a mark-recapture area."""
    records = analysis.part(season_records)
    if not len(records.releases) or not records.carcasses["counted"].any():
        return None
    live = analysis.plan.tagging == "live"
    handling = stress.stress_comparisons(analysis) if live else ()
    return BiasProfile(
        periods=tuple(timing.period_comparisons(analysis)),
        regression=timing.regression(analysis),
        places=tuple(places.place_comparisons(analysis)),
        destinations=tuple(places.destinations(analysis)),
        sizes=tuple(size.size_comparisons(analysis)),
        recovery_by_sex=sex_ratio.recovery_by_sex(analysis),
        incidence_by_sex=sex_ratio.incidence_by_sex(analysis),
        gear=(places.gear_comparison(analysis), size.size_by_gear(analysis)),
        stress=(*handling, *own_field_comparisons(analysis)),
        days_out=stress.days_out(analysis) if live else None,
        marks=(
            *marks.tag_loss_comparisons(analysis),
            *marks.clip_comparisons(analysis),
            *marks.cwt_loss_comparisons(analysis),
        ),
        sample_lengths=size.tagged_against_carcasses(analysis),
        aged_lengths=tuple(size.aged_against_unaged(analysis)),
        enough_marks=sex_ratio.enough_marks(analysis),
    )
