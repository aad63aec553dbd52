"""Celery carries the triggers of background jobs; the jobs themselves live in the database."""

import logging
import os
import time

import redis
from celery import Celery
from celery.beat import Scheduler
from django.conf import settings
from kombu.exceptions import OperationalError

from escapement_site.background import all_jobs

logger = logging.getLogger(__name__)

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "escapement_site.settings")

# With Celery's defaults a publisher waits for a frozen Redis indefinitely.
IMPATIENT = {"socket_timeout": 1, "socket_connect_timeout": 1, "max_retries": 0}

BROKER_DOWN = (redis.RedisError, OperationalError)
MISSED_SWEEPS = 12
LAST_SWEEP = "escapement:last-sweep"

app = Celery("escapement")
app.conf.update(
    broker_url=settings.REDIS_URL,
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
    broker_transport_options={"socket_timeout": 5, "socket_connect_timeout": 5},
    imports=settings.JOB_MODULES,  # before the worker forks, so that its first job does not wait for them
    task_ignore_result=True,
    task_acks_late=True,
    task_reject_on_worker_lost=True,
    worker_prefetch_multiplier=1,
    worker_cancel_long_running_tasks_on_connection_loss=False,
    beat_scheduler="escapement_site.celery:SteadyScheduler",
    beat_schedule={
        "sweep": {
            "task": "escapement.sweep",
            "schedule": settings.SWEEP_SECONDS,
            "options": {"expires": 6 * settings.SWEEP_SECONDS},
        }
    },
)


class SteadyScheduler(Scheduler):
    """Sweeps, and sleeps. Celery's own goes by the clock, and would wait out a correction of hours."""

    def tick(self) -> float:
        self.apply_entry(self.schedule["sweep"], producer=self.producer)
        return float(settings.SWEEP_SECONDS)


@app.task(name="escapement.run")
def run(job: str, row_id: int) -> None:
    all_jobs()[job].run(row_id)


@app.task(name="escapement.sweep")
def sweep() -> None:
    broker().set(LAST_SWEEP, time.time())
    for job in all_jobs().values():
        for row_id in job.due():
            publish(job.name, row_id)


def broker() -> redis.Redis:
    return redis.Redis.from_url(settings.REDIS_URL, socket_timeout=1, socket_connect_timeout=1)


def seconds_since_sweep() -> float | None:
    """None when no sweep has run lately."""
    age = abs(time.time() - float(broker().get(LAST_SWEEP) or 0))
    return age if age < MISSED_SWEEPS * settings.SWEEP_SECONDS else None


def answering_workers() -> list[str]:
    with app.connection_for_write(transport_options=IMPATIENT) as connection:
        return [name for reply in app.control.ping(timeout=1, connection=connection) for name in reply]


def publish(job: str, row_id: int) -> None:
    try:
        with app.connection_for_write(transport_options=IMPATIENT) as connection:
            run.apply_async((job, row_id), connection=connection, retry=False)
    except OperationalError as error:
        logger.warning("Redis did not take %s %s, so it waits for the sweep: %s", job, row_id, error)
