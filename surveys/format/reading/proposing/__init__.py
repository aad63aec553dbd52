"""Propose a recipe for a sheet. Every guess is in this package, and none overrides what a person decided.

To judge a later stage, a draft goes through the earlier steps of `applying`, as the finished recipe will.
"""

from surveys.format.reading.applying import meanings, rows, wide
from surveys.format.reading.proposing import answers, columns, counts, filters, layout, values
from surveys.format.reading.proposing.draft import Draft


def propose(draft: Draft) -> None:
    """Fill the gaps in the draft's recipe. What only a person can say is left as an error in `draft.said`."""
    propose_columns(draft)
    wide.lengthen(draft)
    filters.propose_filters(draft)
    if rows.are_unsettled(draft):
        return
    columns.propose_reach(draft)
    unused = values.propose_meanings(draft)
    meanings.follow_meanings(draft)
    counts.propose_count_column(draft)
    answers.propose_answers(draft)
    values.list_every_value(draft, unused)


def propose_columns(draft: Draft) -> None:
    layout.use_listed_headings(draft)
    layout.skip_other_rows(draft)
    columns.propose_uses(draft)


def propose_lab_rows(draft: Draft) -> None:
    """Propose only the filters, for a lab's file, whose columns need no guessing."""
    layout.use_listed_headings(draft)
    columns.use_year_and_date_parts(draft, draft.unused)
    filters.propose_filters(draft)
