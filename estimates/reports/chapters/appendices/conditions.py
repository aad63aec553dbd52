"""The conditions that each sheet recorded for its day."""

from collections.abc import Iterator

from estimates.analysis.core import Analysis
from estimates.reports.chapters.field_words import without_blank_columns
from estimates.reports.document import Column, Row, Table, text_column
from surveys.format.columns import VISITS
from surveys.format.data import EXTRA, frame_rows

_SHEET = {
    "reach": text_column("Reach"),
    "activity": text_column("Work"),
    "crew": text_column("Crew"),
}
_CONDITIONS = {
    "start": text_column("Start"),
    "end": text_column("End"),
    "water_temperature_c": Column("Temperature (°C)", decimals=1, groups=("Water",)),
    "water_level_m": Column("Level (m)", decimals=2, groups=("Water",)),
    "clarity": text_column("Clarity", "Water"),
}


def conditions_table(analysis: Analysis) -> Iterator[Table]:
    own_fields = analysis.data.info.fields_of(VISITS.name)
    rows = []
    for visit in frame_rows(VISITS, analysis.data.visits.sort_values(["date", *_SHEET])):
        recorded = [visit[name] for name in _CONDITIONS]
        recorded += [field.text_in(visit.get(EXTRA)) for field in own_fields]
        if any(value not in (None, "") for value in recorded):
            rows.append(Row((visit["date"].isoformat(), *(visit[name] for name in _SHEET), *recorded)))
    if rows:
        own_columns = [text_column(field.name) for field in own_fields]
        columns = (Column("Date", "date"), *_SHEET.values(), *_CONDITIONS.values(), *own_columns)
        caption = "Hours worked and water conditions, by day and reach."
        yield without_blank_columns(Table("daily-conditions", caption, columns, tuple(rows)))
