"""Work done off the request, by Celery workers or by threads of the web process.

The database is the queue of record: each job can list what is due. A trigger only makes the work start
sooner, and a periodic sweep finds whatever a dead broker or worker dropped. So a job must be repeatable,
and must claim its row before it works.
"""

import logging
import threading
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from importlib import import_module

from django.conf import settings
from django.db import close_old_connections, connections, transaction

logger = logging.getLogger(__name__)

BURST_SECONDS = 0.5  # the first trigger goes at once; those that follow it this soon go as one


@dataclass(frozen=True)
class Job:
    name: str
    run: Callable[[int], None]
    due: Callable[[], Iterable[int]]

    def trigger(self, row_id: int) -> None:
        """Start the job once the current transaction commits. This never blocks and never fails."""
        transaction.on_commit(partial(_dispatch, self, row_id))


class _Lane(threading.Thread):
    """Handles ids one at a time; an id that is added again while it waits is handled once."""

    def __init__(self, name: str, handle: Callable[[int], None], sweep: Callable[[], Iterable[int]]) -> None:
        super().__init__(name=name, daemon=True)
        self._handle_one, self._sweep = handle, sweep
        self._waiting: set[int] = set()
        self._wake, self._stopping = threading.Event(), threading.Event()
        self._wake.set()

    def add(self, row_id: int) -> None:
        self._waiting.add(row_id)
        self._wake.set()

    def stop(self) -> None:
        self._stopping.set()
        self._wake.set()
        self.join()

    def run(self) -> None:
        while not self._stopping.is_set():
            self._wake.wait(settings.SWEEP_SECONDS)
            self._wake.clear()
            self._guarded(lambda: self._waiting.update(self._sweep()))
            while self._waiting and not self._stopping.is_set():
                for row_id in sorted(self._waiting.copy()):
                    self._waiting.discard(row_id)
                    self._guarded(partial(self._handle_one, row_id))
                self._stopping.wait(BURST_SECONDS)
        connections.close_all()

    def _guarded(self, step: Callable[[], None]) -> None:
        try:
            close_old_connections()
            step()
        except Exception:  # the lane must outlive any one failure; the sweep brings the work back
            logger.exception("Background work failed in %s", self.name)


_jobs: dict[str, Job] = {}
_lanes: dict[str, _Lane] = {}
_starting = threading.Lock()


def register(name: str, run: Callable[[int], None], due: Callable[[], Iterable[int]]) -> Job:
    """Declare a job. Its module must be in the setting JOB_MODULES, so that workers know it."""
    _jobs[name] = Job(name, run, due)
    return _jobs[name]


def all_jobs() -> dict[str, Job]:
    for module in settings.JOB_MODULES:
        import_module(module)
    return _jobs


def start_in_process_worker() -> None:
    for job in all_jobs().values():
        _lane(job, job.run, job.due)


def in_process_worker_is_running() -> bool:
    return bool(_lanes) and all(lane.is_alive() for lane in _lanes.values())


def stop_background_threads() -> None:
    while _lanes:
        _lanes.popitem()[1].stop()


def _lane(job: Job, handle: Callable[[int], None], sweep: Callable[[], Iterable[int]]) -> _Lane:
    with _starting:
        if job.name not in _lanes:
            _lanes[job.name] = _Lane(job.name, handle, sweep)
            _lanes[job.name].start()
        return _lanes[job.name]


def _dispatch(job: Job, row_id: int) -> None:
    if settings.REDIS_URL:
        # Publishing has a thread of its own, because a frozen broker would hold up the request.
        _lane(job, partial(_publish, job), tuple).add(row_id)
    elif lane := _lanes.get(job.name):
        lane.add(row_id)


def _publish(job: Job, row_id: int) -> None:
    from escapement_site.celery import publish  # Celery is slow to load, and a camp laptop never needs it

    publish(job.name, row_id)
