"""Take a batch of entries from a device. Each is saved once, or kept for a person to decide."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any
from uuid import uuid5

from django.db import transaction

from escapement_site.accounts.models import User
from surveys.entry.applying import apply_entry, changes_nothing, stored_records
from surveys.entry.entries import Entry, Version
from surveys.entry.group_commit import GroupCommit
from surveys.entry.models import WAITING, Outcome, Receipt
from surveys.ledger import Edit, RecordRefused, RevisionConflict, SeasonLocked, editing, lock
from surveys.models import Record, Season

Reply = dict[str, Any]
Sending = tuple[User, list[Entry]]

_by_season: dict[int, GroupCommit[Sending, list[Reply]]] = {}


def receive(season: Season, user: User, sent: Sequence[Any]) -> list[Reply]:
    """An outcome for each thing sent, in order."""
    entries: dict[int, Entry] = {}
    replies: dict[int, Reply] = {}
    for position, item in enumerate(sent):
        try:
            entries[position] = Entry.from_json(item)
        except ValueError as error:
            replies[position] = {"id": None, "outcome": "malformed", "problem": str(error), "stored": None}
    queue = _by_season.setdefault(season.pk, GroupCommit())
    taken = queue.run((user, list(entries.values())), partial(_take_all, season))
    replies.update(zip(entries, taken, strict=True))
    return [replies[position] for position in range(len(sent))]


def _take_all(season: Season, sendings: Sequence[Sending]) -> list[list[Reply]]:
    try:
        with editing(season, None) as edit:
            return _Batch(season, sendings, edit).take()
    except SeasonLocked:
        with transaction.atomic():
            lock(season)
            return _Batch(season, sendings, None).take()


def attempt(edit: Edit | None, entry: Entry, stored: Record | None) -> tuple[Outcome, str, Record | None]:
    """The outcome, its cause, and the record afterwards. A locked season has no edit."""
    if edit is None:
        return Outcome.SAVED if changes_nothing(entry, stored) else Outcome.LOCKED, "", stored
    try:
        return Outcome.SAVED, "", apply_entry(edit, entry, stored)
    except RecordRefused as error:
        return Outcome.REFUSED, str(error), stored
    except RevisionConflict:
        return Outcome.CONFLICT, "", stored


class _Batch:
    """Runs under the season's lock, so two copies of one request cannot both find no receipt."""

    def __init__(self, season: Season, sendings: Sequence[Sending], edit: Edit | None) -> None:
        self.season, self.sendings, self.edit = season, sendings, edit
        entries = [entry for _, sent in sendings for entry in sent]
        self.records = stored_records(entries)
        receipts = Receipt.objects.filter(season=season)
        # A union, because with OR the databases read every receipt of the season.
        known = receipts.filter(entry_id__in=[entry.id for entry in entries]).union(
            receipts.filter(outcome__in=WAITING, record__in=[entry.record for entry in entries])
        )
        self.receipts = {receipt.entry_id: receipt for receipt in known}

    def take(self) -> list[list[Reply]]:
        taken = [[(entry, self._receipt_for(entry, user)) for entry in sent] for user, sent in self.sendings]
        Receipt.objects.bulk_create([receipt for receipt in self.receipts.values() if receipt.pk is None])
        return [[self._reply(*pair) for pair in pairs] for pairs in taken]

    def _receipt_for(self, entry: Entry, user: User) -> Receipt:
        receipt = self.receipts.get(entry.id)
        if receipt is None:
            receipt = self.receipts[entry.id] = self._first_arrival(entry, user)
        elif receipt.digest != entry.digest:
            # The id was used before for something else: this is another entry, with an id of its own.
            other = replace(entry, id=uuid5(entry.id, entry.digest))
            if earlier := Receipt.objects.filter(season=self.season, entry_id=other.id).first():
                return earlier
            return self._receipt_for(other, user)
        return receipt

    def _first_arrival(self, sent: Entry, user: User) -> Receipt:
        if self.edit:
            self.edit.user = user
        entry, key = self._carried_on(sent), (sent.kind, sent.record)
        outcome, problem, record = attempt(self.edit, entry, self.records.get(key))
        if record:
            self.records[key] = record
        return Receipt(
            season=self.season,
            entry_id=sent.id,
            record=sent.record,
            digest=sent.digest,
            outcome=outcome,
            problem=problem,
            content="" if outcome == Outcome.SAVED else entry.to_text(),
            sent_by=user,
        )

    def _carried_on(self, entry: Entry) -> Entry:
        """A correction to an entry that is waiting takes its place, so that a person decides only once."""
        if entry.base is None or entry.model is None:
            return entry
        for receipt in self.receipts.values():
            if receipt.is_waiting and receipt.record == entry.record:
                earlier = receipt.entry
                if earlier.kind == entry.kind and entry.base.matches(earlier.wanted, entry.model.file):
                    receipt.outcome = Outcome.REPLACED
                    if receipt.pk:
                        receipt.save(update_fields=["outcome"])
                    return replace(entry, base=earlier.base)
        return entry

    def _reply(self, entry: Entry, receipt: Receipt) -> Reply:
        record, stored = self.records.get((entry.kind, entry.record)), None
        if record and record.season_id == self.season.pk:
            stored = vars(Version.of(record)) | {"order": record.pk}
        return {"id": str(entry.id), "outcome": receipt.outcome, "problem": receipt.problem, "stored": stored}
