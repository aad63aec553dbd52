"""An entry is one change that a device made to one record. See docs/reference/sync.md for its form."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, time
from typing import Any
from uuid import UUID

from escapement_site.accounts.models import Ability
from surveys.format.columns import Column, RecordFile
from surveys.format.findings import Finding
from surveys.format.own_fields import OWN, own_values
from surveys.ledger import RecordRefused, complete_values
from surveys.models import RECORD_MODELS, Record
from surveys.models.record import FieldRecord

ENTERED_MODELS = {name: model for name, model in RECORD_MODELS.items() if model.ability == Ability.ENTER}
_EXPECTED = {"date": "a date", "time": "a time", "integer": "a whole number", "number": "a number"}


@dataclass(frozen=True)
class Version:
    """A record as someone saw it or wants it. The values are JSON, and may be anything."""

    values: dict[str, Any]
    deleted: bool = False
    reach_id: str | None = None  # says which reach is meant, whatever name the values give it

    @classmethod
    def of(cls, record: Record) -> "Version":
        values = {name: as_json(value) for name, value in record.values().items()}
        return cls(
            values, record.deleted, str(record.reach.uuid) if isinstance(record, FieldRecord) else None
        )

    @classmethod
    def from_json(cls, sent: Any) -> "Version":
        if not isinstance(sent, dict) or not isinstance(sent.get("values"), dict):
            raise ValueError("“values” must be an object")
        if not isinstance(sent.get("deleted", False), bool):
            raise ValueError("“deleted” must be true or false")
        reach_id = None if sent.get("reach_id") is None else _uuid_text(sent["reach_id"], "reach_id")
        return cls(sent["values"], sent.get("deleted", False), reach_id)

    def to_json(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if value is not None}

    def matches(self, other: "Version", file: RecordFile) -> bool:
        """Alike once blanks, defaults and the spelling of numbers are set aside."""
        try:
            alike = typed_values(file, self.values) == typed_values(file, other.values)
        except RecordRefused:
            alike = self.values == other.values
        return alike and self.deleted == other.deleted


@dataclass(frozen=True)
class Entry:
    id: UUID
    record: UUID
    kind: str
    wanted: Version
    base: Version | None = None  # None for a new record
    follows: tuple[str, ...] | None = None  # the versions that `base` includes; None from release 0.1.0
    seen: bool = False  # not a change: the device had fetched this before the server was restored
    voucher: str = field(default="", compare=False)  # proof of who sent it the first time

    @classmethod
    def from_json(cls, sent: Any) -> "Entry":
        """Raises ValueError when the envelope is wrong; the values are judged later."""
        if not isinstance(sent, dict) or not isinstance(sent.get("kind"), str):
            raise ValueError("an entry is an object with “id”, “kind” and “values”")
        try:
            own_id, record = UUID(str(sent.get("id"))), UUID(str(sent.get("record") or sent.get("id")))
        except ValueError:
            raise ValueError("“id” and “record” must be UUIDs") from None
        base = None if sent.get("base") is None else Version.from_json(sent["base"])
        if not isinstance(sent.get("follows"), list | None):
            raise ValueError("“follows” must be a list")
        follows = sent.get("follows")
        return cls(
            own_id,
            record,
            sent["kind"],
            Version.from_json(sent),
            base,
            follows=None if follows is None else tuple(_uuid_text(each, "follows") for each in follows),
            seen=sent.get("seen") is True,
            voucher=printable(sent.get("voucher") or ""),
        )

    def to_text(self) -> str:
        """ASCII only, so that any database can keep it whatever was typed."""
        envelope = {"id": str(self.id), "record": str(self.record), "kind": self.kind}
        whole = envelope | self.wanted.to_json() | {"base": self.base and self.base.to_json()}
        # Left out when absent, so that an entry from release 0.1.0 keeps the digest on its receipt.
        if self.follows is not None:
            whole["follows"] = self.follows
        if self.seen:
            whole["seen"] = True
        return json.dumps(whole, sort_keys=True)

    @property
    def digest(self) -> str:
        return hashlib.sha256(self.to_text().encode()).hexdigest()[:16]

    @property
    def model(self) -> type[Record] | None:
        return ENTERED_MODELS.get(self.kind)


def _uuid_text(sent: Any, key: str) -> str:
    try:
        return str(UUID(str(sent)))
    except ValueError:
        raise ValueError(f"“{key}” takes only UUIDs") from None


def refusal(code: str, message: str, column: str = "") -> RecordRefused:
    return RecordRefused([Finding("error", code, printable(message), column=column)])


def printable(value: object) -> str:
    """Text that a database and a page can hold: no null character, no half of a surrogate pair."""
    return str(value).encode(errors="replace").decode().replace("\x00", "?")


def as_json(value: Any) -> Any:
    if isinstance(value, time):
        return value.isoformat("seconds" if value.second else "minutes")
    return value.isoformat() if isinstance(value, date) else value


def typed_values(file: RecordFile, values: Mapping[str, Any]) -> dict[str, Any]:
    """A typed value for every column, as the ledger takes them."""
    # Any own column is taken, since the program may have changed its fields while the device was away.
    typed: dict[str, Any] = {printable(name): printable(text) for name, text in own_values(values).items()}
    for name, value in values.items():
        if name in file.by_name:
            typed[name] = _typed(file.by_name[name], value)
        elif not name.startswith(OWN):
            raise refusal("unknown_column", f"{file.name} has no column “{name[:50]}”")
    return complete_values(file, typed)


def _typed(column: Column, value: Any) -> Any:
    if value is None or value == "":
        return None
    try:
        match column.kind, value:
            case "text" | "yes_no", str() if value == printable(value):
                return value.strip()
            case "date", str():
                return date.fromisoformat(value)
            case "time", str():
                return time.fromisoformat(value).replace(tzinfo=None, microsecond=0)
            case "integer", int() | float() if not isinstance(value, bool) and value == int(value):
                return int(value)
            case "number", int() | float() if not isinstance(value, bool):
                return float(value)
    except (ValueError, OverflowError):
        pass
    expected = _EXPECTED.get(column.kind, "plain text")
    raise refusal("invalid_value", f"“{str(value)[:50]}” is not {expected}", column.name)
