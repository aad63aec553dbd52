"""Requests that queue for one season's lock go through together, and share the cost of a transaction."""

import logging
import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

logger = logging.getLogger(__name__)

Job = TypeVar("Job")
Result = TypeVar("Result")


@dataclass
class _Slot(Generic[Job, Result]):
    job: Job
    result: Result | None = None


class GroupCommit(Generic[Job, Result]):
    """Whichever thread has the turn does the jobs of all that are waiting. Jobs must be safe to repeat."""

    def __init__(self) -> None:
        self._turn = threading.Lock()
        self._waiting: list[_Slot[Job, Result]] = []

    def run(self, job: Job, work: Callable[[Sequence[Job]], Sequence[Result]]) -> Result:
        """Returns only once `work` has committed the job."""
        own = _Slot[Job, Result](job)
        self._waiting.append(own)
        with self._turn:
            if any(slot is own for slot in self._waiting):
                group = [self._waiting.pop(0) for _ in range(len(self._waiting))]
                try:
                    for slot, result in zip(group, work([slot.job for slot in group]), strict=True):
                        slot.result = result
                except Exception:  # each then tries alone, so that one job's fault fails no other
                    if len(group) == 1:
                        raise
                    logger.exception("A group of %d requests failed", len(group))
        return work([job])[0] if own.result is None else own.result
