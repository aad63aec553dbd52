"""Read an upload by its source's recipe, with whatever the analyst has decided since."""

from collections.abc import Callable
from dataclasses import dataclass, field

from msgspec.structs import replace

from surveys.format.columns import FILES, RECOVERIES
from surveys.format.data import SeasonData
from surveys.format.findings import Finding, FormatError
from surveys.format.read import known_of
from surveys.format.reading.applying import Reading
from surveys.format.reading.known import Known
from surveys.format.reading.lab_files import LabFile, recognise
from surveys.format.reading.proposing.kinds import Kind, propose_kind
from surveys.format.reading.reader import read_lab, read_table
from surveys.format.reading.recipe import RUN_YEAR, Recipe
from surveys.format.reading.sheets import Sheet, read_sheets
from surveys.format.reading.table import distinct_titles
from surveys.format.reading.uses import FISH_FILES
from surveys.imports import other_years, small_files
from surveys.imports.models import Decisions, ImportedFile, Upload
from surveys.imports.sources import Source, find_source
from surveys.loading import load_season
from surveys.models import CarcassRecovery, Season

LAB = "lab"  # the kind of a file that is recognised whole

Progress = Callable[[int, str], None]


@dataclass(eq=False)
class Part:
    """What a file gives one season. There is no `season` yet for a year that would get a new one."""

    season: Season | None
    stored: SeasonData
    known: Known
    readings: list[Reading]


@dataclass(eq=False)
class ReadUpload:
    """`decisions` has its gaps filled. The first part is that of the season which it was uploaded to."""

    name: str
    sheets: list[Sheet]
    sheet: Sheet
    decisions: Decisions
    lab: LabFile | None
    source: Source | None
    is_kind_settled: bool
    parts: list[Part] = field(default_factory=list)
    lab_parts: list[str] = field(default_factory=list)  # the kinds of record that a lab's file has
    warnings: list[Finding] = field(default_factory=list)

    @property
    def readings(self) -> list[Reading]:
        return [reading for part in self.parts for reading in part.readings]

    @property
    def known(self) -> Known:
        return self.parts[0].known

    @property
    def headings(self) -> list[str]:
        if self.lab and self.decisions.kind == LAB:
            return list(self.lab.columns)
        return distinct_titles(self.sheet.rows[self.readings[0].recipe.rows_above]) if self.readings else []

    @property
    def years(self) -> list[int]:
        """The years of the rows that pass every other filter."""
        years = self.readings[0].columns.get(RUN_YEAR) if self.readings else None
        return sorted(map(int, years.given)) if years else []

    def findings(self, level: str) -> list[Finding]:
        found = (*self.warnings, *(finding for reading in self.readings for finding in reading.findings))
        return list({str(finding): finding for finding in found if finding.level == level}.values())

    def read(self, known: Known, decided: Recipe) -> list[Reading]:
        kind, parts = self.decisions.kind, self.decisions.parts
        if self.lab and kind == LAB:
            readings = read_lab(self.lab, known, decided, is_reviewed=True)
            self.lab_parts = self.lab_parts or [reading.file.name for reading in readings if reading.by_use]
            return [each for each in readings if parts is None or each.file.name in parts or not each.by_use]
        return (
            [read_table(self.sheet, FILES[kind], known, decided, is_reviewed=True)] if kind in FILES else []
        )


def read_upload(upload: Upload, season: Season, progress: Progress) -> ReadUpload:
    progress(5, "Opening the file")
    sheets = [sheet for sheet in read_sheets(bytes(upload.content), upload.name) if sheet.rows]
    if not sheets:
        raise FormatError.because("the file is empty", upload.name)
    small_files.check_sheets(upload, sheets)
    progress(35, "Finding its table")
    stored = load_season(season, only=FILES)
    known = _known(stored)
    read = _recognised(upload, season, sheets, known)
    progress(45, "Reading its rows")
    read.parts = [Part(season, stored, known, read.read(known, read.decisions.choices))]
    if read.lab_parts and read.decisions.parts is None:
        readings = [each for each in read.readings if not _were_entered_by_crews(each, season)]
        read.parts[0].readings[:] = readings
        read.decisions = replace(read.decisions, parts=tuple(reading.file.name for reading in readings))
    if read.decisions.every_year and read.years:
        small_files.check_years(upload, len(read.years))
        _read_every_year(read, season, progress)
    return read


def _known(data: SeasonData) -> Known:
    return known_of(data.info, {name: data.frame(file) for name, file in FILES.items()}, data.plan)


def _recognised(upload: Upload, season: Season, sheets: list[Sheet], known: Known) -> ReadUpload:
    """Return the upload with its sheet, its source and its kind of record, before any row is read."""
    decisions = upload.decisions
    sheet = next((each for each in sheets if each.name == decisions.sheet), None)
    sheet = sheet or _likeliest_sheet(sheets, season, upload.name, known)
    lab = recognise(sheets, only=sheet)
    kind = Kind(decisions.kind, is_certain=True)
    if not decisions.kind:
        kind = Kind(LAB, is_certain=True) if lab else propose_kind(sheet, known)
    source = find_source(season, sheet, upload.name, decisions.kind, known)
    if source and not decisions.kind:
        earlier = source.decisions.kind
        # Live fish and carcasses are often written on sheets with the same headings.
        may_be_other = FILES.get(earlier) in FISH_FILES and not source.has_same_name and earlier != kind.name
        if may_be_other and kind.is_certain:
            source = None
        else:
            kind = Kind(earlier, is_certain=not (source.new_columns or may_be_other))
    if source:
        decisions = source.decisions.updated(decisions)
    decisions = replace(decisions, sheet=sheet.name, kind=kind.name)
    return ReadUpload(upload.name, sheets, sheet, decisions, lab, source, kind.is_certain)


def _likeliest_sheet(sheets: list[Sheet], season: Season, name: str, known: Known) -> Sheet:
    """Return the sheet that was imported before, or else the first that can be told to hold records."""
    for sheet in sheets[:30] if len(sheets) > 1 else ():
        source = find_source(season, sheet, name, "", known)
        if source and source.decisions.sheet == sheet.name:
            return sheet
    for sheet in sheets[:30] if len(sheets) > 1 else ():
        if recognise(sheets, only=sheet) or (
            len(sheet.rows) > 1 and not recognise(sheets) and propose_kind(sheet, known).name
        ):
            return sheet
    return max(sheets, key=lambda sheet: len(sheet.rows))


def _were_entered_by_crews(reading: Reading, season: Season) -> bool:
    """Return whether these are carcasses whose labels the season has already, other than from this source."""
    if reading.file is not RECOVERIES:
        return False
    from_lab = ImportedFile.objects.filter(decided__kind=LAB).values("pk")
    others = CarcassRecovery.of(season).exclude(batch__in=from_lab)
    for name in ("sample", "head"):
        if name in reading.by_use and set(reading.by_use[name].cells.given) & set(
            others.values_list(name, flat=True)
        ):
            return True
    return False


def _read_every_year(read: ReadUpload, season: Season, progress: Progress) -> None:
    own, years, decided = read.parts[0], read.years, read.decisions.choices
    own.readings[:] = read.read(own.known, other_years.recipe_for(season.year, season.year, decided))
    if season.year not in years:  # it is no fault that a file of earlier years has none for this one
        for reading in own.readings:
            reading.findings = [finding for finding in reading.findings if finding.code != "no_rows"]
    for done, year in enumerate(year for year in years if year != season.year):
        progress(50 + 30 * done // len(years), f"Reading the rows of {year}")
        other, data = other_years.season_of(year, season, own.stored)
        if problem := other_years.obstacle(other, data, own.stored):
            read.warnings.append(
                Finding("warning", "year_left_out", f"the rows of {year} are left out: {problem}")
            )
            continue
        known = _known(other_years.dated_like(data, own.stored))
        read.parts.append(
            Part(other, data, known, read.read(known, other_years.recipe_for(year, season.year, decided)))
        )
