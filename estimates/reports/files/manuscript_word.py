"""The manuscript as a Word document, whose captions, references, contents and equations are Word's own."""

from docx.document import Document
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml import OxmlElement, parse_xml
from docx.oxml.ns import qn
from docx.section import Section as PageSection
from docx.shared import Pt
from docx.text.paragraph import Paragraph

from estimates.reports.document import Table
from estimates.reports.files import word_parts
from estimates.reports.files.edition import Edition
from estimates.reports.files.fitting import UPRIGHT, fit_in_manuscript
from estimates.reports.files.manuscript_figures import Drawn, draw_figures
from estimates.reports.files.progress import Progress
from estimates.reports.files.word_equations import equation_xml
from estimates.reports.files.word_fields import Entry, add_field, add_reference, bookmark, bookmark_name
from estimates.reports.files.word_footnotes import add_footnote_mark, add_footnotes_part
from estimates.reports.files.word_parts import ALERT, BLACK, Styles
from estimates.reports.manuscript.model import (
    Equation,
    Exhibit,
    Manuscript,
    Prose,
    Section,
    Span,
    Spans,
    Subheading,
    TitlePage,
    plain,
)
from estimates.reports.printable import one_line, printable

_STYLES: Styles = {
    "Title": (18, 130, 30, BLACK),
    "Heading 1": (12, 18, 8, BLACK),
    "TOC Heading": (12, 18, 8, BLACK),
    "Heading 2": (11, 12, 5, BLACK),
    "Heading 3": (11, 8, 4, BLACK),
    "Cover Title": (21, 150, 24, BLACK),
    "Cover": (13, 0, 12, BLACK),
    "Cover Series": (15, 110, 6, BLACK),
    "Title Page": (12, 0, 6, BLACK),
    "Title Note": (9.5, 0, 6, BLACK),
    "Bibliography": (11, 0, 6, BLACK),
    "List Paragraph": (11, 0, 4, BLACK),
    "Quote": (11, 0, 7, BLACK),
    "Equation": (11, 2, 8, BLACK),
    "Figure": (11, 10, 0, BLACK),
}
_PROSE_STYLES = {"body": "Normal", "item": "List Paragraph", "quote": "Quote", "reference": "Bibliography"}
_INDENT = 20
_LAST_PAGE = "last_page"


def render(manuscript: Manuscript, edition: Edition, progress: Progress) -> bytes:
    figures = draw_figures(manuscript, "png", progress)
    document = word_parts.new_document(manuscript.name, edition, _STYLES)
    _refine_styles(document)
    _add_cover(document, manuscript.title_page, edition)
    _number_pages(document.add_section(), "lowerRoman", 1)
    _add_title_page(document, manuscript.title_page)
    _add_copyright_page(document, manuscript.title_page, edition)
    contents_start = len(document.paragraphs)
    captions = ((exhibit.label, exhibit.body.caption) for exhibit in manuscript.exhibits())
    word_parts.add_front_matter_lists(document, _contents(manuscript), captions)
    document.paragraphs[contents_start].paragraph_format.page_break_before = True
    for number, section in enumerate(manuscript.sections):
        if number == len(manuscript.front):
            _number_pages(document.add_section(), "decimal", 1)
        heading = _add_heading(document, section.title, 1, f"section_{number}")
        if number == 0 or (number < len(manuscript.front) and not manuscript.front_fits_a_page):
            heading.paragraph_format.page_break_before = True
        _add_parts(document, section, number, figures)
    for page_section in document.sections[:2]:  # the cover and the title page have no running head
        page_section.different_first_page_header_footer = True
    add_footnotes_part(document, manuscript.footnotes())
    with bookmark(document.paragraphs[-1], _LAST_PAGE):
        pass
    return word_parts.saved(document)


def _refine_styles(document: Document) -> None:
    styles = document.styles
    for name in ("Title", "Title Page", "Heading 1", "TOC Heading", "Figure"):
        styles[name].paragraph_format.alignment = WD_ALIGN_PARAGRAPH.CENTER
    styles["Title"].element.pPr.remove_all("w:pBdr")
    styles["Title"].font.bold = styles["Heading 3"].font.italic = True
    styles["Heading 1"].font.all_caps = styles["TOC Heading"].font.all_caps = True
    styles["Figure"].paragraph_format.keep_with_next = True
    stops = styles["Equation"].paragraph_format.tab_stops
    stops.add_tab_stop(Pt(UPRIGHT / 2), WD_TAB_ALIGNMENT.CENTER)
    stops.add_tab_stop(Pt(UPRIGHT), WD_TAB_ALIGNMENT.RIGHT)
    styles["Cover Title"].font.bold = styles["Cover Series"].font.bold = True
    styles["Quote"].paragraph_format.left_indent = Pt(_INDENT)
    word_parts.hang(document, "Bibliography", _INDENT)
    word_parts.hang(document, "List Paragraph", _INDENT)


def _number_pages(section: PageSection, numerals: str, start: int) -> None:
    settings = section._sectPr
    settings.remove_all("w:pgNumType")
    numbering = OxmlElement("w:pgNumType", {qn("w:fmt"): numerals, qn("w:start"): str(start)})
    settings.insert_element_before(numbering, "w:cols", "w:titlePg", "w:docGrid")


def _add_cover(document: Document, page: TitlePage, edition: Edition) -> None:
    properties = document.core_properties
    properties.title = one_line(plain(page.title), 250)
    properties.author = one_line(plain(page.authors), 250)
    _add_spans(document.add_paragraph(style="Cover Title"), page.title)
    _add_spans(document.add_paragraph(style="Cover"), page.authors)
    _add_address(document.add_paragraph(), page)
    document.add_paragraph(printable(page.year), "Cover")
    document.add_paragraph(printable(page.series), "Cover Series")
    document.add_paragraph(printable(page.french_series), "Cover")
    _add_status(document, edition)


def _add_title_page(document: Document, page: TitlePage) -> None:
    for line in filter(None, (page.series, page.year)):
        document.add_paragraph(printable(line), "Title Page")
    _add_spans(document.add_paragraph(style="Title"), page.title)
    if page.authors:
        document.add_paragraph("by", "Title Page")
        _add_spans(document.add_paragraph(style="Title Page"), page.authors)
    _add_address(document.add_paragraph(style="Title Page"), page)


def _add_copyright_page(document: Document, page: TitlePage, edition: Edition) -> None:
    space = document.add_paragraph(style="Title Note").paragraph_format
    space.page_break_before, space.space_after = True, Pt(330)
    _add_status(document, edition)
    for note in (*page.notes, "\n".join(page.imprint), "Correct citation for this publication:"):
        document.add_paragraph(printable(note), "Title Note")
    _add_spans(document.add_paragraph(style="Title Note"), page.citation)


def _add_address(paragraph: Paragraph, page: TitlePage) -> None:
    for at, line in enumerate(page.address):
        _add_spans(paragraph, (Span("\n"), *line) if at else line)


def _add_status(document: Document, edition: Edition) -> None:
    if not edition.is_finished:
        status = document.add_paragraph(style="Title Note")
        status.add_run(f"{edition.mark}. ").bold = True
        status.add_run(printable(f"{edition.explanation} {edition.stamp}."))


def _contents(manuscript: Manuscript) -> list[Entry]:
    entries = []
    for number, section in enumerate(manuscript.sections):
        entries.append(Entry(section.title, f"section_{number}", "toc 1"))
        entries += [
            Entry(part.text, f"section_{number}_{at}", "toc 2")
            for at, part in enumerate(section.parts)
            if isinstance(part, Subheading) and part.level == 2
        ]
    return entries


def _add_parts(document: Document, section: Section, number: int, figures: dict[str, Drawn]) -> None:
    paragraph = None
    for at, part in enumerate(section.parts):
        match part:
            case Subheading():
                _add_heading(document, part.text, part.level, f"section_{number}_{at}")
            case Prose():
                paragraph = _add_prose(document, part, section.language)
            case Equation():
                if paragraph and isinstance(section.parts[at - 1], Prose):
                    paragraph.paragraph_format.keep_with_next = True
                _add_equation(document, part)
            case Exhibit(body=Table() as table):
                for fitted in fit_in_manuscript(table, any_font=True):
                    word_parts.add_table(document, fitted)
            case Exhibit():
                drawn = figures[part.key]
                frame = document.add_paragraph(style="Figure")
                word_parts.add_image(frame, drawn.content, drawn.width, drawn.description)
                caption = word_parts.add_caption(document, part.label, part.body.caption).paragraph_format
                caption.keep_with_next, caption.space_before, caption.space_after = False, Pt(4), Pt(12)


def _add_heading(document: Document, text: str, level: int, anchor: str) -> Paragraph:
    heading: Paragraph = document.add_heading(level=level)
    with bookmark(heading, anchor):
        heading.add_run(printable(text))
    return heading


def _add_equation(document: Document, equation: Equation) -> None:
    paragraph = document.add_paragraph("\t", "Equation")
    paragraph._p.append(parse_xml(equation_xml(equation.formula)))
    paragraph.add_run("\t(")
    add_field(paragraph, "SEQ Equation \\* ARABIC", str(equation.number))
    paragraph.add_run(")")


def _add_prose(document: Document, prose: Prose, language: str) -> Paragraph:
    paragraph = document.add_paragraph(style=_PROSE_STYLES[prose.style])
    if prose.style == "item":
        paragraph.paragraph_format.left_indent = Pt(_INDENT * min(prose.depth, 6))
        paragraph.add_run(f"{prose.marker}\t")
    _add_spans(paragraph, prose.spans)
    for run in paragraph.runs if language == "fr" else ():
        run._r.get_or_add_rPr().append(OxmlElement("w:lang", {qn("w:val"): "fr-CA"}))
    return paragraph


def _add_spans(paragraph: Paragraph, spans: Spans) -> None:
    for span in spans:
        if span.kind == "pages":
            paragraph.add_run(": ")
            add_field(paragraph, f"PAGEREF {bookmark_name(_LAST_PAGE)}")
            paragraph.add_run(" p.")
        elif span.kind == "footnote":
            add_footnote_mark(paragraph, span)
        elif span.kind == "exhibit":
            add_reference(paragraph, span.target, span.text)
        else:
            _add_run(paragraph, span)


def _add_run(paragraph: Paragraph, span: Span) -> None:
    run = paragraph.add_run(printable(span.text))
    run.bold, run.italic = span.bold or None, span.italic or None
    if span.script:
        setattr(run.font, f"{'sub' if span.script == 'sub' else 'super'}script", True)
    if span.kind == "gap":
        run.font.color.rgb = ALERT
    if span.kind == "link":
        relation = paragraph.part.relate_to(span.target, RELATIONSHIP_TYPE.HYPERLINK, is_external=True)
        link = OxmlElement("w:hyperlink", {qn("r:id"): relation})
        paragraph._p.append(link)
        link.append(run._r)
