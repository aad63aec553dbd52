"""The page on which people decide the entries that are waiting."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from django.contrib import messages
from django.core.paginator import Paginator
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.text import Truncator

from escapement_site.accounts.access import UserRequest, require
from escapement_site.accounts.models import Ability
from surveys.access import season_view
from surveys.entry.applying import Applying
from surveys.entry.entries import Entry, Version, printable
from surveys.entry.held import accept, discard, reconsider, refused_alike, waiting
from surveys.entry.held_forms import CorrectionForm
from surveys.entry.models import Outcome, Receipt
from surveys.entry.placing import Reaches
from surveys.format.columns import NOTES_LENGTH
from surveys.format.own_fields import OWN
from surveys.ledger import SeasonLocked, editing, lock
from surveys.models import Record, Season

PAGE_SIZE = 25
_TITLES: dict[str, str] = {
    Outcome.CONFLICT: "Two people changed this record",
    Outcome.REFUSED: "This could not be stored",
    Outcome.LOCKED: "This arrived while the season was locked",
    Outcome.MISSING: "This was in the season before the server was restored",
}
_FOR_ALL = {
    "accept-locked": Outcome.LOCKED,
    "accept-missing": Outcome.MISSING,
    "discard-missing": Outcome.MISSING,
}
_CHANGED_AGAIN = "Someone else has changed the stored record. Compare the two and choose."


class Line(NamedTuple):
    label: str
    stored: str
    wanted: str


@dataclass(frozen=True)
class Held:
    """A kept entry beside the record that it would change."""

    receipt: Receipt
    entry: Entry
    stored: Record | None
    may_decide: bool

    @property
    def title(self) -> str:
        return _TITLES[self.receipt.outcome]

    @property
    def kind(self) -> str:
        return str(self.entry.model._meta.verbose_name) if self.entry.model else printable(self.entry.kind)

    @property
    def can_be_corrected(self) -> bool:
        return self.entry.model is not None and not self.entry.wanted.deleted

    @property
    def lines(self) -> list[Line]:
        stored, wanted = Version.of(self.stored) if self.stored else Version({}), self.entry.wanted
        model = self.entry.model
        labels = {column.name: column.title for column in model.file.columns} if model else {}
        lines = [
            Line(
                labels.get(name, printable(name).removeprefix(OWN)),
                _text(stored.values.get(name)),
                _text(wanted.values.get(name)),
            )
            for name in labels | wanted.values
        ]
        lines.append(Line("Deleted", "Yes" * stored.deleted, "Yes" * wanted.deleted))
        return [line for line in lines if line.stored or line.wanted]


def _text(value: object) -> str:
    text = "" if value is None else Truncator(printable(value)).chars(NOTES_LENGTH)
    return text.removesuffix(".0") if isinstance(value, float) else text


def _ability_for(receipt: Receipt) -> Ability:
    return Ability.ANALYSE if receipt.arrived_locked else Ability.ENTER


def _described(request: UserRequest, season: Season, receipts: Iterable[Receipt]) -> list[Held]:
    sent = {receipt: receipt.entry for receipt in receipts}
    today = Applying(season, None, sent.values())
    described = []
    for receipt, entry in sent.items():
        addressed = today.addressed(entry)
        stored = today.stored(addressed)
        own = stored if stored and stored.season_id == season.pk else None
        described.append(Held(receipt, addressed, own, _ability_for(receipt) in request.abilities))
    return described


@season_view(Ability.READ)
def held(request: UserRequest, season: Season) -> HttpResponse:
    if request.method == "POST":
        require(request.user, season.program_id, Ability.ENTER)
        _decide(request, season)
        return redirect(request.get_full_path())
    page = Paginator(waiting(season).select_related("sent_by"), PAGE_SIZE).get_page(request.GET.get("page"))
    discarded = Receipt.objects.filter(season=season, outcome=Outcome.DISCARDED).order_by("-settled_at")
    context = {
        "season": season,
        "page": page,
        "waiting": _described(request, season, page),
        "discarded": _described(
            request, season, discarded.select_related("sent_by", "settled_by")[:PAGE_SIZE]
        ),
        "locked_count": waiting(season).filter(outcome=Outcome.LOCKED).count(),
        "missing_count": waiting(season).filter(outcome=Outcome.MISSING).count(),
    }
    return render(request, "entry/held.html", context)


def _number(request: UserRequest, name: str) -> int | None:
    text = request.POST.get(name, "")
    return int(text) if text.isdecimal() and len(text) < 18 else None


@transaction.atomic
def _decide(request: UserRequest, season: Season) -> None:
    lock(season)  # two people may be deciding the same entry
    action = request.POST.get("action")
    if action in _FOR_ALL:
        require(request.user, season.program_id, Ability.ANALYSE)
        return _decide_all(request, season, action)
    receipt = get_object_or_404(Receipt, season=season, pk=_number(request, "receipt"))
    require(request.user, season.program_id, _ability_for(receipt))
    if action == "reconsider" and receipt.outcome == Outcome.DISCARDED:
        reconsider(receipt)
    elif action == "discard" and receipt.is_waiting:
        discard(receipt, request.user)
        messages.success(
            request, "The entry is discarded. It can be brought back from the foot of this page."
        )
    elif action == "accept" and receipt.is_waiting:
        with editing(season, request.user) as edit:
            if accept(edit, receipt, _number(request, "revision")):
                messages.success(request, "The entry is now in the season.")
            else:
                messages.error(request, receipt.problem or _CHANGED_AGAIN)
    else:
        messages.error(request, "Someone has already decided that entry.")
    return None


def _decide_all(request: UserRequest, season: Season, action: str) -> None:
    receipts = list(waiting(season).filter(outcome=_FOR_ALL[action]))
    if action == "discard-missing":
        for receipt in receipts:
            discard(receipt, request.user)
        messages.success(request, f"Discarded {len(receipts):,}.")
        return
    with editing(season, request.user) as edit:
        failed = sum(not accept(edit, receipt) for receipt in _still_waiting(receipts))
    messages.success(request, f"Added {len(receipts) - failed:,} of {len(receipts):,}.")


def _still_waiting(receipts: Iterable[Receipt]) -> Iterator[Receipt]:
    """Saving one entry can settle another for the same record."""
    for receipt in receipts:
        receipt.refresh_from_db()
        if receipt.is_waiting:
            yield receipt


@season_view(Ability.ENTER)
def held_entry(request: UserRequest, season: Season, receipt_id: int) -> HttpResponse:
    receipt = get_object_or_404(Receipt, season=season, pk=receipt_id)
    require(request.user, season.program_id, _ability_for(receipt))
    if not receipt.is_waiting or receipt.entry.model is None:
        return redirect("held", season.pk)
    [kept] = _described(request, season, [receipt])
    data = request.POST if request.method == "POST" else None
    sent = kept.entry.wanted
    # A reach in doubt starts blank, or one press would save the fish to whichever has its name now.
    is_placed = Reaches(season.reaches.all()).get(sent) is not None
    form = CorrectionForm(
        data, season, receipt.entry.model, sent.values if is_placed else sent.values | {"reach": None}
    )
    if form.is_valid() and _save_correction(request, season, receipt, form):
        return redirect("held", season.pk)
    revision = _number(request, "revision") if data else kept.stored and kept.stored.revision
    context = {
        "season": season,
        "receipt": receipt,
        "form": form,
        "revision": revision,
        "alike": len(refused_alike(receipt)),
    }
    return render(request, "entry/held_entry.html", context)


def _save_correction(request: UserRequest, season: Season, receipt: Receipt, form: CorrectionForm) -> bool:
    """False when the form has to be shown again."""
    try:
        with editing(season, request.user) as edit:
            receipt.refresh_from_db()
            alike = refused_alike(receipt) if "move_alike" in request.POST else []
            saved = receipt.is_waiting and accept(edit, receipt, _number(request, "revision"), form.values())
            for other in _still_waiting(alike if saved else ()):
                accept(edit, other, values=other.entry.wanted.values | {"reach": form.values()["reach"]})
    except SeasonLocked as error:
        form.add_error(None, str(error))
        return False
    if saved:
        messages.success(request, "The entry is now in the season.")
    elif receipt.outcome == Outcome.REFUSED:
        form.add_error(None, receipt.problem)
    else:
        messages.error(
            request, _CHANGED_AGAIN if receipt.is_waiting else "Someone has already decided that entry."
        )
    return not form.errors
