"""The files of a season and their columns, each defined once.

The database's fields, the reader and the writer, the crews' sheets, the forms, the API and the table in
docs/reference/season-format.md all follow these definitions. docs/architecture.md says how to add to them.
"""

# ruff: noqa: F403, F405
from surveys.format.columns.common import *
from surveys.format.columns.counts import *
from surveys.format.columns.definition import *
from surveys.format.columns.effort import *
from surveys.format.columns.fish import *
from surveys.format.columns.lab import *
from surveys.format.columns.removals import *
from surveys.format.columns.years import *

RECORD_FILES = (
    VISITS,
    SETS,
    TAGGING,
    RECOVERIES,
    RESURVEYS,
    AGES,
    CWT_DECODES,
    CWT_RELEASES,
    FECUNDITY,
    INDEX_COUNTS,
    HISTORY,
    WALKS,
    PASSAGE,
    ORIGINS,
    ORIGIN_GROUPS,
    REMOVALS,
    HISTORY_AGES,
    HISTORY_DAILY,
)
FILES = {file.name: file for file in (REACHES, *RECORD_FILES)}
