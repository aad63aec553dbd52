"""The escapement table, and what must be known of its strata."""

from collections.abc import Iterator, Sequence
from typing import Literal

from msgspec.structs import replace

from estimates.analysis.core import Analysis
from estimates.analysis.escapement.adoption import adopted_escapement, planned_escapement
from estimates.analysis.findings import Finding
from estimates.analysis.strata.groups import Group
from estimates.analysis.strata.results import (
    ADULT,
    Escapement,
    StrataSum,
    Stratum,
    add_up,
    fewest_possible,
)
from estimates.analysis.totals.of_season import season_total
from estimates.reports.document import Block, Cell, Column, Notice, Paragraph, Row, Table, Value, text_column
from estimates.reports.layout import format_number
from estimates.reports.methods.interface import CountColumn
from estimates.reports.methods.registry import all_reporters, method_name, reporter
from estimates.reports.plan_changes import Patch
from estimates.reports.plan_words import keeps_early_deaths, sex_findings_in_use
from estimates.reports.totals.words import qualifications
from estimates.reports.wording import merged_findings, notice, sentence, wording
from estimates.reports.words import (
    INCLUDES_A_WARNING,
    SEX_NAMES,
    counted,
    fish_off,
    left_out_notes,
    listed,
    sex_name,
)
from surveys.format.columns import SEXES
from surveys.format.plan import Plan

_LIMITS = ("95% limits",)
_ESTIMATE = (Column("Escapement"), Column("Lower", groups=_LIMITS), Column("Upper", groups=_LIMITS))


def blocks(analysis: Analysis) -> Iterator[Block]:
    escapement = analysis.part(adopted_escapement)
    if not escapement.strata:
        yield Paragraph("There is no estimate yet. It will appear here once field records are entered.")
        return
    yield from escapement_notices(analysis)
    yield escapement_table(analysis)


def escapement_notices(analysis: Analysis) -> Iterator[Notice]:
    escapement = analysis.part(adopted_escapement)
    yield from _stratum_notices(escapement, analysis.plan)
    yield from _fewer_than_handled(escapement)
    for finding in analysis.part(sex_findings_in_use):
        level: Literal["info", "warning"] = "warning" if wording(finding.code).label else "info"
        yield notice(
            finding,
            level,
            overview=finding.code not in ("unsexed_carcasses_left_out", "unsexed_carcasses_beside_c"),
            evidence="reconciliation",
            trial=_trial(finding, analysis.plan, ()),
        )


def escapement_table(analysis: Analysis) -> Table:
    escapement = analysis.part(adopted_escapement)
    several = len(escapement.areas) > 1
    rows: list[Row] = []
    for area in escapement.areas:
        strata = tuple(stratum for stratum in escapement.strata if stratum.area == area)
        if several:
            rows.append(Row((area or "Mark-recapture areas, pooled",), "heading"))
        rows += [_row(analysis, sex_name(stratum), (stratum,), "data") for stratum in strata]
        rows += _sums(analysis, Escapement(strata), "subtotal" if several else "total")
    if several:
        rows.append(Row(("All areas",), "heading"))
        rows += [
            _row(analysis, SEX_NAMES[sex], strata, "data")
            for sex in SEXES
            if (strata := escapement.select("", sex))
        ]
        rows += _sums(analysis, escapement, "total")
    counts = analysis.part(_count_columns)
    columns = (text_column("Sex"), *(Column(count.heading) for count in counts), *_ESTIMATE)
    return Table(
        "escapement", _caption(escapement, counts), columns, tuple(rows), tuple(_table_notes(analysis))
    )


def _count_columns(analysis: Analysis) -> list[CountColumn]:
    return [column for report in all_reporters() for column in report.count_columns(analysis)]


def _caption(escapement: Escapement, counts: Sequence[CountColumn]) -> str:
    divisions = {"area": len(escapement.areas) > 1, "sex": any(stratum.sex for stratum in escapement.strata)}
    by = listed(name for name, shown in divisions.items() if shown)
    basis = listed(f"{count.meaning} ({count.heading})" for count in counts)
    return f"Escapement{f' by {by}' if by else ''}{f', with {basis}' if basis else ''}."


def _sums(analysis: Analysis, part: Escapement, style: Literal["subtotal", "total"]) -> Iterator[Row]:
    adults = part.select("", ADULT)
    if 1 < len(adults) < len(part.strata):
        is_partial = any(stratum.sex == "unknown" for stratum in part.strata)
        name = Cell("Adults", notes=("Of known sex.",)) if is_partial else "Adults"
        yield _row(analysis, name, adults, "subtotal")
    if len(part.strata) > 1:
        yield _row(analysis, "Total", part.strata, style)


def _row(
    analysis: Analysis, name: Value, strata: Sequence[Stratum], style: Literal["data", "subtotal", "total"]
) -> Row:
    counts = [
        max(sum(values), 0)
        if (values := [count.values[s.group] for s in strata if s.group in count.values])
        else None
        for count in analysis.part(_count_columns)
    ]
    total = add_up(strata)
    limits = (None, None) if total is None or total.is_constant else (_lower_limit(total), total.upper)
    link = reporter(strata[0].method).link(analysis, strata[0]) if len(strata) == 1 else ""
    notes = tuple(dict.fromkeys((*_qualifications(analysis, strata), *_notes(analysis, strata))))
    return Row(
        (name, *counts, Cell(total.estimate if total else None, notes=notes, link=link), *limits), style
    )


def _lower_limit(total: StrataSum) -> Value:
    fewest = fewest_possible(total.strata)
    if total.lower < fewest - 0.5:
        return Cell(total.lower, notes=(sentence(Finding("jack_limit_below_handled", {"handled": fewest})),))
    return (
        Cell(total.lower, notes=("Raised to the fish counted or handled.",))
        if total.lower < fewest + 1e-6
        else total.lower
    )


def _qualifications(analysis: Analysis, strata: Sequence[Stratum]) -> tuple[str, ...]:
    """Return what the total says of itself, if these strata are all of the season's or all of an area's."""
    escapement = analysis.part(adopted_escapement)
    total = None
    if len(strata) == len(escapement.strata):
        total = season_total(analysis)
    elif tuple(strata) == escapement.select(strata[0].area):
        total = season_total(analysis, strata[0].area)
    # The strata's own notes give their warnings in full.
    return qualifications(replace(total, warnings=())) if total else ()


def _notes(analysis: Analysis, strata: Sequence[Stratum]) -> Iterator[str]:
    if len(strata) > 1 and any(stratum.estimate is not None for stratum in strata):
        yield from left_out_notes(strata)
        if any(stratum.warnings for stratum in strata):
            yield INCLUDES_A_WARNING
        return
    planned = {stratum.group: stratum.method for stratum in analysis.part(planned_escapement).strata}
    for stratum in strata:
        yield from map(sentence, stratum.findings)
        report = reporter(stratum.method)
        if stratum.method != planned[stratum.group]:
            yield _adoption_note(planned[stratum.group], stratum.method)
        if report.note:
            yield report.note


def _adoption_note(planned: str, adopted: str) -> str:
    return f"Adopted in place of “{method_name(planned)}”: {method_name(adopted)}."


def adoption_notes(analysis: Analysis) -> set[str]:
    """Return the table's notes on adopted estimators. A manuscript says that in its text instead."""
    pairs = zip(
        analysis.part(planned_escapement).strata, analysis.part(adopted_escapement).strata, strict=True
    )
    return {_adoption_note(planned.method, adopted.method) for planned, adopted in pairs}


def method_notes(analysis: Analysis) -> list[str]:
    """Return what the methods have to say beside the escapement, such as that a reach was filled in."""
    return [note for report in all_reporters() for note in report.notes_on_estimate(analysis)]


def _table_notes(analysis: Analysis) -> Iterator[str]:
    releases, carcasses = analysis.fish.releases, analysis.fish.carcasses
    reasons = (*(rule.reason for rule in analysis.plan.exclude), "")
    for number, (rule, reason) in enumerate(zip(analysis.fish.exclusions, reasons, strict=True)):
        if count := releases.loc[releases["rule"] == number, "count"].sum():
            found = counted(carcasses.loc[carcasses["rule"] == number, "count"].sum(), "carcass", "carcasses")
            by_days_out = number == len(analysis.plan.exclude)
            lead = "M, C and R exclude" if by_days_out and keeps_early_deaths(analysis) else "Excludes"
            yield f"{lead} {rule}: {counted(count, 'tag')} and {found}{f' ({reason})' if reason else ''}."
    if early := carcasses.loc[carcasses["early"], "count"].sum():
        yield f"C excludes {counted(early, 'carcass', 'carcasses')} found up to the first day of tagging."
    yield from map(sentence, analysis.part(sex_findings_in_use))
    yield from method_notes(analysis)
    if analysis.plan.interval == "full":
        yield "The limits are the full ones, which carry the error of every correction."
    if analysis.plan.jacks == "with_males":
        yield "Males include jacks."


def _stratum_notices(escapement: Escapement, plan: Plan) -> Iterator[Notice]:
    concerned: dict[tuple[str, bool], list[Stratum]] = {}
    for stratum in escapement.strata:
        for finding in stratum.findings:
            concerned.setdefault((sentence(finding), stratum.estimate is not None), []).append(stratum)
    for finding, has_estimate in merged_findings(escapement.strata):
        strata = concerned[sentence(finding), has_estimate]
        trial = _trial(finding, plan, [stratum.group for stratum in strata])
        level: Literal["info", "warning", "problem"]
        if has_estimate:
            level = "info" if wording(finding.code).left_to_verdict else "warning"
            yield notice(
                finding,
                level,
                f"{finding.subject}.",
                overview=True,
                evidence="escapement",
                trial=trial,
                effect=_fish_at_stake(finding, strata, escapement),
            )
        else:
            level = "info" if wording(finding.code).passing else "problem"
            yield notice(
                finding,
                level,
                f"{finding.subject}: no estimate.",
                overview=True,
                trial=trial,
                effect="These fish are missing from the total",
            )


def _fish_at_stake(finding: Finding, strata: Sequence[Stratum], escapement: Escapement) -> str:
    """Return how far off the strata are if the finding says so, and otherwise how many fish they hold."""
    fish = sum(stratum.estimate or 0 for stratum in strata)
    whole = sum(stratum.estimate or 0 for stratum in escapement.strata)
    if "percent" in finding.numbers:
        excess = float(finding.numbers["percent"]) / (-100 if finding.code == "strays_run_low" else 100)
        return fish_off(fish - fish / (1 + excess)) if excess > -1 else ""
    if not fish or fish == whole:
        return f"Affects all {format_number(fish)} fish" if fish else ""
    return f"Affects {format_number(fish)} of the {format_number(whole)} fish"


def _trial(finding: Finding, plan: Plan, groups: Sequence[Group]) -> Patch:
    change = wording(finding.code).change
    return change(plan, groups) if change else {}


def _fewer_than_handled(escapement: Escapement) -> Iterator[Notice]:
    for stratum in escapement.strata:
        if any(warning.code == "below_carcasses" for warning in stratum.warnings):
            continue  # already said of its whole area
        if stratum.estimate is not None and stratum.estimate + 1 < stratum.group.handled:
            finding = Finding("below_fish_handled", {"handled": stratum.group.handled}, stratum.label)
            effect = f"At least {format_number(stratum.group.handled - stratum.estimate)} fish too low"
            yield notice(
                finding, "warning", f"{stratum.label}.", overview=True, evidence="escapement", effect=effect
            )
