"""The facts of the tests for sampling selectivity. A test that could not be made is never counted as one."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import get_args

from estimates.analysis.bias.profile import SAMPLE_BIASES, SAMPLES, bias_profile
from estimates.analysis.bias.results import BiasTest, Judgement, Statistic
from estimates.analysis.matching.sexes import KNOWN_SEXES
from estimates.reports.chapters.bias import brief_tables
from estimates.reports.chapters.bias.profile_table import brief_profile_table
from estimates.reports.manuscript.drafting.facts import Facts, fish_in
from estimates.reports.manuscript.drafting.live_values import Live
from estimates.reports.words import listed


@dataclass(frozen=True)
class Found:
    """One significant test. It has `high` and `low`, or `lengths`, or else only its `detail`."""

    sex: str
    sample: str
    measure: str  # "recovery rate"
    among: str
    high: Live  # the strata, with their rates
    low: Live
    lengths: list[Live]
    detail: Live | str
    is_a_count: bool  # it rests on no statistic


@dataclass(frozen=True)
class Sample:
    name: str
    biases: list[Found]


@dataclass(frozen=True)
class Kind:
    key: str
    name: str
    samples: list[Sample]  # those that were tested

    @property
    def uneven_in_both(self) -> list[str]:
        biased = [{found.sex for found in sample.biases} for sample in self.samples]
        return [f"{sex}s" for sex in KNOWN_SEXES if sum(sex in sexes for sexes in biased) > 1]


class Bias:
    def __init__(self, facts: Facts) -> None:
        self._facts, self._live = facts, facts.live
        profile = facts.analysis.part(bias_profile)
        tests = profile.sample_tests() if profile else []
        # Until the run is over, the last tags' low rate of recovery would read as a bias.
        self.is_held_back = bool(tests) and not facts.is_over
        self._tests = [] if self.is_held_back else tests
        results = [(test, each) for test in self._tests for each in test.judgements if each.result]
        self._live.number("tests_made", len(results), "Tests for bias")
        self._live.spelled("tests_significant", sum(each.outcome == "bias" for _, each in results))
        self.statistics = [s for s in get_args(Statistic) if any(test.statistic == s for test, _ in results)]
        self.tests_each_sex = any(each.sex for _, each in results)
        self.used_exact_test = any(each.result and each.result.exact_p is not None for _, each in results)
        self.kinds = list(self._kinds())
        self.left_out_for_handling = list(self._left_out_for_handling())
        if profile and self._tests:
            for table in (brief_profile_table(tests), *brief_tables(facts.analysis, profile).values()):
                facts.add_table(table)

    def _kinds(self) -> Iterator[Kind]:
        for kind, name in SAMPLE_BIASES.items():
            samples = []
            for sample in SAMPLES:
                if tests := [test for test in self._tests if test.topic == (sample, kind)]:
                    samples.append(Sample(sample, self._biases(tests)))
            if samples:
                yield Kind(kind, name, samples)

    def _biases(self, tests: list[BiasTest]) -> list[Found]:
        """Return each sign of stress, but one other bias for each sex: its tests tell one story."""
        biases: dict[str, Found] = {}
        for sex in (*KNOWN_SEXES, ""):
            for test in tests:
                sign = (test.of, test.between) if test.topic.kind == "stress" else ()
                for judgement in (each for each in test.biases if each.sex == sex):
                    name = self._live.name(*test.topic, *sign, sex)
                    if name not in biases:
                        biases[name] = self._found(name, test, judgement)
        return list(biases.values())

    def _found(self, name: str, test: BiasTest, judgement: Judgement) -> Found:
        live = self._live
        return Found(
            sex=judgement.sex,
            sample=test.topic.sample,
            measure=test.of.lower(),
            among=test.among,
            high=live.words(f"{name}.high", listed(map(str, judgement.high))),
            low=live.words(f"{name}.low", listed(map(str, judgement.low))),
            lengths=[live.number(f"{name}.mean-{n}", mm) for n, mm in enumerate(judgement.mean_lengths, 1)],
            detail=live.if_numeric(name, judgement.detail),
            is_a_count=judgement.result is None,
        )

    def _left_out_for_handling(self) -> Iterator[Live]:
        """Yield "9 males recaptured twice or more", for each rule of the plan that concerns handling."""
        fish, rules = self._facts.analysis.fish, self._facts.plan.exclude
        left_out = fish.releases.drop(index=self._facts.tags.index)
        for number, description in enumerate(fish.exclusions):
            is_of_handling = number == len(rules) or rules[number].condition or rules[number].min_recaptures
            count = fish_in(left_out, left_out["rule"] == number)
            if count and is_of_handling:
                words = f"{count:,} {description}" if count > 1 else f"one of the {description}"
                yield self._live.words(self._live.name("left out", description), words)
