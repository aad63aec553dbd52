from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.formats import date_format
from django.utils.text import slugify
from django.views.decorators.cache import never_cache

from escapement_site import __version__
from escapement_site.accounts.access import UserRequest, program_view
from escapement_site.accounts.models import Ability, Program
from escapement_site.responses import attachment
from estimates.bulletin.entries import Entry, running_entries
from estimates.reports.charts import draw_chart
from estimates.reports.files.edition import Edition
from estimates.reports.totals.words import short_form
from surveys.access import seasons_of


@program_view(Ability.READ)
def bulletin(request: UserRequest, program: Program) -> HttpResponse:
    entries = running_entries(seasons_of(request.user).filter(program=program))
    return render(request, "bulletin/page.html", {"program": program, "entries": entries})


@program_view(Ability.DOWNLOAD)
@never_cache
def bulletin_pdf(request: UserRequest, program: Program) -> HttpResponse:
    from estimates.reports.files.typesetting import breakable, furniture, typeset  # Typst is slow to load

    def card(number: int, entry: Entry) -> dict[str, Any]:
        spawners = entry.run.spawners
        facts = [f"Spawners: {short_form(spawners) if spawners else 'no estimate yet'}."]
        if entry.goal:
            facts.append(f"Goal: {entry.goal}.")
        if not entry.is_current:
            facts.append("The latest records are not yet in these figures.")
        return {
            "name": breakable(entry.run.name),
            "season": breakable(entry.season.name),
            "standing": entry.standing,
            "text": " ".join([*facts, *entry.sentences]),
            "image": f"{number}.svg" if entry.chart else None,
        }

    entries = running_entries(seasons_of(request.user).filter(program=program))
    today = timezone.localdate()
    title = f"{program}: in-season bulletin"
    document = furniture(title, Edition(f"as of {date_format(today)}", __version__))
    document["title"] = breakable(title)
    document["cards"] = [card(number, entry) for number, entry in enumerate(entries)]
    images = {}
    for number, entry in enumerate(entries):
        if entry.chart:
            images[f"{number}.svg"] = draw_chart(entry.chart, "svg", small=True)
    content = typeset("bulletin.typ", document, images)
    return attachment(content, "application/pdf", f"{slugify(title)}-{today}.pdf")
