"""Put the live fish and the carcasses on one kind of length, whatever each crew measured."""

from dataclasses import dataclass

import numpy as np

from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.record_arrays import Records, season_records
from estimates.stats.describe import Line, describe, fit_line
from estimates.stats.petersen import Floats
from surveys.format.columns import LENGTH_NAMES, SEXES, TAGGING

_LIVE_KINDS = tuple(kind for kind in LENGTH_NAMES if kind in TAGGING.by_name)
_FEWEST_PAIRS = 10
_WEAKEST_FIT = 0.25  # r²
_OUTLYING = 7  # median absolute deviations, beyond which a pair is taken for a slip of the pen


@dataclass(frozen=True, eq=False)
class CommonLength:
    """By row, and NaN where there is none. A marked carcass with no length takes its release's.

    `kind` is the column taken most often on unmarked carcasses. `converted` were turned into it by
    regression, and `aligned` by giving the recovered tags the carcasses' own mean and spread.
    """

    kind: str
    carcasses: Floats
    releases: Floats
    handled: Floats
    converted: tuple[str, ...]
    aligned: tuple[str, ...]


def common_length(analysis: Analysis) -> CommonLength:
    records = analysis.part(season_records)
    dead, releases, handled = records.carcasses, records.releases, records.handled
    kind = max(LENGTH_NAMES, key=lambda kind: dead.total(~dead["marked"] & np.isfinite(dead[kind])))
    own, converted, aligned = dead[kind].astype(float), [], []
    of_releases, of_handled = np.full(len(releases), np.nan), np.full(len(handled), np.nan)
    for other in sorted(LENGTH_NAMES, key=lambda other: other != kind):
        live = other in _LIVE_KINDS and bool(np.isfinite(handled[other]).any())
        if not live and (other == kind or not (np.isnan(own) & np.isfinite(dead[other])).any()):
            continue
        at_release = records.of_release(releases[other], np.nan) if live else np.full(len(dead), np.nan)
        given = at_release if other == kind else np.where(np.isnan(dead[other]), at_release, dead[other])
        pairs = [(dead, given, dead[kind])]
        if live and kind in _LIVE_KINDS and other != kind:
            pairs.append((handled, handled[other], handled[kind]))
        if lines := _regressions(pairs):
            converted += [other] if other != kind else []
        elif other == kind:
            lines = [Line(0, 1, 0, 1)] * len(SEXES)
        elif lines := _alignments(dead, given, dead[kind]):
            aligned.append(other)
        else:
            continue
        own = _filled(own, dead[other], dead.sex, lines)
        if live:
            of_releases = _filled(of_releases, releases[other], releases.sex, lines)
            of_handled = _filled(of_handled, handled[other], handled.sex, lines)
    own = np.where(np.isnan(own), records.of_release(of_releases, np.nan), own)
    return CommonLength(kind, own, of_releases, of_handled, tuple(converted), tuple(aligned))


def _filled(lengths: Floats, other: Floats, sex: np.ndarray, lines: list[Line]) -> Floats:
    slope, intercept = np.array([(line.slope, line.intercept) for line in lines])[sex].reshape(-1, 2).T
    return np.asarray(np.where(np.isnan(lengths), intercept + slope * other, lengths))


def _regressions(pairs: list[tuple[Records, Floats, Floats]]) -> list[Line]:
    """For each of SEXES, its own line or else that of all the fish; none without enough pairs."""
    sex, counts, given, wanted = (
        np.concatenate(parts)
        for parts in zip(*((rows.sex, rows["count"], x, y) for rows, x, y in pairs), strict=True)
    )
    known = np.isfinite(given) & np.isfinite(wanted) & (given > 0)
    if not known.any():
        return []
    ratios = wanted[known] / given[known]
    apart = np.abs(ratios - np.median(ratios))
    known[known] = apart <= max(_OUTLYING * float(np.median(apart)), 0.02)

    def line_of(fish: np.ndarray) -> Line | None:
        line = fit_line(given[fish], wanted[fish], counts[fish])
        usable = line and line.size >= _FEWEST_PAIRS and line.slope > 0 and line.r_squared >= _WEAKEST_FIT
        return line if usable else None

    everyone = line_of(known)
    return [line_of(known & (sex == at)) or everyone for at in range(len(SEXES))] if everyone else []


def _alignments(dead: Records, given: Floats, wanted: Floats) -> list[Line]:
    """With no fish measured both ways, tagging has to be taken as even in size."""

    def line_of(fish: np.ndarray | np.bool_) -> Line | None:
        source, target = (describe(lengths, dead["count"] * fish) for lengths in (given, wanted))
        if min(source.size, target.size) < _FEWEST_PAIRS or not (source.deviation and target.deviation):
            return None
        slope = target.deviation / source.deviation
        return Line(0, slope, (target.mean or 0) - slope * (source.mean or 0), 1)

    everyone = line_of(np.True_)
    return [line_of(dead.sex == at) or everyone for at in range(len(SEXES))] if everyone else []
