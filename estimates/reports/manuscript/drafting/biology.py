"""Age, length, spawning success and fecundity: how they were worked out, and what they were."""

from collections.abc import Iterator
from typing import NamedTuple

from estimates.analysis.biology.ages import age_differences, reclassified
from estimates.analysis.biology.spawning import fecundity_by_age, spawning
from estimates.analysis.biology.specimens import specimens
from estimates.analysis.escapement.adoption import methods_in_use
from estimates.reports.age_notation import subscripted
from estimates.reports.document import Passage
from estimates.reports.layout import format_number
from estimates.reports.manuscript.drafting.facts import Facts, mean_of
from estimates.reports.manuscript.drafting.phrases import percent
from estimates.reports.manuscript.drafting.verdict import probable_age_biases
from estimates.reports.printable import literal
from estimates.reports.words import counted, listed
from surveys.format.columns import LENGTH_NAMES

_MOST_AREA_TABLES = 3
_SMALLEST_SHARE_NAMED = 5  # %
_FISH_BY_SEX = {"male": "males", "female": "females", "jack": "jacks", "unknown": "fish of unknown sex"}
_VARIANCE = (
    "With a share *p* of *n* aged fish in a stratum of *N*, the variance of the escapement at that age was "
    "that of a product ({{cite:goodman-1960}}):\n\n"
    r"$$ \text{Var}(N p) = N^2 \text{Var}(p) + p^2 \text{Var}(N) - \text{Var}(p) \text{Var}(N), \quad "
    r"\text{Var}(p) = \frac{p (1 - p)}{n - 1} $$"
)


class AgeShares(NamedTuple):
    shares: list[tuple[str, float]]  # percentages, largest first
    of_adults: bool = False
    of_the_run: bool = False  # or else only of the fish that were aged


def age_shares(facts: Facts) -> AgeShares:
    for quantity in ("escapement_at_age", "age_pct"):
        for sex in ("adult", ""):
            amounts = facts.by_group(quantity, sex)
            is_run = quantity == "escapement_at_age"
            if (whole := sum(amounts.values())) and not (is_run and facts.figure("escapement_unaged", sex)):
                shares = [(age, 100 * amount / whole) for age, amount in amounts.items() if amount]
                return AgeShares(
                    sorted(shares, key=lambda pair: -pair[1]),
                    bool(sex) and facts.plan.jacks != "with_males",
                    is_run,
                )
    return AgeShares([])


def procedures(facts: Facts) -> dict[str, list[str]]:
    ages, spawned = [], []
    if age_shares(facts).shares:
        ages.append(
            "Ages are written as in {{by:gilbert-1927}}: a fish of age 4₂ was in its fourth year, and had "
            "gone to sea in its second."
        )
    if facts.by_group("escapement_at_age", ""):
        if any(
            method.carcass_weights(facts.analysis) is not None
            for method in facts.analysis.part(methods_in_use)
        ):
            ages.append("Each aged carcass was weighted by the number of fish that it stood for.")
        pooled = facts.plan.composition == "pooled" and len(facts.escapement.areas) > 1
        sample = "the aged fish of its sex from all areas" if pooled else "its aged fish"
        ages += [
            f"The escapement of each stratum was divided among the ages in proportion to {sample}.",
            _VARIANCE,
        ]
    if facts.figure("spawning_success_pct", "female") is not None:
        spawned.append(
            "Spawning success was the mean share of their eggs that the female carcasses had released, as "
            "crews scored it."
        )
    if facts.figure("effective_females", "female") is not None:
        spawned.append(
            "Effective females were the escapement of females multiplied by their spawning success, stratum "
            "by stratum."
        )
    if facts.figure("fecundity", "female") is not None:
        spawned.append(
            "A female's fecundity was a full count of her eggs where one was made, and otherwise the count "
            "of a subsample scaled by weight to the whole skein; loose eggs were added."
        )
    return {"ages": ages, "spawning": spawned}


def passages(facts: Facts) -> Iterator[Passage]:
    yield facts.passage("results", "Age and length", {"ages": _ages(facts), "lengths": _lengths(facts)})
    yield facts.passage("results", "Spawning", {"spawning": _spawning(facts)})


def _ages(facts: Facts) -> Iterator[str]:
    ages = age_shares(facts)
    if not ages.shares:
        return
    aged = int((facts.analysis.part(specimens).rows["age"] != "").sum())
    by_area = facts.series("age-composition")
    samples = by_area if len(by_area) <= _MOST_AREA_TABLES else ["ages-by-section"]
    yield f"Ages were read for {format_number(aged)} fish{facts.see(*samples)}."
    fish = "adults" if ages.of_adults else "fish"
    named = [
        f"{percent(share)} were of age {subscripted(age)}"
        for age, share in ages.shares[1:]
        if share >= _SMALLEST_SHARE_NAMED
    ]
    shares = listed(["{{commonest_age_pct}}% were of age {{commonest_age}}", *named])
    see = facts.see("escapement-by-age")
    yield (
        f"Of the {fish} in the escapement, {shares}{see}."
        if ages.of_the_run
        else f"Of the {fish} aged, {shares}{see}."
    )
    yield from probable_age_biases(facts)
    for difference in age_differences(facts.analysis):
        (high, most), (low, least) = difference.highest, difference.lowest
        yield (
            f"Among {difference.sex + 's' if difference.sex else 'all fish'}, the share of age "
            f"{subscripted(difference.age)} differed between places, from {percent(least)} in "
            f"{literal(low)} "
            f"to {percent(most)} in {literal(high)}."
        )
    for result in reclassified(facts.analysis):
        if not result.area and round(result.true_jacks) != round(result.jacks):
            young = listed(map(subscripted, facts.plan.jack_ages))
            yield (
                f"With jacks defined by their age ({young}) and not as crews judged them, there were "
                f"{counted(result.true_males, 'male')} and {counted(result.true_jacks, 'jack')}."
            )


def _lengths(facts: Facts) -> Iterator[str]:
    sampled = facts.analysis.part(specimens)
    if not sampled.lengths:
        return
    carcasses, length = facts.analysis.fish.carcasses, sampled.lengths[0]
    means = {
        sex: f"{format_number(mean)}\u00a0mm in {fish}"
        for sex, fish in _FISH_BY_SEX.items()
        if (mean := mean_of(carcasses, length, carcasses["sex"] == sex)) is not None
    }
    if len(means) > 1:
        means.pop("unknown", None)
    if means:
        see = facts.see("mean-lengths", "length-frequencies")
        yield f"The mean {LENGTH_NAMES[length]} of the carcasses measured was {listed(means.values())}{see}."


def _spawning(facts: Facts) -> Iterator[str]:
    for result in (result for result in facts.analysis.part(spawning) if not result.area):
        see = facts.see("spawning-scores")
        scored, carcasses = counted(result.sampled, "female"), facts.analysis.fish.carcasses
        unweighted = percent(mean_of(carcasses, "spawned", carcasses["sex"] == "female") or 0)
        if unweighted == percent(result.success_pct):
            yield f"Spawning success was {{{{spawning_success_pct}}}}%, from {scored} scored{see}."
        else:
            yield f"Mean spawning success was {unweighted} among the {scored} scored{see}."
            yield "Weighted to the escapement, it was {{spawning_success_pct}}%."
        if result.effective_females is not None:
            where = ", in the strata where any were scored" if result.partial else ""
            yield f"That gave {{{{effective_females}}}} effective females{where}."
    by_age = facts.analysis.part(fecundity_by_age)
    if "" in by_age:
        see = facts.see("fecundity", "fecundity-samples")
        yield f"Mean fecundity was {{{{fecundity}}}} eggs, from {counted(by_age[''][0].size, 'female')}{see}."
