from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management.base import CommandError

from escapement_site.accounts.models import Action, User
from escapement_site.accounts.password_links import link_path
from escapement_site.accounts.security_log import log_event
from escapement_site.commands import PlainCommand


class Command(PlainCommand):
    help = "Print a link at which a person chooses a password, or joins their single sign-on."
    needs_database = True

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("username")

    def handle(self, *args: Any, username: str, **options: Any) -> None:
        person = User.objects.filter(username=username, is_active=True).first()
        if person is None:
            raise CommandError(f"No account is called “{username}”, or it is disabled.")
        log_event("", Action.LINK_MADE, username)
        self.stdout.write((settings.SITE_URL or "http://127.0.0.1:8000") + link_path(person))
