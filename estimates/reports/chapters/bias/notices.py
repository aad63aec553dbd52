"""What the significant tests found. Whether any of it matters is for the verdict, which has the overview."""

from collections.abc import Iterator, Sequence

from estimates.analysis.bias.profile import BiasProfile
from estimates.analysis.bias.results import BiasTest, Kind, Sample
from estimates.analysis.core import Analysis
from estimates.analysis.escapement.adoption import adopted_escapement
from estimates.analysis.matching.sexes import KNOWN_SEXES
from estimates.analysis.methods.registry import METHODS
from estimates.analysis.strata.groups import MARK_RECAPTURE
from estimates.reports.chapters.bias.judgements import in_sexes
from estimates.reports.document import Notice

_SELECTIVITIES: tuple[Kind, ...] = ("period", "location", "size", "sex")
_LESSER_REMEDIES: dict[Kind, str] = {
    "size": "Fish were tagged and recovered at different sizes. The ages and lengths may be biased.",
    "gear": "Use each kind of gear throughout the surveys.",
    "tag_loss": "A secondary mark counts in R, so a lost tag does not bias the estimate.",
    "clips": "Check that the plan expands clips by area, and from the more representative sample.",
    "cwt_loss": "Check the questionable clips and the heads in poor condition.",
    "ageing": "The readable scales may not represent the run, so the ages may be biased.",
}


def notices(analysis: Analysis, profile: BiasProfile) -> Iterator[Notice]:
    tests = [test for test, _ in profile.tests()]
    for kind in _SELECTIVITIES:
        yield from _selectivity(
            analysis, kind, _about(tests, kind, "tagging"), _about(tests, kind, "recovery")
        )
    yield from _stress(_about(tests, "stress", "tagging"))
    for kind, remedy in _LESSER_REMEDIES.items():
        if findings := _findings(_about(tests, kind, "recovery" if kind == "gear" else "other")):
            yield Notice("info", findings, remedy, code=f"uneven_{kind}")


def _about(tests: Sequence[BiasTest], kind: Kind, sample: Sample) -> list[BiasTest]:
    return [test for test in tests if test.topic == (sample, kind)]


def _selectivity(
    analysis: Analysis, kind: Kind, tagging: Sequence[BiasTest], recovery: Sequence[BiasTest]
) -> Iterator[Notice]:
    """Selectivity in one sample is harmless if the other is even, or selects on something unrelated."""
    uneven = {"tagging": _sexes(tagging, "bias"), "recovery": _sexes(recovery, "bias")}
    samples = [f"the {sample} sample{in_sexes(sexes)}" for sample, sexes in uneven.items() if sexes]
    if not samples:
        return
    sentences = [f"The tests find unevenness by {kind} in {', and in '.join(samples)}."]
    if kind == "sex":
        sentences.append(_findings((*tagging, *recovery)))
    both = [sex for sex in uneven["tagging"] if sex in uneven["recovery"]]
    tested_twice = set(_sexes(tagging, "bias", "clear")) & set(_sexes(recovery, "bias", "clear"))
    unchecked = [sex for sex in _sexes((*tagging, *recovery), "bias") if sex not in tested_twice]
    if _is_allowed_for(analysis, kind, _sexes((*tagging, *recovery), "bias")):
        sentences.append("The estimator that the plan adopts allows for this.")
    elif both:
        sentences.append(
            f"Both samples are uneven{in_sexes(both)}, which can bias an estimate that pools them."
        )
    elif unchecked:
        sentences.append(f"The other sample could not be tested{in_sexes(unchecked)}.")
    elif kind == "size" and uneven["recovery"]:
        sentences.append("That alone leaves the total sound, but not the ages of an unweighted sample.")
    else:
        sentences.append("Unevenness in one sample alone leaves the total sound.")
    yield Notice("info", " ".join(sentences), code=f"bias_by_{kind}")


def _is_allowed_for(analysis: Analysis, kind: Kind, sexes: Sequence[str]) -> bool:
    """Among carcasses that were tagged, no method allows for anything but time."""
    methods = {
        METHODS[stratum.method]
        for stratum in analysis.part(adopted_escapement).strata
        if stratum.group.survey == MARK_RECAPTURE and stratum.sex in (*sexes, "")
    }
    is_possible = analysis.plan.tagging == "live" or kind == "period"
    return is_possible and bool(methods) and all(kind in method.allows_for for method in methods)


def _stress(tests: Sequence[BiasTest]) -> Iterator[Notice]:
    unresolved = [test for test in tests if any(not bias.remedied for bias in test.biases)]
    if findings := _findings([test for test in unresolved if test.can_exclude]):
        text = f"Handling may have affected fish that are still in the estimate. {findings}"
        remedy = "The plan can exclude a stressed group, by its condition or recaptures."
        yield Notice("info", text, remedy, code="stress")
    if findings := _findings([test for test in unresolved if not test.can_exclude]):
        text = f"A general indicator of tagging stress is uneven. {findings}"
        remedy = "This excludes no fish. Review how they were handled."
        yield Notice("info", text, remedy, code="stress_indicator")
    if findings := _findings([test for test in tests if test not in unresolved]):
        text = f"Handling affected some fish. {findings} The plan excludes them."
        yield Notice("info", text, code="stress_excluded")


def _sexes(tests: Sequence[BiasTest], *outcomes: str) -> list[str]:
    found = {
        judgement.sex for test in tests for judgement in test.judgements if judgement.outcome in outcomes
    }
    return [sex for sex in (*KNOWN_SEXES, "") if sex in found]


def _findings(tests: Sequence[BiasTest]) -> str:
    return " ".join(
        f"{test.of}{in_sexes([bias.sex])}{f' in {test.area}' if test.area else ''}: {bias.detail}."
        for test in tests
        for bias in test.biases
    )
