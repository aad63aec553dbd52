"""The study's reaches, and the schedule of work in each area."""

from collections.abc import Sequence

from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.effort import Outing, days_worked, outings, person_days, sets_made, within
from estimates.analysis.fieldwork.periods import span_label
from estimates.analysis.fieldwork.record_arrays import season_records
from estimates.reports.chapters.field_words import without_blank_columns
from estimates.reports.document import Column, Row, Table, Value, text_column

_METHODS = {"mark_recapture": "mark-recapture", "census": "census", "walks": "walks", "passage": "passage"}
_EFFORT_COLUMNS = (
    text_column("Activity"),
    text_column("Period"),
    Column("Days"),
    Column("Reach-days", notes=("Each reach worked on each day.",)),
    Column("Sets"),
    Column("Person-days", notes=("Over the visits that give a crew size. A crew counts once a day.",)),
)


def effort_table(analysis: Analysis) -> Table | None:
    records, worked = analysis.part(season_records), analysis.part(outings)
    parts = {
        area: {activity: within(done, reaches) for activity, done in worked.items()}
        for area in records.names("area")
        for reaches in [records.names("reach", records.reaches["area"] == area)]
    }
    for area, activities in _counts_made(analysis).items():
        parts[area] = activities | parts[area]
    parts = {area: activities for area, activities in parts.items() if any(activities.values())}
    rows: list[Row] = []
    for area, activities in parts.items():
        if len(parts) > 1:
            rows.append(Row((area,), "heading"))
        rows += [Row((name.capitalize(), *_effort(done))) for name, done in activities.items() if done]
    if not rows:
        return None
    return without_blank_columns(Table("effort", "Schedule and effort.", _EFFORT_COLUMNS, tuple(rows)))


def _counts_made(analysis: Analysis) -> dict[str, dict[str, list[Outing]]]:
    data = analysis.data
    areas = dict(zip(data.reaches["reach"], data.reaches["area"], strict=True))
    made: dict[str, dict[str, list[Outing]]] = {}
    counted = data.walks.dropna(how="all", subset=["live", "dead", "new_redds"])
    for activity, rows in (
        ("walks", counted),
        ("passage counts", data.passage[data.passage["usable"] == "yes"]),
    ):
        for day, reach in (
            rows[["date", "reach"]].drop_duplicates().sort_values("date").itertuples(index=False)
        ):
            made.setdefault(areas[reach], {}).setdefault(activity, []).append(
                Outing(day.date(), reach, None, ())
            )
    return made


def reaches_table(analysis: Analysis) -> Table | None:
    records = analysis.part(season_records)
    reaches = records.reaches
    if not any(analysis.part(outings).values()) and not len(analysis.data.walks) + len(analysis.data.passage):
        return None
    rows: list[Row] = []
    for area in records.names("area"):
        here = reaches["area"] == area
        rows.append(Row((f"{area} ({_METHODS[reaches['method'][here][0]]})",), "heading"))
        columns = (reaches[name][here] for name in ("reach", "stream", "section", "description"))
        rows += [Row(cells) for cells in zip(*columns, strict=True)]
    headings = (
        text_column("Reach"),
        Column("Stream", "text", role="place"),
        text_column("Section"),
        text_column("Description"),
    )
    return without_blank_columns(Table("reaches", "The reaches of the study area.", headings, tuple(rows)))


def _effort(done: Sequence[Outing]) -> tuple[Value, ...]:
    return (
        span_label(done[0].day, done[-1].day),
        days_worked(done),
        len(done),
        sets_made(done),
        person_days(done),
    )
