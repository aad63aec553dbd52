"""A season against its goal and its earlier years: the year before, its brood year, and their mean."""

from dataclasses import dataclass

from msgspec.structs import replace

from estimates.analysis.totals.comparing import Comparison, Judgement, compare, judge
from estimates.analysis.totals.total import Fish, Total, mean_total
from estimates.reports.headline import Headline
from estimates.reports.layout import format_number
from estimates.reports.totals.words import GOAL_WORDS, comparison_words
from estimates.reports.words import listed
from estimates.reports.years.series import OnRecord, RecordedYear, Totals, shared_areas, total_for
from surveys.format.populations import Areas, Goal

# The commonest age at return, for a season whose own fish are not yet aged.
USUAL_AGES = {"pink": 2, "coho": 3, "chum": 4, "sockeye": 4, "chinook": 4}
FEWEST_FOR_A_RECORD = 5
# A run is worth a sentence when it is this many times another, or that other is this many times it.
NOTABLE_RATIO = 2


@dataclass(frozen=True)
class Benchmark:
    """An earlier total, and this season's on the same areas."""

    years: str  # "1990", or "1938–1993" for a mean
    then: Total
    now: Total
    left_out: tuple[str, ...] = ()  # the season's areas that the earlier years lack
    leaves_out_removals: bool = False  # which the season's escapement includes

    @property
    def comparison(self) -> Comparison:
        return compare(self.now, self.then)

    @property
    def change(self) -> str | None:
        return change_text(self.comparison)

    @property
    def is_far(self) -> bool:
        change = self.comparison.change_pct
        return change is not None and not 1 / NOTABLE_RATIO < 1 + change / 100 < NOTABLE_RATIO

    @property
    def shared(self) -> str:
        """A sentence that says which fish are compared, if they are not the season's whole escapement."""
        now = format_number(self.now.estimate)
        if self.left_out:
            return (
                f"The comparison with {self.years} leaves out {listed(self.left_out)}, for want of a figure. "
                f"On the rest, this season has {now}."
            )
        if self.leaves_out_removals:
            return f"The comparison is of natural spawners, of which this season has {now}."
        return ""


@dataclass(frozen=True)
class AmongYears:
    years: dict[int, Total]  # the earlier ones, on the areas of the mean
    mean: Benchmark
    last_year: Benchmark | None
    latest: Benchmark | None  # last year, or else the latest of `years`
    brood_year: Benchmark | None
    brood_age: int | None
    brood_age_is_assumed: bool

    @property
    def lowest(self) -> Total:
        return min(self.years.values(), key=lambda total: total.estimate)

    @property
    def highest(self) -> Total:
        return max(self.years.values(), key=lambda total: total.estimate)

    @property
    def shared(self) -> list[str]:
        """The benchmarks' sentences on which areas they compare, with none said twice."""
        benchmarks = (self.last_year, self.brood_year, self.mean)
        return [each.shared for each in {it.left_out: it for it in benchmarks if it}.values() if each.shared]

    @property
    def notable(self) -> str:
        """What stands out, if anything does."""
        sentences = []
        changes = [
            compare(self.mean.now, total).change_pct for total in self.years.values() if total.estimate
        ]
        known = [change for change in changes if change is not None]
        if len(self.years) >= FEWEST_FOR_A_RECORD and changes and known == changes:
            on_record = f"of the {len(self.years) + 1} years on record"
            if max(known) < 0 and self.lowest.estimate:
                sentences.append(f"This is the lowest {on_record}.")
            if min(known) > 0:
                sentences.append(f"This is the highest {on_record}.")
        benchmarks = {"the year before": self.last_year, "its brood year": self.brood_year}
        far = [
            f"{comparison_words(it.comparison)} {name}" for name, it in benchmarks.items() if it and it.is_far
        ]
        if far:
            sentences.append(f"The run is {listed(far)}.")
        return " ".join(sentences)


@dataclass(frozen=True)
class GoalStanding:
    goal: Goal
    judgement: Judgement
    spawners: Total | None

    @property
    def bounds(self) -> str:
        return goal_bounds(self.goal)

    @property
    def may_be_above(self) -> bool:
        """Whether the total lies within the goal's range, but is only a minimum."""
        is_minimum = self.spawners is not None and self.spawners.completeness == "minimum"
        return is_minimum and self.goal.upper is not None and self.judgement == "probably_met"

    @property
    def words(self) -> str:
        if self.may_be_above:
            return "lower bound probably reached"
        return GOAL_WORDS[self.judgement]


def among_years(headline: Headline, year: int, species: str, area: str = "") -> AmongYears | None:
    """Return the comparisons of a season, or of one area, if it has a total and an earlier year has one."""
    record = record_of(headline)
    whole = frozenset(record.areas)
    wanted = frozenset({area}) if area else whole
    now = season_totals(headline, whole, record.fish)
    earlier = record.totals(before=year)
    years = compared_years(now, earlier, wanted)
    if not now or not years.totals:
        return None

    def benchmark(some: ComparedYears) -> Benchmark | None:
        own = total_for(now, some.areas)
        if own is None or not some.totals:
            return None
        first, last = min(some.totals), max(some.totals)
        left_out = tuple(name for name in record.areas if name in wanted - some.areas)
        span = f"{first}–{last}" if first < last else str(first)
        escapement = total_for(season_totals(headline, whole, "escapement"), some.areas)
        leaves_out_removals = bool(escapement and escapement.removals_included > own.removals_included)
        then = mean_total(list(some.totals.values()))
        if len(some.totals) > 1:
            then = replace(then, errors_left_out=())  # a mean's limits are not printed
        return Benchmark(span, then, own, left_out, leaves_out_removals)

    def years_ago(count: int | None) -> Benchmark | None:
        if not count or year - count not in earlier:
            return None
        return benchmark(compared_years(now, {year - count: earlier[year - count]}, wanted))

    mean, age = benchmark(years), headline.commonest_age or usual_age(species)
    assert mean, "the shared areas have a total in this season"
    last_year = years_ago(1)
    latest = last_year or years_ago(year - max(years.totals))
    return AmongYears(
        years.totals, mean, last_year, latest, years_ago(age), age, headline.commonest_age is None
    )


@dataclass(frozen=True)
class ComparedYears:
    areas: Areas
    totals: dict[int, Total]


def compared_years(now: Totals, years: dict[int, dict[Areas, Total]], wanted: Areas) -> ComparedYears:
    """Return the years' totals on those of the wanted areas that they share with `now`."""
    areas = shared_areas(now, years.values(), wanted)
    totals = {year: total_for(of_year, areas) for year, of_year in sorted(years.items())}
    return ComparedYears(areas, {year: total for year, total in totals.items() if total})


def goal_standing(headline: Headline, area: str = "") -> GoalStanding | None:
    """Return the goal in force for a season or one of its areas, and where its natural spawners stand."""
    record = record_of(headline)
    if area not in record.goals:
        return None
    whole = frozenset(record.areas)
    spawners = season_totals(headline, whole).get(frozenset({area}) if area else whole)
    return standing(spawners, record.goals[area])


def standing(spawners: Total | None, goal: Goal) -> GoalStanding:
    judgement = judge(spawners, goal.lower, goal.upper) if spawners else "unknown"
    return GoalStanding(goal, judgement, spawners)


def goal_bounds(goal: Goal) -> str:
    """Return "150,000–400,000", or "150,000 or more"."""
    lower = format_number(goal.lower)
    return f"{lower} or more" if goal.upper is None else f"{lower}–{format_number(goal.upper)}"


def change_text(comparison: Comparison) -> str | None:
    """Return "−40%" or "at least +12%", or None where the totals do not show which run was the larger."""
    change = comparison.change_pct
    if change is None:
        return None
    text = f"{'+' if change >= 0.5 else ''}{format_number(change)}%"
    return {"": text, "at_least": f"at least {text}", "early": f"{text} (early)"}[comparison.qualifier]


def record_of(headline: Headline) -> OnRecord:
    """Return the years that a result keeps. Releases 0.1.0 and 0.2.0 kept only the whole system's."""
    if headline.on_record:
        return headline.on_record
    areas = tuple(area.name for area in headline.areas) or ("",)
    years = (RecordedYear(it.year, areas, it.total, it.lower, it.upper) for it in headline.other_years or ())
    return OnRecord(areas, tuple(years), "escapement")


def season_totals(headline: Headline, whole: Areas, fish: Fish = "natural_spawners") -> dict[Areas, Total]:
    """Return the totals that a result has: one for each area with its own estimate, and one for all."""
    parts = [(frozenset({area.name}), area.total, area.spawners) for area in headline.areas]
    totals = {}
    for areas, escapement, spawners in (*parts, (whole, headline.total, headline.spawners)):
        if total := escapement if fish == "escapement" else spawners:
            totals[areas] = total
    return totals


def usual_age(species: str) -> int | None:
    return next((USUAL_AGES[word] for word in species.casefold().split() if word in USUAL_AGES), None)
