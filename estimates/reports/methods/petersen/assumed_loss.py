"""The effect of tag loss that nothing measured."""

from collections.abc import Iterator

from estimates.analysis.core import Analysis
from estimates.analysis.matching.sexes import KNOWN_SEXES
from estimates.analysis.methods.petersen.assumed_loss import (
    TYPICAL_LOSS_PCT,
    estimates_by_loss,
    has_secondary_marks,
)
from estimates.analysis.strata.results import Escapement, StrataSum
from estimates.reports.document import (
    Block,
    Cell,
    Chart,
    Column,
    Heading,
    Notice,
    Panel,
    Paragraph,
    Row,
    Series,
    Table,
)
from estimates.reports.layout import format_number
from estimates.reports.words import SEX_NAMES


def blocks(analysis: Analysis) -> Iterator[Block]:
    assumed = analysis.plan.assumed_tag_loss_pct
    if has_secondary_marks(analysis):
        if assumed:
            yield _counted_twice(assumed)
        return
    estimates = estimates_by_loss(analysis)
    totals = _comparable_totals(estimates)
    if len(totals) < 2 or not analysis.counts.marks.any():
        return
    yield Heading("Tag loss")
    text = "No secondary mark was seen, so lost tags are not in R. They make an uncorrected estimate too high"
    if typical := totals.get(TYPICAL_LOSS_PCT):
        excess = format_number(totals[0].estimate - typical.estimate)
        text += f": at {TYPICAL_LOSS_PCT:g}%, by about {excess} fish"
    yield Paragraph(f"{text}. The plan {f'corrects for {assumed:g}%' if assumed else 'assumes none'}.")
    yield _table(estimates, totals, assumed)
    yield _chart(totals)


def _counted_twice(assumed: float) -> Notice:
    return Notice(
        "warning",
        f"The plan assumes {assumed:g}% tag loss, but secondary marks already put lost tags in R. "
        "The loss is counted twice, so the estimate runs low.",
        "Set the assumed loss to zero in the plan.",
        overview=True,
        code="tag_loss_counted_twice",
        numbers={"assumed_pct": assumed},
        trial={"assumed_tag_loss_pct": 0},
    )


def _comparable_totals(estimates: dict[float, Escapement]) -> dict[float, StrataSum]:
    """Return the total at each loss, but for a loss so great that M falls below R and a stratum drops out."""
    base, totals = estimates[0].total(), {}
    for loss, escapement in estimates.items():
        total = escapement.total()
        if base and total and len(total.strata) == len(base.strata):
            totals[loss] = total
    return totals


def _table(estimates: dict[float, Escapement], totals: dict[float, StrataSum], assumed: float) -> Table:
    sexes = [sex for sex in KNOWN_SEXES if estimates[0].total("", sex)]
    rows = []
    for loss, total in totals.items():
        rate = Cell(loss, notes=("The plan's rate.",) if loss == assumed else ())
        by_sex = [part.estimate if (part := estimates[loss].total("", sex)) else None for sex in sexes]
        rows.append(Row((rate, *by_sex, total.estimate, total.estimate - totals[0].estimate)))
    headings = [*(SEX_NAMES[sex] for sex in sexes), "Total", "Change"]
    columns = (Column("Tags lost", "percent", 1), *map(Column, headings))
    caption = "The Petersen estimate of the mark-recapture areas by assumed tag loss."
    return Table("assumed-tag-loss", caption, columns, tuple(rows))


def _chart(totals: dict[float, StrataSum]) -> Chart:
    series = Series(
        "Estimate",
        "line",
        x=tuple(totals),
        y=tuple(total.estimate for total in totals.values()),
        lower=tuple(total.lower for total in totals.values()),
        upper=tuple(total.upper for total in totals.values()),
    )
    panel = Panel("Tags lost (%)", "Escapement", "number", (series,))
    return Chart("assumed-tag-loss-chart", "The estimate by assumed tag loss, with 95% limits.", (panel,))
