"""The estimate of each class of length, and the models of capture that were averaged."""

from collections.abc import Iterator

from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.common_length import common_length
from estimates.analysis.matching.sexes import KNOWN_SEXES
from estimates.analysis.methods.selectivity.length_models import length_estimates
from estimates.analysis.methods.selectivity.size_classes import size_class_estimates
from estimates.reports.chapters.field_words import sex_columns
from estimates.reports.document import Block, Column, Heading, Row, Table, text_column
from surveys.format.columns import LENGTH_NAMES

_MODELS = {
    "even": "One rate in each sample",
    "sex": "Sex",
    "length_alike": "Length, alike in both samples",
    "length": "Length",
    "curve_alike": "Length and its square, alike in both samples",
    "curve": "Length and its square",
    "sex_and_length": "Sex and length",
}
_UNMEASURED = "Fish with no length, and the corrections to M and R, follow the measured fish of their kind."


def length_name(analysis: Analysis) -> str:
    return LENGTH_NAMES[analysis.part(common_length).kind]


def size_class_blocks(analysis: Analysis) -> Iterator[Block]:
    bounds, rows = analysis.plan.size_classes_mm, list[Row]()
    parts = [part for part in analysis.part(size_class_estimates) if part.classes] if bounds else []
    divided = [each.by_sex for part in parts for each in part.classes if each.by_sex]
    sexes = [at for at in range(len(KNOWN_SEXES)) if any(by_sex[at] for by_sex in divided)]
    for part in parts:
        rows.append(Row((part.stratum.label,), "heading"))
        for each in part.classes:
            counts = (each.marked, each.examined, each.recaptured, each.estimate, each.variance**0.5)
            rows.append(Row((_class_name(each.number, bounds), *counts, *(each.by_sex[at] for at in sexes))))
    if rows:
        columns = (
            text_column("Length (mm)"),
            *map(Column, ("M", "C", "R", "Escapement", "SE")),
            *sex_columns((KNOWN_SEXES[at] for at in sexes), "By the sexes of its carcasses"),
        )
        caption = f"The Petersen estimate in each class of {length_name(analysis)}."
        yield Heading("Size classes")
        yield Table("size-classes", caption, columns, tuple(rows), (_UNMEASURED,))


def _class_name(number: int, bounds: tuple[float, ...]) -> str:
    if number == 0:
        return f"Under {bounds[0]:g}"
    if number == len(bounds):
        return f"{bounds[-1]:g} or more"
    return f"{bounds[number - 1]:g} to under {bounds[number]:g}"


def length_model_blocks(analysis: Analysis) -> Iterator[Block]:
    areas, rows = analysis.part(length_estimates), list[Row]()
    for area in areas:
        if area.weights is None:
            continue
        if len(areas) > 1:
            rows.append(Row((area.area,), "heading"))
        for model, weight in zip(area.models, area.weights, strict=True):
            ranking = (model.parameters, model.aicc - area.models[0].aicc, 100 * weight)
            rows.append(
                Row((_MODELS[model.name], *ranking, model.abundance.total, model.abundance.total_error))
            )
    if rows:
        columns = (
            text_column("Capture depends on"),
            Column("Parameters"),
            Column("ΔAICc", decimals=1),
            Column("Weight", "percent", 1),
            Column("Escapement"),
            Column("SE"),
        )
        caption = f"Models of capture by {length_name(analysis)} and sex, ranked by AICc."
        left_out = (
            "A model is left out if the data do not fix it, or if its standard error exceeds its estimate."
        )
        yield Heading("Capture by length and sex")
        yield Table("length-models", caption, columns, tuple(rows), (_UNMEASURED, left_out))
