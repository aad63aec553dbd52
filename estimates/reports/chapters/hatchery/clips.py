"""The clips seen, and the clipped fish in the escapement."""

from collections.abc import Iterator

import numpy as np

from estimates.analysis.core import Analysis
from estimates.analysis.escapement.expansion import expansion
from estimates.analysis.fieldwork.record_arrays import season_records
from estimates.analysis.hatchery.contribution import clips_missing_from_pitch, contribution, sampled_for_clips
from estimates.analysis.hatchery.heads import AT_LAB, CHECKED, NO_HEAD, head_results
from estimates.analysis.hatchery.samples import clip_samples
from estimates.reports.chapters.field_words import percent, sex_columns, sexes_present
from estimates.reports.chapters.hatchery.cells import ALL_AREAS, parts, scope_notes
from estimates.reports.document import AREA_COLUMN, Cell, Column, Row, Table, Value, text_column
from estimates.stats.petersen import Floats, poisson_limits
from surveys.format.columns import CLIPPED, SEXES

_PLACE = (AREA_COLUMN, text_column("Sex"))
_QUESTIONABLE = "Questionable, not counted"
_RESULTS = {
    "decoded": "Tag decoded",
    "no_pin": "No tag in the head",
    "lost_pin": "Tag lost at the lab",
    "no_data": "No data",
    AT_LAB: "Still at the lab",
    NO_HEAD: "Clipped, head not kept",
}


def head_samples(analysis: Analysis) -> Iterator[Table]:
    records = analysis.part(season_records)
    tallies: dict[str, dict[str, Floats]] = {}
    for name, rows, wanted in (
        ("At tagging", records.handled, records.handled["fate"] != "recaptured"),
        ("Carcasses", records.carcasses, np.True_),
    ):
        results, _ = head_results(analysis, rows)
        kinds = {
            "Checked for a clip": rows.among("adipose", CHECKED),
            "Clipped": rows.among("adipose", CLIPPED),
            "Of those, partly": rows["adipose"] == "partial",
            _QUESTIONABLE: rows["adipose"] == "questionable",
            **{label: results == result for result, label in _RESULTS.items()},
        }
        tallies[name] = {label: rows.tally(wanted & kind)[0] for label, kind in kinds.items()}
    sexes = sexes_present(*(tally for sample in tallies.values() for tally in sample.values()))
    lines: list[Row] = []
    for name, sample in tallies.items():
        counts = {label: np.append(tally[sexes], tally.sum()) for label, tally in sample.items()}
        if shown := [Row((label, *fish.tolist())) for label, fish in counts.items() if fish.any()]:
            tags_read = (
                counts[_RESULTS["decoded"]] + counts[_RESULTS["lost_pin"]] + counts[_RESULTS["no_pin"]]
            )
            lines += [Row((name,), "heading"), *shown]
            lines += _rate("Clip rate (%)", counts["Clipped"], counts["Checked for a clip"])
            lines += _rate("Heads with no tag (%)", counts[_RESULTS["no_pin"]], tags_read)
    columns = (text_column("Fish"), *sex_columns(SEXES[at] for at in sexes), Column("Total"))
    doubtful = any(sample[_QUESTIONABLE].any() for sample in tallies.values())
    notes = ("The results include any heads taken from fish with a questionable clip.",) * doubtful
    caption = "Adipose clips seen, and what their heads held."
    yield Table("clip-samples", caption, columns, tuple(lines), notes)


def _rate(label: str, part: Floats, whole: Floats) -> Iterator[Row]:
    if whole.any():
        yield Row((label, *(Cell(percent(p, w), 1) for p, w in zip(part, whole, strict=True))), "subtotal")


def estimated_clips(analysis: Analysis) -> Iterator[Table]:
    samples, clips = analysis.part(clip_samples), analysis.part(contribution).clips
    rows: list[Row] = []
    for name, key, sample, sizes, estimates in (
        (
            "From the carcasses",
            "recovery",
            samples.recovery,
            analysis.part(expansion).sizes,
            clips.by_recovery,
        ),
        (
            "From the fish handled at tagging",
            "tagging",
            samples.tagging,
            clips.sizes_at_tagging,
            clips.by_tagging,
        ),
    ):
        sampled = sampled_for_clips(analysis, key)
        rows += [Row((name,), "heading")] if sampled.any() else []
        for part in analysis.part(parts):
            if (mask := part.mask & sampled).any():
                checked, seen, size = (
                    float(values[mask].sum()) for values in (sample.checked, sample.clipped, sizes)
                )
                single = mask.sum() == 1
                limits: list[Value] = [*poisson_limits(seen)] if single else [None, None]
                each = size / checked * float(sample.clip_weight[mask][0])
                expanded = [limit * each for limit in poisson_limits(seen)] if single else limits
                cells = (
                    checked,
                    seen,
                    *limits,
                    percent(seen, checked),
                    size,
                    percent(checked, size),
                    estimates[mask].sum(),
                    *expanded,
                )
                rows.append(Row((part.area, part.sex, *cells), "subtotal" if part.is_sum else "data"))
    poisson = ("Poisson 95% limits of the clips seen; they leave out the error of the escapement.",)
    moved = clips.sizes_at_tagging != analysis.part(expansion).sizes
    at_tagging = ("At tagging, the strays are counted in the area that they came from.",) * bool(moved.any())
    columns = (
        *_PLACE,
        Column("Checked"),
        Column("Fish", groups=("Clips seen",)),
        *(
            Column(heading, decimals=1, groups=("Clips seen",), notes=poisson)
            for heading in ("Lower", "Upper")
        ),
        Column("Clip rate", "percent", 2),
        Column("Escapement", notes=at_tagging),
        Column("Share checked", "percent", 1),
        *(Column(heading, groups=("Clipped escapement",)) for heading in ("Fish", "Lower", "Upper")),
    )
    if rows:
        yield Table(
            "clipped-escapement",
            "Escapement of adipose-clipped fish.",
            columns,
            tuple(rows),
            scope_notes(analysis),
        )


def weighted_clips(analysis: Analysis) -> Iterator[Table]:
    samples, clips, every = (
        analysis.part(clip_samples),
        analysis.part(contribution).clips,
        analysis.part(parts),
    )
    if analysis.plan.clip_sample != "weighted" or not samples.tagging.checked.any() or not every:
        return
    rows = [
        Row(
            (
                part.sex,
                *(values[part.mask].sum() for values in (clips.by_tagging, clips.by_recovery, clips.chosen)),
                percent(clips.chosen[part.mask].sum(), clips.chosen.sum()),
            ),
            "total" if part.is_sum else "data",
        )
        for part in every
        if part.area == every[-1].area
    ]
    rows.append(
        Row(("Fish checked", samples.tagging.checked.sum(), samples.recovery.checked.sum(), None, None))
    )
    estimates = (
        Column(heading, groups=("Clipped escapement",))
        for heading in ("From tagging", "From carcasses", "Weighted")
    )
    note = "The two estimates are weighted by the numbers of fish checked."
    columns = (text_column("Sex"), *estimates, Column("Share", "percent"))
    yield Table(
        "weighted-clips",
        "Weighted escapement of clipped fish.",
        columns,
        tuple(rows),
        (note, *scope_notes(analysis)),
    )


def killed_at_tagging(analysis: Analysis) -> Iterator[Table]:
    samples, sizes = analysis.part(clip_samples), analysis.part(expansion).sizes
    if not samples.killed.any():
        return
    at_tagging, missing = (
        analysis.part(contribution).clips.sizes_at_tagging,
        clips_missing_from_pitch(analysis),
    )
    rows = tuple(
        Row(
            (
                part.area,
                part.sex,
                percent(samples.tagging.checked[part.mask].sum(), at_tagging[part.mask].sum()),
                percent(samples.recovery.checked[part.mask].sum(), sizes[part.mask].sum()),
                samples.killed[part.mask].sum(),
                missing[part.mask].sum(),
            )
        )
        for part in analysis.part(parts)
        if not part.is_sum and part.area != ALL_AREAS
    )
    columns = (
        *_PLACE,
        *(
            Column(heading, "percent", 2, ("Share of the run checked",))
            for heading in ("At tagging", "As carcasses")
        ),
        Column("Clipped fish killed"),
        Column(
            "Most missing from the dead pitch", decimals=2, notes=("Killed × the second share / the first.",)
        ),
    )
    yield Table("clips-killed", "The effect of killing clipped fish at tagging.", columns, rows)
