import os
import socket
from argparse import ArgumentParser
from typing import Any

from django.db import connections

from escapement_site.celery import answering_workers, app
from escapement_site.database import prepare_database
from escapement_site.management.celery_command import CeleryCommand


class Command(CeleryCommand):
    help = "Run a Celery worker, with the periodic sweep for work that was dropped."

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--concurrency", type=int, default=2, help="jobs at once (default 2)")
        parser.add_argument("--no-sweep", action="store_true", help="leave it to `escapement scheduler`")

    def start(self, options: dict[str, Any]) -> None:
        prepare_database()
        connections.close_all()  # a forked child must not share its parent's connection
        app.worker_main(
            [
                "--quiet",
                "worker",
                f"--hostname=worker-{os.getpid()}@{socket.gethostname()}",
                f"--concurrency={max(options['concurrency'], 1)}",
                "--without-gossip",
                "--without-mingle",
                *([] if options["no_sweep"] else ["--beat"]),
            ]
        )

    def problem(self) -> str:
        here = any(name.endswith(f"@{socket.gethostname()}") for name in answering_workers())
        return "" if here else "No worker on this host answers."
