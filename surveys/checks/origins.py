"""Results on a fish's origin that disagree, or that cannot be used as they stand."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

from surveys.checks.subject import Kind, Subject, rows_of
from surveys.format.columns import CLIPPED
from surveys.format.data import SeasonData
from surveys.format.findings import Finding

DISAGREE = Kind(
    "origins_disagree",
    "Tests that disagree on a fish's origin",
    "A wire tag decides first, then parentage, then the otolith. A clipped fish is a hatchery fish.",
)
WITHOUT_FISH = Kind("origin_without_fish", "Origin result that matches no carcass", "The result is not used.")
UNKNOWN_GROUP = Kind(
    "unknown_origin_group",
    "Lab result names an unknown release group",
    "We assume that the group was marked like the other groups, or fully if there are none.",
)
KINDS = (DISAGREE, WITHOUT_FISH, UNKNOWN_GROUP)


@dataclass(frozen=True)
class _Reading:
    words: str
    is_hatchery: bool
    stock: str = ""
    brood_year: float = float("nan")


def check(subject: Subject) -> Iterator[Finding]:
    data = subject.data
    results, carcasses = data.origins, data.recoveries
    for row, label in rows_of(results[~results["sample"].isin(carcasses["sample"])], "Index", "sample"):
        yield WITHOUT_FISH.warn("origins", row, "sample", f"no carcass has sample {label}", label=label)
    listed = set(rows_of(data.origin_groups, "method", "group"))
    named = results[(results["result"] == "hatchery") & (results["group"] != "")].drop_duplicates(
        ["method", "group"]
    )
    for row, method, group in rows_of(named, "Index", "method", "group"):
        if (method, group) not in listed:
            message = f"no {method} group is named {group}"
            yield UNKNOWN_GROUP.warn("origins", row, "group", message, method=method, group=group)
    yield from _disagreements(data)


def _disagreements(data: SeasonData) -> Iterator[Finding]:
    by_sample, by_head, carcasses = _lab_readings(data), _wire_readings(data), data.recoveries
    if not (by_sample or by_head):
        return
    tested = carcasses["sample"].isin(by_sample) | (
        carcasses["head"].isin(by_head) & (carcasses["wand_reading"] == "negative")
    )
    for row, sample, head, fin, wand in rows_of(
        carcasses[tested], "Index", "sample", "head", "adipose", "wand_reading"
    ):
        readings = [*([by_head[head]] if head in by_head else []), *by_sample.get(sample, ())]
        readings += [_Reading("its fin is clipped", True)] if fin in CLIPPED else []
        clash = next((f"{a.words}, but {b.words}" for a, b in combinations(readings, 2) if _clash(a, b)), "")
        if not clash and head in by_head and wand == "negative":
            clash = f"{by_head[head].words}, but the wand found no wire"
        if clash:
            yield DISAGREE.warn("recoveries", row, "sample" if sample else "head", clash, readings=clash)


def _clash(first: _Reading, second: _Reading) -> bool:
    other_stock = first.stock and second.stock and first.stock.casefold() != second.stock.casefold()
    return bool(
        first.is_hatchery != second.is_hatchery
        or other_stock
        or abs(first.brood_year - second.brood_year) > 0
    )


def _lab_readings(data: SeasonData) -> dict[str, list[_Reading]]:
    """No mark is no disagreement where some hatchery fish were left unmarked."""
    groups = data.origin_groups
    partly_marked = set(groups.loc[groups["marked_share"] < 1, "method"])
    details = {
        (method, name): rest
        for method, name, *rest in rows_of(groups, "method", "group", "stock", "brood_year")
    }
    readings: dict[str, list[_Reading]] = {}
    for sample, method, result, group in rows_of(
        data.origins.sort_values("method", ascending=False), "sample", "method", "result", "group"
    ):
        if result == "hatchery":
            reading = _Reading(
                f"its {method} shows {group or 'a hatchery'}", True, *details.get((method, group), ())
            )
            readings.setdefault(sample, []).append(reading)
        elif result == "no_mark" and method not in partly_marked:
            readings.setdefault(sample, []).append(_Reading(f"its {method} shows no hatchery", False))
    return readings


def _wire_readings(data: SeasonData) -> dict[str, _Reading]:
    details = {code: rest for code, *rest in rows_of(data.cwt_releases, "code", "stock", "brood_year")}
    decoded = data.cwt_decodes[data.cwt_decodes["code"] != ""]
    return {
        head: _Reading(f"its wire shows {code}", True, *details.get(code, ()))
        for head, code in rows_of(decoded, "head", "code")
    }
