from typing import Any

from escapement_site.commands import PlainCommand, require_redis


class Command(PlainCommand):
    help = "Send the periodic sweep, for workers started with --no-sweep."

    def handle(self, *args: Any, **options: Any) -> None:
        require_redis()
        from escapement_site.celery import app

        app.start(["--quiet", "beat"])
