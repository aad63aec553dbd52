"""What an import would add, in a sentence and a small chart."""

from collections.abc import Iterator, Mapping
from datetime import date

import pandas as pd

from surveys.format.columns import AGES, HISTORY, PASSAGE, RECOVERIES, TAGGING, WALKS, RecordFile
from surveys.imports.page import Bar, Chart

Frames = Mapping[RecordFile, pd.DataFrame]

_MOST_BARS = 120
_NOUNS = {
    "visits": ("visit", "visits"),
    "sets": ("set", "sets"),
    "resurveys": ("resurvey tally", "resurvey tallies"),
    "cwt_decodes": ("head result", "head results"),
    "cwt_releases": ("tag code release", "tag code releases"),
    "fecundity": ("fecundity sample", "fecundity samples"),
    "index_counts": ("index count", "index counts"),
    "removals": ("removal", "removals"),
    "origins": ("origin result", "origin results"),
    "origin_groups": ("marked group", "marked groups"),
}


def counted(number: float, one: str, many: str = "") -> str:
    return f"{number:,.0f} {one if number == 1 else many or f'{one}s'}"


def sentence(frames: Frames, left_out: list[tuple[int, str]]) -> str:
    """Such as "3,741 carcasses, 6 June to 30 August 2023, 2 reaches; 412 rows of other years left out."."""
    parts = [contents(frames) or "Nothing new"]
    dated = [frame for frame in frames.values() if "date" in frame and frame["date"].notna().any()]
    if dated:
        parts.append(
            _days(min(f["date"].min() for f in dated).date(), max(f["date"].max() for f in dated).date())
        )
    if reaches := {
        reach for frame in frames.values() if "reach" in frame for reach in frame["reach"].unique()
    }:
        parts.append(counted(len(reaches), "reach", "reaches"))
    missing = _listed([f"{counted(rows, 'row')} {why}" for rows, why in left_out])
    return ", ".join(parts) + (f"; {missing} left out." if missing else ".")


def contents(frames: Frames) -> str:
    return _listed([words for file, frame in frames.items() if len(frame) for words in _what(file, frame)])


def _listed(items: list[str]) -> str:
    return " and ".join(filter(None, (", ".join(items[:-1]), *items[-1:])))


def _what(file: RecordFile, frame: pd.DataFrame) -> Iterator[str]:
    if file is RECOVERIES:
        marked = frame.loc[frame["mark"] != "none", "count"].sum()
        yield counted(frame["count"].sum(), "carcass", "carcasses") + (
            f" ({marked:,} marked)" if marked else ""
        )
    elif file is TAGGING:
        tags = frame.loc[frame["fate"] == "tagged", "count"].sum()
        others = frame["count"].sum() - tags
        if tags or not others:
            yield counted(tags, "tag applied", "tags applied")
        if others:
            yield f"{others:,} {'other ' if tags else ''}live fish handled"
    elif file is WALKS:
        names = {"live": "live", "dead": "dead", "new_redds": "new redds"}
        seen = [
            f"{frame[name].sum():,.0f} {words}" for name, words in names.items() if frame[name].notna().any()
        ]
        yield counted(len(frame), "walk") + (f" ({', '.join(seen)})" if seen else "")
    elif file is PASSAGE:
        down = f" and {frame['downstream'].sum():,.0f} down" if frame["downstream"].sum() else ""
        yield f"{frame['upstream'].sum():,} fish upstream{down} in {counted(len(frame), 'count')}"
    elif file is AGES:
        unread = (frame["age"] == "").sum()
        yield counted(len(frame) - unread, "age") + (f" ({unread:,} more unreadable)" if unread else "")
    elif file is HISTORY:
        years = frame["year"]
        yield f"{counted(len(frame), 'escapement')} of earlier years ({years.min()} to {years.max()})"
    else:
        yield counted(len(frame), *_NOUNS.get(file.name, ("record",)))


def _day(day: date) -> str:
    return f"{day.day} {day:%B %Y}"


def _days(first: date, last: date) -> str:
    if first == last:
        return _day(first)
    return f"{_day(first) if first.year != last.year else f'{first.day} {first:%B}'} to {_day(last)}"


def chart(frames: Frames) -> Chart | None:
    file, frame = next(
        ((file, frame) for file, frame in frames.items() if len(frame)), (None, pd.DataFrame())
    )
    if file is HISTORY:
        whole = frame[frame["area"] == ""] if (frame["area"] == "").any() else frame
        fish = (
            whole["total"]
            .fillna(whole[["males", "females", "jacks"]].sum(axis=1))
            .groupby(whole["year"])
            .sum()
        )
        return _bars(
            fish.reindex(range(fish.index.min(), fish.index.max() + 1), fill_value=0), "Fish by year"
        )
    if file is AGES:
        return _bars(frame.loc[frame["age"] != "", "age"].value_counts().sort_index(), "Samples by age")
    if "date" not in frame or frame["date"].isna().all():
        return None
    name = next(
        (
            n
            for n in ("count", "upstream", "live", "dead", "new_redds", "examined")
            if n in frame and frame[n].sum()
        ),
        "",
    )
    what = {"": "Records", "live": "Live fish", "new_redds": "New redds"}.get(
        name, "Carcasses" if file is RECOVERIES else "Fish"
    )
    daily = (frame[name] if name else frame["date"].notna()).groupby(frame["date"]).sum()
    days = (daily.index.max() - daily.index.min()).days + 1
    if days == 1 and name and "sex" in frame:
        return _bars(frame[name].groupby(frame["sex"]).sum(), f"{what} by sex")
    if days > 3 * 366:
        years = daily.groupby(daily.index.year).sum()
        return _bars(
            years.reindex(range(years.index.min(), years.index.max() + 1), fill_value=0), f"{what} by year"
        )
    by_week = days > _MOST_BARS
    series = daily.resample("7D" if by_week else "D").sum()
    return _bars(
        series.set_axis([f"{day.day} {day:%b %Y}" for day in series.index]),
        f"{what} by {'week' if by_week else 'day'}",
    )


def _bars(series: pd.Series, caption: str) -> Chart | None:
    if len(series) < 2 or not (most := series.max()):
        return None
    step, bars = 100 / len(series), []
    for at, (label, value) in enumerate(series.items()):
        if value:
            height, width = max(100 * value / most, 1.5), min(0.8 * step, 6)
            box = ((at + 0.5) * step - width / 2, 100 - height, width, height)
            x, y, wide, high = (f"{number:.2f}" for number in box)
            bars.append(Bar(x, y, wide, high, f"{label}: {value:,.0f}"))
    return Chart(bars, str(series.index[0]), str(series.index[-1]), f"{caption}, at most {most:,.0f}")
