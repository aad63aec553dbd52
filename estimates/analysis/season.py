"""One season's analysis. The command line, the worker and every download start here."""

from collections.abc import Callable
from functools import cached_property
from typing import Any, TypeVar

from estimates.analysis.counts import FieldCounts, count_fish
from estimates.analysis.escapement import Escapement
from estimates.analysis.fish import Fish, match_fish
from estimates.analysis.pooled import STRATIFICATIONS, estimate_pooled, with_census
from surveys.format.data import SeasonData

Part = TypeVar("Part")


class Analysis:
    """The steps that every subject shares, and a memory of each subject's results."""

    def __init__(self, data: SeasonData) -> None:
        self.data = data
        self.plan = data.plan
        self._parts: dict[Callable[[Analysis], Any], Any] = {}

    @cached_property
    def fish(self) -> Fish:
        return match_fish(self.data)

    @cached_property
    def counts(self) -> FieldCounts:
        return count_fish(self.data, self.fish)

    @cached_property
    def pooled(self) -> Escapement:
        """The Petersen estimate as the plan stratifies it, with the census areas, before any adoption."""
        estimate = estimate_pooled(self.counts, self.plan, self.plan.stratify_by)
        return with_census(estimate, self.data, self.fish)

    @cached_property
    def stratifications(self) -> dict[str, Escapement]:
        return {name: estimate_pooled(self.counts, self.plan, by) for name, by in STRATIFICATIONS.items()}

    def part(self, subject: Callable[["Analysis"], Part]) -> Part:
        """Compute a subject once, however many tables and figures draw on it."""
        if subject not in self._parts:
            self._parts[subject] = subject(self)
        result: Part = self._parts[subject]
        return result
