"""Schaefer's and Darroch's estimates of each Petersen stratum, by period and by place."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from estimates.analysis.core import Analysis
from estimates.analysis.findings import Finding
from estimates.analysis.matching.field_counts import FEWEST_RECAPTURES
from estimates.analysis.methods.petersen.estimate import planned_fit
from estimates.analysis.methods.stratified.area_fish import Samples, samples_of
from estimates.analysis.methods.stratified.matrices import Matrix, build_matrices
from estimates.analysis.methods.stratified.schemes import KINDS, Kind, Scheme, first_scheme
from estimates.analysis.strata.results import Stratum, without_estimate
from estimates.stats.darroch import Darroch, darroch
from estimates.stats.pooling import Pooling, admissible_pooling, pool_thin_strata, unpooled
from estimates.stats.schaefer import schaefer
from estimates.stats.stratified_table import excess_of_marks

# Two strata, each with the fewest marks that a Petersen estimate needs.
FEWEST_MATCHED = 2 * FEWEST_RECAPTURES


@dataclass(frozen=True, eq=False)
class StratifiedFit:
    """Both estimates of one matrix. Each is a Stratum that can take the Petersen one's place."""

    matrix: Matrix
    schaefer: Stratum
    darroch: Stratum
    detail: Darroch | None


@dataclass(frozen=True, eq=False)
class WiderStrata:
    """Wider strata than the plan's, under which Darroch's fit is admissible for the adults."""

    scheme: Scheme
    fits: tuple[StratifiedFit, ...]


@dataclass(frozen=True, eq=False)
class Stratification:
    """One area under one scheme. `unsupported` has the estimates of strata too poor in data for a matrix."""

    area: str
    kind: Kind
    scheme: Scheme | None = None
    fits: tuple[StratifiedFit, ...] = ()
    unsupported: tuple[Stratum, ...] = ()
    wider_strata: WiderStrata | None = None

    @property
    def estimates(self) -> tuple[Stratum, ...]:
        return (
            *(estimate for fit in self.fits for estimate in (fit.schaefer, fit.darroch)),
            *self.unsupported,
        )


def stratified_estimates(analysis: Analysis) -> tuple[Stratification, ...]:
    strata = analysis.part(planned_fit).strata
    results = []
    for area in dict.fromkeys(stratum.area for stratum in strata):
        samples = samples_of(analysis, area)
        in_area = [stratum for stratum in strata if stratum.area == area]
        results += [_stratify(analysis, samples, kind, in_area) for kind in KINDS]
    return tuple(results)


def _stratify(analysis: Analysis, samples: Samples, kind: Kind, strata: list[Stratum]) -> Stratification:
    if not samples.releases or not samples.matched_carcasses:
        return _unsupported(samples.area, kind, strata, Finding("no_matched_tags"))
    scheme = first_scheme(analysis, kind, samples)
    if not scheme.recovery.labels:
        return _unsupported(samples.area, kind, strata, Finding("no_sections"))
    matrices = build_matrices(analysis, samples, scheme, strata)
    scheme, matrices = _pooled(scheme, matrices, _without_thin_strata(scheme, matrices))
    result = _fit_all(samples.area, scheme, matrices)
    adults = _adults([fit.matrix for fit in result.fits])
    if all(fit.detail for fit in result.fits if fit.matrix in adults):
        return result
    pooling = admissible_pooling([matrix.table for matrix in adults])
    if pooling is None:
        return result
    wider = _fit_all(samples.area, *_pooled(replace(scheme, row_groups=()), matrices, pooling))
    assert wider.scheme
    return wider if scheme.automatic else replace(result, wider_strata=WiderStrata(wider.scheme, wider.fits))


def _adults(matrices: list[Matrix]) -> list[Matrix]:
    """The matrices that decide the strata. Jacks are too few to, unless they are all there is."""
    usable = [matrix for matrix in matrices if matrix.matched.sum() >= FEWEST_MATCHED]
    return [matrix for matrix in usable if matrix.stratum.sex != "jack"] or usable


def _without_thin_strata(scheme: Scheme, matrices: list[Matrix]) -> Pooling:
    """The plan's own strata stay as they are."""
    rows, columns = unpooled(matrices[0].table)
    if adults := _adults(matrices):
        matched = np.array([matrix.matched for matrix in adults])
        if scheme.tagging.automatic:
            rows = pool_thin_strata(matched.sum(2), FEWEST_RECAPTURES)
        if scheme.recovery.automatic:
            columns = pool_thin_strata(matched.sum(1), FEWEST_RECAPTURES)
    return Pooling(rows, columns)


def _pooled(scheme: Scheme, matrices: list[Matrix], pooling: Pooling) -> tuple[Scheme, list[Matrix]]:
    return scheme.pooled(pooling), [matrix.pooled(pooling) for matrix in matrices]


def _fit_all(area: str, scheme: Scheme, matrices: list[Matrix]) -> Stratification:
    fits = []
    unsupported: list[Stratum] = []
    for matrix in matrices:
        if problem := _obstacle(matrix, scheme.kind):
            unsupported += _unsupported(area, scheme.kind, [matrix.stratum], problem).unsupported
        else:
            fits.append(_fit(matrix, scheme))
    return Stratification(area, scheme.kind, scheme, tuple(fits), tuple(unsupported))


def _obstacle(matrix: Matrix, kind: Kind) -> Finding | None:
    if matrix.stratum.problem:
        return matrix.stratum.problem
    if matrix.matched.sum() < FEWEST_MATCHED:
        return Finding("few_placed_tags", {"fewest": FEWEST_MATCHED})
    if not matrix.table.is_stratified:
        return Finding("one_period" if kind == "temporal" else "one_place")
    return None


def _unsupported(area: str, kind: Kind, strata: list[Stratum], problem: Finding) -> Stratification:
    estimates = (
        without_estimate(stratum.group, f"{estimator}_{kind}", problem)
        for stratum in strata
        for estimator in ("schaefer", "darroch")
    )
    return Stratification(area, kind, unsupported=tuple(estimates))


def _fit(matrix: Matrix, scheme: Scheme) -> StratifiedFit:
    group, keys = matrix.stratum.group, (f"schaefer_{scheme.kind}", f"darroch_{scheme.kind}")
    if excess := excess_of_marks(matrix.table):
        problem = Finding("excess_of_scaled_marks", {"excess": excess})
        by_schaefer, by_darroch = (without_estimate(group, key, problem) for key in keys)
        return StratifiedFit(matrix, by_schaefer, by_darroch, None)
    simple = schaefer(matrix.table)
    assert simple
    skipped = (Finding("schaefer_skips_a_stratum"),) if simple.skips_strata else ()
    by_schaefer = Stratum(group, keys[0], simple.estimate, simple.variance, warnings=skipped)
    fit = darroch(matrix.table, scheme.row_groups)
    if not isinstance(fit, Darroch):
        problem = Finding("darroch_not_admissible", {"reason": fit.reason})
        return StratifiedFit(matrix, by_schaefer, without_estimate(group, keys[1], problem), None)
    by_darroch = Stratum(group, keys[1], fit.estimate, fit.variance, warnings=tuple(_warnings(matrix, fit)))
    return StratifiedFit(matrix, by_schaefer, by_darroch, fit)


def _warnings(matrix: Matrix, fit: Darroch) -> Iterator[Finding]:
    if fit.fit.is_poor:
        yield Finding("darroch_fits_poorly")
    side = matrix.table.released if fit.side == "release" else matrix.table.examined
    marks = matrix.matched.sum(1 if fit.side == "release" else 0)[side > 0]
    # Rows that share a rate share their marks too.
    if min(marks[fit.rates == rate].sum() for rate in fit.rates) < FEWEST_RECAPTURES:
        code = "thin_release_stratum" if fit.side == "release" else "thin_recovery_stratum"
        yield Finding(code, {"fewest": FEWEST_RECAPTURES})
