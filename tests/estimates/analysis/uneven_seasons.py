"""Seasons whose counts are exactly their expected values, so that the right estimate is known."""

from itertools import count

from tests.seasons import day, make_season


def exact_season(kinds, plan=None, numbered=True, **files):
    """Each kind is (fish, share tagged, share found, its columns at tagging, its columns as a carcass)."""
    numbers, tagging, recoveries = count(1), [], []
    for fish, tagged, found, live, dead in kinds:
        live, dead = {"sex": "female"} | live, {"sex": "female", "date": day(20)} | dead
        marks, recovered = round(fish * tagged), round(fish * tagged * found)
        names = [str(next(numbers)) for _ in range(recovered if numbered else 0)]
        tagging += [*(live | {"tag": name} for name in names), live | {"count": marks - len(names)}]
        recoveries += [dead | {"tag": name, "mark": "tag"} for name in names]
        recoveries += [dead | {"mark": "tag", "count": recovered - len(names)}]
        recoveries += [dead | {"count": round(fish * found) - recovered}]
    return make_season(plan, tagging=tagging, recoveries=recoveries, **files)


def early_and_late(plan=None, strays=0.0):
    """10,000 early fish, tagged at 20% and found at 40%; 10,000 late ones, at 4% and 10%.

    A share of the early fish `strays` into the late dead pitch.
    """
    late = {"date": day(40)}
    kinds = [
        (10_000 * (1 - strays), 0.2, 0.4, {}, {}),
        (10_000 * strays, 0.2, 0.1, {}, late),
        (10_000, 0.04, 0.1, {"date": day(20)}, late),
    ]
    return exact_season(kinds, plan)


def by_size(dead_kind="fork_length_mm", scale=1.0):
    """Five lengths of 4,000 fish each. The small are tagged, and the large are found."""
    rates = zip((0.24, 0.16, 0.1, 0.06, 0.04), (0.1, 0.15, 0.225, 0.325, 0.45), strict=True)
    return [
        (4000, tagged, found, {"fork_length_mm": length}, {dead_kind: length * scale})
        for length, (tagged, found) in zip(range(600, 1001, 100), rates, strict=True)
    ]
