"""The tests for sampling selectivity in words. A test that could not be made is never mentioned as one."""

import re
from collections.abc import Iterator

from estimates.analysis.bias.profile import bias_profile
from estimates.analysis.bias.results import BiasTest, Judgement
from estimates.reports.document import Passage
from estimates.reports.manuscript.drafting import bias_tables
from estimates.reports.manuscript.drafting.bias_tables import KINDS, SAMPLES, tests_made
from estimates.reports.manuscript.drafting.facts import Facts
from estimates.reports.manuscript.drafting.phrases import capitalised
from estimates.reports.plan_words import keeps_early_deaths
from estimates.reports.printable import literal
from estimates.reports.words import counted, listed

_TESTS = {
    "chi_square": "chi-square tests of proportions",
    "kolmogorov_smirnov": "Kolmogorov-Smirnov tests of length distributions",
    "t": "*t* tests",
}
_PREPOSITIONS = {"period": "during", "location": "in"}
# How the analysis words a difference in length.
_LENGTHS = re.compile(r"(larger|smaller) among (marked carcasses|tags recovered) (\(mean .*)")
_LENGTH_GROUPS = {
    "marked carcasses": ("marked carcasses", "unmarked ones"),
    "tags recovered": ("the tagged fish that were recovered", "the others"),
}


def procedure(facts: Facts) -> Iterator[str]:
    profile = facts.analysis.part(bias_profile)
    tests = tests_made(profile) if profile else []
    if not any(judgement.result for test in tests for judgement in test.judgements):
        return
    kinds = listed(name for kind, name in KINDS.items() if any(test.topic.kind == kind for test in tests))
    yield f"The samples were tested for bias by {kinds}."
    if any(judgement.sex for test in tests for judgement in test.judgements):
        yield "Wherever the test allowed it, each sex was tested by itself."
    yield (
        "The incidence of marks among the carcasses tested whether tagging had been even, and the share of "
        "tags recovered tested whether recovery had been. An estimate is at risk when both samples favour "
        "the same fish ({{cite:junge-1963}}; {{cite:seber-1982}})."
    )
    results = [judgement.result for test in tests for judgement in test.judgements if judgement.result]
    used = {test.statistic for test in tests if any(judgement.result for judgement in test.judgements)}
    names = listed(name for statistic, name in _TESTS.items() if statistic in used)
    yield f"The tests, made at the 5% level, were {names} ({{{{cite:sokal-1981}}}})."
    if any(result.exact_p is not None for result in results):
        yield "Fisher's exact test was used where an expected count was small."


def passages(facts: Facts) -> Iterator[Passage]:
    profile = facts.analysis.part(bias_profile)
    tests = tests_made(profile) if profile else []
    if profile is None or not tests:
        return
    paragraphs = {"selectivity": [*_tally(facts, tests)]}
    tables = bias_tables.tables_by_kind(facts, profile)
    for kind in KINDS:
        if of_kind := [test for test in tests if test.topic.kind == kind]:
            see = facts.see(facts.own(tables.get(kind)))
            paragraphs[f"bias-{kind}"] = [
                *(_stress(facts, of_kind, see) if kind == "stress" else _kind(kind, of_kind, see))
            ]
    yield facts.passage("results", "Sampling selectivity", paragraphs)


def _tally(facts: Facts, tests: list[BiasTest]) -> Iterator[str]:
    if judgements := [judgement for test in tests for judgement in test.judgements if judgement.result]:
        found = sum(judgement.outcome == "bias" for judgement in judgements)
        outcome = f"{found} {'was' if found == 1 else 'were'}" if found else "none was"
        see = facts.see(facts.own(bias_tables.profile_grid(tests)))
        yield f"Of {counted(len(judgements), 'test')} of the two samples, {outcome} significant{see}."


def _kind(kind: str, tests: list[BiasTest], see: str) -> Iterator[str]:
    by_sample = {sample: [test for test in tests if test.topic.sample == sample] for sample in SAMPLES}
    biased = {sample: _first_biases(of_sample) for sample, of_sample in by_sample.items() if of_sample}
    if len(biased) > 1 and not any(biased.values()):
        yield f"No bias by {KINDS[kind]} was detected in either sample{see}."
        return
    for sample, biases in biased.items():
        if biases:
            sexes = [f"{judgement.sex}s" for _, judgement in biases if judgement.sex]
            among = f" in {listed(sexes)}" if sexes else ""
            opening = f"The {sample} sample was biased by {KINDS[kind]}{among}{see}"
            if len(biases) == 1:
                yield f"{opening}: {_direction(*biases[0])}."
            else:
                yield f"{opening}."
                yield from (_with_sex(test, judgement) for test, judgement in biases)
        else:
            yield f"No bias by {KINDS[kind]} was detected in the {sample} sample{see}."
        see = ""
    both = [{judgement.sex for _, judgement in biases} - {""} for biases in biased.values()]
    if len(both) > 1 and (shared := listed(f"{sex}s" for sex in sorted(both[0] & both[1], reverse=True))):
        yield f"Both samples were therefore uneven in {shared}."


def _stress(facts: Facts, tests: list[BiasTest], see: str) -> Iterator[str]:
    biases = [(test, judgement) for test in tests for judgement in test.biases]
    yield (
        f"There were signs of handling stress{see}."
        if biases
        else f"No sign of handling stress was detected{see}."
    )
    for test, judgement in biases:
        yield _with_sex(test, judgement)
        if judgement.remedied and (test.can_exclude or not keeps_early_deaths(facts.analysis)):
            yield "The fish affected were left out of the estimate."


def _first_biases(tests: list[BiasTest]) -> list[tuple[BiasTest, Judgement]]:
    """One for each sex: several ways of dividing the season tell one story."""
    first: dict[str, tuple[BiasTest, Judgement]] = {}
    for test in tests:
        for judgement in test.biases:
            first.setdefault(judgement.sex, (test, judgement))
    return [first[sex] for sex in ("male", "female", "jack", "") if sex in first]


def _with_sex(test: BiasTest, judgement: Judgement) -> str:
    clause = _direction(test, judgement)
    return f"In {judgement.sex}s, {clause}." if judgement.sex else f"{capitalised(clause)}."


def _direction(test: BiasTest, judgement: Judgement) -> str:
    detail = literal(judgement.detail)
    if judgement.result is None:
        return f"the tags recovered included {detail}"
    if test.statistic == "chi_square":
        high, _, low = detail.removeprefix("high for ").partition(", low for ")
        word = _PREPOSITIONS.get(test.topic.kind, "for")
        # A section's name, such as "Middle", does not say what it is.
        among = f"among the s{literal(test.between[1:])}, " if test.between.startswith("Sections") else ""
        return f"{among}the {test.of.lower()} was high {word} {high}, and low {word} {low}"
    if lengths := _LENGTHS.fullmatch(judgement.detail):
        these, others = _LENGTH_GROUPS[lengths[2]]
        return f"{these} were {lengths[1]} than {others} {literal(lengths[3])}"
    return f"the fish were {detail}" if test.statistic == "kolmogorov_smirnov" else detail
