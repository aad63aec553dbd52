"""What an import would add, in a sentence and a small chart."""

from collections.abc import Iterator, Mapping
from datetime import date

import pandas as pd

from surveys.format.columns import AGES, HISTORY, PASSAGE, RECOVERIES, REMOVALS, TAGGING, WALKS, RecordFile
from surveys.format.data import frame_rows
from surveys.imports.additions import Addition
from surveys.imports.page import MOST_SHOWN, Bar, Chart
from surveys.imports.versions import Row

Frames = Mapping[RecordFile, pd.DataFrame]

_MOST_BARS = 120
_NOUNS = {
    "visits": ("visit",),
    "sets": ("set",),
    "resurveys": ("resurvey tally", "resurvey tallies"),
    "cwt_decodes": ("head result",),
    "cwt_releases": ("tag code release",),
    "fecundity": ("fecundity sample",),
    "index_counts": ("index count",),
    "origins": ("origin result",),
    "origin_groups": ("marked group",),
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
        yield _passage(frame)
    elif file is AGES:
        unread = (frame["age"] == "").sum()
        yield counted(len(frame) - unread, "age") + (f" ({unread:,} more unreadable)" if unread else "")
    elif file is HISTORY:
        years = frame["year"]
        fish = frame["total"].fillna(frame[["males", "females", "jacks"]].sum(axis=1)).sum()
        yield f"{counted(len(frame), 'escapement')} ({years.min()} to {years.max()}, {fish:,.0f} spawners)"
    elif file is REMOVALS:
        yield f"{frame['count'].sum():,} fish removed"
    else:
        yield counted(len(frame), *_NOUNS.get(file.name, ("record", "records")))


def _passage(frame: pd.DataFrame) -> str:
    usable = frame[frame["usable"] != "no"]
    details = {
        "jacks among them": usable.loc[usable["sex"] == "jack", "upstream"].sum(),
        "others went down": usable["downstream"].sum(),
        "counts not usable": len(frame) - len(usable),
    }
    listed = ", ".join(f"{number:,.0f} {words}" for words, number in details.items() if number)
    return f"{usable['upstream'].sum():,} fish upstream" + (f" ({listed})" if listed else "")


def action(added: list[Addition], frames: Frames) -> str:
    """Return the words of the Import button, or a blank if nothing would change."""
    if any(addition.removed for addition in added):
        return "Replace the earlier records"
    if first := next(
        (words for file, frame in frames.items() if len(frame) for words in _what(file, frame)), ""
    ):
        return f"Import {first.partition(' (')[0]}"
    return "Amend the stored records" if any(addition.amendments for addition in added) else ""


def changes(added: list[Addition]) -> str:
    """Return a sentence such as "3 records added, 1 changed and 0 removed.", if any record is replaced."""
    replaced = [each for addition in added for each in addition.differences.values() if each.is_replaced]
    changed = sum(each.new is not None for each in replaced)
    new = sum(len(addition.frame) for addition in added) - changed
    return (
        f"{counted(new, 'record')} added, {changed:,} changed and {len(replaced) - changed:,} removed."
        if replaced
        else ""
    )


def differences(added: list[Addition]) -> Iterator[tuple[str, str, str]]:
    """Yield what happens to each record that differs from the earlier version, with its old and new form."""
    for addition in filter(lambda addition: addition.differences or addition.earlier.sources, added):
        file, paired = addition.file, []
        for each in addition.differences.values():
            fate = "Changed" if each.new else "Removed"
            yield (
                fate if each.is_replaced else "Kept",
                record_words(file, each.old),
                record_words(file, each.new or {}),
            )
            if each.is_replaced:
                paired.append(each.new)
        for row in frame_rows(file, addition.frame[list(file.by_name)][:MOST_SHOWN]):
            if row not in paired:
                yield "Added", "", record_words(file, row)


def record_words(file: RecordFile, row: Row) -> str:
    """Return a record's values in words, without its blanks and the defaults that say nothing."""
    words = []
    for column in file.columns:
        value = row.get(column.name)
        if value not in (None, "") and (value != column.default or column.name in ("count", "mark", "fate")):
            text = f"{value:,.10g}" if isinstance(value, float) else str(value).replace("_", " ")[:60]
            words.append(
                text
                if column.name in ("date", "reach", "sex")
                else f"{column.label or column.name.replace('_', ' ')} {text}"
            )
    return f"{file.title}: {', '.join(words)}" if words else ""


def _day(day: date) -> str:
    return f"{day.day} {day:%B %Y}"


def _days(first: date, last: date) -> str:
    if first == last:
        return _day(first)
    return f"{_day(first) if first.year != last.year else f'{first.day} {first:%B}'} to {_day(last)}"


def chart(frames: Frames) -> Chart | None:
    """Return the fish of the first kind of record by day, or by week if the days are many."""
    frame = next(iter(frames.values()))
    counts = [
        name
        for name in ("count", "upstream", "live", "dead", "new_redds")
        if name in frame and frame[name].sum()
    ]
    if not counts or "date" not in frame:
        return None
    daily = frame.groupby("date")[counts[0]].sum()
    is_weekly = (daily.index.max() - daily.index.min()).days >= _MOST_BARS
    series = daily.resample("7D" if is_weekly else "D").sum()
    if not 1 < len(series) <= _MOST_BARS:
        return None
    step, most, bars = 100 / len(series), series.max(), []
    for at, (day, value) in enumerate(series.items()):
        height, width = max(100 * value / most, 1.5), min(0.8 * step, 6)
        x, y, wide, high = map("{:.2f}".format, ((at + 0.5) * step - width / 2, 100 - height, width, height))
        if value:
            bars.append(Bar(x, y, wide, high, f"{_day(day)}: {value:,.0f}"))
    caption = f"By {'week' if is_weekly else 'day'}, at most {most:,.0f}"
    return Chart(bars, _day(series.index[0]), _day(series.index[-1]), caption)
