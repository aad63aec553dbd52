"""What the pages show of a season besides its totals: run timing, ages and the tests' judgements."""

from collections.abc import Iterable, Iterator
from datetime import date, timedelta
from itertools import accumulate

from msgspec import Struct

from estimates.analysis.bias.profile import bias_profile
from estimates.analysis.core import Analysis
from estimates.analysis.figure import Figure

# A mistyped year must not stretch the chart: only the days around the middle of the run are kept.
_HALF_A_YEAR = timedelta(days=183)


class YearTotal(Struct, frozen=True, array_like=True):
    year: int
    total: float
    lower: float | None = None
    upper: float | None = None


class DailyFish(Struct, frozen=True):
    """The fish of each day from the first, with none on a day that was not worked."""

    first_day: date
    fish: tuple[float, ...]

    @property
    def days(self) -> list[date]:
        return [self.first_day + timedelta(days=count) for count in range(len(self.fish))]

    @property
    def last_day(self) -> date:
        return self.first_day + timedelta(days=len(self.fish) - 1)

    def day_reaching(self, share: float) -> date:
        wanted = share * sum(self.fish)
        return next(
            day for day, so_far in zip(self.days, accumulate(self.fish), strict=True) if so_far >= wanted
        )


class BiasResult(Struct, frozen=True, array_like=True):
    """One test's judgement on one sex, or on all (""), and the key of the table that would show it."""

    sample: str
    kind: str
    sex: str
    outcome: str
    table: str


def run_timing(analysis: Analysis) -> dict[str, DailyFish]:
    """By sample: "tagging", "recovery", and "counts" of fish passing, or else seen alive on walks."""
    passage, walks = analysis.data.passage, analysis.data.walks
    passage = passage[passage["usable"] != "no"]
    counts = passage.assign(count=passage["upstream"] - passage["downstream"].fillna(0))
    samples = {
        "tagging": analysis.fish.releases,
        "recovery": analysis.fish.carcasses,
        "counts": counts if len(counts) else walks.assign(count=walks["live"]),
    }
    by_day = {sample: rows.groupby("date")["count"].sum().clip(lower=0) for sample, rows in samples.items()}
    timing = {
        sample: daily_fish({day.date(): float(count) for day, count in counts.items()})
        for sample, counts in by_day.items()
    }
    return {sample: fish for sample, fish in timing.items() if fish}


def daily_fish(counts: dict[date, float]) -> DailyFish | None:
    days = sorted(day for day, fish in counts.items() if fish > 0)
    if not days:
        return None
    middle = days[len(days) // 2]
    first, *_, last = 2 * [day for day in days if abs(day - middle) <= _HALF_A_YEAR]
    every_day = (first + timedelta(days=count) for count in range((last - first).days + 1))
    return DailyFish(first, tuple(counts.get(day, 0.0) for day in every_day))


def bias_results(analysis: Analysis) -> tuple[BiasResult, ...]:
    profile = analysis.part(bias_profile)
    return tuple(
        BiasResult(*test.topic, judgement.sex, "remedied" if judgement.remedied else judgement.outcome, table)
        for test, table in (profile.tests() if profile else ())
        for judgement in test.judgements
    )


def ages_pct(figures: Iterable[Figure]) -> dict[int, float]:
    """By total age: of the escapement where it was estimated by age, and otherwise of the fish aged."""
    figures = list(figures)
    amounts: dict[int, float] = {}
    for age, amount in list(_of_all_fish(figures, "escapement_at_age")) or _of_all_fish(figures, "age_pct"):
        if amount > 0 and (total_age := age.partition(".")[0]).isdecimal():
            amounts[int(total_age)] = amounts.get(int(total_age), 0) + float(amount)
    return {age: 100 * amount / sum(amounts.values()) for age, amount in sorted(amounts.items())}


def hatchery_pct(figures: Iterable[Figure]) -> float | None:
    """From coded wire tags, by the first of the two methods that the season supports."""
    figures = list(figures)
    shares = (dict(_of_all_fish(figures, f"hatchery_{method}_pct")).get("") for method in "ab")
    return next((float(share) for share in shares if share is not None), None)


def phos_pct(figures: Iterable[Figure]) -> float | None:
    share = dict(_of_all_fish(list(figures), "phos")).get("")
    return None if share is None else 100 * float(share)


def _of_all_fish(figures: list[Figure], quantity: str) -> Iterator[tuple[str, float]]:
    return ((f.group, f.value) for f in figures if (f.quantity, f.area, f.sex) == (quantity, "", ""))
