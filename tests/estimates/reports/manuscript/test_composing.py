import re
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace

from estimates.analysis.season import Analysis
from estimates.reports.build import build_report
from estimates.reports.manuscript.compose import NoDraft
from estimates.reports.manuscript.edits import EDITS, Request
from estimates.reports.manuscript.formulas import FormulaError, parse_formula
from estimates.reports.manuscript.html import formula_html, spans_html
from estimates.reports.manuscript.markdown import parse_markdown
from estimates.reports.manuscript.model import plain
from estimates.reports.manuscript.outline import BLANK_TEXT
from estimates.reports.printable import literal
from tests.estimates.reports.manuscript.reading import cells, findings, prose, small_report, table, written
from tests.seasons import small_season


def edited(text, edit, key, report=None):
    report = report or small_report()
    return EDITS[edit](Request(text, key, report.draft, written(text, report=report))).text


def tables(manuscript):
    return [exhibit.key for exhibit in manuscript.exhibits("Table")]


def test_sections_take_the_order_of_the_reports_whatever_the_authors():
    text = "Stray words.\n# Discussion\nD.\n# Outlook\nO.\n# 2. METHODS\nM.\n# Acknowledgments\nA."
    manuscript = written(text)
    assert [section.title for section in manuscript.sections] == [
        *(
            "Abstract",
            "Résumé",
            "Introduction",
            "Study area",
            "Field methods",
            "Analytic procedures",
            "Results",
        ),
        *("Discussion", "Outlook", "Recommendations", "Acknowledgements", "References", "Appendices"),
    ]
    assert prose(manuscript, "introduction").startswith("Stray words.\nThis report describes")
    assert prose(manuscript, "field-methods").startswith("M.\n")
    assert prose(manuscript, "recommendations") == "[Not yet written.]"
    assert "Not yet" not in prose(written(text, final=True))


def test_sections_may_stand_under_a_title_and_words_join_a_drafted_passage():
    manuscript = written(
        "# Our report\n\n## Results\n\n### Escapement\n\nA good year.\n\n## Discussion\n\nD."
    )
    assert prose(manuscript, "discussion") == "D."
    assert ".\nA good year.\nCrews tagged" in prose(manuscript, "results")


def test_headings_are_read_as_people_type_them_and_an_entity_stays_text():
    manuscript = written("#Discussion\n\n#3 net &amp; seine.\n\n#\u00a0Recommendations\n\n1.\u00a0Tag more.")
    assert prose(manuscript, "discussion") == "#3 net &amp; seine."
    assert prose(manuscript, "recommendations") == "Tag more."


def test_a_number_is_written_in_the_language_of_its_section():
    manuscript = written(
        "# Résumé\n\nSoit {{ precision_pct }}.\n\n# Discussion\n\nOf **{{escapement}}**, {{precision_pct}}."
    )
    english = prose(manuscript, "discussion").removeprefix("Of 500, ").rstrip(".")
    assert f"Soit {english.replace('.', ',')}." in prose(manuscript, "resume") and "." in english


def test_what_is_not_on_the_list_stays_text_and_is_remarked_on():
    typed = (
        "{{7*7}} {{settings.SECRET_KEY}} {{fecundity}} {{table:none}} {{cite:none}} {% debug %} <b>$5 and $6"
    )
    manuscript = written(f"# Discussion\n\n{typed}")
    assert prose(manuscript, "discussion") == typed
    assert [code for code, _ in findings(manuscript)] == [
        "unknown",
        "unknown",
        "no_value",
        "no_exhibit",
        "no_work",
    ]


@given(st.text("a1.-+*_#<>&[](){}~^$|\\`! :", min_size=1).filter(str.strip))
def test_a_name_in_a_draft_is_never_markup(name):
    (paragraph,) = parse_markdown(literal(name))
    assert plain(paragraph.spans) == " ".join(name.split())


def test_html_is_escaped_and_only_web_addresses_are_links():
    (paragraph,) = parse_markdown(
        "<i>x</i> [a](https://example.org/?a&b) [b](file:notes) km^2^ 4~2~ ~5 to ~6"
    )
    assert spans_html(paragraph.spans) == (
        '&lt;i&gt;x&lt;/i&gt; <a href="https://example.org/?a&amp;b" rel="noreferrer">a</a> [b](file:notes) '
        "km<sup>2</sup> 4<sub>2</sub> ~5 to ~6"
    )


def test_references_hold_what_is_cited_and_what_the_author_lists():
    manuscript = written(
        "# Discussion\n\n{{by:zed-2001}}; {{cite:ames-1999}}; {{cite:otis-1978}}.\n\n# References\n\n"
        "- Zed, A.B., and C. de Vries. 2001. One.\n- Ames, D., E.F. Gill, and H. Ito. 1999. Two."
    )
    assert prose(manuscript, "discussion") == "Zed and de Vries (2001); Ames et al. 1999; Otis et al. 1978."
    names = [line.partition(",")[0] for line in prose(manuscript, "references").split("\n")]
    assert names == sorted(names) and {"Ames", "Otis", "Ricker", "Zed"} <= set(names) and "Kuhn" not in names


@pytest.mark.parametrize(
    "authors", ["A.B. Ames; C. de Vries", "A.B. Ames and C. de Vries", "Ames, A.B., and C. de Vries"]
)
def test_the_title_page_gives_the_citation(authors):
    page = written(
        f"# Title page\nAuthors: {authors}\nNumber: 12\nPublished: 2027\nAddress: Lab; Town"
    ).title_page
    assert (plain(page.authors), *map(plain, page.address)) == ("A.B. Ames and C. de Vries", "Lab", "Town")
    assert plain(page.citation) == (
        "Ames, A.B., and C. de Vries. 2027. Estimation of the 2026 Test River sockeye salmon "
        "(Oncorhynchus nerka) escapement. Can. Manuscr. Rep. Fish. Aquat. Sci. 12."
    )


def test_tables_are_added_dropped_moved_and_reworded_and_references_follow():
    text = edited("# Discussion\n\nSee {{table:effort}}.", "drop", "estimators")
    assert tables(written(text))[:2] == ["escapement", "effort"]
    text = edited(text, "earlier", "effort")
    assert tables(written(text))[:2] == ["effort", "escapement"]
    assert prose(written(text), "discussion") == "See Table 1." and "females (Table 2)." in prose(
        written(text)
    )

    text = edited(edited(text, "later", "effort"), "drop", "escapement")
    assert text.count("{{order:") == 1 and "escapement" not in tables(written(text))
    assert "Table 1)" not in prose(written(text), "results").split("\n")[0] and findings(written(text)) == []
    text = edited(edited(text, "add", "escapement"), "add", "fish-handled")
    assert (tables(written(text))[0], tables(written(text))[-1]) == ("escapement", "fish-handled")

    text = edited(text, "reword", "effort").replace("Schedule and effort", "Work for {{escapement}} fish")
    assert table(written(text), "effort").caption == "Work for 500 fish, Test River sockeye salmon, 2026."


def test_a_reference_brings_in_its_table_and_one_to_a_dropped_table_is_remarked_on():
    manuscript = written(
        "# Introduction\n\nSee {{table:fish-handled}} and {{table:effort}}.\n\n{{drop:effort}}"
    )
    assert tables(manuscript)[:2] == ["fish-handled", "escapement"]
    assert findings(manuscript) == [("dropped", "effort")]


def test_the_authors_pictures_and_tables_are_numbered_with_the_rest():
    manuscript = written(
        "# Study area\n\nSee {{figure:map.png}} and {{table:own-gear-used}}.\n\n![The map](MAP.png)\n\n"
        "![Lost](https://example.org/a.png)\n\nTable: Gear used\n\n| Gear | Fish |\n|---|---|\n| Seine | "
        "{{males}} |",
        {"map.png": b"", "unused.png": b""},
    )
    assert prose(manuscript, "study-area").startswith("See Figure 1 and Table 1.")
    assert (cells(manuscript, "own-gear-used"), list(manuscript.pictures)) == (
        [["Seine", "200"]],
        ["map.png"],
    )
    assert findings(manuscript) == [("no_picture", "https://example.org/a.png")]


def test_a_replaced_paragraph_keeps_live_numbers_and_is_flagged_when_its_data_changes():
    text = edited("", "rewrite", "results-escapement")
    text = re.sub(r"The escapement was[^{]*", "The escapement came to ", text)
    assert edited(text, "rewrite", "results-escapement") == text
    assert "The escapement came to 500" in prose(written(text), "results")
    assert "The escapement was" not in prose(written(text), "results") and findings(written(text)) == []
    assert findings(written(edited(text, "earlier", "effort"))) == []

    changed = build_report(Analysis(small_season({"formula": "seber"})))
    (finding,) = [finding for finding in written(text, report=changed).findings if finding.code == "changed"]
    assert re.search(r"now reads: “The escapement was\D+498", finding.text)
    assert "came to 498" in prose(written(text, report=changed))
    assert findings(written(edited(text, "checked", finding.subject, changed), report=changed)) == []


def test_a_replacement_without_its_draft_or_its_end_loses_nothing():
    manuscript = written(
        "# Results\n\n{{replace:gone}}\nKept.\n{{end}}\n\n{{replace:results-method}}\nOne.\n\nTwo."
    )
    assert prose(manuscript, "results").startswith("Kept.\nTwo.\nThe escapement") and "\nOne.\n" in prose(
        manuscript
    )
    assert ("no_draft", "gone") in findings(manuscript)


@pytest.mark.parametrize("text", ["", BLANK_TEXT])
def test_the_caret_is_put_where_typing_fills_the_gap(text):
    for key, words in (("title-page", "A. Ames"), ("discussion", "Good.")):
        text, line = EDITS["begin"](Request(text, key, small_report().draft, written(text)))
        lines = text.split("\n")
        lines[line - 1] += words
        text = "\n".join(lines)
    assert (plain(written(text).title_page.authors), prose(written(text), "discussion")) == (
        "A. Ames",
        "Good.",
    )
    assert prose(written(text), "abstract").split("\n")[0].endswith("Aquat. Sci.")


def test_carried_text_is_flagged_until_the_author_confirms_it():
    text = "# Discussion\n\n{{carried:2025}}\n\nStill so."
    assert findings(written(text)) == [("carried", "Discussion")]
    assert edited(text, "still-true", "3") == "# Discussion\n\nStill so."


def test_an_equation_is_a_tree():
    assert formula_html(parse_formula(r"\frac{a_i}{2} < \sum^k x")) == (
        '<math display="block"><mrow><mfrac><mrow><msub><mi>a</mi><mi>i</mi></msub></mrow><mrow><mn>2</mn>'
        "</mrow></mfrac><mo>&lt;</mo><mrow><munderover><mo>∑</mo><mrow></mrow><mi>k</mi></munderover><mrow>"
        "<mi>x</mi></mrow></mrow></mrow></math>"
    )


@pytest.mark.parametrize("source", ["", "{a", "a)", r"\frac{a}", r"\input{x}", "(" * 5000, r"\sum" * 5000])
def test_a_bad_equation_is_printed_as_typed(source):
    with pytest.raises(FormulaError):
        parse_formula(source)
    assert prose(written(f"# Discussion\n\n$$ {source} $$"), "discussion").startswith("$$")


def test_a_result_of_the_first_release_has_no_manuscript():
    with pytest.raises(NoDraft, match="only the annex"):
        written("", report=replace(small_report(), draft=None))


def test_the_reference_lists_every_placeholder_that_the_editor_offers():
    page = (Path(__file__).resolve().parents[4] / "docs/reference/manuscript-text.md").read_text("utf-8")
    offered = [value.name for value in small_report().draft.values if value.description]
    names = {re.sub(r"_(lower|upper|se)(?=_pct$|$)", "", name) for name in offered if "." not in name}
    assert [name for name in sorted(names) if f"`{name}`" not in page] == []
