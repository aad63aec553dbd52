"""The manual's map from the published tables to ours stays true."""

import re
from pathlib import Path

import pytest

from estimates.reports.document import Chart, Table
from tests.seasons import EXAMPLES, example_report

PAGE = Path(__file__).resolve().parents[3] / "docs" / "reference" / "report-tables.md"
IN_NO_EXAMPLE = {"water-level"}  # as the page says


@pytest.mark.parametrize("season", EXAMPLES)
def test_every_key_is_in_the_named_chapter_of_that_reports_example(season):
    river = season.split("-")[0].title()
    (section,) = (text for text in PAGE.read_text("utf-8").split("\n## ") if f": {river} " in text)
    rows = [line.split("|") for line in section.splitlines() if line.startswith("|")]
    named = {(row[3].strip(), key) for row in rows for key in re.findall(r"`(.+?)`", row[4])}
    found = {
        (chapter.title, re.sub(r"-\d+$", "-N", block.key))
        for chapter in example_report(season).chapters
        for block in chapter.blocks
        if isinstance(block, Table | Chart)
    }
    assert named
    assert {key for _, key in named - found} <= IN_NO_EXAMPLE
