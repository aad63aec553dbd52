import re
from dataclasses import replace
from functools import cache

import msgspec
import pytest
from django.core.management import CommandError, call_command

from estimates.reports.document import Cell, Column, Row, Table, text_column
from estimates.reports.layout import lay_out
from estimates.reports.manuscript.joined_tables import joined_table
from estimates.reports.manuscript.several_years import UnlikeYears, join_years
from surveys.format.write import write_season
from tests.estimates.reports.files.reading import all_text
from tests.estimates.reports.manuscript.reading import cells, findings, prose, small_report, table, written
from tests.seasons import example_report, small_season


@cache
def kitsumkalum():
    return join_years([example_report("kitsumkalum-1988"), example_report("kitsumkalum-1987")])


def test_two_years_share_an_abstract_their_methods_and_their_tables():
    manuscript = written("", report=kitsumkalum())
    assert findings(manuscript) == []
    abstract = prose(manuscript, "abstract")
    assert abstract.count("This report documents") == 1 and "in 1987 and 1988." in abstract
    assert re.search(r"In 1987, .*24,508.*In 1988, .*22,755", abstract)
    assert re.search(r"En 1987, .*24 508.*En 1988, .*22 755", prose(manuscript, "resume"))
    assert prose(manuscript, "analytic-procedures").count("pooled Petersen") == 1
    assert "In 19" not in prose(manuscript, "study-area")
    # M, C, R and the estimate of each year, as in Tables 4 to 6 of report 2074.
    total = cells(manuscript, "escapement")[-1]
    assert (total[1:5], total[7:11]) == (
        ["1,662", "1,844", "130", "24,508"],
        ["1,679", "3,083", "202", "22,755"],
    )
    assert table(manuscript, "escapement").caption.endswith("chinook salmon, 1987 and 1988.")
    assert table(manuscript, "daily-tagging-1-of-1987").caption.endswith("chinook salmon, 1987.")


def test_an_authors_number_is_of_the_last_year_unless_it_names_another():
    manuscript = written("# Discussion\n\n{{escapement}} after {{escapement@1987}}.", report=kitsumkalum())
    assert prose(manuscript, "discussion") == "22,755 after 24,508."


def test_tables_whose_rows_differ_go_year_under_year_and_lose_no_column_or_note():
    def of(*columns, rows, notes):
        return Table("t", "T.", (text_column("Period"), *map(Column, columns)), tuple(map(Row, rows)), notes)

    first = of("Tags", rows=[("1–5 Sep", 3), ("6–9 Sep", Cell(4, notes=("Late.",)))], notes=("Both.", "One."))
    second = of("Sets", "Tags", rows=[("2–8 Sep", 9, 7)], notes=("Both.",))
    layout = lay_out(joined_table({2025: first, 2026: second}))
    assert [[cell.text for cell in row.cells] for row in layout.body] == [
        ["2025"],
        ["1–5 Sep", "–", "3"],
        ["6–9 Sep", "–", "4"],
        ["2026"],
        ["2–8 Sep", "9", "7"],
    ]
    assert [note for _, note in layout.footnotes] == ["Both.", "2025: One.", "Late."]


def test_one_year_twice_is_refused():
    with pytest.raises(UnlikeYears, match="of the same year"):
        join_years([small_report(), small_report()])


def test_a_year_on_the_title_page_that_has_no_results_is_reported():
    assert findings(written("# Title page\nYears: 2025-2026")) == [("no_year", "2025")]


def test_the_command_joins_the_folders_of_one_stock_only(tmp_path):
    season, output = small_season(), tmp_path / "both.docx"
    for name, changes in {"a": {"year": 2027}, "b": {}, "coho": {"year": 2027, "species": "coho"}}.items():
        write_season(replace(season, info=msgspec.structs.replace(season.info, **changes)), tmp_path / name)
    call_command("report", tmp_path / "a", tmp_path / "b", "--edition", "manuscript", "--output", output)
    assert "Estimation of the 2026 and 2027 Test River sockeye" in all_text(output.read_bytes(), "docx")
    with pytest.raises(CommandError, match="differ in species"):
        call_command(
            "report", tmp_path / "b", tmp_path / "coho", "--edition", "manuscript", "--output", output
        )
    with pytest.raises(CommandError, match="Only a manuscript"):
        call_command("report", tmp_path / "a", tmp_path / "b", "--output", output)


def test_each_year_has_its_own_row_among_the_years_and_no_method_is_described_twice():
    manuscript = written("", report=kitsumkalum())
    own = cells(written("", report=example_report("kitsumkalum-1987")), "earlier-years")
    (alone,) = [row for row in own if row[0] == "1987"]
    (joined,) = [row for row in cells(manuscript, "earlier-years") if row[0] == "1987"]
    assert any("%" in cell for cell in alone) and set(alone) <= set(joined)
    assert "this season" not in str(lay_out(table(manuscript, "earlier-years")).footnotes).lower()
    assert prose(manuscript, "analytic-procedures").count("software's own") == 1


def test_one_recaptured_jack_shows_no_bias():
    manuscript = written("", report=example_report("kitsumkalum-1988"))
    assert "In jacks, the" not in prose(manuscript, "results")
    assert "In males, the recovery rate was high" in prose(manuscript, "results")
