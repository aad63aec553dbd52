"""A value that does not fit the kind of a program's own field."""

from collections.abc import Iterator

from surveys.checks.subject import Kind, Subject
from surveys.format.columns import FILES
from surveys.format.data import EXTRA
from surveys.format.findings import Finding

DOES_NOT_FIT = Kind(
    "own_value_unreadable", "Value that does not fit its field", "It is kept, but left out of any test."
)
KINDS = (DOES_NOT_FIT,)


def check(subject: Subject) -> Iterator[Finding]:
    for field in subject.data.info.own_fields:
        for row, extra in subject.data.frame(FILES[field.file]).get(EXTRA, {}).items():
            text = field.text_in(extra)
            if text and field.read(text) is None:
                message = f"“{text}” does not fit the field {field.name}"
                yield DOES_NOT_FIT.warn(field.file, row, field.column.name, message, text=text)
