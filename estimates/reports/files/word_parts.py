"""What both editions' Word documents are made of: named styles, running heads, captions and tables."""

import io
from collections.abc import Iterable
from datetime import UTC, datetime

import docx
from docx.document import Document
from docx.enum.section import WD_ORIENT
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.oxml import parse_xml
from docx.oxml.ns import qn
from docx.section import Section
from docx.shared import Pt, RGBColor
from docx.text.paragraph import Paragraph

from estimates.reports.files import fitting
from estimates.reports.files.edition import Edition
from estimates.reports.files.fitting import FittedTable
from estimates.reports.files.word_fields import (
    Entry,
    add_contents,
    add_field,
    add_label,
    add_reference,
    label_anchor,
    update_on_opening,
)
from estimates.reports.files.word_table import cell_style, table_xml
from estimates.reports.manuscript.model import LISTS
from estimates.reports.printable import one_line, printable

BLACK, RIVER, MUTED, ALERT = map(RGBColor.from_string, ("000000", "0F3B46", "4F6167", "9C2318"))
# Type size, space before and space after, in points; then the colour.
Styles = dict[str, tuple[float, float, float, RGBColor]]
_STYLES: Styles = {
    "Normal": (11, 0, 7, BLACK),
    "Title": (20, 0, 14, RIVER),
    "Heading 1": (15, 20, 6, RIVER),
    "Heading 2": (12, 14, 4, RIVER),
    "TOC Heading": (12, 14, 4, RIVER),
    "toc 1": (10, 3, 1, BLACK),
    "toc 2": (10, 0, 1, BLACK),
    "table of figures": (10, 0, 3, BLACK),
    "Caption": (10, 12, 4, BLACK),
    "Header": (8.5, 0, 0, MUTED),
    "Footer": (8.5, 0, 0, MUTED),
    "Table Note": (8, 2, 0, BLACK),
    "After Table": (8, 0, 0, BLACK),
    **{cell_style(size): (size, 0.75, 0.75, BLACK) for size in fitting.SIZES},
}
_LINES_ON_LAST_PAGE = 18
_LONGEST_LINE = 300  # characters; an ending with longer paragraphs fills its page anyway
_HOW_TO_UPDATE = (
    "For the page numbers, update the fields: in Word, select all and press F9; in LibreOffice, choose "
    "Tools, Update, Update All. This line then goes."
)


def new_document(title: str, edition: Edition, styles: Styles) -> Document:
    document = docx.Document()
    properties = document.core_properties
    properties.title, properties.author = one_line(title, 250), "Escapement"
    properties.content_status, properties.comments = edition.mark, edition.stamp
    properties.created = properties.modified = datetime.now(UTC)
    _set_styles(document, _STYLES | styles)
    section = document.sections[0]
    shape(section, landscape=False)
    header, footer = section.header.paragraphs[0], section.footer.paragraphs[0]
    header.alignment = footer.alignment = WD_ALIGN_PARAGRAPH.RIGHT
    header.add_run(one_line(title, 60))
    if not edition.is_finished:
        header.add_run(" · ")
        mark = header.add_run(edition.mark)
        mark.bold, mark.font.color.rgb = True, RIVER if edition.approved else ALERT
        footer.add_run(f"{edition.stamp} · page ")
    add_field(footer, "PAGE")
    return document


def _set_styles(document: Document, wanted: Styles) -> None:
    styles = document.styles
    for name, (size, before, after, colour) in wanted.items():
        style = styles[name] if name in styles else styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
        style.element.get_or_add_rPr().remove_all("w:rFonts")  # the theme's fonts would win over ours
        style.font.name, style.font.size, style.font.color.rgb = "Times New Roman", Pt(size), colour
        spacing = style.paragraph_format
        spacing.space_before, spacing.space_after, spacing.line_spacing = Pt(before), Pt(after), 1
    styles["Caption"].font.bold = False
    styles["Caption"].paragraph_format.keep_with_next = True
    styles["toc 2"].paragraph_format.left_indent = Pt(14)
    for name in ("toc 1", "toc 2", "table of figures"):
        stops = styles[name].paragraph_format.tab_stops
        stops.add_tab_stop(Pt(fitting.UPRIGHT), WD_TAB_ALIGNMENT.RIGHT, WD_TAB_LEADER.DOTS)
    hang(document, "table of figures", 24)
    styles["table of figures"].paragraph_format.right_indent = Pt(24)


def hang(document: Document, style: str, points: float) -> None:
    spacing = document.styles[style].paragraph_format
    spacing.left_indent, spacing.first_line_indent = Pt(points), Pt(-points)


def shape(section: Section, landscape: bool) -> None:
    section.orientation = WD_ORIENT.LANDSCAPE if landscape else WD_ORIENT.PORTRAIT
    section.page_width, section.page_height = map(Pt, sorted(fitting.PAGE_SIZE, reverse=landscape))
    section.left_margin = section.right_margin = Pt(fitting.MARGIN)
    section.top_margin = section.bottom_margin = Pt(fitting.MARGIN)


def add_front_matter_lists(
    document: Document, headings: list[Entry], captions: Iterable[tuple[str, str]]
) -> None:
    """The contents, and a list of each kind of exhibit. `captions` come with their labels."""
    update_on_opening(document)
    document.add_paragraph("Contents", "TOC Heading")
    add_contents(document, '\\o "1-2"', headings, _HOW_TO_UPDATE)
    lists: dict[str, list[Entry]] = {word: [] for word in LISTS}
    for label, caption in captions:
        lists[label.split(" ")[0]].append(
            Entry(f"{label}. {caption}", label_anchor(label), "table of figures")
        )
    for word, entries in lists.items():
        if entries:
            document.add_paragraph(LISTS[word], "TOC Heading")
            add_contents(document, f'\\c "{word}"', entries)


def add_caption(document: Document, label: str, caption: str, further: bool = False) -> Paragraph:
    """The further columns of a table repeat its number, and do not count as another."""
    paragraph = document.add_paragraph(style="Caption")
    if label and further:
        add_reference(paragraph, label_anchor(label), label)
        paragraph.add_run(". ")
    elif label:
        add_label(paragraph, label)
    paragraph.add_run(printable(caption))
    return paragraph


def add_table(document: Document, fitted: FittedTable) -> None:
    caption = add_caption(document, fitted.table.label, fitted.table.caption, fitted.is_further)
    caption.add_run(fitted.layout.caption_marks).font.superscript = True
    caption._p.addnext(parse_xml(table_xml(fitted)))
    for at, (mark, note) in enumerate(fitted.layout.footnotes, 1):
        paragraph = document.add_paragraph(style="Table Note")
        paragraph.paragraph_format.keep_with_next = at < len(fitted.layout.footnotes)
        paragraph.add_run(mark).font.superscript = True
        paragraph.add_run(f" {printable(note)}")
    if fitted.layout.footnotes:
        paragraph.paragraph_format.space_after = Pt(10)
    else:
        document.add_paragraph(style="After Table")


def add_image(paragraph: Paragraph, content: bytes, width: float, description: str) -> None:
    picture = paragraph.add_run().add_picture(io.BytesIO(content), width=Pt(width))
    picture._inline.docPr.set("descr", printable(description))


def _keep_ending_together(document: Document) -> None:
    """So that the last page is not left with a few rows of a table."""
    lines = document.element.body.xpath("w:p | w:tbl/w:tr")[-_LINES_ON_LAST_PAGE:-1]
    if any(len("".join(line.xpath(".//w:t/text()"))) > _LONGEST_LINE for line in lines):
        return
    for line in lines:
        for paragraph in line.iter(qn("w:p")):
            paragraph.get_or_add_pPr().keepNext_val = True


def saved(document: Document) -> bytes:
    _keep_ending_together(document)
    content = io.BytesIO()
    document.save(content)
    return content.getvalue()
