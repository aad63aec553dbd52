"""Put words to findings. Each method brings the words for its own."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from string import Formatter
from typing import Any, Literal

from estimates.analysis.findings import Finding
from estimates.analysis.strata.results import Stratum, distinct_findings
from estimates.reports.document import Notice
from estimates.reports.layout import format_day
from estimates.reports.methods.interface import Wording
from estimates.reports.methods.registry import reporters
from estimates.reports.plan_changes import correct_sex, stratify_by_sex, withdraw_adoption

_SHARED = {
    "fault": Wording("A fault in the software stopped it.", "The server's log has the details."),
    "adopted_estimator_fails": Wording(
        "The estimator that the plan adopts cannot be computed. {cause}",
        "Give the estimator other strata in the plan, or withdraw the adoption.",
        change=withdraw_adoption,
    ),
    "adopted_for_one_of_pooled_sexes": Wording(
        "The plan adopts another estimator for one sex, but estimates the sexes together.",
        "Stratify by sex, or adopt it for all fish.",
        change=stratify_by_sex,
    ),
    "below_fish_handled": Wording(
        "The estimate is below the {handled:,.0f} different fish already handled, so it is too low.",
        "Too few of the fish had a chance to be marked. Compare the other estimators.",
    ),
    "jack_limit_below_handled": Wording(
        "By the formula. Crews handled {handled:,.0f} different fish that they took for jacks, but too few "
        "of those tagged were recovered to confirm it."
    ),
    "more_removed_than_estimated": Wording(
        "The removals say that {removed:,.0f} of the fish counted were taken, but the estimate is only "
        "{estimate:,.0f}.",
        "Mark a removal as counted only if it is in the estimate, as with fish taken above a fence.",
    ),
    "removals_in_plan_and_records": Wording(
        "The plan has {fish:,.0f} fish removed above the site, and there are records of removals too. They "
        "are taken to be different fish.",
        "If they are the same fish, clear the number in the plan and mark the records as counted.",
    ),
    "sexes_pooled": Wording("No carcass was sexed, so the sexes are estimated together."),
    "too_few_sexed": Wording(
        "Too few adult carcasses were sexed as male and as female to divide the rest, so the sexes are "
        "estimated together."
    ),
    "unsexed_tags_shared": Wording(
        "M includes the tags of unknown sex ({tags:,.0f}), shared among the sexes by their recoveries."
    ),
    "unsexed_tags_untraced": Wording(
        "M includes the tags of unknown sex ({tags:,.0f}). None was traced to a sexed carcass, so they are "
        "shared among the sexes as the other tags are, or else as the marks recovered are."
    ),
    "sexes_at_one_rate": Wording(
        "Too few fish were sexed at tagging to show whether the sexes were recovered at one rate, so that is "
        "assumed. A sex that is found less often is underestimated, and the other overestimated."
    ),
    "sexes_tagged_at_one_rate": Wording(
        "Too few unmarked carcasses were sexed to show whether the sexes were tagged at one rate, so that is "
        "assumed. A sex that was tagged more often is overestimated, and the limits by sex do not "
        "allow for it.",
        "Sex a sample of the unmarked carcasses.",
        "sexes assumed",
    ),
    "unsexed_carcasses_of_one_sex": Wording(
        "C and R include the carcasses of unknown sex ({carcasses:,.0f}). Their tags show that one sex was "
        "left unsexed more often, so the unmarked ones are shared among the sexes as those tags indicate."
    ),
    "unsexed_carcasses_shared": Wording(
        "C and R include the carcasses of unknown sex ({carcasses:,.0f}). Each takes the sex of its tag, "
        "or is shared among the sexes as the other carcasses are."
    ),
    "unsexed_carcasses_left_out": Wording(
        "C and R exclude the carcasses of unknown sex ({carcasses:,.0f}), as if they had not been found."
    ),
    "unsexed_carcasses_beside_c": Wording(
        "The estimate shares the carcasses of unknown sex ({carcasses:,.0f}) among the sexes, though the "
        "pooled Petersen's C and R leave them out."
    ),
    "jacks_misjudged": Wording(
        "Some recovered fish ({recovered:,.0f}) were a jack in one sample and an adult in the other. "
        "M is corrected for them, and for the like among the tags not recovered."
    ),
    "jacks_misjudged_uncorrected": Wording(
        "Some recovered fish ({recovered:,.0f}) were a jack in one sample and an adult in the other, "
        "and M is not corrected for it. The class that was given too many tags runs high, and the other low.",
        "Correct for errors of sex in the plan, or count the jacks with the males.",
        "jacks misjudged",
        change=correct_sex,
    ),
    "tagged_fish_stay": Wording("Tagged fish were taken to reach the surveyed reaches as others did."),
    "type_census": Wording("Every fish was counted."),
    "type_mark_recapture": Wording(
        "Mark-recapture estimates true abundance, once its assumptions are checked."
    ),
    "type_tag_loss_unknown": Wording("Neither a second mark nor a stated rate allows for tag loss."),
    "type_few_recoveries": Wording("The adults have too few recoveries for a reliable estimate."),
    "marks_are_kept": Wording("Marks were taken to be kept and seen, except as corrected."),
}


def wording(code: str) -> Wording:
    return next(_wordings(code))


def stored_wording(code: str) -> Wording:
    """Return the words for a warning of a stored total. Release 0.2.0 stored its label in place of a code."""
    return next(_wordings(code), Wording("", label=code))


def _wordings(code: str) -> Iterator[Wording]:
    tables = (_SHARED, *(report.wordings for report in reporters().values()))
    return (table[code] for table in tables if code in table)


def sentence(finding: Finding) -> str:
    return _filled(wording(finding.code).sentence, finding)


def notice(
    finding: Finding, level: Literal["info", "warning", "problem"], lead: str = "", **more: Any
) -> Notice:
    """`lead` goes before the finding's sentence, and `more` are other fields of the Notice."""
    if effect := _filled(wording(finding.code).effect, finding):
        more["effect"] = effect
    return Notice(
        level,
        f"{lead} {sentence(finding)}".strip(),
        _filled(wording(finding.code).remedy, finding),
        code=finding.code,
        subject=finding.subject,
        numbers=dict(finding.numbers),
        **more,
    )


class _Words(Formatter):
    """A finding's dates are ISO text. "{first:day}" gives 7 Sep, and "{first:year}" adds the year."""

    def format_field(self, value: Any, format_spec: str) -> Any:
        if format_spec in ("day", "year"):
            return f"{format_day(value)} {value[:4]}" if format_spec == "year" else format_day(value)
        return super().format_field(value, format_spec)


def merged_findings(strata: Iterable[Stratum]) -> list[tuple[Finding, bool]]:
    """As `distinct_findings`, but strata of which the same is said share one that names them all."""
    alike: dict[tuple[str, bool], list[Finding]] = {}
    for finding, has_estimate in distinct_findings(strata):
        alike.setdefault((sentence(finding), has_estimate), []).append(finding)
    return [
        (replace(findings[0], subject="; ".join(each.subject for each in findings)), has_estimate)
        for (_, has_estimate), findings in alike.items()
    ]


def _filled(template: str, finding: Finding) -> str:
    cause = sentence(finding.cause) if finding.cause else ""
    return _Words().format(template, **finding.numbers, subject=finding.subject, cause=cause)
