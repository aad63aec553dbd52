"""A fence whose earlier years differ only in size, so that its projection can be worked by hand."""

from dataclasses import replace
from datetime import timedelta

from surveys.format.populations import Goal, PopulationSettings
from tests.estimates.counts.seasons import reach
from tests.seasons import day, make_season

SHAPE = (0, 1, 2, 4, 6, 7, 7, 8, 15, 20, 15, 10, 4, 1, 0)  # adds up to 100, and to 35 by the eighth day
SIZES = (4, 6, 10, 16, 25, 12)


def fence(size=10, days=8, first=None, sizes=SIZES, goal=None, plan=None, areas=("Creek",), **files):
    first = first or day(1)
    passage, history = [], []
    for area in areas:
        for number, fish in enumerate(SHAPE):
            date = first + timedelta(number)
            if number < days:
                passage.append({"date": date, "reach": area, "upstream": size * fish})
            for years_ago, earlier in enumerate(sizes, start=1):
                then = date.replace(
                    year=date.year - years_ago, day=min(date.day, 28) if date.month == 2 else date.day
                )
                history.append({"date": then, "area": area, "count": earlier * fish})
    reaches = [reach(area, area, "passage") for area in areas]
    data = make_season(plan, reaches=reaches, passage=passage, history_daily=history, **files)
    return replace(data, populations=PopulationSettings(goal=(Goal(2000, goal),) if goal else ()))
