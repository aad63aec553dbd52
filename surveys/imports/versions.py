"""Compare a file's records with those that are stored, and find the ones of which it is a new version.

A file replaces its earlier version as a bank statement does. Another file with the same headings, such as
the next day's sheet, replaces nothing.
"""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from surveys.entry.entries import typed_values
from surveys.format.columns import PASSAGE, WALKS, RecordFile
from surveys.format.data import SeasonData, frame_rows, make_frame
from surveys.format.reading.applying.related import MADE_UP
from surveys.imports.models import ImportedFile
from surveys.imports.sources import are_alike
from surveys.models import RECORD_MODELS, Change, Season

Row = dict[str, Any]

_PLACE = ("date", "reach", "start", "year", "area")
_MOST_DIFFERENCES = 2  # between two rows of one fish that has no label
_MOST_COMPARED = 200


@dataclass(eq=False)
class Stored:
    """A season's records of one kind, by id, with where they came from."""

    file: RecordFile
    rows: dict[int, Row]
    sources: dict[int, int] = field(default_factory=dict)  # of the records from files with the same headings
    same_name: set[int] = field(default_factory=set)  # those of the sources that had this file's name too
    as_imported: dict[int, Row] = field(
        default_factory=dict
    )  # the records that were corrected or deleted here


def stored_records(
    season: Season | None, data: SeasonData, file: RecordFile, name: str, like: ImportedFile
) -> Stored:
    """`like` has the headings and the decisions of the file that is being imported as `name`."""
    frame = data.frame(file)
    stored = Stored(
        file, dict(zip(frame.index.tolist(), frame_rows(file, frame[list(file.by_name)]), strict=True))
    )
    if season is None:
        return stored
    records, sources = RECORD_MODELS[file.name].objects.filter(season=season), {}
    files = (
        ImportedFile.objects.filter(batch__season=season).select_related("batch").defer("amended", "removed")
    )
    for earlier in files.filter(undone=False, decided__kind=like.decided["kind"]):
        if are_alike(earlier.headings, like.headings):
            sources[earlier.pk] = earlier.source
            if (earlier.batch.name, earlier.decided["sheet"]) == (name, like.decided["sheet"]):
                stored.same_name.add(earlier.source)
    for pk, batch in records.filter(batch__in=sources, deleted=False).values_list("pk", "batch"):
        stored.sources[pk] = sources[batch]
    history = Change.objects.filter(season=season)
    by_hand = history.filter(subject=file.name, record__isnull=False, before__isnull=False).exclude(
        season_revision__in=history.filter(batch__isnull=False).values("season_revision")
    )
    imported = records.filter(uuid__in=by_hand.values("record"), batch__isnull=False)
    ids: dict[Any, int] = dict(
        imported.exclude(batch__in=files.filter(undone=True).values("pk")).values_list("uuid", "pk")
    )
    for change in by_hand.filter(record__in=imported.values("uuid")).order_by("-pk"):
        pk = ids.get(change.record)
        if pk and (pk in stored.rows or pk in stored.as_imported or change.action == Change.Action.DELETED):
            stored.as_imported[pk] = frame_rows(
                file, make_frame(file, [typed_values(file, change.before or {})])
            )[0]
    return stored


def likeness(row: Row) -> tuple[Any, ...]:
    """Return a row's values without what we made up, which can differ once its sheet has grown."""
    if "sex" in row and row.get("sample", "").startswith(MADE_UP):
        row = row | {"sample": ""}
    if row.get("tag") and "mark" in row:
        row = row | {"disposition": ""}
    return tuple(row.values())


def identity(file: RecordFile, row: Row) -> tuple[Any, ...]:
    """Return what two versions of one record have in common: its label, or its day and place."""
    names = file.unique or [name for name in _PLACE if name in row]
    return tuple(row[name] for name in (*names, *(["age"] if "year" in row and "age" in row else ())))


def find_repeats(stored: Stored, rows: list[Row]) -> dict[int, int]:
    """Return the id of the stored record that each row repeats, by position. Each is repeated only once."""
    alike: dict[tuple[Any, ...], list[int]] = defaultdict(list)
    # Those at the end are taken first: a source's own records, and among them those with no label.
    for pk, row in sorted(
        stored.rows.items(), key=lambda each: (each[0] in stored.sources, not each[1].get("sample"))
    ):
        alike[likeness(row)].append(pk)
    for pk, row in stored.as_imported.items():
        alike[likeness(row)].insert(0, pk)
    by_label = {row["sample"]: pk for pk, row in stored.rows.items() if row.get("sample")}
    repeats: dict[int, int] = {}
    taken: set[int] = set()
    for at, row in (
        sorted(enumerate(rows), key=lambda each: each[1].get("sample") not in by_label) if alike else ()
    ):
        candidates, pk = alike.get(likeness(row), []), by_label.get(row.get("sample"), 0)
        while candidates and candidates[-1] in taken:
            candidates.pop()
        if candidates:
            repeats[at] = pk if pk and pk not in taken and pk in candidates else candidates[-1]
            taken.add(repeats[at])
    return repeats


class Earlier(NamedTuple):
    """The stored records that a file does not repeat, though it might be expected to."""

    sources: set[int]  # of which the file is plainly a new version
    outdated: list[int]  # their records on the file's days
    others: list[int]  # records that it may or may not replace
    must_ask: bool  # whether keeping the others could count fish twice


def earlier_records(
    stored: Stored, rows: list[Row], repeats: dict[int, int], main: Earlier | None, days: list[Row]
) -> Earlier:
    """`days` are the rows of the file's own kind. For a related kind, `main` is what they gave."""
    repeated = set(repeats.values())
    sizes = Counter(stored.sources.values())
    in_common = Counter(stored.sources.get(pk) for pk in repeated)
    grown = {source for source, size in sizes.items() if 2 * in_common[source] >= size}
    covered = _covered(stored, rows, days)
    sources = main.sources if main else grown | (stored.same_name & set(map(stored.sources.get, covered)))
    first_day = min((row["date"] for row in days if row.get("date")), default=None)
    outdated: list[int] = []
    earlier: list[int] = []
    others = []
    for pk in sorted(stored.sources.keys() - repeated):
        source, day = stored.sources[pk], stored.rows[pk].get("date")
        if source in sources and pk in covered:
            outdated.append(pk)
        elif source in grown & sources:
            # A log of only the last two weeks does not take back the weeks before.
            (earlier if day and first_day and day < first_day else outdated).append(pk)
        elif pk in covered and not sources:
            others.append(pk)
    others += sorted(_counts_of_the_same_days(stored, rows, repeats) - {*outdated, *others})
    return Earlier(sources, outdated, others + earlier, bool(others))


def _counts_of_the_same_days(stored: Stored, rows: list[Row], repeats: dict[int, int]) -> set[int]:
    """Return the stored counts and walks, whoever stored them, that a new row would count again."""
    if stored.file not in (PASSAGE, WALKS):
        return set()
    counted = {identity(stored.file, row) for at, row in enumerate(rows) if at not in repeats}
    return {pk for pk, row in stored.rows.items() if identity(stored.file, row) in counted} - set(
        repeats.values()
    )


def _covered(stored: Stored, rows: list[Row], days: list[Row]) -> set[int]:
    """Return the source's records that lie within the file's days and reaches, or have one of its labels."""
    file = stored.file
    if "reach" not in file.by_name or not days:
        labels = {identity(file, row) for row in rows}
        return {pk for pk in stored.sources if identity(file, stored.rows[pk]) in labels}
    dates, reaches = sorted({row["date"] for row in days}), {row["reach"] for row in days}
    mine = {pk: stored.as_imported.get(pk, stored.rows[pk]) for pk in stored.sources}
    return {
        pk for pk, row in mine.items() if dates[0] <= row["date"] <= dates[-1] and row["reach"] in reaches
    }


def pair_up(stored: Stored, ids: list[int], rows: dict[int, Row]) -> dict[int, int]:
    """Return the position of the row, if there is one, that is the changed form of each of these records."""
    file, pairs = stored.file, {}
    by_identity: dict[tuple[Any, ...], list[int]] = defaultdict(list)
    for at, row in rows.items():
        by_identity[identity(file, row)].append(at)
    for pk in ids:
        old = stored.as_imported.get(pk, stored.rows[pk])
        candidates = by_identity[identity(file, old)]
        differences = {
            at: sum(old[name] != rows[at][name] for name in old) for at in candidates[:_MOST_COMPARED]
        }
        best = min(differences, key=differences.__getitem__, default=None)
        if best is not None and (differences[best] <= _MOST_DIFFERENCES or "count" not in old):
            pairs[pk] = best
            candidates.remove(best)
    return pairs
