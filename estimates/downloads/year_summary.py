"""One year of several programs, as a report of its own: by stream, by population and by season."""

from collections.abc import Iterator, Mapping, Sequence

from django.db.models import QuerySet
from django.utils.text import slugify

from escapement_site import __version__
from escapement_site.accounts.models import Program
from estimates.downloads.editions import Version, latest_edition
from estimates.models import HEADLINE_TEXT, computations
from estimates.populations.year_end import DISPUTED, Line, populations_table, streams_table, year_end_lines
from estimates.reports.document import Cell, Chapter, Column, Report, Row, Table, Value, text_column
from estimates.reports.files.edition import Edition
from estimates.reports.headline import Headline
from estimates.reports.older_results import read_headline
from estimates.reports.totals.words import total_cell
from estimates.reports.years.comparison import among_years
from estimates.reports.years.exhibits import LIMITS, filled_table, numbered
from surveys.models import Season

Versions = Mapping[Season, Version | None]  # None for a season that is not yet computed

_MEAN = ("Mean of earlier years",)
_MEAN_COLUMNS = (text_column("Years", *_MEAN), Column("Mean", groups=_MEAN), Column("Change", groups=_MEAN))
_ORIGIN_COLUMNS = tuple(map(text_column, ("Season", "Data", "Software", "Plan")))


def summarise(programs: Sequence[Program], year: int, for_analysis: bool = True) -> tuple[Report, Edition]:
    """Return the year's tables. They are preliminary unless every season in them is approved.

    The table with a row for each population is too long for a page, which asks for none `for_analysis`.
    """
    seasons = Season.objects.filter(program__in=programs, year=year, shelf="").select_related("program")
    seasons = seasons.defer("plan_settings").order_by("program__name", "name")
    versions = dict.fromkeys(seasons) | _latest_versions(seasons)
    headlines = {season: version.result.whole_headline for season, version in versions.items() if version}
    lines = year_end_lines(programs, year, headlines)
    tables = [*_by_program(programs, year, lines, for_analysis)]
    if versions:
        tables.append(_seasons_table(year, versions))
    if origins := tuple(_origin_row(season, version) for season, version in versions.items() if version):
        tables.append(Table("origins", "What each estimate was computed from.", _ORIGIN_COLUMNS, origins))
    chapter = Chapter("year", "Seasons", numbered(tables))
    report = Report(f"Escapements of {year}", (chapter,), plan="Each season's own, as listed.")
    return report, _edition(versions, lines)


def _by_program(
    programs: Sequence[Program], year: int, lines: list[Line], for_analysis: bool
) -> Iterator[Table]:
    present = {line.key.program_id for line in lines}
    for number, program in enumerate(each for each in programs if each.pk in present):
        own = [line for line in lines if line.key.program_id == program.pk]
        suffix = f"-{number + 1}" if number else ""
        subject = (
            f"{program}: natural spawners in {year}" if len(present) > 1 else f"Natural spawners in {year}"
        )
        if _few_streams_share_species(own):
            for species in sorted({line.key.species for line in own}):
                of_species = [line for line in own if line.key.species == species]
                key = f"streams{suffix}-{slugify(species)}"
                yield streams_table(key, f"{subject}, by stream: {species}.", of_species)
        else:
            yield streams_table(f"streams{suffix}", f"{subject}, by stream and species.", own)
        if for_analysis:
            yield populations_table(
                f"populations{suffix}", f"{subject}, a row for each population.", year, own
            )


def _few_streams_share_species(lines: Sequence[Line]) -> bool:
    """Return whether one table with the species across would be more than half empty."""
    streams = {line.place for line in lines}
    species = {line.key.species for line in lines}
    return 2 * len(lines) < len(streams) * len(species)


def _edition(versions: Versions, lines: Sequence[Line]) -> Edition:
    data, reasons = "revisions as listed", []
    if waiting := sum(not (version and version.edition.approved) for version in versions.values()):
        reasons.append(f"Seasons not approved: {waiting} of {len(versions)}.")
    if disputed := sum(line.row["status"] == DISPUTED for line in lines):
        reasons.append(f"Populations with two records or two seasons for the year: {disputed}.")
    if reasons:
        return Edition(data, __version__, explanation=" ".join(reasons))
    if not versions:
        return Edition(
            "as on record", __version__, "Earlier records", "No season was surveyed here in this year."
        )
    return Edition(data, __version__, "Approved", "Every season in it is approved.", approved=True)


def _latest_versions(seasons: QuerySet[Season]) -> dict[Season, Version]:
    """Django's own decoding of hundreds of headlines would take most of the page's time."""
    states = computations().filter(season__in=seasons).prefetch_related("result__approvals__approved_by")
    states = states.defer("result__headline_values", "season__plan_settings")
    versions = {}
    for state in states.annotate(headline=HEADLINE_TEXT):
        if result := state.result:
            result.headline = read_headline(state.headline)
            versions[state.season] = Version(result, latest_edition(state, result))
    return versions


def _seasons_table(year: int, versions: Versions) -> Table:
    rows = [_season_cells(season, version) for season, version in versions.items()]
    if len({season.program_id for season in versions}) > 1:
        for season, row in zip(versions, rows, strict=True):
            row[text_column("Program")] = season.program.name
    return filled_table("year", f"Escapement in {year}, by season.", rows)


def _season_cells(season: Season, version: Version | None) -> dict[Column, Value]:
    headline = version.result.whole_headline if version else Headline()
    among = among_years(headline, season.year, season.species)
    name = Cell(season.name, notes=(season.notes,) if season.notes else (), link=f"seasons/{season.pk}/")
    cells: dict[Column, Value] = {text_column("Season"): name}
    for part in ("total", "males", "females", "jacks"):
        total = getattr(headline, part)
        cells[Column(part.capitalize(), groups=("Escapement",))] = total and total_cell(total)
    for side in ("lower", "upper"):
        cells[Column(side.capitalize(), groups=LIMITS)] = getattr(headline.total, side, None)
    cells[Column("Spawning success", "percent", 1)] = headline.spawning_success_pct
    cells[Column("Effective females")] = headline.effective_females
    against: tuple[Value, ...] = (None, None, None)
    if among:
        change = Cell(among.mean.change, notes=(among.mean.shared,) if among.mean.shared else ())
        against = (among.mean.years, total_cell(among.mean.then), change)
    cells.update(zip(_MEAN_COLUMNS, against, strict=True))
    cells[text_column("Status")] = version.edition.mark if version else "Not yet computed"
    return cells


def _origin_row(season: Season, version: Version) -> Row:
    name = Cell(season.name, notes=(f"Source: {season.source}",) if season.source else ())
    return Row((name, version.edition.data, version.edition.software, version.result.whole_headline.plan))
