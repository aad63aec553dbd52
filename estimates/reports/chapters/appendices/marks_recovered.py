"""Each marked carcass beside its release."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.periods import as_days
from estimates.analysis.fieldwork.record_arrays import SeasonRecords, season_records
from estimates.reports.chapters.field_words import SEX_HEADINGS, without_blank_columns
from estimates.reports.document import Cell, Column, Row, Table, Value, text_column
from surveys.format.data import EXTRA
from surveys.format.own_fields import OwnField

_RELEASE, _RECOVERY = ("Release",), ("Recovery",)
_COLUMNS = (
    text_column("Tag"),
    Column("Date", "date", groups=_RELEASE),
    text_column("Reach", *_RELEASE),
    text_column("Sex", *_RELEASE),
    Column("Fork length (mm)", groups=_RELEASE),
    text_column("Adipose", *_RELEASE),
    Column("Date", "date", groups=_RECOVERY),
    text_column("Reach", *_RECOVERY),
    text_column("Sex", *_RECOVERY),
    Column("POH length (mm)", groups=_RECOVERY),
    Column("Age", "text", groups=_RECOVERY, role="age"),
    Column("Days out"),
)
_RELEASE_DATE, _RECOVERY_DATE = 0, 5  # positions in a line, which starts after the tag


def marks_table(analysis: Analysis) -> Iterator[Table]:
    records = analysis.part(season_records)
    carcasses = records.carcasses
    marked = np.flatnonzero(carcasses["marked"] | carcasses["matched"])
    if not len(marked):
        return
    ages = dict(zip(analysis.data.ages["sample"], analysis.data.ages["age"], strict=True))
    own_fields = analysis.data.info.fields_of("tagging") if EXTRA in analysis.fish.releases else ()
    own_values = [_own_at_release(records, marked, field) for field in own_fields]
    lines = zip(*_at_release(records, marked), *_at_recovery(records, marked, ages), *own_values, strict=True)
    traced: list[tuple[tuple[object, ...], Row]] = []
    untraced: Counter[tuple[str, str, tuple[Value, ...]]] = Counter()
    for at, line in zip(marked.tolist(), lines, strict=True):
        tag = carcasses["tag"][at]
        if carcasses["matched"][at]:
            traced.append(
                (
                    (line[_RELEASE_DATE], len(tag), tag, repr(line)),
                    Row((_noted(analysis, records, at), *line)),
                )
            )
        else:
            untraced[tag, carcasses["mark"][at], line] += int(carcasses["count"][at])
    rows = [row for _, row in sorted(traced, key=lambda pair: pair[0])]
    if untraced:
        rows.append(Row(("Not traced to a release",), "heading"))
        in_order = sorted(untraced.items(), key=lambda item: (item[0][2][_RECOVERY_DATE], repr(item[0])))
        rows += [Row((_untraced_name(tag, mark, count), *line)) for (tag, mark, line), count in in_order]
    caption = "Each mark recovered, with its release, in the order of release."
    columns = (*_COLUMNS, *(text_column(field.name, "At tagging") for field in own_fields))
    yield without_blank_columns(Table("marks-recovered", caption, columns, tuple(rows)))


def _own_at_release(records: SeasonRecords, marked: np.ndarray, field: OwnField) -> list[Value]:
    return [field.text_in(extra) for extra in records.of_release(records.releases[EXTRA], None)[marked]]


def _at_release(records: SeasonRecords, marked: np.ndarray) -> Iterator[list[Value]]:
    carcasses, releases = records.carcasses, records.releases
    yield _dates(carcasses["release_date"][marked])
    # Without a tag, only the secondary mark's area is known.
    yield np.where(carcasses["matched"], carcasses["release_reach"], carcasses["origin"])[marked].tolist()
    yield [SEX_HEADINGS[sex] if sex else "" for sex in carcasses["release_sex"][marked]]
    yield _numbers(records.of_release(releases["fork_length_mm"], np.nan)[marked])
    yield [adipose.capitalize() for adipose in records.of_release(releases["adipose"], "")[marked]]


def _at_recovery(records: SeasonRecords, marked: np.ndarray, ages: dict[str, str]) -> Iterator[list[Value]]:
    carcasses = records.carcasses
    yield _dates(carcasses["date"][marked])
    yield carcasses["reach"][marked].tolist()
    yield [SEX_HEADINGS[sex] for sex in carcasses["sex"][marked]]
    yield _numbers(carcasses["poh_length_mm"][marked])
    yield [ages.get(sample, "") for sample in carcasses["sample"][marked]]
    yield _numbers(carcasses["days_out"][marked])


def _noted(analysis: Analysis, records: SeasonRecords, at: int) -> Value:
    """A traced carcass's tag, with a footnote for whatever sets the fish apart."""
    carcasses, releases = records.carcasses, records.releases
    release, notes = carcasses["release"][at], []
    if releases["recaptures"][release]:
        notes.append("Recaptured during tagging.")
    if releases["condition"][release] == "ventilated":
        notes.append("Ventilated at release.")
    if carcasses["excluded"][at]:
        notes.append(f"Excluded with the {analysis.fish.exclusions[carcasses['rule'][at]]}.")
    if carcasses["census"][at]:
        notes.append("Recovered in a census area.")
    tag: str = carcasses["tag"][at]
    return Cell(tag, notes=tuple(notes)) if notes else tag


def _untraced_name(tag: str, mark: str, count: int) -> str:
    name = tag or ("Tag lost" if mark == "secondary" else "Number not read")
    return f"{name} ({count:,} fish)" if count > 1 else name


def _dates(dates: np.ndarray) -> list[Value]:
    return [day.isoformat() if day else "" for day in as_days(dates).tolist()]


def _numbers(numbers: np.ndarray) -> list[Value]:
    return [None if number != number else number for number in numbers.tolist()]
