"""The escapements of several seasons of one year, as a report of their own."""

from collections.abc import Iterator
from itertools import groupby

import msgspec
from django.db.models import QuerySet

from escapement_site import __version__
from estimates.downloads.editions import Version, latest_edition
from estimates.models import HEADLINE_TEXT, computations
from estimates.reports.document import Cell, Chapter, Column, Report, Row, Table, Value, text_column
from estimates.reports.files.edition import Edition
from estimates.reports.headline import Headline
from estimates.reports.older_results import read_headline
from estimates.reports.totals.words import total_cell
from estimates.reports.years import among_years
from surveys.models import Season

_ESCAPEMENT_COLUMNS = (
    text_column("Season"),
    *(Column(heading, groups=("Escapement",)) for heading in ("Males", "Females", "Jacks", "Total")),
    *(Column(heading, groups=("95% limits",)) for heading in ("Lower", "Upper")),
    Column("Spawning success", "percent", 1),
    Column("Effective females"),
    text_column("Species"),
    text_column("Status"),
)
_COMPARISON_COLUMNS = (
    text_column("Season"),
    Column("Escapement"),
    text_column("Year", "Brood year"),
    Column("Escapement", groups=("Brood year",)),
    Column("Change", "percent", groups=("Brood year",)),
    text_column("Years", "Mean of earlier years"),
    Column("Escapement", groups=("Mean of earlier years",)),
    Column("Change", "percent", groups=("Mean of earlier years",)),
)
_AREA_COLUMNS = (
    *map(text_column, ("Season", "Area", "Method")),
    Column("Escapement"),
    *(Column(heading, groups=("95% limits",)) for heading in ("Lower", "Upper")),
    Column("NuSEDS type", "plain"),
)
_ASSUMED_AGE = "From the species' usual age at return, as the season has no ages of its own."
_PROPOSED = "Proposed from the records, and not yet confirmed by the analyst."
_ORIGIN_COLUMNS = tuple(map(text_column, ("Season", "Data", "Software", "Plan")))


def summarise(seasons: QuerySet[Season], year: int) -> tuple[Report, Edition]:
    """It is preliminary unless every season in it is approved."""
    of_year = (
        seasons.filter(year=year)
        .select_related("program")
        .defer("plan_settings")
        .order_by("program__name", "name")
    )
    versions = dict.fromkeys(of_year) | _latest_versions(of_year)
    computed = {season: version for season, version in versions.items() if version}
    headlines = {season: version.result.whole_headline for season, version in computed.items()}
    possible = (
        Table(
            "year",
            f"Escapement in {year}, by season.",
            _ESCAPEMENT_COLUMNS,
            tuple(_escapement_rows(versions)),
        ),
        Table(
            "against-years",
            "Each stock against its brood year and the mean of its earlier years.",
            _COMPARISON_COLUMNS,
            tuple(_comparison_rows(headlines)),
        ),
        Table(
            "areas",
            "Escapement by area, with its method and NuSEDS estimate type.",
            _AREA_COLUMNS,
            tuple(_area_rows(headlines)),
        ),
        Table(
            "origins",
            "What each estimate was computed from.",
            _ORIGIN_COLUMNS,
            tuple(_origin_row(season, version) for season, version in computed.items()),
        ),
    )
    filled = (table for table in possible if table.rows)
    tables = tuple(msgspec.structs.replace(table, label=f"Table {at}") for at, table in enumerate(filled, 1))
    chapter = Chapter("year", "Seasons", tables)
    report = Report(f"Escapements of {year}", (chapter,), plan="Each season's own, as listed.")
    data = "revisions as listed"
    if waiting := sum(not (version and version.edition.approved) for version in versions.values()):
        return report, Edition(
            data, __version__, explanation=f"Seasons not approved: {waiting} of {len(versions)}."
        )
    return report, Edition(data, __version__, "Approved", "Every season in it is approved.", approved=True)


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


def _escapement_rows(versions: dict[Season, Version | None]) -> Iterator[Row]:
    several = len({season.program_id for season in versions}) > 1
    for program, seasons in groupby(versions, key=lambda season: season.program.name):
        if several:
            yield Row((program,), "heading")
        for season in seasons:
            version = versions[season]
            name = Cell(
                season.name, notes=(season.notes,) if season.notes else (), link=f"seasons/{season.pk}/"
            )
            status = version.edition.mark if version else "Not yet computed"
            yield Row(
                (name, *_numbers(version.result.headline if version else Headline()), season.species, status)
            )


def _numbers(headline: Headline) -> Iterator[Value]:
    for part in (headline.males, headline.females, headline.jacks, headline.total):
        yield total_cell(part)
    yield from (headline.total.lower, headline.total.upper) if headline.total else (None, None)
    yield from (headline.spawning_success_pct, headline.effective_females)


def _comparison_rows(headlines: dict[Season, Headline]) -> Iterator[Row]:
    for season, headline in headlines.items():
        among = among_years(headline, season.year, season.species)
        if among is None:
            continue
        brood: tuple[Value, ...] = (None, None, None)
        if among.brood_year:
            notes = (_ASSUMED_AGE,) if among.brood_age_is_assumed else ()
            brood = (
                Cell(among.brood_year.years, notes=notes),
                among.brood_year.total,
                among.brood_year.change_pct,
            )
        name = Cell(season.name, link=f"seasons/{season.pk}/stock/")
        own = total_cell(headline.total)
        yield Row((name, own, *brood, among.mean.years, among.mean.total, among.mean.change_pct))


def _area_rows(headlines: dict[Season, Headline]) -> Iterator[Row]:
    for season, headline in headlines.items():
        for area in headline.areas:
            total, unconfirmed = area.total, area.proposed_type and not area.confirmed_type
            numbers = (total_cell(total), total.lower, total.upper) if total else (None, None, None)
            number = Cell(
                area.confirmed_type or area.proposed_type, notes=(_PROPOSED,) if unconfirmed else ()
            )
            yield Row((season.name, area.name, area.method, *numbers, number))


def _origin_row(season: Season, version: Version) -> Row:
    name = Cell(season.name, notes=(f"Source: {season.source}",) if season.source else ())
    return Row((name, version.edition.data, version.edition.software, version.result.whole_headline.plan))
