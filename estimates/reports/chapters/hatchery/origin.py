"""The origin of the spawners: pHOS, by age, and the samples behind it."""

from collections.abc import Iterator

import numpy as np

from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.record_arrays import OUTSIDE, season_records
from estimates.analysis.findings import Finding
from estimates.analysis.origin.readings import readings
from estimates.analysis.origin.sources import LAB_METHODS, WIRE
from estimates.analysis.origin.spawners import Estimate, Spawners, has_origins, influence_of
from estimates.analysis.origin.warnings import origin_warnings, samples_at_labs
from estimates.reports.document import (
    Block,
    Column,
    Heading,
    Notice,
    Paragraph,
    Row,
    Table,
    Value,
    text_column,
)
from estimates.reports.methods.interface import Wording
from estimates.reports.words import SEX_NAMES, counted, listed

_METHODS = {WIRE: "Wire", "parentage": "Parentage", "otolith": "Otolith"}
_WARNINGS = {
    "origin_groups_unlisted": Wording(
        "We do not know what share of these release groups was marked: {subject}. We assume that they were "
        "marked like the other groups, or fully if there are none. If fewer were, the hatchery share (pHOS) "
        "is too low.",
        "Add the release groups, with the share of each that was marked.",
    ),
    "origin_groups_unnamed": Wording(
        "Some hatchery results name no release group. We assume that their groups were marked like the "
        "listed ones, or fully if none is listed. If fewer were, the hatchery share (pHOS) is too low.",
        "If the hatchery marked only some of its fish, name each result's group and give its marked share.",
    ),
    "unclipped_untested": Wording(
        "No unclipped fish was tested, so pHOS counts only the clipped ones, and may run low.",
        "Send otoliths or tissue from unclipped fish too.",
    ),
    "unclipped_by_wire_alone": Wording(
        "Unclipped hatchery fish are inferred from the wired releases. Any release with no wires and no "
        "clips is counted as natural."
    ),
    "origin_unsampled": Wording(
        "These fish were not checked for their origin, so the hatchery share (pHOS) and the natural-origin "
        "spawners leave them out: {subject}.",
        "Check the fins or take samples there too.",
    ),
    "origin_tests_borrowed": Wording(
        "Too few of these fish were tested, so they take the whole season's results: {subject}."
    ),
    "racks_are_not_spawners": Wording(
        "Fish taken at a hatchery's rack are not spawners, so the season's figures leave out {subject}."
    ),
    "spawners_at_racks": Wording(
        "The fish that were left to spawn there ({subject}) are natural spawners, but are not in the "
        "season's figures of origin."
    ),
    "fins_unchecked": Wording(
        "Carcasses with no fin recorded and no lab result ({subject}) are taken to be like the rest."
    ),
    "only_clips_tallied": Wording(
        "Of the carcasses with no lab result, hardly any is recorded as unclipped, and those with a blank "
        "fin ({subject}) count as not checked. If a blank meant unclipped, pHOS runs far too high.",
        "If crews looked at those fins, record them as present.",
    ),
    "clips_not_used": Wording(
        "Most of the fish tested were not checked for a clip, so the clips are not used."
    ),
}


def blocks(analysis: Analysis) -> Iterator[Block]:
    if waiting := samples_at_labs(analysis):
        text = f"No result has come back from the lab for {counted(waiting, 'otolith or tissue sample')}."
        remedy = "Import the results when they arrive."
        yield Notice("info", text, remedy, overview=True, code="origins_at_lab", numbers={"samples": waiting})
    selections = _distinct(analysis) if analysis.part(has_origins) else []
    if not selections:
        return
    yield Heading("Origin of the spawners")
    yield from origin_notices(analysis)
    yield from _influence(analysis)
    notes = map(_sentence, origin_warnings(analysis))
    meaning = (
        "pHOS is the share of the spawners that came from a hatchery, strays included. Where the share "
        "tested differed between places or weeks, each was weighted by its carcasses."
    )
    yield _origin_table(analysis, selections, (meaning, *notes))
    yield from _age_table(analysis)
    yield from _sample_tables(analysis)


def origin_notices(analysis: Analysis) -> Iterator[Notice]:
    """The warnings about pHOS that someone can do something about."""
    for warning in origin_warnings(analysis) if analysis.part(has_origins) else ():
        if remedy := _WARNINGS[warning.code].remedy:
            yield Notice(
                "warning", _sentence(warning), remedy, True, warning.code, warning.subject, evidence="origin"
            )


def _sentence(warning: Finding) -> str:
    return _WARNINGS[warning.code].sentence.format(subject=warning.subject)


def _distinct(analysis: Analysis) -> list[tuple[str, str, np.ndarray]]:
    """Each set of strata once, under its plainest name."""
    distinct: dict[bytes, tuple[str, str, np.ndarray]] = {}
    for area, sex, mask in analysis.part(Spawners).selections():
        if mask.tobytes() not in distinct or (
            not sex and mask.sum() > 1 and distinct[mask.tobytes()][0] == area
        ):
            distinct[mask.tobytes()] = area, sex, mask
    return list(distinct.values())


def _influence(analysis: Analysis) -> Iterator[Paragraph]:
    spawners = analysis.part(Spawners)
    whole = next((mask for area, sex, mask in spawners.selections() if not area and not sex), None)
    if whole is not None and (pni := influence_of(analysis, spawners.origins(whole).phos)):
        yield Paragraph(
            f"With a natural-origin share of {analysis.plan.natural_broodstock_share:g} in the broodstock, "
            f"the proportionate natural influence (PNI) was {pni.value:.2f} "
            f"(95% limits {pni.lower:.2f} to {pni.upper:.2f})."
        )


def _with_limits(group: str, percent: bool = False) -> tuple[Column, ...]:
    headings = ("Estimate", "Lower", "Upper")
    return tuple(
        Column(h, "percent", 1, (group,)) if percent else Column(h, groups=(group,)) for h in headings
    )


def _cells(estimate: Estimate | None, scale: float = 1) -> tuple[Value, ...]:
    return (
        (scale * estimate.value, scale * estimate.lower, scale * estimate.upper) if estimate else (None,) * 3
    )


def _age_cells(estimate: Estimate | None) -> tuple[Value, ...]:
    """An age at which no hatchery fish was found has no replicates to give it limits."""
    return (0, None, None) if estimate and not estimate.upper else _cells(estimate, 100)


def _origin_table(
    analysis: Analysis, selections: list[tuple[str, str, np.ndarray]], notes: tuple[str, ...]
) -> Table:
    spawners = analysis.part(Spawners)
    results = [(area, sex, mask, spawners.origins(mask)) for area, sex, mask in selections]
    whole = f"All areas but {listed(spawners.racks)}" if spawners.racks else "All areas"
    has_strays = any(origins.stray_share > 1e-6 for *_, origins in results)
    rows: list[Row] = []
    for area, sex, mask, origins in results:
        if (heading := Row((area or whole,), "heading")) not in rows:
            rows.append(heading)
        strays = [100 * origins.stray_share] if has_strays else []
        cells = (
            origins.spawners,
            *_cells(origins.phos, 100),
            *strays,
            origins.hatchery.value,
            *_cells(origins.natural),
        )
        name = SEX_NAMES[sex] if sex or mask.sum() > 1 else "All"
        rows.append(Row((name, *cells), "data" if sex else "subtotal"))
    columns = (
        text_column("Sex"),
        Column("Spawners"),
        *_with_limits("pHOS", percent=True),
        *([Column("Strays alone", "percent", 1, ("pHOS",))] if has_strays else []),
        Column("Hatchery origin"),
        *_with_limits("Natural origin"),
    )
    return Table(
        "origin", "Spawners of hatchery and natural origin, with 95% limits.", columns, tuple(rows), notes
    )


def _age_table(analysis: Analysis) -> Iterator[Table]:
    spawners = analysis.part(Spawners)
    sexes: dict[bytes, tuple[str, dict[int, Estimate]]] = {}
    for area, sex, mask in spawners.selections():
        if not area and sex != "adult" and (ages := spawners.phos_at_age(mask)):
            sexes.setdefault(mask.tobytes(), (SEX_NAMES[sex], ages))
    if sexes:
        years = sorted({age for _, ages in sexes.values() for age in ages})
        rows = tuple(
            Row((str(age), *(cell for _, ages in sexes.values() for cell in _age_cells(ages.get(age)))))
            for age in years
        )
        columns = (
            text_column("Total age"),
            *(c for name, _ in sexes.values() for c in _with_limits(name, True)),
        )
        note = (
            "Hatchery fish go by brood year where it is known, and the escapement by scale age. "
            "An age at which no hatchery fish was found has no limits."
        )
        yield Table("origin-by-age", "pHOS by age and sex, with 95% limits.", columns, rows, (note,))


def _sample_tables(analysis: Analysis) -> Iterator[Table]:
    """Wires alone have their own tables."""
    read, carcasses = analysis.part(readings), analysis.part(season_records).carcasses
    if not read.lab_tested.any():
        return
    fins = (
        {"Clipped": read.clipped, "Unclipped": read.unclipped} if read.uses_clips else {"All": read.unclipped}
    )
    if read.unsure.any():
        fins["Fin unsure"] = read.unsure
    methods = [method for method in (WIRE, *LAB_METHODS) if read.tested[method].any()]
    rows = [Row(("Carcasses checked", None, *map(carcasses.total, fins.values())), "subtotal")]
    for method in methods:
        rows.append(Row((_METHODS[method],), "heading"))
        rows.append(
            Row(
                (
                    "Tested, with a result",
                    None,
                    *(carcasses.total(read.tested[method] & fin) for fin in fins.values()),
                )
            )
        )
        for at in (
            at for at in np.unique(read.origin) if at != OUTSIDE and read.sources[at].method == method
        ):
            source = read.sources[at]
            name = f"{source.name or 'Unnamed group'}{f' (stray, {source.stock})' if source.is_stray else ''}"
            share = 100 * source.marked_share if source.is_listed and method != WIRE else None
            rows.append(
                Row((name, share, *(carcasses.total((read.origin == at) & fin) for fin in fins.values())))
            )
    columns = (text_column("Test and origin"), Column("Group marked", "percent", 0), *map(Column, fins))
    note = (
        "A fish has one origin: by its wire, else by parentage, else by its otolith. "
        "Unreadable samples are left out."
    )
    yield Table(
        "tests-of-origin",
        "Carcasses tested for their origin, and the origins found.",
        columns,
        tuple(rows),
        (note,),
    )
