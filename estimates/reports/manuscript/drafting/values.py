"""The fixed list of live numbers. One that a season lacks is still listed, without a value."""

from collections.abc import Iterator

from estimates.reports.age_notation import subscripted
from estimates.reports.document import LiveValue
from estimates.reports.layout import format_number
from estimates.reports.manuscript.drafting.biology import age_shares
from estimates.reports.manuscript.drafting.earlier_years import brood
from estimates.reports.manuscript.drafting.facts import Facts, fish_in
from estimates.reports.manuscript.drafting.field_work import tag_loss_pct
from estimates.reports.manuscript.drafting.phrases import french_day, french_number, long_day

_SEXES = {"escapement": "", "adults": "adult", "males": "male", "females": "female", "jacks": "jack"}
_SMALL_PROPORTION = 0.1  # two decimals would leave it one digit, and often that of its limit


def live_values(facts: Facts) -> Iterator[LiveValue]:
    yield from _escapement(facts)
    yield from _samples(facts)
    yield from _biology(facts)
    names = facts.names
    yield _words("river", "The river", names.place)
    yield _words("species", "The species", names.species)
    yield _words("year", "The year", str(names.year))


def _number(name: str, description: str, value: float | None, decimals: int = 0) -> LiveValue:
    if value is None:
        return LiveValue(name, description)
    return LiveValue(name, description, format_number(value, decimals), french_number(value, decimals))


def _words(name: str, description: str, text: str) -> LiveValue:
    return LiveValue(name, description, text, text)


def _escapement(facts: Facts) -> Iterator[LiveValue]:
    for name, sex in _SEXES.items():
        what = f"Escapement of {name}" if sex else "Escapement"
        total = facts.escapement.total(sex=sex)
        yield _number(name, what, facts.figure("escapement", sex))
        for side in ("lower", "upper"):
            limit = facts.figure(f"escapement_{side}", sex) if total and not total.is_constant else None
            yield _number(f"{name}_{side}", f"{what}, {side} 95% limit", limit)
    total = facts.escapement.total()
    estimate, lower, upper = (facts.figure(f"escapement{side}") or 0 for side in ("", "_lower", "_upper"))
    precision = 50 * (upper - lower) / estimate if estimate and total and not total.is_constant else None
    yield _number("precision_pct", "Half the width of the limits, % of the escapement", precision, 1)
    for name, description in {
        "escapement_full_lower": "Escapement, lower full limit",
        "escapement_full_upper": "Escapement, upper full limit",
        "recommended": "The recommended estimate",
        "recommended_lower": "The recommended estimate, lower 95% limit",
        "recommended_upper": "The recommended estimate, upper 95% limit",
    }.items():
        yield _number(name, description, facts.figure(name))


def _samples(facts: Facts) -> Iterator[LiveValue]:
    releases, carcasses = facts.analysis.fish.releases, facts.carcasses
    tags, examined, marks = fish_in(facts.tags), fish_in(carcasses), facts.marks_seen
    for name, description, value, decimals in (
        ("tags_applied", "Tags applied", fish_in(releases), 0),
        ("tags_used", "Tags applied, less those excluded", tags, 0),
        ("carcasses", "Carcasses in the recovery sample", examined, 0),
        ("marks_recovered", "Marks seen in the recovery sample", marks, 0),
        ("marked", "M, marks at large, as corrected", facts.figure("marked"), 0),
        ("examined", "C, carcasses examined", facts.figure("examined"), 0),
        ("recaptured", "R, marks recovered, as corrected", facts.figure("recaptured"), 0),
        ("missed_tags", "Tags missed, by the resurveys", facts.figure("missed_tags"), 0),
        (
            "mark_incidence_pct",
            "Marks seen, % of the carcasses",
            100 * marks / examined if examined else None,
            1,
        ),
        ("recovery_rate_pct", "Marks seen, % of the tags", 100 * marks / tags if tags else None, 1),
        ("tag_loss_pct", "Marked carcasses without their tag, %", tag_loss_pct(facts), 1),
    ):
        yield _number(name, description, value if len(releases) or examined else None, decimals)
    for activity, rows in (("tagging", releases), ("recovery", facts.analysis.fish.carcasses)):
        for end, which, day in (("start", "First", rows["date"].min()), ("end", "Last", rows["date"].max())):
            words = (long_day(day), french_day(day)) if len(rows) else ()
            yield LiveValue(f"{activity}_{end}", f"{which} day with a fish at {activity}", *words)


def _biology(facts: Facts) -> Iterator[LiveValue]:
    age, share = next(iter(age_shares(facts).shares), ("", None))
    year, fish = brood(facts) or ("", None)
    yield _words("commonest_age", "The commonest age", subscripted(age))
    yield _number("commonest_age_pct", "The commonest age, % of adults", share, 1)
    yield _words("brood_year", "The brood year of the commonest age", str(year))
    yield _number("brood_escapement", "The escapement of that brood year", fish)
    phos_decimals = 3 if 0 < (facts.figure("phos") or 0) < _SMALL_PROPORTION else 2
    for name, description, value, decimals in (
        ("spawning_success_pct", "Spawning success, %", facts.figure("spawning_success_pct", "female"), 1),
        ("effective_females", "Effective females", facts.figure("effective_females", "female"), 0),
        ("fecundity", "Mean fecundity, eggs", facts.figure("fecundity", "female"), 0),
        (
            "hatchery_a_pct",
            "Hatchery fish by adipose clips, % of adults",
            facts.of_adults("hatchery_a_pct"),
            1,
        ),
        (
            "hatchery_b_pct",
            "Hatchery fish by coded wire tags, % of adults",
            facts.of_adults("hatchery_b_pct"),
            1,
        ),
        ("phos", "Proportion of spawners of hatchery origin", facts.figure("phos"), phos_decimals),
        ("phos_lower", "That proportion's lower 95% limit", facts.figure("phos_lower"), phos_decimals),
        ("phos_upper", "That proportion's upper 95% limit", facts.figure("phos_upper"), phos_decimals),
        ("pni", "Proportionate natural influence", facts.figure("pni"), 2),
    ):
        yield _number(name, description, value, decimals)
