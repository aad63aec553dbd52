"""Recovery rates by the fields that a program adds to its tagging sheet, such as holding time."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from estimates.analysis.bias.rates import recovery_rate_of_all
from estimates.analysis.bias.results import Comparison
from estimates.analysis.bias.stress import STRESS
from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.record_arrays import OUTSIDE, positions
from surveys.format.data import EXTRA
from surveys.format.own_fields import OwnField

CLASSES = 3  # of about equal size, into which numbers are cut
MOST_GROUPS = 10  # of a text field; its rarer words are pooled


def own_field_comparisons(analysis: Analysis) -> Iterator[Comparison]:
    """Return a comparison for each field. Fish with no value for it are left out."""
    releases = analysis.fish.releases
    if EXTRA not in releases:
        return
    for number, field in enumerate(analysis.data.info.fields_of("tagging"), 1):
        values = pd.Series([field.read(field.text_in(extra)) for extra in releases[EXTRA]], dtype=object)
        if values.isna().all():
            continue
        counts = recovery_rate_of_all(analysis, *_groups(field, values))
        test = counts.test(STRESS, f"Releases by {field.name}", when_alone="They all have one value.")
        yield Comparison(f"recovery-by-own-field-{number}", field.name, counts, (test,))


def _groups(field: OwnField, values: "pd.Series[Any]") -> tuple[list[str], np.ndarray]:
    """Return the groups' labels, and the position among them of each release."""
    if field.kind == "number":
        return _classes(values.astype(float), "")
    if field.kind == "position":
        # A river is a line, so places are ordered along whichever direction they spread over most.
        latitude, longitude = values.str[0].astype(float), values.str[1].astype(float)
        runs_north = latitude.std() >= longitude.std() * np.cos(np.radians(latitude.mean()))
        return _classes(latitude, "Latitude ") if runs_north else _classes(longitude, "Longitude ")
    words = [str(word) for word in field.column.choices or values.value_counts().index[:MOST_GROUPS]]
    strata = positions(values.to_numpy(), words)
    strata[values.notna() & (strata == OUTSIDE)] = len(words)
    return [*words, "Any other"], strata


def _classes(numbers: "pd.Series[float]", prefix: str) -> tuple[list[str], np.ndarray]:
    # Equal numbers share a rank, and so a class. Dropping empty classes keeps the rest in order.
    thirds = np.ceil(CLASSES * numbers.rank(pct=True))
    if numbers.nunique() <= CLASSES:
        thirds = numbers
    labels = []
    for _, members in numbers.groupby(thirds):
        ends = dict.fromkeys(f"{end:.8g}" for end in (members.min(), members.max()))
        labels.append(prefix + " to ".join(ends))
    return labels, pd.factorize(thirds, sort=True)[0]
