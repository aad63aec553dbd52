"""The facts of age, length, spawning success and fecundity."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import compress

import pandas as pd

from estimates.analysis.biology.ages import age_differences, age_structure, reclassified
from estimates.analysis.biology.spawning import fecundity_by_age, spawning
from estimates.analysis.biology.specimens import specimens
from estimates.analysis.escapement.adoption import methods_in_use
from estimates.analysis.strata.results import ADULT
from estimates.analysis.verdict.composition import age_shifts
from estimates.reports.age_notation import NOTATIONS
from estimates.reports.chapters.field_words import percent
from estimates.reports.layout import format_number
from estimates.reports.manuscript.drafting.facts import Facts, mean_of
from estimates.reports.manuscript.drafting.live_values import Live
from estimates.reports.words import listed, place_name
from surveys.format.columns import LENGTH_NAMES

_MOST_AREA_TABLES = 3
_SMALLEST_SHARE_NAMED = 5  # %
_AT_TAGGING = ("fork_length_mm", "poh_length_mm")
_FISH_BY_SEX = {"male": "males", "female": "females", "jack": "jacks"}


@dataclass(frozen=True)
class AgeShare:
    name: str
    percent: Live
    better: Live | None = None  # with uneven sampling allowed for


@dataclass(frozen=True)
class AgeRange:
    sex: str
    age: str
    lowest: Live  # "12.0% in Upper"
    highest: Live


@dataclass(frozen=True)
class MeanLengths:
    at_tagging: bool
    measure: str
    means: dict[str, Live]  # by the fish; "" if none was sexed


class Biology:
    def __init__(self, facts: Facts) -> None:
        self._facts, self._live, self._analysis = facts, facts.live, facts.analysis
        printed_ages = facts.printed_ages
        self._age_name, self.is_european = NOTATIONS[printed_ages], printed_ages == "european"
        self.divides_escapement_by_age = bool(facts.by_group("escapement_at_age", ""))
        self.pools_ages = facts.plan.composition == "pooled" and len(facts.escapement.areas) > 1
        methods = facts.analysis.part(methods_in_use)
        self.weighs_carcasses = any(m.carcass_weights(facts.analysis) is not None for m in methods)
        by_area = [key for key in facts.annex if key.startswith("age-composition")]
        self.age_tables = by_area if len(by_area) <= _MOST_AREA_TABLES else ["ages-by-section"]
        self.ages_are_of_the_run = self.ages_are_of_adults = False
        self.other_ages = self._add_ages()
        self._add_age_samples()
        self.biased_ages = list(self._biased_ages())
        self.age_differences = list(self._age_differences())
        self.lengths = list(self._lengths())
        self.weighting_changes_success = self._add_spawning()

    def _fish_by_age(self) -> dict[str, float]:
        """Return the escapement by age, or else the sample's shares. They are of the adults, if possible."""
        for quantity in ("escapement_at_age", "age_pct"):
            for sex in (ADULT, ""):
                amounts = self._facts.by_group(quantity, sex)
                is_of_the_run = quantity == "escapement_at_age"
                if sum(amounts.values()) and (not is_of_the_run or self._stands_for_whole_areas(sex)):
                    self.ages_are_of_the_run = is_of_the_run
                    self.ages_are_of_adults = bool(sex) and self._facts.plan.jacks != "with_males"
                    return amounts
        return {}

    def _stands_for_whole_areas(self, sex: str) -> bool:
        """Return whether each area has ages for all of its sexes or for none, and name those that have."""
        structure, escapement = self._analysis.part(age_structure), self._facts.escapement
        chosen = structure.expansion.mask(escapement.select(sex=sex))
        aged = list(compress(escapement.strata, chosen & structure.has_ages))
        unaged = compress(escapement.strata, chosen & ~structure.has_ages)
        self._facts.part("aged_part", aged, [s for s in escapement.strata if not (sex and s.sex == "jack")])
        return {s.area for s in aged}.isdisjoint(s.area for s in unaged if s.sex != "unknown")

    def _add_ages(self) -> list[AgeShare]:
        """Add the share of each age. Return those worth naming after the commonest."""
        live, amounts = self._live, self._fish_by_age()
        shares = {age: 100 * fish / sum(amounts.values()) for age, fish in amounts.items()}
        commonest, *others = sorted(shares, key=lambda age: -shares[age]) or [""]
        live.words("commonest_age", self._age_name(commonest), "The commonest age")
        live.percent("commonest_age_pct", shares.get(commonest), "The commonest age, % of adults")
        by_age = {
            age: live.percent(live.name("age pct", age), share, f"Age {self._age_name(age)}, % of adults")
            for age, share in shares.items()
        }
        named = [age for age in others if shares[age] >= _SMALLEST_SHARE_NAMED]
        return [AgeShare(self._age_name(age), by_age[age]) for age in named]

    def _add_age_samples(self) -> None:
        live, rows = self._live, self._analysis.part(specimens).rows
        results = self._analysis.data.ages
        aged = int((rows["age"] != "").sum())
        unread = int(rows.among("sample", results["sample"][results["age"] == ""].tolist()).sum())
        live.number("fish_aged", aged, "Fish aged")
        live.number("samples_unread", unread)
        live.percent(
            "samples_unread_pct", percent(unread, aged + unread), "Samples that could not be aged, %"
        )
        totals = (each for each in reclassified(self._analysis) if not each.area)
        moved = next((each for each in totals if round(each.true_jacks) != round(each.jacks)), None)
        live.words("jack_ages", listed(map(self._age_name, self._facts.plan.jack_ages)))
        live.number("males_by_age", moved.true_males if moved else None)
        live.number("jacks_by_age", moved.true_jacks if moved else None)

    def _biased_ages(self) -> Iterator[AgeShare]:
        for shift in self._analysis.part(age_shifts):
            name = self._live.name("age bias", shift.subject)
            in_use = self._live.number(f"{name}.in-use", 100 * shift.in_use)
            better = self._live.number(f"{name}.better", 100 * shift.better)
            yield AgeShare(self._age_name(shift.subject), in_use, better)

    def _age_differences(self) -> Iterator[AgeRange]:
        for each in age_differences(self._analysis):
            ends = []
            for end, (place, share) in (("lowest", each.lowest), ("highest", each.highest)):
                name = self._live.name("age by place", each.sex, each.age, end)
                ends.append(self._live.words(name, f"{format_number(share, 1)}% in {place_name(place)}"))
            yield AgeRange(each.sex, self._age_name(each.age), *ends)

    def _lengths(self) -> Iterator[MeanLengths]:
        fish = self._analysis.fish
        on_carcasses = self._analysis.part(specimens).lengths[:1]
        first_handled = fish.handled[["sex", "count", *_AT_TAGGING]][fish.handled["fate"] != "recaptured"]
        at_tagging = [name for name in _AT_TAGGING if first_handled[name].notna().any()]
        for sample, rows, columns in (
            ("tagging", first_handled, at_tagging[:1]),
            ("carcasses", fish.carcasses, on_carcasses),
        ):
            for column in columns:
                if means := self._mean_lengths(sample, rows, column):
                    yield MeanLengths(sample == "tagging", LENGTH_NAMES[column], means)

    def _mean_lengths(self, sample: str, rows: pd.DataFrame, column: str) -> dict[str, Live]:
        means = {fish: mean_of(rows, column, rows["sex"] == sex) for sex, fish in _FISH_BY_SEX.items()}
        if not any(means.values()):
            means = {"": mean_of(rows, column, rows["sex"] == "unknown")}
        return {
            fish: self._live.number(self._live.name("length", sample, fish), mean)
            for fish, mean in means.items()
            if mean
        }

    def _add_spawning(self) -> bool:
        """Add spawning success and fecundity. Return whether weighting to the escapement changes success."""
        live, figure, carcasses = self._live, self._facts.figure, self._analysis.fish.carcasses
        result = next((each for each in self._analysis.part(spawning) if not each.area), None)
        scored = mean_of(carcasses, "spawned", carcasses["sex"] == "female")
        live.percent("spawning_success_pct", result.success_pct if result else None, "Spawning success, %")
        live.percent("scored_success_pct", scored)
        live.number("females_scored", result.sampled if result else None, "Females scored for spawning")
        live.number("effective_females", figure("effective_females", "female"), "Effective females")
        scored_areas = set(carcasses["area"][carcasses["spawned"].notna() & (carcasses["sex"] == "female")])
        strata = [stratum for stratum in self._facts.escapement.strata if stratum.sex not in ("male", "jack")]
        scored_strata = [s for s in strata if s.sex == "female" and scored_areas & set(s.group.areas)]
        self._facts.part("scored_part", scored_strata, strata)
        live.number("fecundity", figure("fecundity", "female"), "Mean fecundity, eggs")
        eggs = self._analysis.part(fecundity_by_age).get("")
        live.number("fecundity_samples", eggs[0].size if eggs else None)
        return live.stored["scored_success_pct"].english != live.stored["spawning_success_pct"].english
