"""Recognise the files of labs and databases, and restate them as our own record files."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cache

from surveys.format.columns import AGES, CWT_DECODES, CWT_RELEASES, RECOVERIES, VISITS, WALKS, RecordFile
from surveys.format.reading.applying.meanings import sum_of_cells
from surveys.format.reading.known import Known
from surveys.format.reading.labels import label_finder
from surveys.format.reading.numerals import from_european, number_or_none, restore_label
from surveys.format.reading.sheets import Sheet
from surveys.format.reading.species import is_species
from surveys.format.reading.spellings import is_missing, is_total, plain, squeezed
from surveys.format.reading.table import left_out_note

# A tag that could not be read or resolved, or was blank wire, was there all the same, as a lost one was.
_HEAD_STATUS = {
    "0": "no_data",
    "1": "decoded",
    "2": "no_pin",
    "3": "lost_pin",
    "4": "lost_pin",
    "7": "lost_pin",
    "9": "lost_pin",
    "8": "no_data",
}
_PLACEHOLDER_CODES = {"800000": "no_pin", "900000": "lost_pin", "700000": "lost_pin"}
_INSPECTED_SPECIES = {"1": "sockeye", "2": "coho", "3": "pink", "4": "chum", "5": "chinook"}
_DATE_AND_REACH = {
    "date": ("startdate", "samplestartdate", "sampledate", "recoverydate", "startdtt"),
    "reach": ("locationname",),
}
_HATCHERY_HEADINGS = {
    "date": "start date",
    "reach": "location name",
    "sex": "maturity class",
    "tag": "individual mark no",
    "adipose": "external marks",
    "spawned": "spawning status",
    "condition": "carcass condition",
    "fork_length_mm": "nose to fork length mm",
    "poh_length_mm": "poh length mm",
    "standard_length_mm": "standard length mm",
    "notes": "notes",
}
MERGED = "that were added into another"

_key = cache(squeezed)


class _Row:
    def __init__(self, number: int, cells: dict[str, str]) -> None:
        self.number, self._cells = number, cells

    def get(self, *headings: str) -> str:
        """The first of these columns that has a value."""
        cells = (self._cells.get(_key(heading), "") for heading in headings)
        return next((cell for cell in cells if cell and not is_missing(cell)), "")


Restated = list[tuple[_Row, dict[str, str] | str]]  # our columns for a row, or why it is left out
Restate = Callable[[list[_Row], Sequence[Sheet], Known], list[Restated]]  # for each kind of record


@dataclass(frozen=True)
class LabFile:
    title: str
    files: tuple[RecordFile, ...]  # the kinds of record that it gives
    needed: tuple[str, ...]  # the headings by which it is recognised
    restate: Restate
    sheet: Sheet = field(default_factory=lambda: Sheet(""))
    sheets: Sequence[Sheet] = ()  # all of its workbook's, which may help to read it

    @property
    def columns(self) -> dict[str, str]:
        """The use of each heading, as far as choosing its rows goes."""
        titles = self.sheet.rows[_top(self.sheet, self.needed) or 0]
        uses = dict.fromkeys(titles, "")
        for use, keys in _DATE_AND_REACH.items():
            uses |= dict.fromkeys([title for title in titles if _key(title) in keys][:1], use)
        return uses

    def restated(self, numbers: Iterable[int], known: Known) -> dict[RecordFile, Sheet]:
        """Return a sheet with our own headings for each kind of record, from the rows with these numbers."""
        taken = set(numbers)
        rows = [row for row in _rows(self.sheet, self.needed) if row.number in taken]
        parts = zip(self.files, self.restate(rows, self.sheets, known), strict=True)
        return {file: _sheet(self.sheet, restated) for file, restated in parts}


def recognise(sheets: Sequence[Sheet], only: Sheet | None = None) -> LabFile | None:
    """Return the first sheet that is a lab's, or `only` if it is."""
    for kind in _KINDS:
        for sheet in [only] if only else sheets:
            if (top := _top(sheet, kind.needed)) is not None and len(sheet.rows) > top + 1:
                return replace(kind, sheet=sheet, sheets=sheets)
    return None


def _top(sheet: Sheet, needed: Sequence[str]) -> int | None:
    rows = enumerate(sheet.first_rows[:10])
    return next(
        (top for top, titles in rows if set(map(squeezed, needed)) <= set(map(squeezed, titles))), None
    )


def _rows(sheet: Sheet, needed: Sequence[str]) -> list[_Row]:
    if (top := _top(sheet, needed)) is None:
        return []
    keys = [squeezed(title) for title in sheet.rows[top]]
    below = zip(sheet.numbers[top + 1 :], sheet.rows[top + 1 :], strict=True)
    return [_Row(number, dict(zip(keys, cells, strict=False))) for number, cells in below]


def _sheet(source: Sheet, restated: Restated) -> Sheet:
    """It has no rows, not even headings, if every one was left out."""
    titles: list[Sequence[str]] = []
    rows, numbers = [], []
    left_out: dict[str, list[int]] = {}
    for row, record in restated:
        if isinstance(record, str):
            left_out.setdefault(record, []).append(row.number)
        else:
            titles = [tuple(record)]
            rows.append(tuple(record.values()))
            numbers.append(row.number)
    notes = [left_out_note(found, why, source.name) for why, found in left_out.items() if why != MERGED]
    return Sheet(
        source.name, [*titles, *rows], [0] * len(titles) + numbers, source.delimiter, notes, left_out
    )


def _age(sample: str, gilbert_rich: str, european: str, *doubts: str) -> dict[str, str]:
    """A part age, such as 3M, is no total age: it goes with the reasons."""
    age = gilbert_rich if re.fullmatch(r"\d\.?\d", gilbert_rich) else ""
    if not gilbert_rich and european.replace(".", "").isdigit() and len(european.replace(".", "")) <= 2:
        age = from_european(european.zfill(2))
    reasons = dict.fromkeys(filter(None, (gilbert_rich and f"part age {gilbert_rich}", *doubts)))
    return {
        "sample": sample,
        "gr age": age,
        "unreadable": "" if age else "; ".join(reasons)[:100] or "not aged",
    }


def _age_batch(rows: list[_Row], sheets: Sequence[Sheet], known: Known) -> list[Restated]:
    containers = (row for sheet in sheets for row in _rows(sheet, ("container id", "field container id")))
    field_books = {row.get("container id"): row.get("field container id") for row in containers}
    find = label_finder(known.samples)

    def ages() -> Iterator[tuple[_Row, dict[str, str] | str]]:
        for row in rows:
            book, cell = (
                row.get("container id", "container label"),
                row.get("specimen number", "container address"),
            )
            sample = find(f"{field_books.get(book) or book}-{cell}", f"{book}-{cell}")
            doubts = (row.get("part age code"), row.get("scale condition description"))
            yield (
                row,
                _age(sample, row.get("gr age"), row.get("eu age"), *doubts)
                if book and cell
                else "with no book and cell",
            )

    return [list(ages())]


def _head_lab(rows: list[_Row], sheets: Sequence[Sheet], known: Known) -> list[Restated]:
    find = label_finder(known.heads)

    def decode(row: _Row) -> dict[str, str] | str:
        status = restore_label(row.get("status code", "tag status"))
        result = _HEAD_STATUS.get(status, f"status {status}")
        head = find(*filter(None, (row.get("label id", "recovery id"), row.get("field label code"))), "")
        if is_total(head):
            return "of totals or averages"
        return _decode(head, result, row.get("tag code"), status if status in ("4", "7", "9") else "")

    return [[(row, decode(row)) for row in rows]]


def _dead_pitch(rows: list[_Row], sheets: Sequence[Sheet], known: Known) -> list[Restated]:
    find_sample, find_head = label_finder(known.samples), label_finder(known.heads)
    carcasses, ages, decodes = parts = list[Restated]([[], [], []])
    for row in rows:
        if "deadpitch" not in squeezed(row.get("observation method")):
            carcasses.append((row, "from other work than a dead pitch"))
            continue
        sample = row.get("book no") and find_sample(f"{row.get('book no')}-{row.get('scale sample no')}")
        head = row.get("label no") and find_head(row.get("label no"))
        carcasses.append((row, _carcass(row) | {"sample": sample, "head": head}))
        total, fresh = row.get("scale total age yrs"), row.get("scale freshwater age yrs")
        age = row.get("scale gilbert age") or (f"{total}.{fresh}" if total and fresh not in ("", "0") else "")
        if sample and (age or row.get("scale european age", "scale part age")):
            ages.append((row, _age(sample, age, row.get("scale european age"), row.get("scale part age"))))
        if head and row.get("cwt tag code", "sample status"):
            code = restore_label(row.get("cwt tag code"))
            result = _PLACEHOLDER_CODES.get(code, "decoded") if code else row.get("sample status")
            decodes.append((row, _decode(head, result, code, "4" if code == "700000" else "")))
    return parts


def _carcass(row: _Row) -> dict[str, str]:
    carcass = {name: row.get(heading) for name, heading in _HATCHERY_HEADINGS.items()} | {"mark": ""}
    if row.get("operculum punch count") not in ("", "0"):
        carcass["mark"] = "both" if carcass["tag"] else "secondary"
    if plain(carcass["adipose"]) == "clipped":
        if "adipose" not in plain(row.get("clip placement") or "adipose"):
            carcass["adipose"] = "present"
        elif plain(row.get("clip partial")) in ("y", "yes", "true"):
            carcass["adipose"] = "partial"
    return carcass | {"sex": carcass["sex"] or "unknown"}


def _decode(head: str, result: str, code: str, status: str) -> dict[str, str]:
    return {"head": head, "result": result, "code": code if result == "decoded" else "", "psc_status": status}


def _release(row: _Row, code: str, counts: Iterable[tuple[bool, bool, str]]) -> dict[str, str] | str:
    """`counts` are (tagged, clipped, fish). They are already net of tag loss."""
    if code.startswith("!"):
        return "of groups released with no coded wire tags"
    stock = row.get("stock location name", "stock site name", "stock location code").removeprefix("S-")
    if row.get("study integrity").upper() == "D":
        return "of groups that were destroyed"
    fish = [(tagged, clipped, restore_label(count)) for tagged, clipped, count in counts if count]
    fault = next((count for *_, count in fish if not count.isdecimal()), "")

    def total(side: int, wanted: bool) -> str:
        return fault or (str(sum(int(group[2]) for group in fish if group[side] == wanted)) if fish else "")

    return {
        "code": code,
        "brood_year": row.get("brood year"),
        "stock": stock,
        "hatchery": row.get(
            "hatchery location name", "hatchery site name", "hatchery location code"
        ).removeprefix("H-"),
        "release_site": row.get(
            "release location name", "release site name", "release location code"
        ).removeprefix("R-"),
        "tagged": total(0, True),
        "untagged": total(0, False),
        "clipped": total(1, True),
        "unclipped": total(1, False),
    }


def _rmis(rows: list[_Row], sheets: Sequence[Sheet], known: Known) -> list[Restated]:
    def counts(row: _Row) -> Iterator[tuple[bool, bool, str]]:
        for group in ("cwt 1st", "cwt 2nd", "non cwt 1st", "non cwt 2nd"):
            clipped = restore_label(row.get(f"{group} mark")).zfill(4).startswith("5")
            yield group.startswith("cwt"), clipped, row.get(f"{group} mark count")

    return [[(row, _release(row, row.get("tag code or release id"), counts(row))) for row in rows]]


def _dfo_releases(rows: list[_Row], sheets: Sequence[Sheet], known: Known) -> list[Restated]:
    def counts(row: _Row) -> Iterator[tuple[bool, bool, str]]:
        for tag, clip in (("with", ""), ("with", "no"), ("no", ""), ("no", "no")):
            yield tag == "with", not clip, row.get(f"num {tag} cwt {clip} adclip")

    return [[(row, _release(row, row.get("tagcode") or "!", counts(row))) for row in rows]]


def _inspections(rows: list[_Row], sheets: Sequence[Sheet], known: Known) -> list[Restated]:
    """A row is one species in one segment of an inspection. A walk is all of its segments in one reach."""
    walks: dict[tuple[str, str], list[_Row]] = {}
    for row in rows:
        segment = row.get("segment name")
        reach = segment if segment in (known.reaches or ()) else row.get("name")
        is_ours = is_species(_INSPECTED_SPECIES.get(row.get("sbj id"), ""), known.info.species)
        walks.setdefault((row.get("id"), reach) if is_ours else ("", ""), []).append(row)
    restated: Restated = [(row, "of other species") for row in walks.pop(("", ""), [])]
    visits: Restated = []
    for (_, reach), (first, *others) in walks.items():
        restated.append((first, _walk([first, *others], reach)))
        restated += [(row, MERGED) for row in others]
        conditions = {
            "water_temperature_c": first.get("water temp deg c"),
            "water_level_m": first.get("gauge ht m"),
        }
        if any(conditions.values()):
            visits.append(
                (first, {"date": first.get("start dtt"), "reach": reach, "activity": "walk"} | conditions)
            )
    return [restated, visits]


def _walk(segments: list[_Row], reach: str) -> dict[str, str]:
    """The inspection's own totals are repeated on every segment's row, so only the segments' are added up."""

    def total(heading: str, otherwise: str = "") -> str:
        cells = [cell for row in segments if (cell := row.get(f"sga {heading}"))]
        return sum_of_cells(*cells) or otherwise

    first, live = segments[0], total("live adults observed", "0")
    observed, estimated = number_or_none(live), number_or_none(total("live adults estimated"))
    share = first.get("isu pct population")
    return {
        "date": first.get("start dtt"),
        "reach": reach,
        "live": live,
        "holding": total("live adults holding"),
        "live_jacks": total("live jacks estimated"),
        "dead": total("dead adults observed", "0"),
        "observer_efficiency": f"{observed / estimated:.4f}"
        if observed and estimated and observed <= estimated
        else "",
        "share_surveyed": share and f"{share}%",
        "visibility": first.get("stream visibility"),
        "how": {"3": "snorkel", "6": "aerial"}.get(first.get("stream mtp id"), ""),
        "notes": "Not the target species" if first.get("target yn") == "N" else "",
    }


_KINDS = (
    LabFile("a DFO age batch", (AGES,), ("container id", "specimen number", "gr age"), _age_batch),
    LabFile("a DFO age batch", (AGES,), ("container label", "container address", "gr age"), _age_batch),
    LabFile("a return from the head lab", (CWT_DECODES,), ("label id", "status code", "tag code"), _head_lab),
    LabFile("an RMIS recovery file", (CWT_DECODES,), ("recovery id", "tag status", "tag code"), _head_lab),
    LabFile(
        "the hatchery database's export",
        (RECOVERIES, AGES, CWT_DECODES),
        ("observation method", "maturity class", "label no"),
        _dead_pitch,
    ),
    LabFile(
        "an RMIS release file",
        (CWT_RELEASES,),
        ("tag code or release id", "cwt 1st mark", "cwt 1st mark count"),
        _rmis,
    ),
    LabFile("DFO's release table", (CWT_RELEASES,), ("tagcode", "num with cwt adclip"), _dfo_releases),
    LabFile(
        "DFO's stream inspections",
        (WALKS, VISITS),
        ("start dtt", "sbj id", "sga live adults observed"),
        _inspections,
    ),
)
