"""`Analysis`, where programs find it. The command line and the worker start here too.

It adds two results in the shape that release 0.1.0 gave them, in which a stratum carried Petersen's working,
and its problem and warnings were sentences. That takes the reports' wording, so this module stands above both
the analysis and the reports, and they import `core` instead.
"""

from dataclasses import dataclass, replace
from functools import cached_property

from estimates.analysis import core
from estimates.analysis.escapement.adoption import planned_escapement
from estimates.analysis.methods.petersen import estimate as petersen
from estimates.analysis.strata.results import Escapement, Stratum
from estimates.reports.wording import sentence


@dataclass(frozen=True)
class WordedStratum(Stratum):
    problem: str = ""  # type: ignore[assignment]
    warnings: tuple[str, ...] = ()  # type: ignore[assignment]
    working: petersen.Working | None = None


class Analysis(core.Analysis):
    @cached_property
    def pooled(self) -> Escapement:
        """The escapement before any adoption."""
        return _worded(self.part(planned_escapement), self.part(petersen.planned_fit))

    @cached_property
    def stratifications(self) -> dict[str, Escapement]:
        """Petersen's estimate under each way of stratifying, by its name."""
        fits = self.part(petersen.stratifications)
        return {name: _worded(fit.escapement, fit) for name, fit in fits.items()}


def _worded(escapement: Escapement, fit: petersen.PetersenFit) -> Escapement:
    def worded(stratum: Stratum) -> WordedStratum:
        words = {
            "problem": sentence(stratum.problem) if stratum.problem else "",
            "warnings": tuple(map(sentence, stratum.warnings)),
        }
        return WordedStratum(**(vars(stratum) | words), working=fit.workings.get(stratum.group))

    return replace(escapement, strata=tuple(map(worded, escapement.strata)))
