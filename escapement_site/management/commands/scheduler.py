from typing import Any

from escapement_site.celery import app, seconds_since_sweep
from escapement_site.management.celery_command import CeleryCommand


class Command(CeleryCommand):
    help = "Send the periodic sweep, for workers started with --no-sweep."

    def start(self, options: dict[str, Any]) -> None:
        app.start(["--quiet", "beat"])

    def problem(self) -> str:
        return "No sweep has run lately." if seconds_since_sweep() is None else ""
