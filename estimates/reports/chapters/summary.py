"""The season in a few sentences, and the methods that its plan chose."""

from collections import defaultdict
from collections.abc import Iterator

import pandas as pd

from estimates.analysis.core import Analysis
from estimates.analysis.escapement.adoption import adopted_escapement, methods_in_use
from estimates.analysis.fieldwork.irregular_records import irregular_records
from estimates.analysis.fieldwork.sex_samples import sex_samples
from estimates.analysis.figures.listing import all_figures
from estimates.analysis.matching.fish import describe_exclusion
from estimates.analysis.matching.sexes import KNOWN_SEXES
from estimates.analysis.strata.groups import marked_groups
from estimates.analysis.totals.of_season import season_total
from estimates.reports.age_notation import in_annex
from estimates.reports.chapters.field_words import carcasses_counted, counted_place
from estimates.reports.chapters.whole_return import whole_return_sentence
from estimates.reports.document import Block, Column, Heading, Paragraph, Row, Table, text_column
from estimates.reports.layout import format_day, format_number
from estimates.reports.methods.registry import method_name, reporter
from estimates.reports.plan_words import (
    jack_words,
    plan_as_applied,
    sex_findings_in_use,
    stratification_words,
)
from estimates.reports.totals.shares import parts_sampled
from estimates.reports.totals.words import long_form, short_form
from estimates.reports.wording import merged_findings, sentence, wording
from estimates.reports.words import counted, left_out_notes, listed
from surveys.format.plan import Adoption

_MOST_NAMED = 12  # streams in a sentence; more are left to the tables


def blocks(analysis: Analysis) -> Iterator[Block]:
    if summary := [*_field_work(analysis), *_escapement(analysis), *_composition(analysis)]:
        yield from map(Paragraph, summary)
    if methods := [Paragraph(" ".join(sentences)) for sentences in _methods(analysis) if sentences]:
        yield Heading("Methods")
        yield from methods
    if irregular := irregular_records(analysis):
        columns = (text_column("Record"), Column("Fish"), text_column("Treatment"))
        rows = tuple(Row((kind.what, kind.fish, kind.treatment)) for kind in irregular)
        yield Table("doubtful-records", "How the estimate treats irregular records.", columns, rows)


def _span(rows: pd.DataFrame) -> str:
    first, last = format_day(rows["date"].min()), format_day(rows["date"].max())
    return f"on {first}" if first == last else f"from {first} to {last}"


def _field_work(analysis: Analysis) -> Iterator[str]:
    info, releases = analysis.data.info, analysis.fish.releases
    carcasses = analysis.fish.carcasses[["date", "area", "count", "marked", "early", "mark_recapture"]]
    sentences = []
    if len(releases):
        kind = ("carcass", "carcasses") if analysis.plan.tagging == "carcass" else ("live fish", "live fish")
        sentences.append(f"Crews tagged {counted(releases['count'].sum(), *kind)} {_span(releases)}.")
    sampled = carcasses[carcasses["mark_recapture"] & ~carcasses["early"]]
    if len(sampled):
        marks = format_number(sampled.loc[sampled["marked"], "count"].sum())
        examined = carcasses_counted(sampled["count"].sum())
        sentences.append(f"Crews examined {examined} for marks {_span(sampled)}, and found one on {marks}.")
    if early := carcasses.loc[carcasses["early"], "count"].sum():
        sentences.append(f"They had found {carcasses_counted(early)} up to the first day of tagging.")
    if len(walks := analysis.data.walks):
        sentences.append(f"Streams were walked on {counted(walks['date'].nunique(), 'day')} {_span(walks)}.")
    if len(passage := analysis.data.passage):
        sentences.append(f"Passing fish were counted {_span(passage)}.")
    in_counted_area = carcasses["area"].isin(analysis.part(sex_samples))
    if len(sample := carcasses[in_counted_area]):
        sentences.append(f"In the counted areas, crews sampled {carcasses_counted(sample['count'].sum())}.")
    if len(apart := carcasses[~carcasses["mark_recapture"] & ~in_counted_area]):
        fish, areas = counted(apart["count"].sum(), "fish", "fish"), listed(dict.fromkeys(apart["area"]))
        sentences.append(f"In {areas}, crews recorded {fish} {_span(apart)}.")
    if sentences:
        names = list(dict.fromkeys(analysis.data.reaches["stream"]))
        streams = listed(names) if len(names) <= _MOST_NAMED else counted(len(names), "stream")
        yield " ".join(
            [f"This report covers the {info.year} {info.species} escapement to {streams}.", *sentences]
        )


def _escapement(analysis: Analysis) -> Iterator[str]:
    escapement, total = analysis.part(adopted_escapement), season_total(analysis)
    if total is None:
        reasons = dict.fromkeys(sentence(s.problem) for s in escapement.strata if s.problem)
        if reasons:
            yield " ".join(["There is no estimate of the escapement.", *reasons])
        return
    yield " ".join([long_form(total), *left_out_notes(escapement.strata)])
    if parts := [*_by_sex(analysis), *_by_area(analysis)]:
        yield " ".join(parts)
    if whole_return := whole_return_sentence(analysis):
        yield whole_return
    for finding, has_estimate in merged_findings(escapement.strata):
        if has_estimate:
            yield f"A warning on {finding.subject}. {sentence(finding)}"


def _by_sex(analysis: Analysis) -> Iterator[str]:
    escapement = analysis.part(adopted_escapement)
    sexes = [counted(part.estimate, sex) for sex in KNOWN_SEXES if (part := escapement.total(sex=sex))]
    if unknown := escapement.total(sex="unknown"):
        sexes.append(f"{format_number(unknown.estimate)} of unknown sex")
    if sexes:
        yield f"By sex: {listed(sexes)}."


def _by_area(analysis: Analysis) -> Iterator[str]:
    areas = analysis.part(adopted_escapement).areas
    if not 1 < len(areas) <= _MOST_NAMED:
        return
    parts = [
        f"{area} {short_form(part)}" for area in areas if area and (part := season_total(analysis, area))
    ]
    yield f"By area: {listed(parts)}."


def _composition(analysis: Analysis) -> Iterator[str]:
    figures = {(f.quantity, f.sex, f.group): f.value for f in analysis.part(all_figures) if not f.area}
    part = defaultdict(str, {share: f" {words}" for share, words in analysis.part(parts_sampled).items()})
    sentences = []
    ages = {
        age: n for (name, sex, age), n in figures.items() if (name, sex) == ("escapement_at_age", "adult")
    }
    if sum(ages.values()):
        age = max(ages, key=lambda age: ages[age])
        share = ages[age] / sum(ages.values())
        name = in_annex(age, analysis.data.info)
        sentences.append(f"The commonest age of adults{part['ages']} was {name} ({share:.1%}).")
    success, effective = (
        figures.get((name, "female", "")) for name in ("spawning_success_pct", "effective_females")
    )
    if success is not None and effective is not None:
        sentences.append(
            f"Spawning success was {success:.1f}%, giving {counted(effective, 'effective female')}."
        )
    shares = [
        f"{format_number(pct, 1)}% by method {method.upper()}"
        for method in "ab"
        if (pct := figures.get((f"hatchery_{method}_pct", "adult", "")))
    ]
    if shares:
        sentences.append(f"The hatchery contribution to the adults{part['hatchery']} was {listed(shares)}.")
    if (phos := figures.get(("phos", "", ""))) is not None:
        lower, upper = (figures[f"phos_{end}", "", ""] for end in ("lower", "upper"))
        limits = f"{lower:.1%} to {upper:.1%}"
        sentences.append(f"Hatchery fish were {phos:.1%} of the spawners{part['phos']} (pHOS; {limits}).")
    if sentences:
        yield " ".join(sentences)


def _methods(analysis: Analysis) -> Iterator[list[str]]:
    """A paragraph on the strata and any adoption, one for each method in use, and one on the corrections."""
    plan, marked = plan_as_applied(analysis), bool(analysis.part(marked_groups))
    if marked:
        strata = (
            f"The mark-recapture estimate was made {stratification_words(plan)}, with {jack_words(plan)}."
        )
        yield [strata, *map(_adoption, plan.adopt)]
    said: set[str] = set()
    for method in analysis.part(methods_in_use):
        assumed = [wording(code).sentence for code in method.assumes if code not in said]
        said.update(method.assumes)
        yield [*reporter(method.key).sentences(analysis), *assumed]
    if marked:
        yield [*correction_sentences(analysis), *map(sentence, analysis.part(sex_findings_in_use))]


def _adoption(adoption: Adoption) -> str:
    whom = f"{adoption.sex}s" if adoption.sex else "all fish"
    reason = adoption.reason.rstrip(".")
    return f"“{method_name(adoption.estimator)}” was adopted for {whom}, for this reason: {reason}."


def correction_sentences(analysis: Analysis) -> list[str]:
    plan, counts = plan_as_applied(analysis), analysis.counts
    a, b = (format_number(100 * rate, 1) for rate in counts.sex_error_rates)
    tag_loss = _stated(plan.assumed_tag_loss_pct, plan.assumed_tag_loss_se_pct)
    drop_back = _stated(plan.assumed_drop_back_pct, plan.assumed_drop_back_se_pct)
    statements = (
        (plan.tagging == "carcass", "Carcasses found up to an area's first day of tagging were not in C."),
        (plan.exclude, f"The estimate excluded {listed(map(describe_exclusion, plan.exclude))}."),
        (
            plan.min_days_out,
            f"A tag recovered under {counted(plan.min_days_out, 'day')} after release was excluded.",
        ),
        (
            plan.correct_sex and counts.sex_error_rates.any(),
            f"M was corrected for {a}% of females tagged as males, and {b}% of males tagged as females.",
        ),
        (counts.lost_to_census.any(), f"Marks recovered in {counted_place(analysis)} were taken out of M."),
        (
            plan.correct_missed_tags,
            "R included the tags that crews missed, at the rate found on resurveys.",
        ),
        (
            plan.correct_strays,
            "A mark recovered outside its area of release moved the marks that it stood for to that area.",
        ),
        (plan.assumed_drop_back_pct, f"M was reduced by an assumed drop-back of {drop_back}."),
        (plan.assumed_tag_loss_pct, f"M was reduced by an assumed tag loss of {tag_loss}."),
        (plan.round_counts, "The corrected M and R were rounded to whole fish."),
    )
    return [sentence for applies, sentence in statements if applies]


def _stated(percent: float, error: float) -> str:
    return (
        f"{percent:g}%, whose standard error of {error:g} points is in the limits"
        if error
        else f"{percent:g}%, taken as known"
    )
