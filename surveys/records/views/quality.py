"""The data-quality page: each warning is fixed in its record, or accepted here."""

from typing import Any
from urllib.parse import urlencode

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render

from escapement_site.accounts.access import UserRequest, require
from escapement_site.accounts.models import Ability
from surveys.access import season_view
from surveys.checks import KINDS
from surveys.entry.held import waiting_count
from surveys.models import RECORD_MODELS, Season
from surveys.records import quality
from surveys.records.filters import records_of
from surveys.records.quality import RecordWarning
from surveys.records.views.lists import page_of
from surveys.records.words import FILE_TITLES, summary

WARNINGS_A_PAGE = 20
_SHEETS = {"recoveries": "pitch", "tagging": "tagging", "resurveys": "resurvey"}


class DecisionForm(forms.Form):
    """The button that was pressed carries a warning's key, or the fingerprint of all that were listed."""

    accept = forms.CharField(required=False)
    accept_all = forms.CharField(required=False)
    reopen = forms.CharField(required=False)
    note = forms.CharField(label="Reason for accepting", required=False, max_length=500)


@season_view(Ability.READ)
def data_quality(request: UserRequest, season: Season) -> HttpResponse:
    """Show each kind of warning once, or else the warnings of the kind that the address names."""
    accepted_keys = quality.accepted_keys(season)
    still_open: dict[str, list[RecordWarning]] = {code: [] for code in KINDS}
    accepted: dict[str, list[RecordWarning]] = {code: [] for code in KINDS}
    for warning in quality.record_warnings(season):
        (accepted if warning.key in accepted_keys else still_open)[warning.code].append(warning)
    code, show_accepted = request.GET.get("kind", ""), request.GET.get("show") == "accepted"
    listed = (accepted if show_accepted else still_open).get(code, [])
    form = DecisionForm(request.POST or None)
    if request.method == "POST":
        require(request.user, season.program_id, Ability.ANALYSE)
        if form.is_valid():
            _decide(request, season, listed, **form.cleaned_data)
            is_done = form.cleaned_data["accept_all"] or len(listed) == 1
            return redirect(request.path if is_done else request.get_full_path())
    page = page_of(request, listed, WARNINGS_A_PAGE)
    context = {
        "season": season,
        "groups": [_group(code, warnings) for code, warnings in still_open.items() if warnings],
        "accepted": [(KINDS[code], len(warnings)) for code, warnings in accepted.items() if warnings],
        "open_count": sum(map(len, still_open.values())),
        "kind": KINDS.get(code),
        "show_accepted": show_accepted,
        "page": page,
        "rows": _rows(season, list(page)),
        "fingerprint": quality.fingerprint(listed),
        "form": form,
        "may_decide": Ability.ANALYSE in request.abilities and not season.is_closed,
        "held": waiting_count(season),
    }
    return render(request, "records/quality.html", context)


def _group(code: str, warnings: list[RecordWarning]) -> dict[str, Any]:
    return {
        "kind": KINDS[code],
        "count": len(warnings),
        "first": warnings[0],
        "fingerprint": quality.fingerprint(warnings),
    }


def _decide(
    request: UserRequest,
    season: Season,
    listed: list[RecordWarning],
    accept: str,
    accept_all: str,
    reopen: str,
    note: str,
) -> None:
    if reopen:
        quality.reopen(season, request.user, reopen)
        messages.success(request, "The warning is open again.")
        return
    everything = accept_all == quality.fingerprint(listed)
    if chosen := listed if everything else [warning for warning in listed if warning.key == accept]:
        quality.accept(season, request.user, chosen, note)
        messages.success(request, f"Accepted {len(chosen):,} warning{'s' if len(chosen) > 1 else ''}.")
    else:
        messages.error(request, "The warnings changed while the page was open. Look again before accepting.")


def _rows(season: Season, warnings: list[RecordWarning]) -> list[dict[str, Any]]:
    uuids = [warning.record for warning in warnings]
    values = {
        record.uuid: record.values()
        for file in {warning.file for warning in warnings}
        for record in records_of(season, RECORD_MODELS[file]).filter(uuid__in=uuids)
    }
    return [
        {
            "warning": warning,
            "acceptance": acceptance,
            "where": f"{FILE_TITLES[warning.file]}: {summary(values.get(warning.record, {}))}",
            "sheet": _sheet_of(warning.file, values.get(warning.record, {})),
        }
        for warning, acceptance in quality.with_acceptances(season, warnings)
    ]


def _sheet_of(file: str, values: dict[str, Any]) -> str:
    """What follows # in the address of the record's sheet, where several rows can be moved or deleted."""
    if file not in _SHEETS or not values:
        return ""
    return urlencode({"sheet": _SHEETS[file], **{name: values[name] for name in ("date", "reach", "crew")}})
