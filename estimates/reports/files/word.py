"""The report as a Word document, with real tables and named styles that an author can restyle."""

import io
from datetime import UTC, datetime

import docx
from docx.document import Document
from docx.enum.section import WD_ORIENT
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement, parse_xml
from docx.oxml.ns import qn
from docx.section import Section
from docx.shared import Pt, RGBColor
from docx.text.paragraph import Paragraph

from estimates.reports.charts.contents import describe_chart
from estimates.reports.charts.geometry import measure
from estimates.reports.document import Chart, Heading, Notice, Report, Table
from estimates.reports.files import fitting
from estimates.reports.files.edition import Edition, notice_parts
from estimates.reports.files.fitting import FittedTable, PageBlock, page_runs
from estimates.reports.files.progress import Progress, draw_charts
from estimates.reports.files.word_table import cell_style, table_xml
from estimates.reports.printable import one_line, printable

_BLACK, _RIVER, _MUTED, _ALERT = map(RGBColor.from_string, ("000000", "0F3B46", "4F6167", "9C2318"))
# Type size, space before and space after, in points; then the colour.
_STYLES = {
    "Normal": (11, 0, 7, _BLACK),
    "Title": (20, 0, 14, _RIVER),
    "Heading 1": (15, 20, 6, _RIVER),
    "Heading 2": (12, 14, 4, _RIVER),
    "Caption": (10, 16, 4, _BLACK),
    "Header": (8.5, 0, 0, _MUTED),
    "Footer": (8.5, 0, 0, _MUTED),
    "Fact": (10, 0, 4, _BLACK),
    "Notice": (10, 6, 6, _BLACK),
    "Table Note": (8, 2, 0, _BLACK),
    "After Table": (4, 0, 0, _BLACK),
    **{cell_style(size): (size, 0.75, 0.75, _BLACK) for size in fitting.SIZES},
}
_LABEL_WIDTH = Pt(80)


def render(report: Report, edition: Edition, progress: Progress) -> bytes:
    images = draw_charts(report, "png", progress)
    document = _new_document(report, edition)
    _front_matter(document, report, edition)
    turned = False
    for number, chapter in enumerate(report.chapters):
        for at, (landscape, blocks) in enumerate(page_runs(chapter)):
            after_contents = number == at == 0 and len(report.chapters) > 1
            if landscape != turned or after_contents:
                alone = number == at == 0 and not after_contents
                _shape(document.sections[0] if alone else document.add_section(), landscape)
                turned = landscape
            if at == 0:
                document.add_heading(chapter.title, 1)
            for block in blocks:
                _add_block(document, block, images)
    content = io.BytesIO()
    document.save(content)
    return content.getvalue()


def _new_document(report: Report, edition: Edition) -> Document:
    document = docx.Document()
    properties = document.core_properties
    properties.title, properties.author = one_line(report.title, 250), "Escapement"
    properties.content_status, properties.comments = edition.mark, edition.stamp
    properties.created = properties.modified = datetime.now(UTC)
    _set_styles(document)
    section = document.sections[0]
    _shape(section, landscape=False)
    header, footer = section.header.paragraphs[0], section.footer.paragraphs[0]
    header.alignment = footer.alignment = WD_ALIGN_PARAGRAPH.RIGHT
    header.add_run(f"{one_line(report.title, 60)} · ")
    mark = header.add_run(edition.mark)
    mark.bold, mark.font.color.rgb = True, _RIVER if edition.approved else _ALERT
    footer.add_run(f"{edition.stamp} · page ")
    footer._p.append(OxmlElement("w:fldSimple", {qn("w:instr"): "PAGE"}))
    return document


def _set_styles(document: Document) -> None:
    styles = document.styles
    for name, (size, before, after, colour) in _STYLES.items():
        style = styles[name] if name in styles else styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
        style.element.get_or_add_rPr().remove_all("w:rFonts")  # the theme's fonts would win over ours
        style.font.name, style.font.size, style.font.color.rgb = "Times New Roman", Pt(size), colour
        spacing = style.paragraph_format
        spacing.space_before, spacing.space_after, spacing.line_spacing = Pt(before), Pt(after), 1
    styles["Caption"].font.bold = False
    styles["Caption"].paragraph_format.keep_with_next = True
    styles["Notice"].paragraph_format.left_indent = Pt(14)
    hanging = styles["Fact"].paragraph_format
    hanging.left_indent, hanging.first_line_indent = _LABEL_WIDTH, -_LABEL_WIDTH


def _shape(section: Section, landscape: bool) -> None:
    section.orientation = WD_ORIENT.LANDSCAPE if landscape else WD_ORIENT.PORTRAIT
    section.page_width, section.page_height = map(Pt, sorted(fitting.PAGE_SIZE, reverse=landscape))
    section.left_margin = section.right_margin = Pt(fitting.MARGIN)
    section.top_margin = section.bottom_margin = Pt(fitting.MARGIN)


def _front_matter(document: Document, report: Report, edition: Edition) -> None:
    document.add_heading(printable(report.title), 0)
    for name, text in edition.facts(report):
        _labelled(document, "Fact", f"{name}\t", text)
    for chapter in report.chapters if len(report.chapters) > 1 else ():
        exhibits = [block for block in chapter.blocks if isinstance(block, Table | Chart) and block.label]
        if exhibits:
            heading = _labelled(document, "Normal", chapter.title, "").paragraph_format
            heading.space_before, heading.keep_with_next = Pt(12), True
        for exhibit in exhibits:
            document.add_paragraph(f"{exhibit.label}\t{printable(exhibit.caption)}", "Fact")


def _labelled(document: Document, style: str, label: str, text: str) -> Paragraph:
    paragraph = document.add_paragraph(style=style)
    paragraph.add_run(label).bold = True
    paragraph.add_run(printable(text))
    return paragraph


def _caption(document: Document, exhibit: Table | Chart) -> Paragraph:
    return _labelled(document, "Caption", exhibit.label and f"{exhibit.label}. ", exhibit.caption)


def _add_block(document: Document, block: PageBlock, images: dict[str, bytes]) -> None:
    if isinstance(block, FittedTable):
        _add_table(document, block)
    elif isinstance(block, Chart):
        _caption(document, block)
        height = Pt(min(measure(block).height, fitting.TALLEST_CHART))
        picture = document.add_picture(io.BytesIO(images[block.key]), height=height)
        picture._inline.docPr.set("descr", printable(describe_chart(block)))
    elif isinstance(block, Notice):
        _labelled(document, "Notice", *notice_parts(block))
    elif isinstance(block, Heading):
        document.add_heading(printable(block.text), 2)
    else:
        document.add_paragraph(printable(block.text))


def _add_table(document: Document, fitted: FittedTable) -> None:
    caption = _caption(document, fitted.table)
    caption.add_run(fitted.layout.caption_marks).font.superscript = True
    caption._p.addnext(parse_xml(table_xml(fitted)))
    for mark, note in fitted.layout.footnotes:
        paragraph = document.add_paragraph(style="Table Note")
        paragraph.add_run(mark).font.superscript = True
        paragraph.add_run(f" {printable(note)}")
    document.add_paragraph(style="After Table")
