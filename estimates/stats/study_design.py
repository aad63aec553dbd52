"""The precision and bias to expect of a Petersen study, before it is run."""

from dataclasses import dataclass, replace

import numpy as np

from estimates.stats.petersen import Z_95, petersen


@dataclass(frozen=True)
class Study:
    """`overlooked` is the share of tags that crews miss, and `resurveyed` that of carcasses checked again."""

    run: float
    tags: float
    carcasses: float
    overlooked: float = 0
    resurveyed: float = 0

    def __post_init__(self) -> None:
        if not (0 < self.tags <= self.run and 0 < self.carcasses <= self.run):
            raise ValueError("tags and carcasses must each be above zero and no more than the run")

    @property
    def recaptures(self) -> float:
        return self.tags * self.carcasses / self.run

    @property
    def precision(self) -> float:
        """Half the width of the 95% limits, as a share of the run: Seber's variance, and the resurvey's.

        >>> round(Study(10_000, 1_000, 1_000).precision, 4)
        0.1764
        """
        unsampled = (1 - self.tags / self.run) * (1 - self.carcasses / self.run)
        return float(Z_95 * ((unsampled + self._resurvey_error) / self.recaptures) ** 0.5)

    @property
    def _resurvey_error(self) -> float:
        return self.overlooked * (1 - self.resurveyed) / self.resurveyed if self.resurveyed else 0.0

    def tags_needed(self, precision: float) -> float | None:
        """With this study's carcasses; None if tagging every fish would not do."""
        return self._needed(self.carcasses, precision)

    def carcasses_needed(self, precision: float) -> float | None:
        return self._needed(self.tags, precision)

    def _needed(self, other_sample: float, precision: float) -> float | None:
        unsampled = 1 - other_sample / self.run
        share = (unsampled + self._resurvey_error) / ((precision / Z_95) ** 2 * other_sample + unsampled)
        return share * self.run if share <= 1 else None


def effort_splits(study: Study, resurvey_cost: float) -> list[Study]:
    """The study's effort spent with 1% to 100% of the carcasses resurveyed.

    `resurvey_cost` is the effort of resurveying a carcass, where surveying one costs 1.
    """
    effort = study.carcasses * (1 + resurvey_cost * study.resurveyed)
    return [
        replace(study, carcasses=min(effort / (1 + resurvey_cost * share), study.run), resurveyed=share)
        for share in (np.arange(1, 101) / 100).tolist()
    ]


def uneven_bias(study: Study, part: float, relative_tagging: float, relative_recovery: float) -> float:
    """The pooled estimate's relative bias when a part of the run has other rates than the study's.

    As in Table 14 of report 2428, the expected counts go into the formula. If either sample is even,
    the estimate is unbiased.
    """
    if 1 in (relative_tagging, relative_recovery):
        return 0.0
    rest = 1 - part
    marked = study.tags * (rest + part * relative_tagging)
    examined = study.carcasses * (rest + part * relative_recovery)
    recaptured = study.recaptures * (rest + part * relative_tagging * relative_recovery)
    return float(petersen(marked, examined, recaptured, "ricker")) / study.run - 1
