"""The arithmetic behind one estimate: field counts, each correction in order, and the formula."""

from collections.abc import Iterator

from estimates.analysis.core import Analysis
from estimates.analysis.escapement.adoption import adopted_escapement
from estimates.analysis.matching.field_counts import FEWEST_RECAPTURES
from estimates.analysis.matching.sexes import KNOWN_SEXES
from estimates.analysis.methods.petersen.estimate import JACK_EXPANSION, Working, planned_fit
from estimates.analysis.methods.petersen.stratum_records import FieldTotal, FieldTotals, field_totals
from estimates.analysis.strata.results import Stratum, add_up
from estimates.reports.document import Cell, Column, Row, Table, text_column
from estimates.reports.layout import format_amount, format_number
from estimates.reports.methods.registry import method_name
from estimates.reports.wording import sentence
from estimates.reports.words import records_link
from estimates.stats.petersen import poisson_limits

_COLUMNS = (text_column("Step"), Column("Fish"), text_column("How"))


def working_key(analysis: Analysis, stratum: Stratum) -> str:
    return f"working-{list(analysis.part(planned_fit).workings).index(stratum.group) + 1}"


def working_table(analysis: Analysis, stratum: Stratum) -> Table:
    working = analysis.part(planned_fit).workings[stratum.group]
    totals = field_totals(
        analysis, stratum.group.areas, tuple(s for s in stratum.group.sexes if s != "unknown")
    )
    rows = (
        *_marked(analysis, working, totals),
        *_examined(analysis, working, totals),
        *_recaptured(analysis, working, totals),
        Row(("Estimate",), "heading"),
        *_formula(analysis, stratum, working),
        *_adopted_instead(analysis, stratum),
    )
    return Table(
        working_key(analysis, stratum),
        f"Working: {stratum.label}",
        _COLUMNS,
        rows,
        tuple(map(sentence, stratum.warnings)),
        working=True,
    )


def _adopted_instead(analysis: Analysis, stratum: Stratum) -> Iterator[Row]:
    in_use = next(s for s in analysis.part(adopted_escapement).strata if s.group == stratum.group)
    if in_use.method != stratum.method:
        how = f"The plan sets this N aside for another estimator: {method_name(in_use.method)}"
        yield Row(("Adopted", Cell(in_use.estimate, link="#estimators"), how), "total")


def _step(name: str, amount: float, how: str = "", link: str = "") -> Row:
    return Row((name, _amount(amount, link), how))


def _amount(amount: float, link: str = "") -> Cell:
    return Cell(amount, 0 if abs(amount - round(amount)) < 0.005 else 2, link=link)


def _result(name: str, amount: float, rounded: bool = False) -> Row:
    return Row((name, _amount(amount), "Rounded to whole fish" if rounded else ""), "subtotal")


def _left_out(analysis: Analysis, total: FieldTotal) -> Iterator[Row]:
    if total.early:
        yield _step("Found before tagging began", -total.early, "Up to the area's first tagging day")
    for rule, count in zip(analysis.fish.exclusions, total.excluded, strict=True):
        if count:
            yield _step("Excluded", -count, rule[0].upper() + rule[1:])


def _unsexed(used: float, sexed: FieldTotal) -> Iterator[Row]:
    if (shared := used - (sexed.recorded - sexed.early - sum(sexed.excluded))) > 1e-9:
        yield _step("Of unknown sex", shared, "By the sex of the tag, or else shared among the sexes")


def _marked(analysis: Analysis, working: Working, totals: FieldTotals) -> Iterator[Row]:
    link = records_link("tagging", area=totals.areas, sex=totals.sexes, fate="tagged")
    yield Row(("Marks at large",), "heading")
    yield _step("Tags applied", totals.tags.recorded, "By sex as judged at tagging", link)
    yield from _left_out(analysis, totals.tags)
    a, b = analysis.counts.sex_error_rates
    source = "given by the plan" if analysis.plan.sex_error_rates else "measured on recovered tags"
    marks = "the marks, before those in a census area leave" if working.census else "the marks"
    corrections = (
        (
            "Tagged in a census area",
            working.released - totals.tags.recorded + sum(totals.tags.excluded),
            "Shared among the areas in proportion to their own tags",
        ),
        ("Of unknown sex", working.unsexed, "Shared among the sexes"),
        (
            "Jacks misjudged",
            working.jack_correction,
            "Each recovered fish stands for others, at its recovery rate",
        ),
        (
            "Sex correction",
            working.sex_correction,
            f"Males = (field males − a × adults) / (1 − a − b), with a = {a:.4f} and b = {b:.4f} {source}",
        ),
        ("Recovered in a census area", working.census, "By the sex of the carcass"),
        ("Strays", working.strays, "Each mark found outside its area moves M/R marks with it"),
        ("Assumed drop-back", working.drop_back, f"{analysis.plan.assumed_drop_back_pct:g}% of {marks}"),
        ("Assumed tag loss", working.assumed_loss, f"{analysis.plan.assumed_tag_loss_pct:g}% of {marks}"),
    )
    yield from (_step(*correction) for correction in corrections if abs(correction[1]) > 1e-9)
    yield _result("M", working.marked, analysis.plan.round_counts)


def _examined(analysis: Analysis, working: Working, totals: FieldTotals) -> Iterator[Row]:
    link = records_link("recoveries", area=totals.areas, sex=totals.sexes)
    yield Row(("Carcasses examined",), "heading")
    yield _step("Carcasses recovered", totals.carcasses.recorded, "Marked and unmarked", link)
    yield from _left_out(analysis, totals.carcasses)
    yield from _unsexed(working.examined, totals.carcasses)
    yield _result("C", working.examined)


def _recaptured(analysis: Analysis, working: Working, totals: FieldTotals) -> Iterator[Row]:
    link = records_link("recoveries", area=totals.areas, sex=totals.sexes, mark=("tag", "secondary", "both"))
    yield Row(("Marks recovered",), "heading")
    yield _step("Marked carcasses", totals.marks.recorded, "With a tag, a secondary mark or both", link)
    yield from _left_out(analysis, totals.marks)
    yield from _unsexed(working.marks_seen, totals.marks)
    if working.missed_tags:
        counts = analysis.counts
        rates = "; ".join(
            f"{format_number(found)} in {format_number(resurveyed)} {sex}s"
            for sex, found, resurveyed in zip(
                KNOWN_SEXES, counts.resurvey_tags, counts.resurveyed, strict=True
            )
            if sex in totals.sexes and resurveyed
        )
        how = f"Carcasses × the rate of tags found on resurveys: {rates}"
        yield _step("Missed tags", working.missed_tags, how, records_link("resurveys", sex=totals.sexes))
    yield _result("R", working.recaptured, analysis.plan.round_counts)


def _formula(analysis: Analysis, stratum: Stratum, working: Working) -> Iterator[Row]:
    total = add_up([stratum])
    if total is None:
        yield Row(("N", None, sentence(stratum.problem) if stratum.problem else ""), "total")
        return
    m, c, r = map(format_amount, (working.marked, working.examined, working.recaptured))
    if stratum.method == JACK_EXPANSION:
        workings = analysis.part(planned_fit).workings
        males = next(w for group, w in workings.items() if (group.area, group.sex) == (stratum.area, "male"))
        rate = f"{format_amount(males.recaptured)} / {format_amount(males.marked)}"
        how = f"C × factor / male recovery rate = {c} × {analysis.plan.jack_expansion:g} / ({rate})"
        yield Row(("N", total.estimate, f"{how}, since under {FEWEST_RECAPTURES} marks were seen"), "total")
        return
    seber = analysis.plan.formula == "seber"
    less = " − 1" if seber else ""
    yield Row(("N", total.estimate, f"(M+1)(C+1)/(R+1){less} = ({m}+1)({c}+1)/({r}+1){less}"), "total")
    variance = "(M+1)(C+1)(M−R)(C−R) / ((R+1)²(R+2))" if seber else "N²(C−R) / ((C+1)(R+2))"
    yield Row(("Standard error", total.variance**0.5, f"The square root of {variance}"))
    if stratum.limits:
        fewest, most = map(format_amount, poisson_limits(working.recaptured))
        yield Row(("Lower 95% limit", total.lower, f"The formula with R at its upper Poisson limit, {most}"))
        yield Row(
            ("Upper 95% limit", total.upper, f"The formula with R at its lower Poisson limit, {fewest}")
        )
    else:
        yield Row(
            ("Lower 95% limit", total.lower, "N − 1.96 standard errors, and not below the fish handled")
        )
        yield Row(("Upper 95% limit", total.upper, "N + 1.96 standard errors"))
