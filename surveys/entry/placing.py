"""Which reach an entry means, whatever has been renamed since it was made."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import timedelta

from django.utils import timezone

from surveys.entry.entries import Entry, Version, refusal
from surveys.ledger import RecordRefused
from surveys.models import Record, SeasonReach
from surveys.models.record import FieldRecord

OLD_NAME_LINGERS = timedelta(days=30)  # on a device that knows reaches only by name, as release 0.1.0 did


class Reaches:
    def __init__(self, reaches: Iterable[SeasonReach]) -> None:
        self._by_id = {str(reach.uuid): reach for reach in reaches}

    def get(self, version: Version) -> SeasonReach | None:
        return self._by_id.get(version.reach_id or "")

    def placed(self, entry: Entry, stored: Record | None) -> Entry:
        """The entry with each reach's id and present name, wherever there is no doubt of the reach."""
        base, wanted = entry.base, entry.wanted
        # Under an old name, a correction that stays in its reach means the reach that the record is in.
        home = stored.reach if base and isinstance(stored, FieldRecord) else None
        stays = base is not None and base.values.get("reach") == wanted.values.get("reach")
        return replace(
            entry,
            base=base and self._placed(base, home),
            wanted=self._placed(wanted, home if stays else None),
        )

    def as_named_now(self, version: Version) -> Version:
        """For a reach that a person has just chosen from the present names."""
        name = version.values.get("reach")
        found = (id_ for id_, reach in self._by_id.items() if reach.name == name)
        return replace(version, reach_id=next(found, None))

    def refusal(self, version: Version) -> RecordRefused | None:
        """Why a placed version has no reach."""
        name = version.values.get("reach")
        if self.get(version) or not name:
            return None
        if version.reach_id:
            message = (
                f"the reach that the device knew as “{name}” is no longer in this season. "
                "It was removed, or the server was restored from an earlier backup"
            )
        elif names := [f"“{reach.name}”" for reach in self._called(name)]:
            message = f"the reaches were renamed, so “{name}” may mean what is now {' or '.join(names)}"
        else:
            message = f"this season has no reach “{name}”"
        return refusal("unknown_reach", message, "reach")

    def _placed(self, version: Version, home: SeasonReach | None) -> Version:
        reach = self.get(version)
        if version.reach_id is None:
            called = self._called(version.values.get("reach"))
            reach = home if home in called else called[0] if len(called) == 1 else None
        if reach is None:
            return version
        return replace(version, values=version.values | {"reach": reach.name}, reach_id=str(reach.uuid))

    def _called(self, name: object) -> list[SeasonReach]:
        if not isinstance(name, str):
            return []
        name, lately = name.strip(), (timezone.localdate() - OLD_NAME_LINGERS).isoformat()
        return [
            reach
            for reach in self._by_id.values()
            if reach.name == name or reach.former_names.get(name, "") >= lately
        ]
