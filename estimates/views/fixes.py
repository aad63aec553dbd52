"""The place at which a warning's remedy is carried out, for those that cannot be tried in one step."""

from dataclasses import dataclass

from django.urls import reverse

from estimates.warning_reviews import ResultWarning
from surveys.models import Season


@dataclass(frozen=True)
class Place:
    route: str
    words: str
    anchor: str = ""  # a browser opens the folded section that holds it
    file: str = ""  # the kind of record, for a route that takes one


@dataclass(frozen=True)
class Link:
    address: str
    words: str


_PLAN = Place("plan", "Change the plan")
_FACTORS = Place("plan", "Enter it in the plan", "counts")
_IMPORTS = Place("imports", "Import the results")
_RECORDS = Place("records", "Check the records")
_QUALITY = Place("quality", "Check the records")
_ENTRY = Place("entry", "Enter the missing counts")
_OF_CHAPTERS = {
    "fieldwork": _QUALITY,
    "bias": _PLAN,
    "escapement": _PLAN,
    "ages": _IMPORTS,
    "hatchery": _IMPORTS,
}
# The codes whose place is not their chapter's. None: no page puts it right.
_CODES_BY_PLACE: dict[Place | None, str] = {
    Place("plan", "State a rate of tag loss", "id_assumed_tag_loss_pct"): "tag_loss_unknown",
    Place("plan", "State a rate of drop-back", "id_assumed_drop_back_pct"): "drop_back_unknown",
    Place("plan", "Give the standard errors", "counts"): "precision_unknown factor_without_error",
    Place("plan", "State a figure of your own", "counts"): "few_walks ends_high starts_on_its_peak "
    "ends_on_its_peak",
    Place("plan", "Give a date with no fish", "counts"): "starts_late zero_date_ignored",
    Place("season-reaches", "Change the reaches"): "idle_counts",
    Place("stock", "Choose the right record"): "years_disagree",
    Place("imports", "Import the tag code releases"): "codes_without_release codes_without_numbers",
    Place("record-add", "Add a release group", file="origin_groups"): "origin_groups_unlisted",
    Place("record-list", "Name the release groups", file="origins"): "origin_groups_unnamed",
    _FACTORS: "no_survey_life_days no_peak_factor no_fish_per_redd no_efficiency",
    _ENTRY: "reach_never_walked much_filled gap_could_hide_a_pulse gap_at_peak",
    _RECORDS: "counts_span_years net_downstream poor_visibility two_peaks hours_never_counted "
    "counts_without_start timed_counts_left_out usual_length_assumed start_without_length shifts_overlap "
    "jacks_not_always_counted only_clips_tallied more_removed_than_estimated",
    _QUALITY: "more_marks_than_released more_marks_than_carcasses sex_error_rates_unusable "
    "no_fish_with_both_tags",
    None: "fault curve_misfits passage_ends_high carcass_decay_unknown tag_visibility_unknown "
    "bias_inconclusive untraced_marks unlike_records no_lengths unclipped_untested origin_unsampled "
    "ages_size_selection_unknown sexes_tagged_at_one_rate",
}
_OF_CODES = {code: place for place, codes in _CODES_BY_PLACE.items() for code in codes.split()}


def fix_link(warning: ResultWarning, season: Season) -> Link | None:
    notice = warning.notice
    if not notice.remedy:
        return None
    if notice.code == "precision_missed":
        return Link(reverse("planner", query={"season": season.pk}), "Work out the tags needed")
    place = _OF_CODES.get(notice.code, _OF_CHAPTERS.get(warning.chapter.key))
    if place is None:
        return None
    arguments = [season.pk, place.file] if place.file else [season.pk]
    return Link(reverse(place.route, args=arguments, fragment=place.anchor or None), place.words)
