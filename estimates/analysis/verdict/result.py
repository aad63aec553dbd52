"""The verdict: whether a total is biased. It is plain data, so that it can be stored with the total."""

from dataclasses import dataclass
from typing import Literal

LEAST_CHANGE = 0.02  # a bias under this share of an estimate is not worth a word
MATERIAL_ERRORS = 0.4  # nor is one under this many standard errors, at which 95% limits still cover 93%


@dataclass(frozen=True)
class Verdict:
    """Whether the estimate in use is biased, and if so, the better figure.

    `reason` says why an estimate cannot be judged:

        not_tested          the fish were counted, and there is no second estimate to test the count against
        few_marks           too few marks were recovered to show a bias
        untraced_marks      the mark rate differs by place or date, and the marks bear no numbers
        unlike_records      marked and unmarked carcasses were recorded differently
        no_lengths          too few fish were measured to show selection by size
        inconclusive        the recommended estimate differs, but by no more than chance could explain

    or where a biased estimate's better figure comes from:

        recommended         the recommended estimate
        stress              leaving out the tagged fish that were stressed by handling
    """

    state: Literal["no_sign", "cannot_judge", "biased"]
    reason: str = ""
    in_use: float = 0.0  # this and the rest are 0 unless the verdict is "biased" or "inconclusive"
    better: float = 0.0
    better_lower: float = 0.0
    better_upper: float = 0.0

    @property
    def excess(self) -> float:
        """How much too high the estimate in use is, as a share of the better figure. Negative if too low."""
        return self.in_use / self.better - 1 if self.better else 0.0

    @property
    def direction(self) -> Literal["high", "low"]:
        """Whether the estimate in use is too high or too low."""
        return "high" if self.excess > 0 else "low"
