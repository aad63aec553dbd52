import io
import re
import zipfile
from dataclasses import replace
from functools import cache

import pytest
from django.core.management import CommandError, call_command

from estimates.reports.charts.drawing import chart_figure
from estimates.reports.document import Chapter, Chart, Notice, Panel, Report, Series
from estimates.reports.files import FORMATS, MANUSCRIPT_FORMATS
from estimates.reports.files.edition import Edition
from surveys.format.write import write_season
from surveys.format.writing import Writing
from tests.estimates.reports.files.reading import WORD, all_text, pdf_pages, word_part
from tests.estimates.reports.manuscript.reading import written
from tests.seasons import small_season
from tests.surveys.writing.pictures import picture

MATH = "{http://schemas.openxmlformats.org/officeDocument/2006/math}"
TYPED = '#read("x") <w:p> &amp x @label $5 =1+1 // {% debug %}'
TEXT = f"""# Title page
Authors: A.B. Ames

# Study area
{TYPED}

1. A list
   - within a list \x07

![A map {TYPED}](map.png)

![A crew](crew.jpg)

# Discussion
We found {{{{escapement}}}} ({{{{table:escapement}}}}); see [this](https://example.org).

$$ \\hat N = \\sum_i \\sqrt{{\\bar x_i^2}} [1 + "#] \\text{{ per <km> }} 🐟 $$
"""


@cache
def rendered(extension):
    manuscript = written(TEXT, {"map.png": picture(), "crew.jpg": picture("JPEG")})
    return MANUSCRIPT_FORMATS[extension].render(manuscript, Edition("revision 3", "9.9"))


@pytest.mark.parametrize("extension", MANUSCRIPT_FORMATS)
def test_the_authors_text_stays_text(extension):
    text = all_text(rendered(extension), extension)
    assert text.count(TYPED) >= 2 and "We found 500 (Table 1)" in text
    assert "Ames, A.B. Estimation of the 2026" in text and "Preliminary" in text


def test_the_pdf_cites_its_own_length_and_holds_the_pictures():
    pages = pdf_pages(rendered("pdf"))
    (body,) = set(re.findall(r"iv \+ (\d+) p\.", all_text(rendered("pdf"), "pdf")))
    assert 1 + 4 + int(body) == len(pages)  # the cover; then title, copyright, contents and abstract
    assert sum(len(page.images) for page in pages) == 2


def test_word_has_fields_for_captions_references_and_contents_and_equations_of_its_own():
    document = word_part(rendered("docx"))
    fields = [code.text.split() for code in document.iter(f"{WORD}instrText")]
    bookmarks = [mark.get(f"{WORD}name") for mark in document.iter(f"{WORD}bookmarkStart")]
    assert {field[0] for field in fields} == {"SEQ", "REF", "PAGEREF", "TOC"}
    assert {field[1] for field in fields if field[0].endswith("REF")} <= set(bookmarks)
    assert len(bookmarks) == len(set(bookmarks))
    counted = [field[1] for field in fields if field[0] == "SEQ"]
    assert counted.count("Table") + counted.count("Appendix") == len(list(document.iter(f"{WORD}tbl")))
    kinds = [mark.get(f"{WORD}fldCharType") for mark in document.iter(f"{WORD}fldChar")]
    assert kinds.count("begin") == kinds.count("end") == len(fields)
    assert len(list(document.iter(f"{MATH}oMath"))) == 3 and document.find(f".//{MATH}f") is not None
    assert document.find(f".//{WORD}noWrap") is not None
    assert sum("media/" in name for name in zipfile.ZipFile(io.BytesIO(rendered("docx"))).namelist()) >= 2


def test_the_command_writes_either_edition_and_names_what_to_check(tmp_path, capsys):
    writing = Writing("# Discussion\n\nAll {{escapement}} of {{them}}.")
    write_season(replace(small_season(), writing=writing), tmp_path / "season")
    output = tmp_path / "report.docx"
    call_command("report", tmp_path / "season", "--edition", "manuscript", "--output", output)
    assert "All 500 of {{them}}." in all_text(output.read_bytes(), "docx")
    assert "manuscript.md, line 3: {{them}} is not a placeholder" in capsys.readouterr().err
    with pytest.raises(CommandError, match="the manuscript's format with --format: pdf, docx"):
        call_command(
            "report", tmp_path / "season", "--edition", "manuscript", "--output", tmp_path / "a.xlsx"
        )


@pytest.mark.parametrize("extension", FORMATS)
def test_an_approved_annex_gives_no_advice_unless_it_was_signed_with_some(extension):
    report = Report("Test", (Chapter("a", "A", (Notice("warning", "Few marks.", "Survey more."),)),))
    editions = (
        Edition("1", "0.2.0", approved=True),
        Edition("1", "0.1.0", approved=True),
        Edition("1", "0.2.0"),
    )
    texts = [all_text(FORMATS[extension].render(report, edition), extension) for edition in editions]
    assert [("Few marks." in text, "Survey more." in text) for text in texts] == [
        (True, False),
        *[(True, True)] * 2,
    ]


def test_charts_side_by_side_share_their_axis_unless_one_would_be_flat():
    series = (Series("Fish", "bars", ("1",), (fish,)) for fish in (100, 200, 2, 200))
    chart = Chart("c", "C", tuple(Panel("Reach", "Fish", "category", (each,)) for each in series))
    tops = [axes.get_ylim()[1] for axes in chart_figure(chart).axes]
    assert tops == pytest.approx([210, 210, 2.1, 210])
