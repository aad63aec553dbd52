"""Ways in which programs keep their records. Each rewrites a season in which every carcass has a full row."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.random import Generator

from escapement_site.demo.rivers.river import REACHES
from surveys.format.data import SeasonData

LENGTH = "fork_length_mm"
Way = Callable[[SeasonData, Generator], SeasonData]


def _unmarked(data: SeasonData) -> np.ndarray:
    return np.asarray(data.recoveries["mark"] == "none")


def _share(data: SeasonData, random: Generator, share: float) -> np.ndarray:
    return random.random(len(data.recoveries)) < share


def _rewritten(data: SeasonData, rows: np.ndarray, column: str, values: object) -> SeasonData:
    recoveries = data.recoveries.copy()
    recoveries[column] = recoveries[column].mask(rows, values)
    return replace(data, recoveries=recoveries)


def _measuring(data: SeasonData, measured: np.ndarray) -> SeasonData:
    """Return the season with lengths only for the marked carcasses and the `measured` ones."""
    return _rewritten(data, _unmarked(data) & ~measured, LENGTH, np.nan)


def _tallying(data: SeasonData, random: Generator, column: str, values: object) -> SeasonData:
    """Return the season with its tallies given these values. A measured sample may keep its own."""
    tallied = _unmarked(data)
    if random.random() < 0.5:
        sampled = _share(data, random, 0.25)
        data, tallied = _measuring(data, sampled), tallied & ~sampled
    return _rewritten(data, tallied, column, values)


def _period_dates(data: SeasonData, random: Generator) -> pd.Series:
    """Return each carcass's period of 3 to 10 days, dated by the period's first, middle or last day."""
    dates, days = data.recoveries["date"], int(random.choice([3, 5, 7, 7, 10]))
    into_period = ((dates - dates.min()).dt.days + random.integers(days)) % days
    dated_by = random.choice([0, days // 2, days - 1, days - 1])
    return dates + pd.to_timedelta(dated_by - into_period, unit="D")


def in_full(data: SeasonData, random: Generator) -> SeasonData:
    return data


def a_quarter_measured(data: SeasonData, random: Generator) -> SeasonData:
    return _measuring(data, _share(data, random, 0.25))


def clips_and_a_sample_measured(data: SeasonData, random: Generator) -> SeasonData:
    return _measuring(data, np.asarray(data.recoveries["adipose"] == "clipped") | _share(data, random, 0.1))


def only_clips_measured(data: SeasonData, random: Generator) -> SeasonData:
    return _measuring(data, np.asarray(data.recoveries["adipose"] == "clipped"))


def one_crew_measures(data: SeasonData, random: Generator) -> SeasonData:
    first = 2 * random.integers(3)
    return _measuring(data, np.asarray(data.recoveries["reach"].isin(REACHES[first : first + 2])))


def measured_for_part_of_the_season(data: SeasonData, random: Generator) -> SeasonData:
    dates = data.recoveries["date"]
    return _measuring(data, np.asarray(dates <= dates.quantile(random.uniform(0.15, 0.5))))


def a_quota_of_each_sex(data: SeasonData, random: Generator) -> SeasonData:
    """As many males as females are sexed and measured. The other unmarked carcasses are only counted."""
    unmarked = data.recoveries[_unmarked(data)].sample(frac=1, random_state=random)
    quota = unmarked.groupby("sex").head(len(unmarked) // 8)
    sampled = data.recoveries.index.isin(quota.index)
    return _rewritten(_measuring(data, sampled), _unmarked(data) & ~sampled, "sex", "unknown")


def tallies_by_period(data: SeasonData, random: Generator) -> SeasonData:
    return _tallying(data, random, "date", _period_dates(data, random))


def one_tally_for_the_season(data: SeasonData, random: Generator) -> SeasonData:
    return _tallying(data, random, "date", data.recoveries["date"].quantile(random.random(), "nearest"))


def marks_listed_by_period(data: SeasonData, random: Generator) -> SeasonData:
    dates = _period_dates(data, random).clip(lower=data.recoveries["date"] - pd.Timedelta(days=5))
    return _rewritten(data, ~_unmarked(data), "date", dates)


def tallies_by_section(data: SeasonData, random: Generator) -> SeasonData:
    entered_at = np.repeat(REACHES[random.integers(2) :: 2], 2).tolist()
    reaches = data.recoveries["reach"].map(dict(zip(REACHES, entered_at, strict=True)))
    return _tallying(data, random, "reach", reaches)


def tallies_for_the_whole_river(data: SeasonData, random: Generator) -> SeasonData:
    return _tallying(data, random, "reach", str(random.choice(REACHES)))


def unnumbered_marks(data: SeasonData, random: Generator) -> SeasonData:
    return replace(data, tagging=data.tagging.assign(tag=""), recoveries=data.recoveries.assign(tag=""))


def no_lengths(data: SeasonData, random: Generator) -> SeasonData:
    blank = {LENGTH: np.nan}
    return replace(data, tagging=data.tagging.assign(**blank), recoveries=data.recoveries.assign(**blank))


# These keep all that the estimator can use: numbered tags, true dates and places, and fair lengths.
COMPLETE: tuple[Way, ...] = (in_full, a_quarter_measured, clips_and_a_sample_measured)
INCOMPLETE: tuple[Way, ...] = (
    only_clips_measured,
    one_crew_measures,
    measured_for_part_of_the_season,
    a_quota_of_each_sex,
    tallies_by_period,
    one_tally_for_the_season,
    marks_listed_by_period,
    tallies_by_section,
    tallies_for_the_whole_river,
    unnumbered_marks,
    no_lengths,
)


def random_way(random: Generator) -> Way:
    """Return a way of keeping records. Half of all seasons keep complete ones."""
    ways = COMPLETE if random.random() < 0.5 else INCOMPLETE
    return ways[random.integers(len(ways))]
