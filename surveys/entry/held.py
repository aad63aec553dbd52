"""Entries that wait for a person: refused, in conflict, sent to a locked season, or lost in a restore."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any
from uuid import uuid4, uuid5

from django.db.models import QuerySet
from django.utils import timezone

from escapement_site.accounts.models import User
from surveys.entry.applying import Applying, stored_records
from surveys.entry.entries import Entry, Version
from surveys.entry.models import WAITING, Outcome, Receipt
from surveys.entry.placing import Reaches
from surveys.entry.versions import known_versions, versions_in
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
    entry = receipt.entry if values is None else _corrected(edit, receipt.entry, values)
    applying = Applying(edit.season, edit, [entry])
    chosen = _as_chosen(applying, applying.addressed(entry), over_revision)
    outcome, receipt.problem = applying.attempt(chosen)
    if outcome == Outcome.CONFLICT:
        receipt.content = applying.reaches.placed(entry, applying.stored(entry)).to_text()
    _settle(receipt, outcome, edit.user)
    if outcome == Outcome.SAVED:
        retry(applying, waiting(edit.season).filter(record=entry.record))
    applying.finish()
    return outcome == Outcome.SAVED


def _corrected(edit: Edit, entry: Entry, values: dict[str, Any]) -> Entry:
    wanted = Reaches(edit.reaches.values()).as_named_now(Version(values, entry.wanted.deleted))
    stored = stored_records([entry]).get((entry.kind, entry.record))
    if stored and stored.season_id != edit.season.pk:  # its id is taken, so it needs one of its own
        own_id = uuid5(entry.record, str(edit.season.pk))
        return Entry(entry.id, own_id, entry.kind, wanted)
    return replace(entry, wanted=wanted)


def _as_chosen(applying: Applying, entry: Entry, over_revision: int | None) -> Entry:
    """The entry as the decision of a person who has seen the stored record, or that there is none."""
    stored = applying.stored(entry)
    if stored is None:
        return replace(entry, base=entry.wanted) if entry.seen else entry
    if stored.revision != over_revision:
        return entry
    follows = {*known_versions(stored.versions), *versions_in(entry)}
    return Entry(uuid4(), entry.record, entry.kind, entry.wanted, Version.of(stored), tuple(sorted(follows)))


def retry(applying: Applying, receipts: Iterable[Receipt]) -> None:
    """Try again what waited on a record that has now changed: it may only have arrived out of turn."""
    edit = applying.edit
    for receipt in receipts:
        if edit and receipt.is_waiting and receipt.outcome != Outcome.LOCKED:
            user, edit.user = edit.user, receipt.sent_by
            if applying.attempt(applying.addressed(receipt.entry))[0] == Outcome.SAVED:
                receipt.outcome, receipt.problem = Outcome.SAVED, ""
                if receipt.pk:
                    receipt.save(update_fields=["outcome", "problem"])
            edit.user = user


def refused_alike(receipt: Receipt) -> list[Receipt]:
    """The others whose reach is in the same doubt: that can be a whole day's fish."""
    wanted, reaches = receipt.entry.wanted, Reaches(receipt.season.reaches.all())
    if receipt.outcome != Outcome.REFUSED or not reaches.refusal(wanted):
        return []
    others = waiting(receipt.season).filter(outcome=Outcome.REFUSED, problem=receipt.problem)
    return [
        each
        for each in others.exclude(pk=receipt.pk)
        if (each.entry.wanted.values.get("reach"), each.entry.wanted.reach_id)
        == (wanted.values["reach"], wanted.reach_id)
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
