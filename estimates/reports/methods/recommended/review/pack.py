"""Write the files of the review pack. The Markdown files beside this one describe their columns."""

from collections.abc import Iterable, Iterator, Mapping
from importlib.resources import files

import numpy as np
from numpy.typing import ArrayLike

from estimates.analysis.core import Analysis
from estimates.analysis.escapement.recommendation import recommended_escapement
from estimates.analysis.fieldwork.record_arrays import season_records
from estimates.analysis.methods.open_population.estimate import open_estimates
from estimates.analysis.methods.recommended.carcass_tagging import as_recorded, carcasses_handled
from estimates.analysis.methods.recommended.live import RECOMMENDED, live_fit, live_strata, of_group
from estimates.analysis.methods.recommended.study import area_names
from estimates.analysis.methods.recommended.working import date_of
from estimates.analysis.strata.results import Stratum
from estimates.reports.layout import format_number
from estimates.stats.weighted_petersen.estimate import WeightedPetersen, weighted_petersen
from estimates.stats.weighted_petersen.study import UNKNOWN, Sample
from estimates.stats.weighted_petersen.terms import METHOD_VERSION, SPREADS
from surveys.format.columns import SEXES
from surveys.format.csv_text import csv_text

_PRIOR_SCALES = (0.5, 1, 2)


def review_files(analysis: Analysis, notes: Iterable[str]) -> dict[str, str]:
    """Return the text of each file by its name, or nothing if there is no recommended estimate.

    notes: sentences for the README, on how the estimate was made.
    """
    escapement = analysis.part(recommended_escapement)
    if escapement is None or (total := escapement.total()) is None:
        return {}
    if fit := analysis.part(live_fit):
        tables = _weighted_tables(analysis, fit.result, total.estimate)
    else:
        tables = _history_tables(analysis, total.strata)
    limits = f"{format_number(total.lower)} to {format_number(total.upper)}"
    kind = f"{analysis.plan.tagging}_tagging"
    readme = (
        f"The recommended estimate is {format_number(total.estimate)} (95% limits {limits}), by version "
        f"{METHOD_VERSION} of the method in Escapement's docs/methods/recommended.md. To recompute it, run "
        "`Rscript reproduce.R` in this folder.",
        " ".join(notes),
        (files(__package__) / f"{kind}.md").read_text("utf-8"),
    )
    return {
        "README.md": "\n\n".join(readme),
        "reproduce.R": (files(__package__) / f"{kind}.R").read_text("utf-8"),
        "strata.csv": csv_text(_strata_rows(analysis, total.strata)),
        **tables,
    }


def _strata_rows(analysis: Analysis, strata: Iterable[Stratum]) -> Iterator[tuple[object, ...]]:
    handled = carcasses_handled(analysis) if analysis.plan.tagging == "carcass" else {}
    yield "stratum", "from_marks", "areas", "sexes", "handled", "estimate"
    for stratum in strata:
        group = stratum.group
        areas = " ".join(str(area_names(analysis).index(area) + 1) for area in group.areas)
        from_marks = int(stratum.method == RECOMMENDED)
        fewest = handled.get(group, group.handled)
        yield stratum.label, from_marks, areas, " ".join(group.sexes), fewest, stratum.estimate


def _weighted_tables(analysis: Analysis, fit: WeightedPetersen, total: float) -> dict[str, str]:
    """Return the files of a season of live tagging. Rows, reaches and areas are numbered from 1, as in R."""
    study, reaches = fit.fish.study, analysis.part(season_records).reaches
    carcasses, places = study.carcasses, study.places
    tags = _sample_columns(study.tags) | {"weight": fit.live_weights(study.tags)}
    found = _sample_columns(carcasses) | {
        "marked": carcasses.marked.astype(int),
        "release": np.where(carcasses.release == UNKNOWN, np.nan, carcasses.release + 1),
        "origin": carcasses.origin + 1,
        "length_pool": carcasses.pools,
        "weight": fit.fish.pitch.by_row(fit.weights),
    }
    of_reaches = {
        "name": reaches["reach"],
        "area_name": reaches["area"],
        "area": places.area + 1,
        "section": places.section + 1,
    }
    inputs = {"missed_marks": study.missed_marks, "correction_variance": study.correction_variance}
    if carcasses.unsexed_shares is not None:
        inputs |= zip((f"unsexed_{sex}" for sex in SEXES), carcasses.unsexed_shares.tolist(), strict=False)
    counted = total - _estimate_with_priors(analysis, fit, 1)
    estimates = [counted + _estimate_with_priors(analysis, fit, scale) for scale in _PRIOR_SCALES]
    return {
        "tags.csv": _csv(tags),
        "carcasses.csv": _csv(found),
        "reaches.csv": _csv(of_reaches),
        "priors.csv": csv_text([("term", "sd"), *SPREADS.items()]),
        "inputs.csv": csv_text([("name", "value"), ("method_version", METHOD_VERSION), *inputs.items()]),
        "sensitivity.csv": _csv({"priors_times": _PRIOR_SCALES, "estimate": estimates}),
    }


def _sample_columns(sample: Sample) -> dict[str, ArrayLike]:
    return {
        "date": [date_of(day).isoformat() for day in sample.day],
        "reach": sample.reach + 1,
        "sex": np.array(SEXES)[sample.sex],
        "length": sample.length,
        "count": sample.count,
    }


def _estimate_with_priors(analysis: Analysis, fit: WeightedPetersen, scale: float) -> float:
    """Return the fish estimated from marks if every prior but the constant's is multiplied by `scale`."""
    spreads = {term: spread * scale for term, spread in SPREADS.items()} | {"constant": SPREADS["constant"]}
    refit = weighted_petersen(fit.fish, spreads=spreads)
    fish = refit.by_area_and_sex(refit.weights)
    groups = [stratum.group for stratum in live_strata(analysis) if stratum.estimate is not None]
    return sum(max(float(of_group(analysis, fish, group)), group.handled) for group in groups)


def _history_tables(analysis: Analysis, strata: Iterable[Stratum]) -> dict[str, str]:
    """Return the files of a season of carcass tagging: the histories and the model of each stratum."""
    parts = analysis.part(as_recorded).part(open_estimates)
    fits = {part.estimate.group: part.fit for part in parts if part.estimate.estimate}
    histories: list[tuple[object, ...]] = [("stratum", "history", "count")]
    intervals: list[tuple[object, ...]] = [("stratum", "length", "capture_rate", "survival_rate")]
    for number, stratum in enumerate(strata, 1):
        if not (fit := fits.get(stratum.group)):
            continue
        own, model = fit.records.histories, fit.result.chosen.model
        for codes, count in zip(own.codes.tolist(), own.counts.tolist(), strict=True):
            histories.append((number, " ".join(map(str, codes)), count))
        # The model lists its rates of capture first, and then those of survival.
        capture = model.capture.argmax(axis=1) + 1
        survival = (model.survival.argmax(axis=1) + 1 - capture.max()).clip(min=0)
        for interval in zip(own.intervals.tolist(), capture.tolist(), survival.tolist(), strict=True):
            intervals.append((number, *interval))
    return {"histories.csv": csv_text(histories), "intervals.csv": csv_text(intervals)}


def _csv(columns: Mapping[str, ArrayLike]) -> str:
    """Return a table with these columns. NaN is written as a blank."""
    cells = []
    for column in map(np.asarray, columns.values()):
        cells.append(np.where(column == column, column.astype(object), np.array(None)).tolist())
    return csv_text([list(columns), *zip(*cells, strict=True)])
