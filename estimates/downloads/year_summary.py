"""The escapements of several seasons of one year, as a report of their own."""

from collections.abc import Iterator
from itertools import groupby

from django.db.models import QuerySet

from escapement_site import __version__
from estimates.downloads.editions import Version, latest_edition
from estimates.models import Computation
from estimates.reports.document import Cell, Chapter, Column, Report, Row, Table, Value, text_column
from estimates.reports.files.edition import Edition
from estimates.reports.headline import Headline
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
_ORIGIN_COLUMNS = tuple(map(text_column, ("Season", "Data", "Software", "Plan")))


def summarise(seasons: QuerySet[Season], year: int) -> tuple[Report, Edition]:
    """It is preliminary unless every season in it is approved."""
    of_year = seasons.filter(year=year).select_related("program").order_by("program__name", "name")
    versions = dict.fromkeys(of_year) | _latest_versions(of_year)
    tables = (
        Table(
            "year",
            f"Escapement in {year}, by season.",
            _ESCAPEMENT_COLUMNS,
            tuple(_escapement_rows(versions)),
            label="Table 1",
        ),
        Table(
            "origins",
            "What each estimate was computed from.",
            _ORIGIN_COLUMNS,
            tuple(_origin_row(season, version) for season, version in versions.items() if version),
            label="Table 2",
        ),
    )
    chapter = Chapter("year", "Seasons", tables)
    report = Report(f"Escapements of {year}", (chapter,), plan="Each season's own, as listed.")
    data = "revisions as listed"
    if waiting := sum(not (version and version.edition.approved) for version in versions.values()):
        return report, Edition(
            data, __version__, explanation=f"Seasons not approved: {waiting} of {len(versions)}."
        )
    return report, Edition(data, __version__, "Approved", "Every season in it is approved.", approved=True)


def _latest_versions(seasons: QuerySet[Season]) -> dict[Season, Version]:
    states = Computation.objects.filter(season__in=seasons).select_related("season", "result")
    states = states.prefetch_related("result__approvals__approved_by")
    return {
        state.season: Version(state.result, latest_edition(state, state.result))
        for state in states.defer("result__packed_figures")
        if state.result
    }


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
        caveats = {
            "Leaves out a stratum with no estimate.": part and part.partial,
            "Includes a stratum that carries a warning.": part and part.unreliable,
        }
        notes = tuple(note for note, applies in caveats.items() if applies)
        yield Cell(part.estimate, notes=notes) if part else None
    yield from (headline.total.lower, headline.total.upper) if headline.total else (None, None)
    yield from (headline.spawning_success_pct, headline.effective_females)


def _origin_row(season: Season, version: Version) -> Row:
    report, edition = version.result.report, version.edition
    name = Cell(season.name, notes=(f"Source: {report.source}",) if report.source else ())
    return Row((name, edition.data, edition.software, report.plan))
