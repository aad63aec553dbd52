"""The sexes of the fish in areas that are counted whole: from the passage counts, or else from carcasses."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

from estimates.analysis.core import Analysis
from estimates.analysis.matching.sexes import KNOWN_SEXES
from estimates.analysis.matching.unsexed_carcasses import MOST_BESIDE_ONE_SEX

COUNTED_SURVEYS = ("walks", "passage")
FEWEST_SEXED = 10
_FEW_UNSEXED = 0.1


@dataclass(frozen=True)
class SexSample:
    """`shares` add up to 1. Fish that nothing divides are of "unknown" sex.

    `counted` is the part of each share that was counted, and so has no error from the sample. With
    `jacks_apart`, the walks' jacks have an estimate of their own, and the shares divide only the adults.
    """

    shares: Mapping[str, float]
    sexed: float = 0
    source: Literal["passage", "carcasses", ""] = ""
    counted: Mapping[str, float] = field(default_factory=dict)
    jacks_apart: bool = False


def sex_samples(analysis: Analysis) -> dict[str, SexSample]:
    """For each area of walks or passage, in the order of the reaches."""
    reaches, passage, carcasses = analysis.data.reaches, analysis.data.passage, analysis.fish.carcasses
    counted = reaches[reaches["method"].isin(COUNTED_SURVEYS)]
    if counted.empty:
        return {}
    sites = dict(counted.loc[counted["method"] == "passage", ["reach", "area"]].itertuples(index=False))
    passed: dict[str, Counter[str]] = defaultdict(Counter)
    found: dict[str, Counter[str]] = defaultdict(Counter)
    net = passage["upstream"] - passage["downstream"].fillna(0)
    for (reach, sex), fish in net.groupby([passage["reach"], passage["sex"]]).sum().to_dict().items():
        passed[sites.get(reach, "")][sex or "unknown"] += int(fish)
    for (area, sex), fish in carcasses.groupby(["area", "sex"])["count"].sum().to_dict().items():
        found[area][sex] += fish
    samples = {area: _sample(+passed[area], found[area]) for area in dict.fromkeys(counted["area"])}
    for area in _areas_with_jacks_apart(analysis):
        del found[area]["jack"]
        adults = _sample(Counter(), found[area])
        samples[area] = replace(adults, shares={**adults.shares, "jack": 0.0}, jacks_apart=True)
    if analysis.plan.jacks == "with_males":
        return {area: _with_jacks_as_males(sample) for area, sample in samples.items()}
    return samples


def _areas_with_jacks_apart(analysis: Analysis) -> set[str]:
    """Return the walked areas whose estimate is of live fish, and whose crews counted some live jacks."""
    reaches, walks = analysis.data.reaches, analysis.data.walks
    if analysis.plan.jacks != "separate":
        return set()
    has_jacks = reaches["reach"].isin(walks.loc[walks["live_jacks"] > 0, "reach"])
    areas = set(reaches.loc[has_jacks & (reaches["method"] == "walks"), "area"])
    for plan in analysis.plan.counts:
        if plan.stated is not None or plan.estimator_in_use == "redds":
            areas.discard(plan.area)
    return areas


def _sample(passed: Counter[str], found: Counter[str]) -> SexSample:
    sexed = passed.total() - passed["unknown"]
    nearly_all = sexed and passed["unknown"] <= _FEW_UNSEXED * passed.total()
    if nearly_all or (sexed >= FEWEST_SEXED and passed["male"] and passed["female"]):
        return SexSample(_shares(passed, KNOWN_SEXES), sexed, "passage")
    # Many sites tell only jacks from adults. Those jacks are a count, not a sample.
    jacks = passed["jack"] / passed.total() if passed["jack"] else 0
    sexes = ("male", "female") if jacks else KNOWN_SEXES
    examined = sum(found[sex] for sex in sexes)
    # Some crews write down only the females, whose spawning they score.
    is_one_sided = not (found["male"] and found["female"]) and (
        found["unknown"] > MOST_BESIDE_ONE_SEX * found.total()
    )
    rest = _shares(found, sexes) if examined >= FEWEST_SEXED and not is_one_sided else {"unknown": 1.0}
    shares = {sex: share * (1 - jacks) for sex, share in rest.items()} | ({"jack": jacks} if jacks else {})
    if "unknown" in shares:
        return SexSample(shares)
    return SexSample(shares, examined, "carcasses", {"jack": jacks})


def _shares(fish: Counter[str], sexes: tuple[str, ...]) -> dict[str, float]:
    total = sum(fish[sex] for sex in sexes)
    return {sex: fish[sex] / total for sex in sexes if fish[sex] or sex != "jack"}


def _with_jacks_as_males(sample: SexSample) -> SexSample:
    shares = dict(sample.shares)
    if jacks := shares.pop("jack", 0):
        shares["male" if "male" in shares else "unknown"] += jacks
    return replace(sample, shares=shares, counted={"male": sample.counted.get("jack", 0)})


def carcasses_on_the_grounds(analysis: Analysis) -> dict[str, Counter[str]]:
    """By counted area and sex. Fish at a rack may be among those that the plan removes."""
    found: dict[str, Counter[str]] = {area: Counter() for area in analysis.part(sex_samples)}
    if found:
        carcasses = analysis.fish.carcasses
        wild = carcasses[carcasses["area"].isin(found) & (carcasses["gear"] != "rack")]
        for (area, sex), fish in wild.groupby(["area", "sex"])["count"].sum().to_dict().items():
            found[area][sex] += fish
    return found
