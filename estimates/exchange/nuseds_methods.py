"""How a stream was surveyed and estimated, in the words of NuSEDS's data dictionary."""

from collections.abc import Collection, Iterator
from datetime import date

import pandas as pd

from estimates.analysis.fieldwork.removals import BROODSTOCK, Removal
from estimates.analysis.figure import Figure
from estimates.reports.methods.registry import reporter
from surveys.format.data import SeasonData

_WALKS = {"": "Stream Walk", "ground": "Stream Walk", "boat": "Boat", "snorkel": "Snorkel"}
_AIRCRAFT = {"helicopter": "Helicopter", "fixed_wing": "Fixed Wing Aircraft"}
# For each device, its ENUMERATION_METHODS, and its ESTIMATE_METHOD if it has one of its own.
_DEVICES = {
    "fence": ("Fence", ""),
    "tower": ("Other", ""),
    "sonar": ("Hydroacoustic Station", ""),
    "sonar_aris": ("Hydroacoustic Station", "Sonar-ARIS"),
    "sonar_didson": ("Hydroacoustic Station", "Sonar-DIDSON"),
    "video": ("Electronic Counters", "Video Counter"),
    "resistivity": ("Electronic Counters", "Resistivity Counter"),
}
_FIELD_WORK = ("visits", "tagging", "recoveries", "walks", "passage")


def field_work_columns(
    data: SeasonData, figures: list[Figure], areas: Collection[str], removals: list[Removal]
) -> dict[str, object]:
    """Return the methods and dates of these areas. `figures` and `removals` are theirs alone."""
    reaches = data.reaches[data.reaches["area"].isin(areas)]
    surveys = dict(zip(reaches["area"], reaches["method"], strict=True))
    sizes = {f.area: f.value for f in figures if (f.quantity, f.sex) == ("escapement", "")}
    ways: list[str] = []
    days: list[date] = []
    # The main method comes first. An area with no figure of its own is pooled in a mark-recapture study.
    for area in sorted(surveys, key=lambda area: -sizes.get(area, float("inf"))):
        own_reaches = reaches.loc[reaches["area"] == area, "reach"]
        records = {name: _in_reaches(getattr(data, name), own_reaches) for name in _FIELD_WORK}
        ways += _ways(surveys[area], records, _device(data, area))
        days += [day.date() for rows in records.values() for day in rows["date"].unique()]
    if any(removal.purpose == BROODSTOCK for removal in removals):
        ways.append("Broodstock Removal")
    methods = set(_estimate_methods(data, figures, "Tag Recovery" in ways))
    return {
        "ENUMERATION_METHODS": ", ".join(dict.fromkeys(ways)),
        "ESTIMATE_METHOD": "Combined Methods" if len(methods) > 1 else "".join(methods),
        "START_DTT": min(days, default=None),
        "END_DTT": max(days, default=None),
    }


def _in_reaches(rows: pd.DataFrame, reaches: pd.Series) -> pd.DataFrame:
    return rows[rows["reach"].isin(reaches)]


def _device(data: SeasonData, area: str) -> str | None:
    return next((count.device for count in data.plan.counts if count.area == area), None)


def _ways(survey: str, records: dict[str, pd.DataFrame], device: str | None) -> Iterator[str]:
    walks, passage, gear = records["walks"], records["passage"], records["recoveries"]["gear"]
    if survey == "mark_recapture" and len(records["tagging"]) + len(gear):
        yield from ("Dead Pitch", "Tag Recovery")
    if survey == "census" and not gear.isin(("fence", "rack")).all():
        yield "Dead Pitch"
    if (gear == "fence").any():
        yield "Fence"
    if len(passage) and device:
        yield _DEVICES[device][0]
    elif len(passage):
        yield "Fence" if passage["minutes"].isna().all() else "Other"
    for how, aircraft in walks[["how", "aircraft"]].value_counts().index:
        yield _AIRCRAFT.get(aircraft, "Other") if aircraft or how == "aerial" else _WALKS[how]
    if walks["new_redds"].notna().any():
        yield "Redd Counts"


def _estimate_methods(data: SeasonData, figures: list[Figure], has_tags: bool) -> Iterator[str]:
    for figure in figures:
        if figure.quantity == "counted_by":
            device = _device(data, figure.area) if figure.group == "passage" else None
            yield _DEVICES[device or "fence"][1] or reporter(figure.group).nuseds_method
    if has_tags:
        adopted = (reporter(each.estimator).nuseds_method_under(data.plan) for each in data.plan.adopt)
        yield next(filter(None, adopted), "Mark & Recapture: Petersen")
