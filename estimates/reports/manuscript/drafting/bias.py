"""The tests for sampling selectivity in words. A test that could not be made is never mentioned as one."""

from collections.abc import Iterator

from estimates.analysis.bias.profile import SAMPLE_BIASES, SAMPLES, bias_profile
from estimates.analysis.bias.results import BiasTest, Judgement
from estimates.reports.chapters.bias import brief_tables
from estimates.reports.chapters.bias.profile_table import brief_profile_table
from estimates.reports.document import Passage
from estimates.reports.manuscript.drafting.facts import Facts
from estimates.reports.plan_words import keeps_early_deaths
from estimates.reports.printable import literal
from estimates.reports.words import capitalised, counted, listed

_TESTS = {
    "chi_square": "chi-square tests of proportions",
    "kolmogorov_smirnov": "Kolmogorov-Smirnov tests of length distributions",
    "t": "*t* tests",
}
_PREPOSITIONS = {"period": "during", "location": "in"}
_LENGTH_GROUPS = {
    "tagging": ("marked carcasses", "unmarked ones"),
    "recovery": ("the tagged fish that were recovered", "the others"),
}


def procedure(facts: Facts) -> Iterator[str]:
    profile = facts.analysis.part(bias_profile)
    tests = profile.sample_tests() if profile else []
    if not any(judgement.result for test in tests for judgement in test.judgements):
        return
    kinds = listed(
        name for kind, name in SAMPLE_BIASES.items() if any(test.topic.kind == kind for test in tests)
    )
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
    tests = profile.sample_tests() if profile else []
    if profile is None or not tests:
        return
    paragraphs = {"selectivity": [*_tally(facts, tests)]}
    tables = brief_tables(facts.analysis, profile)
    for kind in SAMPLE_BIASES:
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
        see = facts.see(facts.own(brief_profile_table(tests)))
        yield f"Of {counted(len(judgements), 'test')} of the two samples, {outcome} significant{see}."


def _kind(kind: str, tests: list[BiasTest], see: str) -> Iterator[str]:
    by_sample = {sample: [test for test in tests if test.topic.sample == sample] for sample in SAMPLES}
    biased = {sample: _first_biases(of_sample) for sample, of_sample in by_sample.items() if of_sample}
    if len(biased) > 1 and not any(biased.values()):
        yield f"No bias by {SAMPLE_BIASES[kind]} was detected in either sample{see}."
        return
    for sample, biases in biased.items():
        if biases:
            sexes = [f"{judgement.sex}s" for _, judgement in biases if judgement.sex]
            among = f" in {listed(sexes)}" if sexes else ""
            opening = f"The {sample} sample was biased by {SAMPLE_BIASES[kind]}{among}{see}"
            if len(biases) == 1:
                yield f"{opening}: {_direction(*biases[0])}."
            else:
                yield f"{opening}."
                yield from (_with_sex(test, judgement) for test, judgement in biases)
        else:
            yield f"No bias by {SAMPLE_BIASES[kind]} was detected in the {sample} sample{see}."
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
        high, low = (literal(" and ".join(map(str, rates))) for rates in (judgement.high, judgement.low))
        word = _PREPOSITIONS.get(test.topic.kind, "for")
        among = f"among the {literal(test.among)}, " if test.among else ""
        return f"{among}the {test.of.lower()} was high {word} {high}, and low {word} {low}"
    if test.topic.kind == "size" and len(set(judgement.mean_lengths)) == 2:
        these, others = _LENGTH_GROUPS[test.topic.sample]
        mean, other = judgement.mean_lengths
        word = "larger" if mean > other else "smaller"
        return f"{these} were {word} than {others} (mean {mean:,.0f} against {other:,.0f} mm)"
    return f"the fish were {detail}" if test.statistic == "kolmogorov_smirnov" else detail
