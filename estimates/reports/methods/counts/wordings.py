"""Words for what the estimators of counts find, assume and note."""

from estimates.reports.methods.interface import Wording
from estimates.reports.plan_changes import estimate_walks_by

_IN_THE_PLAN = "Enter it in the area's row of the plan."
_WALK_OR_STATE = "Keep walking if the run is still on. If it is over, consider stating a figure of your own."

_PROBLEMS = {
    "no_live_counts": Wording("No walk has counted live fish.", passing=True),
    "no_new_redds_counts": Wording("No walk has counted new redds.", passing=True),
    "no_passage_counts": Wording("There is no usable passage count.", passing=True),
    "no_survey_life_days": Wording(
        "The plan gives no survey life.",
        "In the area's row of the plan, give a survey life, a peak factor or the fish per redd.",
    ),
    "no_peak_factor": Wording("The plan gives no peak factor.", _IN_THE_PLAN),
    "no_fish_per_redd": Wording("The plan does not say how many fish a redd stands for.", _IN_THE_PLAN),
    "no_curve": Wording(
        "No Gaussian curve fits: it needs four walks, three of them with fish, that rise to a peak.",
        "Walk again, or choose the trapezoid in the plan.",
        change=estimate_walks_by("trapezoid", needs="survey_life_days"),
    ),
    "counts_span_years": Wording(
        "The counts run from {first:year} to {last:year}, which is more than one season.",
        "Correct the mistyped dates.",
    ),
    "net_downstream": Wording(
        "More fish went downstream than upstream, by {fish:,.0f}.",
        "Check that the two columns are not swapped, and leave out spent fish that drifted back.",
    ),
    "more_removed_than_passed": Wording(
        "The plan has {removed:,.0f} fish removed above the site, but only {passed:,.0f} passed it.",
        "Correct the number removed, or enter the missing counts.",
    ),
}
_WARNINGS = {
    "few_walks": Wording(
        "This estimator needs {needed} rounds of walks to be trusted, and has {walks}.",
        _WALK_OR_STATE,
        "few walks",
    ),
    "starts_late": Wording(
        "The walks started late: the first count, on {day:day}, was already {pct:.0f}% of the highest. "
        "The early fish are only guessed at.",
        "If the stream is known to have been empty on an earlier day, give that date of zero in the plan.",
        "starts late",
    ),
    "ends_high": Wording(
        "The counts end high: the last, on {day:day}, was still {pct:.0f}% of the highest. "
        "The late fish are only guessed at.",
        _WALK_OR_STATE,
        "ends high",
    ),
    "starts_on_its_peak": Wording(
        "The walks started late: the first count, on {day:day}, was the highest. The peak may have been "
        "missed, and the estimate may be far off.",
        "Consider stating a figure of your own.",
        "peak missed",
    ),
    "ends_on_its_peak": Wording(
        "The counts end high: the last, on {day:day}, was the highest. The peak may have been missed, "
        "and the estimate may be far off.",
        _WALK_OR_STATE,
        "peak missed",
    ),
    "gap_at_peak": Wording(
        "The peak may be missed: no walk was made in the {days:.0f} days from {first:day} to {last:day}.",
        "Enter any walk that is missing. The Gaussian curve bridges a gap better than the other estimators.",
        "gap at the peak",
        change=estimate_walks_by("gaussian", needs="survey_life_days"),
    ),
    "two_peaks": Wording(
        "The counts have two peaks, on {first:day} and {last:day}: two runs, or a poor count between them.",
        "For two runs, use the trapezoid. For a poor count, give that walk its own observer efficiency.",
        "two peaks",
    ),
    "curve_misfits": Wording(
        "The curve does not follow the counts: it gives {curve:,.0f} fish, and they give {counts:,.0f}.",
        "Look at the chart before relying on the curve.",
        "poor fit",
    ),
    "much_unsurveyed": Wording(
        "Water that was not walked makes up {pct:.0f}% of the counts.", "", "much unsurveyed"
    ),
    "poor_visibility": Wording(
        "Visibility was poor for {pct:.0f}% of the run, so the estimate is probably low.",
        "Give those walks their own observer efficiency, or leave their counts blank.",
        "poor visibility",
    ),
    "reach_never_walked": Wording(
        "The estimate leaves out these reaches, which have no count: {reaches}.",
        "Enter their walks, or remove them from the area.",
        "reach left out",
    ),
    "nothing_to_expand": Wording(
        "The counts that this estimator uses are all zero, yet crews saw {seen:,.0f} fish, alive or dead.",
        "Choose another estimator, such as the peak count, or state a figure.",
        change=estimate_walks_by("peak", needs="peak_factor"),
    ),
    "below_fish_seen": Wording(
        "The estimate is below the {seen:,.0f} different fish that crews saw, alive or dead.",
        "Check the plan's numbers, and that each walk's dead are only those new since the last.",
        "below fish seen",
    ),
    "below_carcasses": Wording(
        "The estimate is below the {carcasses:,.0f} carcasses that crews sampled there.",
        "Check the counts and the plan's numbers, and that the carcasses are in the right reach.",
        "below carcasses",
    ),
    "no_efficiency": Wording(
        "No observer efficiency is given, so all fish were taken as seen and the estimate is probably low.",
        _IN_THE_PLAN,
        "assumes all fish seen",
    ),
    "factor_without_error": Wording(
        "The peak factor has no standard deviation, so most of the estimate's error is unknown.",
        "Calibrate the factor, or give its standard deviation in the plan.",
        "error unknown",
    ),
    "passage_starts_late": Wording(
        "Counting started late: about {fish:,.0f} fish a day were already passing on {day:day}. "
        "No allowance is made for earlier fish that went unseen.",
        "",
        "starts late",
    ),
    "passage_ends_high": Wording(
        "The counts end high: about {fish:,.0f} fish a day were still passing on {day:day}. "
        "No allowance is made for later fish that went unseen.",
        "Keep counting if the run is still on.",
        "ends high",
    ),
    "much_filled": Wording(
        "Filled days hold {pct:.0f}% of the fish. A pulse on those days would have been missed.",
        "Enter any counts that are missing. A day on which the site was closed to fish is a count of 0.",
        "much filled",
    ),
    "gap_could_hide_a_pulse": Wording(
        "Counts are missing from {first:day} to {last:day}. If those days were as busy as the busiest that "
        "were counted, about {fish:,.0f} more fish passed than were filled in.",
        "Enter any counts that are missing. A day on which the site was closed to fish is a count of 0.",
        "gap in the counts",
        "Up to {fish:,.0f} fish too low",
    ),
    "usual_length_assumed": Wording(
        "Some counts have a start and no minutes, the first on {first:day} (days: {days}). Beside other "
        "counts of that day they were taken to last the site's usual time, and alone as the whole day.",
        "Give those counts their minutes.",
        "minutes missing",
    ),
    "start_without_length": Wording(
        "Some counts have a start and no minutes, the first on {first:day} (days: {days}). They were not "
        "expanded, so the estimate is too low if they covered only part of each hour.",
        "Give those counts their minutes, or remove their start if together they are the whole day's.",
        "minutes missing",
    ),
    "shifts_overlap": Wording(
        "Two shifts overlap on {first:day}, so some fish may have been counted twice.",
        "Correct the start or the minutes of one of them.",
        "shifts overlap",
    ),
    "zero_date_ignored": Wording(
        "The plan says that there were no live fish on {day:year}, but the walks contradict it, so that "
        "date was not used.",
        "Give a first date of zero before the first live fish, and a last one after the last.",
        "date of zero ignored",
    ),
    "jacks_not_always_counted": Wording(
        "Jacks were counted on only {walks} of the {of} walks. A blank was taken as not counted.",
        "Enter 0 where the crew looked and saw no jack.",
        "jacks not always counted",
    ),
    "hours_never_counted": Wording(
        "Some hours of the day were never counted, and {fish:,.0f} fish were filled in for them.",
        "If no fish could pass in those hours, leave the minutes blank: each count is then the whole day's.",
        "hours never counted",
        "{fish:,.0f} fish are filled in",
    ),
    "counts_without_start": Wording(
        "Part-day counts with no start were expanded as if fish passed evenly all day (days: {days}).",
        "Give each count its start, or leave its minutes blank if it is the whole day's.",
        "hours unknown",
    ),
    "timed_counts_left_out": Wording(
        "Counts of {fish:,.0f} fish were left out, because other counts cover the whole of their days.",
        "Delete whichever is the repeat. If they are different shifts, give each its start and minutes.",
        "counts left out",
        "{fish:,.0f} fish are left out",
    ),
    "site_never_usable": Wording(
        "The estimate leaves out these sites, which have no usable count: {reaches}.", "", "site left out"
    ),
}
_NOTES = {
    "survey_life_without_error": Wording(
        "The limits leave out the error of the survey life: none is stated."
    ),
    "efficiency_without_error": Wording("The limits leave out the error of the efficiency: none is stated."),
    "fish_per_redd_without_error": Wording(
        "The limits leave out the error of the fish per redd: none is stated."
    ),
    "reaches_filled": Wording(
        "A reach that was not counted on a walk was filled in from the other reaches. The fish filled in "
        "make up {pct:.0f}% of the counts."
    ),
    "none_seen": Wording("None was seen. That does not show that none came."),
}
_ASSUMPTIONS = {
    "survey_life_holds": Wording(
        "The survey life, and any stated efficiency, were taken to hold for this year."
    ),
    "run_is_a_bell": Wording("The run was assumed to have one symmetrical peak."),
    "peak_factor_holds": Wording("The stated factor was taken to hold for this stream and year."),
    "redds_counted_once": Wording("Each redd was taken to be counted at most once, when it was new."),
    "no_fish_went_round": Wording("It was assumed that no fish passed unseen while counting went on."),
}
_TYPE_REASONS = {
    "type_fence": Wording(
        "Whole days were counted at one site. Type 1 needs a fence that no fish could get round."
    ),
    "type_not_a_fence": Wording("Only a fence can be type 1, and this site is not one."),
    "type_timed_passage": Wording("Passage was counted by the hour, as at a tower or sonar."),
    "type_uptime": Wording("Only {pct:.0f}% of the hours have a count."),
    "type_days_filled": Wording("Missing days were filled."),
    "type_run_not_covered": Wording("The counts do not span the whole run."),
    "type_aerial": Wording("Fish were counted from the air (flights: {walks})."),
    "type_peak": Wording("A peak count is an index (visits: {walks})."),
    "type_redds": Wording("Redds were converted to fish (visits: {walks})."),
    "type_curve": Wording("An area under the curve, with a stated survey life (visits: {walks})."),
    "type_redd_factor_untested": Wording(
        "The fish per redd has no standard error to show that it was tested."
    ),
    "type_few_visits": Wording("There were fewer than {needed} visits."),
    "type_peak_not_shown": Wording(
        "The first or last count was the highest, so none is known to be near the peak."
    ),
    "type_coverage": Wording("The average round covered {pct:.0f}% of the reaches."),
    "type_visibility": Wording("Visibility was mostly poor."),
    "type_no_efficiency": Wording("Observer efficiency was not allowed for."),
    "type_stated": Wording("The records do not show how the analyst's figure was reached."),
    "type_presence": Wording("The area was surveyed, but has no number."),
    "type_not_detected": Wording("No fish was detected."),
}
WORDINGS = _PROBLEMS | _WARNINGS | _NOTES | _ASSUMPTIONS | _TYPE_REASONS
