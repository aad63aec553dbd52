from collections.abc import Iterator
from dataclasses import replace
from typing import Literal

import numpy as np

from estimates.analysis.biology.ages import age_differences, age_structure
from estimates.analysis.biology.specimens import specimens
from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.common_length import common_length
from estimates.analysis.fieldwork.record_arrays import season_records
from estimates.reports.age_notation import in_annex
from estimates.reports.document import Notice
from estimates.reports.words import counted


def notices(analysis: Analysis) -> Iterator[Notice]:
    rows = analysis.part(specimens).rows
    if waiting := rows.total(rows["at_lab"]):
        text = f"No result has come back from the lab for {counted(waiting, 'scale sample')}."
        yield Notice(
            "info",
            text,
            "Import the ages when they arrive.",
            overview=True,
            code="scales_at_lab",
            numbers={"samples": waiting},
        )
    yield from _size_selection_unknown(analysis)
    found = [replace(d, age=in_annex(d.age, analysis.data.info)) for d in age_differences(analysis)]
    differences = [
        f"age {d.age} is {d.highest[1]:.0f}% of {d.sex + 's' if d.sex else 'fish'} in {d.highest[0]} "
        f"and {d.lowest[1]:.0f}% in {d.lowest[0]}"
        for d in found
    ]
    if not differences:
        return
    subject = "; ".join(differences)
    text = f"The age structure differs between sections: {subject}."
    moved = [d for d in found if d.moves_the_share and analysis.plan.escapement_by_age]
    for d in moved:
        text += (
            f" The sections were not sampled in proportion to their carcasses, so the share of age {d.age} "
            f"is {d.share_pct:.0f}% where by section it would be {d.share_by_place_pct:.0f}%."
        )
    level: Literal["warning", "info"] = "warning" if moved else "info"
    yield Notice(level, text, overview=bool(moved), code="ages_differ_by_section", subject=subject)


def _size_selection_unknown(analysis: Analysis) -> Iterator[Notice]:
    """Yield a note if a mark-recapture estimate is divided by age, and no mark has a length."""
    marked = analysis.part(season_records).carcasses["marked"]
    structure = analysis.part(age_structure)
    if not analysis.plan.escapement_by_age or len(structure.ages) < 2 or not marked.any():
        return
    if np.isfinite(analysis.part(common_length).carcasses[marked]).any():
        return
    text = (
        "No marked fish was measured, so the ages cannot be corrected for selection by size. If crews found "
        "large carcasses more readily, the youngest age is too low."
    )
    if not structure.selection_errors.any():
        text += " The limits by age do not allow for this."
    remedy = "Measure the fish that are tagged. The recommended estimate has limits by age that allow for it."
    yield Notice("info", text, remedy, overview=True, code="ages_size_selection_unknown")
