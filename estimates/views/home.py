"""The home page: each person's own work, then every season."""

from dataclasses import dataclass
from typing import Any

from django import forms
from django.http import HttpResponse, QueryDict
from django.shortcuts import render

from escapement_site.accounts.access import UserRequest
from escapement_site.accounts.models import Ability, Program, Role, User
from estimates.bulletin.entries import Entry, running_entries
from estimates.reports.words import counted
from estimates.views.season_rows import SeasonRow, season_rows
from surveys.access import seasons_of
from surveys.models import Status
from surveys.setup.checklist import first_steps
from surveys.setup.shelving import shelved

TASKS_SHOWN = 4
FEWEST_TO_FILTER = 9
AWAITS_ME = "mine"


@dataclass(frozen=True)
class Task:
    row: SeasonRow
    why: str
    button: str
    route: str


class Filters(forms.Form):
    q = forms.CharField(label="Search", required=False, widget=forms.TextInput({"type": "search"}))
    year = forms.ChoiceField(required=False)
    species = forms.ChoiceField(required=False)
    state = forms.ChoiceField(
        required=False, choices=[("", "Any"), (AWAITS_ME, "Awaits me"), *Status.choices]
    )

    def __init__(self, query: QueryDict, rows: list[SeasonRow]) -> None:
        super().__init__(query)
        years = sorted({row.season.year for row in rows}, reverse=True)
        species = sorted({row.season.species.casefold() for row in rows})
        for name, choices in (("year", years), ("species", species)):
            options = [("", "All"), *((str(choice), str(choice).capitalize()) for choice in choices)]
            self.fields[name].choices = options  # type: ignore[attr-defined]

    def kept(self, rows: list[SeasonRow], tasks: list[Task]) -> list[SeasonRow]:
        if not self.is_valid():
            return []
        wanted, mine = self.cleaned_data, {task.row.season.pk for task in tasks}
        words = wanted["q"].casefold().split()
        return [
            row
            for row in rows
            if all(word in row.searched for word in words)
            and wanted["year"] in ("", str(row.season.year))
            and wanted["species"] in ("", row.season.species.casefold())
            and wanted["state"] in ("", row.season.status, AWAITS_ME if row.season.pk in mine else "")
        ]


def season_list(request: UserRequest) -> HttpResponse:
    user = request.user
    programs = list(Program.objects.filter(pk__in=user.program_ids()))
    rows = season_rows(user)
    tasks = _tasks(rows, user)
    filters = Filters(request.GET, rows)
    kept = filters.kept(rows, tasks)
    context = {
        "programs": [_program_entry(program, user, rows, kept) for program in programs],
        "bulletins": [] if filters.has_changed() else _bulletins(programs, user),
        "tasks": [] if filters.has_changed() else tasks[:TASKS_SHOWN],
        "task_count": len(tasks),
        "filters": filters if len(rows) >= FEWEST_TO_FILTER or filters.has_changed() else None,
        "only_approves": rows and not user.program_ids(Ability.ENTER),
        "may_download": rows and user.program_ids(Ability.DOWNLOAD),
    }
    return render(request, "estimates/season_list.html", context)


def _bulletins(programs: list[Program], user: User) -> list[tuple[Program, list[Entry]]]:
    """Return the runs that are arriving in each program of which the user is a manager."""
    managed = [program for program in programs if user.roles.get(program.pk) == Role.MANAGER]
    if not managed:
        return []
    entries = running_entries(seasons_of(user).filter(program__in=managed))
    by_program = [(each, [it for it in entries if it.season.program_id == each.pk]) for each in managed]
    return [(program, own) for program, own in by_program if own]


def _program_entry(
    program: Program, user: User, rows: list[SeasonRow], kept: list[SeasonRow]
) -> dict[str, Any]:
    abilities = user.abilities_in(program.pk)
    shown = [row for row in kept if row.season.program_id == program.pk]
    away = shelved(program.seasons.all()) if Ability.ANALYSE in abilities else []
    return {
        "shelved": away,
        "shelved_with_entries": any(held for _, held in away),
        "program": program,
        "abilities": abilities,
        "count": sum(row.season.program_id == program.pk for row in rows),
        "rows": shown,
        "has_estimates": any(row.total for row in shown),
        "has_runs": any(row.is_running for row in rows if row.season.program_id == program.pk),
        "has_trends": any(row.trend for row in shown),
        "steps": first_steps(program) if Ability.ADMINISTER in abilities else [],
    }


def _tasks(rows: list[SeasonRow], user: User) -> list[Task]:
    """Approvals first, since someone else is waiting for them; then by year, the latest first."""
    tasks = (_task(row, user.abilities_in(row.season.program_id)) for row in rows if not row.season.is_locked)
    return sorted(filter(None, tasks), key=lambda task: task.route != "review")


def _task(row: SeasonRow, abilities: frozenset[Ability]) -> Task | None:
    if Ability.APPROVE in abilities and row.season.status == Status.IN_REVIEW:
        return Task(row, "It awaits a manager's approval.", "Review and approve", "review")
    if Ability.ANALYSE in abilities:
        if row.state == "failed":
            return Task(row, "The analysis of its latest data failed.", "Open", "season")
        if row.held_entries:
            return Task(
                row, f"{counted(row.held_entries, 'field entry', 'field entries')} held.", "Decide", "held"
            )
        if row.unreviewed_warnings:
            return Task(row, f"{counted(row.unreviewed_warnings, 'warning')} to review.", "Review", "season")
    elif Ability.ENTER in abilities and row.season.status == Status.IN_SEASON:
        return Task(row, "", "Enter data", "entry")
    return None
