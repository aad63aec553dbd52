"""A column is defined once, and everything else follows its definition."""

from tests.column_table import PAGE, page_with_current_table


def test_the_docs_list_the_columns_as_they_are_defined():
    assert PAGE.read_text("utf-8") == page_with_current_table(), "Run python -m tests.column_table"
