"""A program's populations, and the import of their earlier years."""

from datetime import datetime
from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.db.models import Count, Exists, OuterRef, Q
from django.http import HttpResponse
from django.shortcuts import redirect, render

from escapement_site.accounts.access import UserRequest, program_view
from escapement_site.accounts.models import Ability, Program
from estimates.populations.forms import ImportForm
from estimates.populations.views import may_change
from surveys.format.findings import MOST_LISTED, FormatError
from surveys.format.population_sheets import read_population_sheet
from surveys.format.reading.sheets import read_sheets
from surveys.models import ApprovedYear, EarlierAge, EarlierYear, Population, PopulationGoal
from surveys.models.years import POPULATION_MODELS
from surveys.populations.correcting import disputes, rival_seasons
from surveys.populations.importing import import_populations, prefer_import, undo_import

ROWS_A_PAGE = 100


@program_view(Ability.READ)
def populations(request: UserRequest, program: Program) -> HttpResponse:
    form = ImportForm(request.POST, request.FILES) if "import" in request.POST else ImportForm()
    if request.method == "POST":
        if not may_change(request):
            raise PermissionDenied("This needs the role of analyst, manager or administrator.")
        if _import(request, program, form) or _settle_import(request, program):
            return redirect("populations", program.pk)
    records = EarlierYear.objects.filter(population__program=program)
    approved = ApprovedYear.standing().filter(population__program=program)
    disputed = {rows[0].population_id for rows in disputes(records)}
    disputed |= set(rival_seasons(approved).values_list("population", flat=True))
    found = _listed(program, request.GET.get("q", ""))
    found.sort(key=lambda each: (each.pk not in disputed, str(each).casefold()))
    page = Paginator(found, ROWS_A_PAGE).get_page(request.GET.get("page"))
    years: dict[int, set[int]] = {each.pk: set() for each in page}
    for rows in (records.filter(deleted=False), approved):
        for population_id, year in rows.filter(population__in=list(years)).values_list("population", "year"):
            years[population_id].add(year)
    context = {
        "program": program,
        "form": form,
        "may_change": may_change(request),
        "page": page,
        "rows": [(each, sorted(years[each.pk]), each.pk in disputed) for each in page],
        "disputed": disputed,
        "imports": _imports(program),
    }
    return render(request, "populations/list.html", context)


def _listed(program: Program, query: str) -> list[Population]:
    """Return the populations that hold anything of their own, and that have each word of the query."""
    names = dict(program.streams.values_list("pk", "name"))
    own = {"population": OuterRef("pk")}
    held: list[Any] = [model.objects.filter(**own) for model in POPULATION_MODELS]
    held += [PopulationGoal.objects.filter(**own), ApprovedYear.objects.filter(is_sum=False, **own)]
    found = list(program.populations.filter(Q(*map(Exists, held), _connector=Q.OR)))
    for population in found:
        population.stream_names = {
            pk: names[pk] for pk in sorted(population.stream_ids, key=names.__getitem__)
        }
    words = query.casefold().split()
    return [each for each in found if all(word in str(each).casefold() for word in words)]


def _imports(program: Program) -> list[dict[str, Any]]:
    imports: list[Any] = []
    for model in (EarlierYear, EarlierAge):
        rows = model.objects.filter(population__program=program).exclude(imported_from="")
        imports += rows.values("imported_from", "added_at").annotate(rows=Count("pk"))
    return sorted(imports, key=lambda each: each["added_at"], reverse=True)


def _import(request: UserRequest, program: Program, form: ImportForm) -> bool:
    if not form.is_valid():
        return False
    file = form.cleaned_data["file"]
    try:
        sheet = read_population_sheet(read_sheets(file.read(), file.name), form.cleaned_data["species"])
        imported = import_populations(sheet, program, request.user, file.name)
    except FormatError as error:
        form.add_error("file", ["Nothing was imported.", *str(error).splitlines()])
        return False
    messages.success(request, " ".join(imported.sentences()))
    for note in sheet.notes[:MOST_LISTED]:
        messages.info(request, f"{note}.")
    if unlisted := len(sheet.notes[MOST_LISTED:]):
        messages.info(
            request, f"There are {unlisted:,} more notes, which the command import-years prints in full."
        )
    return True


def _settle_import(request: UserRequest, program: Program) -> bool:
    try:
        at = datetime.fromisoformat(request.POST.get("at", ""))
    except ValueError:
        return False
    if "prefer" in request.POST:
        messages.success(
            request, f"Rows set aside in favour of the import: {prefer_import(program, at, request.user):,}."
        )
    else:
        messages.success(
            request, f"The import is undone. Rows removed: {undo_import(program, at, request.user):,}."
        )
    return True
