"""The place at which a warning's remedy is carried out, for those that cannot be tried in one step."""

from dataclasses import dataclass

from django.urls import reverse

from estimates.warning_reviews import ResultWarning
from surveys.models import Season


@dataclass(frozen=True)
class Place:
    route: str
    words: str
    anchor: str = ""


@dataclass(frozen=True)
class Link:
    address: str
    words: str


def _in_the_plan(field: str) -> Place:
    """A browser opens the folded section that holds the field."""
    return Place("plan", "Fix in the plan", f"id_{field}")


_PLAN, _IMPORTS = Place("plan", "Fix in the plan"), Place("imports", "Fix by importing")
_RECORDS, _QUALITY = Place("records", "Fix the records"), Place("quality", "Fix the records")
_ENTRY = Place("entry", "Enter what is missing")
_OF_CHAPTERS = {
    "fieldwork": _QUALITY,
    "bias": _PLAN,
    "escapement": _PLAN,
    "ages": _IMPORTS,
    "hatchery": _IMPORTS,
}
# Those whose place is not their chapter's. None: no page puts it right.
_OF_CODES: dict[str, Place | None] = {
    "tag_loss_unknown": _in_the_plan("assumed_tag_loss_pct"),
    "drop_back_unknown": _in_the_plan("assumed_drop_back_pct"),
    "idle_counts": Place("season-reaches", "Fix the reaches"),
    **dict.fromkeys(("starts_late", "reach_never_walked", "much_filled"), _ENTRY),
    **dict.fromkeys(("counts_span_years", "net_downstream", "poor_visibility", "two_peaks"), _RECORDS),
    **dict.fromkeys(("hours_never_counted", "counts_without_start", "timed_counts_left_out"), _RECORDS),
    **dict.fromkeys(("more_marks_than_released", "more_marks_than_carcasses"), _QUALITY),
    **dict.fromkeys(("sex_error_rates_unusable", "no_fish_with_both_tags"), _QUALITY),
    **dict.fromkeys(("fault", "curve_misfits", "passage_ends_high", "carcass_decay_unknown"), None),
    **dict.fromkeys(("tag_visibility_unknown", "bias_inconclusive", "untraced_marks"), None),
    **dict.fromkeys(("unlike_records", "no_lengths"), None),
}


def fix_link(warning: ResultWarning, season: Season) -> Link | None:
    notice = warning.notice
    if not notice.remedy:
        return None
    if notice.code == "precision_missed":
        return Link(reverse("planner", query={"season": season.pk}), "Open the planner")
    place = _OF_CODES.get(notice.code, _OF_CHAPTERS.get(warning.chapter.key))
    if place is None:
        return None
    # The plan opens the counted area that it is asked for. A notice may name several.
    query = {"area": notice.subject.split("; ")[0]} if place == _PLAN and notice.subject else None
    return Link(
        reverse(place.route, args=[season.pk], query=query, fragment=place.anchor or None), place.words
    )
