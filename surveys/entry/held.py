"""Entries that wait for a person: refused, in conflict, or sent to a locked season."""

from dataclasses import replace
from typing import Any
from uuid import uuid5

from django.db.models import QuerySet
from django.utils import timezone

from escapement_site.accounts.models import User
from surveys.entry.applying import stored_records
from surveys.entry.entries import Version, printable
from surveys.entry.models import WAITING, Outcome, Receipt
from surveys.entry.receiving import attempt
from surveys.ledger import Edit
from surveys.models import Season


def waiting(season: Season) -> QuerySet[Receipt]:
    return Receipt.objects.filter(season=season, outcome__in=WAITING).order_by("pk")


def waiting_count(season: Season) -> int:
    return waiting(season).count()


def accept(
    edit: Edit, receipt: Receipt, over_revision: int | None = None, values: dict[str, Any] | None = None
) -> bool:
    """Try the entry again, with corrected `values` if given; False when it still has to wait.

    `over_revision` is the revision of the stored record that the person chose to overwrite.
    """
    entry = receipt.entry
    stored = stored_records([entry]).get((entry.kind, entry.record))
    if values is not None:
        entry = replace(entry, wanted=Version(values))
        if stored and stored.season_id != edit.season.pk:  # its id is taken, so it needs one of its own
            entry = replace(entry, record=uuid5(entry.record, str(edit.season.pk)), base=None)
            stored = stored_records([entry]).get((entry.kind, entry.record))
    if stored and stored.revision == over_revision:
        entry = replace(entry, base=Version.of(stored))
    outcome, receipt.problem, _ = attempt(edit, entry, stored)
    if outcome == Outcome.CONFLICT:
        receipt.content = entry.to_text()
    _settle(receipt, outcome, edit.user)
    return outcome == Outcome.SAVED


def refused_alike(receipt: Receipt) -> list[Receipt]:
    """The others that name the same unknown reach: after a renaming, that can be a whole day's fish."""
    reach = receipt.entry.wanted.values.get("reach")
    if receipt.outcome != Outcome.REFUSED or receipt.season.reaches.filter(name=printable(reach)).exists():
        return []
    others = waiting(receipt.season).filter(outcome=Outcome.REFUSED, problem=receipt.problem)
    return [
        each
        for each in others.exclude(pk=receipt.pk)
        if reach and each.entry.wanted.values.get("reach") == reach
    ]


def discard(receipt: Receipt, user: User) -> None:
    receipt.waited_as = receipt.outcome
    _settle(receipt, Outcome.DISCARDED, user)


def reconsider(receipt: Receipt) -> None:
    _settle(receipt, Outcome(receipt.waited_as), None)


def _settle(receipt: Receipt, outcome: Outcome, user: User | None) -> None:
    receipt.outcome = outcome
    receipt.settled_by, receipt.settled_at = (None, None) if receipt.is_waiting else (user, timezone.now())
    receipt.save()
