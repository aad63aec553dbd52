"""What a page needs in order to show a manuscript."""

import zlib
from typing import Any

from django.urls import reverse

from estimates.manuscript.comments import threads_of
from estimates.manuscript.versions import earlier_seasons, finished_text, joined_report
from estimates.models import Result
from estimates.reports.document import decode_report
from estimates.reports.manuscript.compose import NoDraft, compose
from estimates.reports.manuscript.model import LISTS
from estimates.reports.manuscript.several_years import year_of_exhibit
from surveys.format.writing import Writing
from surveys.models import Season
from surveys.writing.models import Picture


def manuscript_context(
    season: Season, result: Result | None, text: str, final: bool = False
) -> dict[str, Any]:
    """A page fetches each picture and chart by its address, so none is loaded here."""
    ids = dict(Picture.objects.filter(season=season).values_list("name", "pk"))
    addresses = {name: reverse("manuscript-picture", args=[season.pk, pk]) for name, pk in ids.items()}
    context: dict[str, Any] = {"season": season, "addresses": addresses, "picture_ids": ids}
    if result is None:
        return context
    earlier, finished = earlier_seasons(season, result, text), finished_text(season)
    report = (
        decode_report(zlib.decompress(finished.packed_report)) if finished else joined_report(result, earlier)
    )
    try:
        manuscript = compose(report, Writing(text, dict.fromkeys(ids, b"")), final)
    except NoDraft as error:
        return context | {"no_draft": str(error)}
    for chart in manuscript.charts():
        key, year = year_of_exhibit(chart.key)
        addresses[chart.key] = reverse(
            "chart-image", args=[earlier[year].pk if year in earlier else season.pk, key]
        )
    threads, stray_comments = threads_of(season, manuscript)
    return context | {
        "manuscript": manuscript,
        "draft": report.draft,
        "earlier_seasons": [state.season for state in earlier.values()],
        "finished": finished,
        "lists": [(title, manuscript.exhibits(word)) for word, title in LISTS.items()],
        "threads": threads,
        "stray_comments": stray_comments,
    }
