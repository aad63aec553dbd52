"""What a check found, as data, and the exception that refuses a file."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

MOST_LISTED = 20


@dataclass(frozen=True)
class Finding:
    """An error cannot be stored; a warning is stored and left for a person; a note needs no action."""

    level: Literal["error", "warning", "note"]
    code: str
    message: str
    file: str = ""
    row: int | None = None
    column: str = ""
    context: Mapping[str, str] = field(default_factory=dict)

    def __str__(self) -> str:
        place = (self.file, self.row and f"row {self.row}", self.column and f"column {self.column}")
        where = ", ".join(part for part in place if part)
        return f"{where}: {self.message}" if where else self.message


class FormatError(ValueError):
    """Input that is refused whole."""

    def __init__(self, findings: Sequence[Finding]) -> None:
        self.findings = list(findings)
        lines = [str(finding) for finding in findings[:MOST_LISTED]]
        if len(findings) > MOST_LISTED:
            lines.append(f"and {len(findings) - MOST_LISTED:,} more problems")
        super().__init__("\n".join(lines))

    @classmethod
    def because(cls, message: str, file: str = "", code: str = "unreadable") -> "FormatError":
        return cls([Finding("error", code, message, file)])
