"""The projection of a count that is not over or was cut short, and its record on the river."""

from collections.abc import Iterator

import msgspec

from estimates.analysis.core import Analysis
from estimates.analysis.escapement.adoption import adopted_escapement
from estimates.analysis.fieldwork.progress import areas_not_over
from estimates.analysis.in_season.projections import Passing, passing_fish
from estimates.analysis.in_season.runs import Projected, Run, projected
from estimates.reports.document import Block, Column, Heading, Notice, Paragraph, Row, Table, text_column
from estimates.reports.in_season import projection_sentences, projection_words, record_sentence
from estimates.reports.layout import format_day
from surveys.format.plan import CountPlan


def blocks(analysis: Analysis) -> Iterator[Block]:
    """A run that is over shows its projection only as advice, which an approved file leaves out."""
    found: list[Block] = []
    records = {}
    not_over = analysis.part(areas_not_over)
    for area, passing in analysis.part(passing_fish).items():
        is_running = area in not_over
        if not area:
            # The whole season is shown only where it has other years of its own.
            is_running = bool(not_over) and passing.can_project and len(analysis.data.places.names) > 1
        if not is_running and not (area and _was_cut_short(analysis, area)):
            continue
        name = area or "All areas"
        projection = projected(analysis, area)
        if projection and not is_running:
            found.append(_offer_to_state(analysis, area, passing, projection))
        else:
            run = Run(name, "passage", other_years=len(passing.years.others), projection=projection)
            found.append(Paragraph(" ".join([f"{name}:", *projection_sentences(run)])))
        if projection:
            records[name] = passing
    if found:
        yield Heading("Projection of the whole run")
        yield from found
    if records:
        yield _record_table(records)


def _was_cut_short(analysis: Analysis, area: str) -> bool:
    strata = analysis.part(adopted_escapement).select(area)
    return any(warning.code == "passage_ends_high" for stratum in strata for warning in stratum.warnings)


def _offer_to_state(analysis: Analysis, area: str, passing: Passing, projection: Projected) -> Notice:
    """Return a note with a trial plan in which the projection is the analyst's stated figure."""
    plans = {plan.area: plan for plan in analysis.plan.counts}
    plan = plans.get(area, CountPlan(area))
    last_day = format_day(max(passing.daily))
    years = len(passing.years.others)
    reason = (
        f"The count was cut short on {last_day}. From the daily counts of {years} other years, the whole "
        f"run was projected at {projection_words(projection)}."
    )
    stated = max(round(projection.estimate - plan.removed_above), 0)
    plans[area] = msgspec.structs.replace(plan, stated=stated, reason=reason)
    advice = "You may state the projection as your own figure."
    if plan.removed_above:
        advice = f"Less the fish removed above the site, that is {stated:,}, which you may state as your own."
    return Notice(
        "info",
        f"The count in {area} ended on {last_day}, while fish were still passing. "
        "The estimate leaves out the fish that came later.",
        f"The whole run is projected at {projection_words(projection)}. {record_sentence(projection, years)} "
        f"{advice}",
        overview=True,
        code="projection_may_be_stated",
        subject=area,
        evidence="projection-record",
        trial={"counts": msgspec.to_builtins(list(plans.values()))},
    )


def _record_table(records: dict[str, Passing]) -> Table:
    rows = []
    for area, passing in records.items():
        rows.append(Row((f"{area}, on {format_day(max(passing.daily))}",), "heading"))
        for trial in passing.trials:
            projection = (trial.projection.estimate, *trial.projection.limits(0.8))
            rows.append(Row((str(trial.year), trial.so_far, *projection, trial.total, 100 * trial.error)))
    columns = (
        text_column("Year"),
        Column("Count so far"),
        Column("Projection"),
        Column("Lower", groups=("80% limits",)),
        Column("Upper", groups=("80% limits",)),
        Column("Final count"),
        Column("Error", "percent"),
    )
    caption = "What the projection would have said on the same date in other years."
    return Table(
        "projection-record", caption, columns, tuple(rows), ("Each year is projected from the others.",)
    )
