import pytest

from surveys.format.columns import FILES
from surveys.format.data import frame_rows
from surveys.format.plan import SeasonInfo
from surveys.format.reading.known import Known
from surveys.format.reading.reader import read_table
from surveys.format.reading.recipe import Recipe
from surveys.format.reading.sheets import read_sheets
from tests.surveys.format.reading.cell_cases import APPLIED, CASES, DATE, REFUSED, as_expected, pasted_text

KNOWN = Known(SeasonInfo("Test", "sockeye", 2026, "Test"), reaches=["1"], tags=APPLIED)


@pytest.mark.parametrize(("name", "lines", "expected"), CASES, ids=lambda part: str(part)[:40])
def test_the_importer_reads_each_case(name, lines, expected):
    (sheet,) = read_sheets(pasted_text(lines).encode(), "cells.tsv")
    choices = Recipe(constants={"date": DATE, "reach": "1"})
    reading = read_table(sheet, FILES[name], KNOWN, choices, is_reviewed=True)
    rows = [row | {"date": str(row["date"])} for row in frame_rows(FILES[name], reading.frame)]
    assert as_expected(REFUSED if reading.errors else rows, expected) == expected, reading.findings
