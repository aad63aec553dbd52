"""python -m tests.column_table: write the table of columns in docs/reference/season-format.md again."""

import re
from pathlib import Path

from surveys.format.columns import ADIPOSE, FILES, SEXES

PAGE = Path(__file__).parents[1] / "docs/reference/season-format.md"
HEAD = "| file | columns |\n|---|---|\n"


def described(column):
    name = f"**{column.name}**" if column.required else column.name
    notes = []
    if column.choices not in ((), SEXES, ADIPOSE):  # the page gives those two once
        notes.append(", ".join(f"*{c}*" if c == column.default else str(c) for c in column.choices))
    if column.about:
        notes.append(column.about)
    return f"{name} ({'; '.join(notes)})" if notes else name


def page_with_current_table():
    table = HEAD
    for file in FILES.values():
        about = f". {file.about}" if file.about else ""
        table += f"| `{file.filename}` | {', '.join(map(described, file.columns))}{about} |\n"
    return re.sub(rf"{re.escape(HEAD)}(\|.*\n)*", lambda _: table, PAGE.read_text("utf-8"), count=1)


if __name__ == "__main__":
    PAGE.write_text(page_with_current_table(), "utf-8")
