"""A short title for each kind of warning, and the words on the button that previews its remedy.

They go by a notice's code, so notices that an earlier release stored have them too.
"""

import re

from estimates.reports.document import Notice

_TITLES = {
    "origin_groups_unnamed": "The hatchery share may be too low",
    # The estimate as a whole.
    "escapement_biased": "The estimate is probably biased",
    "bias_inconclusive": "The estimate may be biased",
    "bias_not_judged": "Too few marks to test for bias",
    "untraced_marks": "Marks without numbers could hide a bias",
    "no_lengths": "Too few lengths to test for a bias by size",
    "unlike_records": "Marked and unmarked carcasses were recorded differently",
    "stress_biases_estimate": "Handling stress probably makes the estimate too high",
    "precision_met": "The estimate is precise enough",
    "precision_missed": "The estimate is less precise than the target",
    "precision_unknown": "The limits are too narrow",
    "factors_not_shared": "The limits may be too narrow",
    "fault": "Part of the report is missing",
    "years_disagree": "Records of earlier years disagree",
    "idle_adoption": "The plan adopts a method that is not used",
    "idle_counts": "Some counts are not used",
    "more_removed_than_estimated": "More fish were removed than came",
    "removals_in_plan_and_records": "Removals may be counted twice",
    # Tags.
    "tag_loss_unknown": "Tag loss is unknown",
    "tag_loss_counted_twice": "Tag loss is counted twice",
    "drop_back_unknown": "Some tagged fish may have left the study area",
    "carcass_decay_unknown": "Old carcasses may be harder to see",
    "tag_visibility_unknown": "Tagged carcasses may be easier to see",
    "few_marks": "Too few tags came back",
    "rests_on_few_marks": "Too few tags came back",
    "leans_on_other_strata": "Few tags came back from these fish",
    "expanded_as_others": "Few tags came back from these fish",
    "few_tags_seen_again": "Too few tags were seen again",
    "few_double_tags": "Too few double tags came back",
    "thin_size_class": "Too few tags came back in one size class",
    "no_marks_recovered": "No tag came back",
    "rests_on_no_marks": "No tag came back",
    "jacks_expanded": "The number of jacks is rough",
    "jacks_misjudged": "Some jacks were taken for adults, or adults for jacks",
    "jacks_misjudged_uncorrected": "Jacks and adults were confused, and not corrected",
    "sexes_tagged_at_one_rate": "The split by sex is assumed",
    "sexes_at_one_rate": "The split by sex is assumed",
    "unsexed_tags_shared": "Some tagged fish were not sexed",
    "unsexed_tags_untraced": "Some tagged fish were not sexed",
    "unsexed_carcasses_shared": "Some carcasses were not sexed",
    "unsexed_carcasses_of_one_sex": "Some carcasses were not sexed",
    "strays_at_uneven_rates": "Strays may shift fish between the areas",
    "strays_run_high": "This area's estimate is probably too high",
    "strays_run_low": "This area's estimate is probably too low",
    "days_out_runs_high": "The estimate is probably too high",
    "days_out_may_run_high": "The estimate is probably too high",
    "tagged_carcasses_run_high": "The estimate is probably too high",
    "tagged_carcasses_not_examined": "Tagged carcasses are missing from the counts",
    "taken_as_closed": "Too few surveys to allow for carcasses washing out",
    "below_fish_handled": "The estimate is too low",
    # Walks and passage.
    "no_survey_life_days": "The walks need a survey life, a peak factor or the fish per redd",
    "few_walks": "Too few walks",
    "starts_late": "The walks started late",
    "ends_high": "The walks end while many fish remain",
    "starts_on_its_peak": "The peak may have come before the first walk",
    "ends_on_its_peak": "The peak may have come after the last walk",
    "gap_at_peak": "The peak may have fallen between two walks",
    "two_peaks": "The counts have two peaks",
    "curve_misfits": "The curve does not fit the counts",
    "much_unsurveyed": "Much of the stream was not walked",
    "poor_visibility": "Poor visibility probably hid fish",
    "reach_never_walked": "A reach was never walked",
    "below_fish_seen": "The estimate is too low",
    "below_carcasses": "The estimate is too low",
    "no_efficiency": "The estimate assumes that crews saw every fish",
    "factor_without_error": "The limits are too narrow",
    "passage_starts_late": "Counting started after the run did",
    "passage_ends_high": "The counts end while fish are still passing",
    "much_filled": "Many days were not counted",
    "gap_could_hide_a_pulse": "A gap in the counts could hide many fish",
    "usual_length_assumed": "Some counts have no minutes",
    "start_without_length": "Some counts have no minutes",
    "counts_without_start": "Some counts have no start time",
    "shifts_overlap": "Two shifts overlap",
    "zero_date_ignored": "Fish were seen on a date given as having none",
    "jacks_not_always_counted": "Jacks were not counted on every walk",
    "hours_never_counted": "Some hours were never counted",
    "timed_counts_left_out": "Some counts were left out as repeats",
    "site_never_usable": "A site has no usable count",
    # Ages and hatchery fish.
    "scales_at_lab": "Scales are still at the lab",
    "heads_at_lab": "Heads are still at the lab",
    "origins_at_lab": "Otoliths or tissue are still at the lab",
    "ages_biased": "The ages are probably biased",
    "ages_differ_by_section": "The ages differ along the river",
    "ages_size_selection_unknown": "The ages may be biased by size",
    "phos_biased": "The hatchery share is probably biased",
    "contribution_biased": "The hatchery contribution is probably biased",
    "codes_without_release": "Some tag codes are unknown",
    "codes_without_numbers": "Some tag codes have no release numbers",
    "unsexed_clips": "Unsexed carcasses bias the clip rate",
    "hatchery_above_age_class": "More hatchery fish than fish of that age",
    "origin_groups_unlisted": "The hatchery share may be too low",
    "unclipped_untested": "The hatchery share may be too low",
    "only_clips_tallied": "The hatchery share may be far too high",
    "origin_unsampled": "Some fish are left out of the hatchery share",
}
# By the key of the plan that a remedy changes; the first that it has.
_PREVIEWS_OF_COUNTS = {
    "factors_not_shared": "with shared figures",
    "projection_may_be_stated": "with the projection as your figure",
}
_PREVIEWS = {
    "jacks": "with jacks counted as males",
    "exclude": "without those fish",
    "correct_sex": "with errors of sex corrected",
    "min_days_out": "with the early deaths kept in",
    "open_population": "with tagged carcasses added to the counts",
    "assumed_tag_loss_pct": "with no assumed tag loss",
    "strata": "with those strata pooled",
    "interval": "the recommended estimate",
    "adopt": "without the adopted method",
}
_FIRST_SENTENCE = re.compile(r".+?(?=\.( [A-Z]|$))|.*")


def title_of_kind(code: str) -> str:
    """Return the title of a kind of warning, or "" if it has none."""
    return _TITLES.get(code, "")


def warning_title(notice: Notice) -> str:
    """Return the notice's own title, or else its kind's, or else its first sentence."""
    first_sentence = _FIRST_SENTENCE.match(notice.text.removeprefix(f"{notice.subject}. "))
    assert first_sentence
    return notice.title or title_of_kind(notice.code) or first_sentence[0]


def preview_words(notice: Notice) -> str:
    """Return what the button that previews the notice's change to the plan says."""
    if "stratify_by" in notice.trial:
        apart = " and ".join(notice.trial["stratify_by"])
        return f"Preview an estimate by {apart}" if apart else "Preview one estimate for all fish"
    if "counts" in notice.trial:
        return f"Preview {_PREVIEWS_OF_COUNTS.get(notice.code, 'with the other estimator')}"
    change = next((words for key, words in _PREVIEWS.items() if key in notice.trial), "the change")
    return f"Preview {change}"
