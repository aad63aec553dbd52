"""Each area's NuSEDS estimate type, with the reasons."""

from collections.abc import Iterator

from estimates.analysis.core import Analysis
from estimates.analysis.escapement.estimate_types import estimate_types
from estimates.analysis.fieldwork.sex_samples import sex_samples
from estimates.reports.document import AREA_COLUMN, Block, Column, Heading, Row, Table, text_column
from estimates.reports.methods.registry import method_name
from estimates.reports.wording import sentence

_NOTE = (
    "Type 1 is a complete count, 2 an estimate of true abundance, 3 and 4 indices of more and less effort, "
    "5 a figure of unknown method and 6 presence or absence. Each type follows DFO's key as far as the "
    "records can answer it; they do not show documentation, bypass or the state of equipment."
)


def blocks(analysis: Analysis) -> Iterator[Block]:
    """Folded away where no area is counted, since the types then seldom differ."""
    rows = tuple(
        Row((t.area, method_name(t.method), t.proposed, t.confirmed, " ".join(map(sentence, t.reasons))))
        for t in analysis.part(estimate_types)
        if t.in_use
    )
    if not rows:
        return
    types = (Column(heading, "plain", groups=("Type",)) for heading in ("Proposed", "Confirmed"))
    columns = (AREA_COLUMN, text_column("Method"), *types, text_column("Reasons"))
    if has_counts := bool(analysis.part(sex_samples)):
        yield Heading("Estimate types")
    caption = "The NuSEDS type of each area's estimate."
    yield Table("estimate-types", caption, columns, rows, (_NOTE,), working=not has_counts)
