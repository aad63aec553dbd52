from collections.abc import Iterator

from estimates.analysis.core import Analysis
from estimates.analysis.escapement.expansion import expansion
from estimates.analysis.fieldwork.record_arrays import season_records
from estimates.analysis.hatchery.contribution import age_classes, contribution, sampled_for_clips
from estimates.analysis.hatchery.heads import AT_LAB, head_results, tag_codes
from estimates.analysis.hatchery.samples import has_clip_figures, unsexed_clips_shift
from estimates.reports.chapters.hatchery.cells import ALL_AREAS, parts
from estimates.reports.document import Notice
from estimates.reports.words import counted, listed

_MOST_NAMED = 6
_MATERIAL_SHIFT = 0.1


def notices(analysis: Analysis) -> Iterator[Notice]:
    records = analysis.part(season_records)
    samples = (records.handled, records.carcasses)
    if waiting := sum(rows.total(head_results(analysis, rows)[0] == AT_LAB) for rows in samples):
        text = f"No result has come back from the lab for {counted(waiting, 'head')}."
        yield Notice(
            "info",
            text,
            "Import the decodes when they arrive.",
            overview=True,
            code="heads_at_lab",
            numbers={"heads": waiting},
        )
    yield from _codes(analysis)
    yield from _gaps(analysis)
    yield from _unsexed(analysis)
    yield from _overfull(analysis)


def _some(names: list[str]) -> str:
    return listed(
        [*names[:_MOST_NAMED], *([f"{len(names) - _MOST_NAMED} more"] if names[_MOST_NAMED:] else [])]
    )


def _codes(analysis: Analysis) -> Iterator[Notice]:
    codes = analysis.part(tag_codes)
    for finding, lack, lacking in (
        ("codes_without_release", "release record", [code.code for code in codes if code.brood_year is None]),
        (
            "codes_without_numbers",
            "release numbers",
            [c.code for c in codes if c.brood_year and not c.factor_a and not c.factor_b],
        ),
    ):
        if lacking:
            text = f"Tag codes with no {lack}: {_some(lacking)}. Their fish are left out of the contribution."
            yield Notice(
                "warning",
                text,
                "Add their releases.",
                overview=True,
                code=finding,
                subject="; ".join(lacking),
            )
    if codes and not analysis.data.info.stock:
        yield Notice(
            "info", "The season names no stock, so no tag code is counted as a stray.", code="no_stock"
        )


def _gaps(analysis: Analysis) -> Iterator[Notice]:
    strata, result = analysis.part(expansion).strata, analysis.part(contribution)
    unchecked = has_clip_figures(analysis) & ~sampled_for_clips(analysis)
    uncoded = (result.clips.chosen > 0) & (result.a.marked.sum(-1) == 0)
    for code, gap, text in (
        ("unchecked_for_clips", unchecked, "No fish were checked for clips in"),
        ("clips_without_codes", uncoded & result.a.marked.any(), "There are clips but no decoded tags in"),
    ):
        if gap.any():
            names = "; ".join(stratum.label for stratum, lacks in zip(strata, gap, strict=True) if lacks)
            yield Notice(
                "warning",
                f"{text} these strata, so they add no hatchery fish: {names}.",
                code=code,
                subject=names,
            )


def _unsexed(analysis: Analysis) -> Iterator[Notice]:
    if abs(shift := unsexed_clips_shift(analysis)) > _MATERIAL_SHIFT:
        often, way = ("less", "high") if shift > 0 else ("more", "low")
        text = (
            f"The clip rate leaves out the carcasses of unknown sex, which were clipped {often} often. So it "
            f"and methods A and B run about {abs(shift):.0%} {way}."
        )
        remedy = "Try the plan without sex among its strata."
        yield Notice("warning", text, remedy, overview=True, code="unsexed_clips", numbers={"shift": shift})


def _overfull(analysis: Analysis) -> Iterator[Notice]:
    result = analysis.part(contribution)
    classes = dict.fromkeys(
        f"{part.area} {part.sex.lower()} age {age_class.age}"
        for part in analysis.part(parts)
        if not part.is_sum and part.area != ALL_AREAS
        for method in (result.a, result.b)
        for age_class in age_classes(analysis, method, part.mask)
        if age_class.is_overfull
    )
    if classes:
        yield Notice(
            "warning",
            f"The hatchery contribution is above 100% of an age class: {_some(list(classes))}. "
            "It rests on few tags or scales there, or the two disagree on age. The figures are not capped.",
            overview=True,
            code="hatchery_above_age_class",
            subject="; ".join(classes),
        )
