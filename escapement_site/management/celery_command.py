from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management.base import CommandError

from escapement_site.celery import BROKER_DOWN
from escapement_site.commands import PlainCommand


class CeleryCommand(PlainCommand):
    """Runs a Celery process, or with --check says whether one is at work."""

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--check", action="store_true", help="exit 0 if it is already at work, else 1")

    def handle(self, *args: Any, check: bool, **options: Any) -> None:
        if not settings.REDIS_URL:
            raise CommandError("REDIS_URL is not set. Without it, `escapement serve` does the work itself.")
        if not check:
            self.start(options)
            return
        try:
            problem = self.problem()
        except BROKER_DOWN as error:
            problem = f"Redis does not answer: {error}"
        if problem:
            raise CommandError(problem)

    def start(self, options: dict[str, Any]) -> None:
        raise NotImplementedError

    def problem(self) -> str:
        raise NotImplementedError
