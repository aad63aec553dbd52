"""Which results and which text make a season's manuscript, and what its files say of their standing."""

import zlib

from msgspec.structs import replace

from escapement_site import __version__
from estimates.downloads.editions import Version, latest_edition, unapproved_edition, version_of
from estimates.models import Computation, Result
from estimates.reports.document import Report, encode_report
from estimates.reports.manuscript.several_years import join_years
from estimates.reports.manuscript.title_page import years_named
from surveys.models import Season
from surveys.writing.models import FinishedText
from surveys.writing.storing import SUBJECT, latest_version


def finished_text(season: Season, approved_version: int | None = None) -> FinishedText | None:
    """Return the sign-off of the text against that version of the results, or against the one that stands."""
    if approved_version is None:
        approved_version = season.approvals.filter(reopened_at=None).values_list("version", flat=True).first()
    return season.finished_texts.filter(approved_version=approved_version or 0, reopened_at=None).last()


def earlier_seasons(season: Season, result: Result, text: str) -> dict[int, Computation]:
    """Return the stock's seasons of the earlier years that the text names, if they can share its manuscript.

    Of two seasons in one year, the approved one is taken.
    """
    years, draft = {year for year in years_named(text) if year < season.year}, result.report.draft
    if not years or draft is None:
        return {}
    seasons = season.program.seasons.filter(
        year__in=years,
        species__iexact=season.species,
        stock__iexact=season.stock,
        reaches__reach__stream__in=season.reaches.values("reach__stream"),
    )
    found = {}
    states = Computation.objects.filter(season__in=seasons).select_related("season", "result")
    for state in sorted(states, key=lambda state: (state.season.is_locked, state.pk)):
        theirs = state.result and state.result.report.draft
        if theirs and theirs.printed_ages == draft.printed_ages:
            found[state.season.year] = state
    return found


def joined_report(result: Result, earlier: dict[int, Computation]) -> Report:
    reports = [state.result.report for state in earlier.values() if state.result]
    return join_years([*reports, result.report]) if reports else result.report


def manuscript_version(season: Season, number: int | None) -> Version:
    """Return an approved version with the last text saved while it stood, or else the latest of both."""
    version = version_of(season, number)
    result, edition = version.result, version.edition
    revision = result.revision if number is not None or edition.approved else season.revision
    text = latest_version(season, revision)
    if finished := finished_text(season, number):
        if edition.approved:
            edition = replace(edition, mark="Finished", is_finished=True)
        return Version(result, edition, revision, text.number, bytes(finished.packed_report))
    if number is None and not edition.approved:
        # Saving the text raises the revision, but it leaves no number out of date.
        changes = season.changes.filter(season_revision__gt=result.revision).exclude(subject=SUBJECT)
        if result.software == __version__ and not changes.exists():
            edition = unapproved_edition(result)
    earlier = earlier_seasons(season, result, text.text)
    for state in earlier.values():
        if edition.approved and state.result and not state.season.is_locked:
            edition = replace(latest_edition(state, state.result), data=edition.data)
    # Release 0.2.0 approved a text together with its results.
    was_saved_since = text.number and result.approvals.filter(approved_at__lt=text.at).exists()
    if edition.approved and (result.software != "0.2.0" or was_saved_since):
        explanation = f"{edition.explanation} That approval is of the results; the text is not finished."
        edition = replace(edition, mark=f"{edition.mark}; draft text", explanation=explanation)
    packed = zlib.compress(encode_report(joined_report(result, earlier))) if earlier else None
    return Version(result, edition, revision, text.number, packed)
