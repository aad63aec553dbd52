"""The relation between the two lengths by which salmon are measured."""

import numpy as np

from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.record_arrays import season_records
from estimates.analysis.matching.sexes import JACK, KNOWN_SEXES, MALE
from estimates.stats.describe import Line, fit_line


def length_regressions(analysis: Analysis) -> dict[str, tuple[Line, Line]]:
    """By sex: POH length on fork length, and the reverse.

    A carcass with no fork length of its own takes its release's, since a worn tail cannot be measured.
    """
    records = analysis.part(season_records)
    carcasses, handled = records.carcasses, records.handled
    at_release = records.of_release(records.releases["fork_length_mm"], np.nan)
    own = carcasses["fork_length_mm"]
    fork = np.concatenate([np.where(np.isnan(own), at_release, own), handled["fork_length_mm"]])
    poh, counts = (np.concatenate([carcasses[name], handled[name]]) for name in ("poh_length_mm", "count"))
    sexes = np.concatenate([carcasses.sex, handled.sex])
    sexes = np.where(sexes == JACK, MALE, sexes) if analysis.plan.jacks == "with_males" else sexes
    lines = {}
    for position, sex in enumerate(KNOWN_SEXES):
        x, y, n = (values[sexes == position] for values in (fork, poh, counts))
        if (forward := fit_line(x, y, n)) and (reverse := fit_line(y, x, n)):
            lines[sex] = forward, reverse
    return lines
