import os
import socket
from argparse import ArgumentParser
from typing import Any

from django.db import connections

from escapement_site.commands import PlainCommand, require_redis


class Command(PlainCommand):
    help = "Run a Celery worker, with the periodic sweep for work that was dropped."
    needs_database = True

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--concurrency", type=int, default=2, help="jobs at once (default 2)")
        parser.add_argument("--no-sweep", action="store_true", help="leave it to `escapement scheduler`")

    def handle(self, *args: Any, concurrency: int, no_sweep: bool, **options: Any) -> None:
        require_redis()
        from escapement_site.celery import app

        connections.close_all()  # a forked child must not share its parent's connection
        app.worker_main(
            [
                "--quiet",
                "worker",
                f"--hostname=worker-{os.getpid()}@{socket.gethostname()}",
                f"--concurrency={max(concurrency, 1)}",
                "--without-gossip",
                "--without-mingle",
                *([] if no_sweep else ["--beat"]),
            ]
        )
