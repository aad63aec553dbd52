"""A crew's device, reduced to its queue: an entry is sent again until the server confirms it."""

from http.client import HTTPException
from typing import Any
from uuid import uuid4

from testbed.processes import wait_for
from testbed.visitor import Visitor


class Crew:
    def __init__(self, visitor: Visitor, season: int, **values: Any) -> None:
        self.visitor, self.season, self.values = visitor, season, values
        self.confirmed: list[str] = []
        self.failures = 0

    def enter(self) -> None:
        """One carcass."""
        entry = {"id": str(uuid4()), "kind": "recoveries", "values": self.values}
        wait_for(lambda: self.send(entry), "the server to confirm an entry", pause=0.2)
        self.confirmed.append(str(entry["id"]))

    def send(self, entry: dict[str, Any]) -> bool:
        try:
            reply = self.visitor.post_json(f"/seasons/{self.season}/sync/", {"entries": [entry]})
            saved = reply.status == 200 and reply.json()["outcomes"][0]["outcome"] == "saved"
        except (OSError, HTTPException):
            saved = False
        self.failures += not saved
        return saved
