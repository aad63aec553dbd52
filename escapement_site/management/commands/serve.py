from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management.base import CommandError

from escapement_site.accounts.first_run import first_run_path, needs_first_administrator
from escapement_site.commands import PlainCommand
from escapement_site.server import address_of, listen, port_number, serve_forever


class Command(PlainCommand):
    help = "Serve a real program. An empty data folder sets itself up."
    needs_database = True

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--host", default="127.0.0.1", help="0.0.0.0 lets other devices in")
        parser.add_argument("--port", type=port_number, default=8000)

    def handle(self, *args: Any, host: str, port: int, **options: Any) -> None:
        if settings.DEMO:
            raise CommandError("The demo's settings let anyone sign in, so they cannot serve a real program.")
        listener = listen(host, port)
        if not settings.SITE_URL and host not in ("127.0.0.1", "localhost", "::1"):
            # A camp network hands the laptop whatever address it likes.
            settings.ALLOWED_HOSTS = ["*"]
            self.stdout.write("This is plain HTTP: other devices can enter data, but cannot reload offline.")
        address = settings.SITE_URL or address_of(listener)
        self.stdout.write(f"Escapement is at {address}/ with its data in {settings.DATA_DIR}")
        if needs_first_administrator():
            self.stdout.write(f"Create the first administrator at {address}{first_run_path()}")
        serve_forever(listener)
