"""Find a program or season by the name that someone typed on the command line."""

from django.core.management.base import CommandError

from escapement_site.accounts.models import Program
from surveys.models import Season

FIRST_PROGRAM = "Escapement program"


def season_named(name: str, program: str | None = None) -> Season:
    seasons = Season.objects.filter(program__name=program) if program else Season.objects.all()
    matches = list(seasons.filter(name=name).select_related("program"))
    if len(matches) > 1:
        programs = ", ".join(f"“{season.program}”" for season in matches)
        raise CommandError(f"Several programs have a season of that name. Choose with --program: {programs}.")
    if not matches:
        known = "".join(f"\n  {season}" for season in seasons[:30]) or " none yet."
        raise CommandError(f"There is no season named “{name}”. Seasons:{known}")
    return matches[0]


def program_named(name: str | None) -> Program:
    """The program of that name, created if need be; with no name, the only one."""
    if name and len(name) > 200:
        raise CommandError("A program's name has at most 200 characters.")
    programs = list(Program.objects.all())
    if name or not programs:
        return Program.objects.get_or_create(name=name or FIRST_PROGRAM)[0]
    if len(programs) > 1:
        raise CommandError(f"Choose a program with --program: {', '.join(f'“{p}”' for p in programs)}.")
    return programs[0]
