"""What every subject of an analysis is given: the season's data, its plan, and a memory of the results."""

import logging
from collections.abc import Callable
from datetime import date
from functools import cached_property
from typing import Any, TypeVar

from estimates.analysis.matching.field_counts import FieldCounts, count_fish
from estimates.analysis.matching.fish import Fish, match_fish
from surveys.format.data import SeasonData

logger = logging.getLogger(__name__)

Part = TypeVar("Part")


class Analysis:
    """The data, the plan, and a memory of each subject's results."""

    def __init__(self, data: SeasonData, today: date | None = None) -> None:
        """`today` decides whether the run is over. `date.max` says that it is, whatever its dates."""
        self.today = today or date.today()
        self.data = data
        self.plan = data.plan
        self.failures: list[str] = []  # subjects that a fault in the software left out
        self._parts: dict[Callable[[Analysis], Any], Any] = {}

    @cached_property
    def fish(self) -> Fish:
        return match_fish(self.data)

    @cached_property
    def counts(self) -> FieldCounts:
        return count_fish(self.data, self.fish)

    @cached_property
    def involves_tags(self) -> bool:
        """False for a season of counts alone, whose report then says nothing of marks."""
        return bool(self.counts.areas or len(self.data.tagging) or self.fish.carcasses["marked"].any())

    def part(self, subject: Callable[["Analysis"], Part]) -> Part:
        """Compute a subject once, however many tables and figures draw on it."""
        if subject not in self._parts:
            self._parts[subject] = subject(self)
        result: Part = self._parts[subject]
        return result

    def close(self) -> None:
        """Some results point back here, which would keep a large season in memory until a collection."""
        self._parts.clear()

    def attempt(self, name: str, work: Callable[[], Part]) -> Part | None:
        """None if the work raises. The fault is logged and kept in `failures`, and withholds nothing else."""
        try:
            return work()
        except Exception:
            if name not in self.failures:
                logger.exception("%s failed for %s", name, self.data.info.name)
                self.failures.append(name)
            return None
