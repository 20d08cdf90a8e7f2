"""The report as a Word document, with real headings, captions and tables."""

import io
from typing import Any

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Mm, Pt, RGBColor

from bifurca.progress import Progress
from bifurca_gui.figures.lettering import printable
from bifurca_gui.figures.picture import PROGRAM
from bifurca_gui.figures.report.blocks import TEXT_WIDTH, Grid, Heading, Paragraph, Report
from bifurca_gui.figures.report.columns import KEPT_TOGETHER, TABLE_FONT, column_widths
from bifurca_gui.scene.palette import LIGHT

_DPI = 300
_LONGEST_PROPERTY = 255
# Size in points, colour and boldness.
_STYLES = {
    "Normal": (10, LIGHT.ink, False),
    "Title": (20, LIGHT.ink, True),
    "Heading 1": (14, LIGHT.accent, True),
    "Heading 2": (11, LIGHT.accent, True),
    "Caption": (9, LIGHT.faint, False),
    "Answer": (10, LIGHT.ink, True),
    "Warning": (10, LIGHT.warning, False),
    "Aside": (9, LIGHT.faint, False),
    "Cell": (TABLE_FONT, LIGHT.ink, False),
}


def docx_bytes(report: Report, progress: Progress) -> bytes:
    document = _blank(printable(report.title))
    for block in report.watched(progress):
        if isinstance(block, Heading):
            document.add_heading(printable(block.text), block.level)
        elif isinstance(block, Paragraph):
            document.add_paragraph(
                printable(block.text), None if block.style == "plain" else block.style.title()
            )
        elif isinstance(block, Grid):
            _add_table(document, block)
        else:
            holder = document.add_paragraph()
            holder.paragraph_format.keep_with_next = True
            image = io.BytesIO(block.as_file("png", _DPI, report.palette, progress))
            holder.add_run().add_picture(image, width=Pt(TEXT_WIDTH))
            document.add_paragraph(printable(block.caption), "Caption").alignment = WD_ALIGN_PARAGRAPH.CENTER
    file = io.BytesIO()
    document.save(file)
    return file.getvalue()


def _blank(title: str) -> Any:
    document: Any = docx.Document()
    properties, section = document.core_properties, document.sections[0]
    properties.title, properties.author, properties.comments = title[:_LONGEST_PROPERTY], PROGRAM, ""
    section.page_width, section.page_height = Mm(210), Mm(297)
    section.left_margin = section.right_margin = section.top_margin = section.bottom_margin = Mm(20)
    for name, (size, colour, bold) in _STYLES.items():
        if name not in document.styles:
            document.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).base_style = document.styles["Normal"]
        font = document.styles[name].font
        font.name, font.size, font.bold, font.color.rgb = (
            "Calibri",
            Pt(size),
            bold,
            RGBColor.from_string(colour[1:]),
        )
    document.styles["Normal"].paragraph_format.space_after = Pt(6)
    cell = document.styles["Cell"].paragraph_format
    cell.space_before = cell.space_after = Pt(1.5)
    cell.line_spacing = 1
    footer = section.footer.paragraphs[0]
    footer.style, footer.alignment = "Aside", WD_ALIGN_PARAGRAPH.RIGHT
    footer.add_run(f"{PROGRAM} · page ")
    footer._p.append(_element("fldSimple", instr="PAGE"))
    document.add_heading(title, 0)
    return document


def _add_table(document: Any, grid: Grid) -> None:
    caption = document.add_paragraph(printable(grid.caption), "Caption").paragraph_format
    caption.keep_with_next, caption.space_after = True, Pt(2)
    table, widths = document.add_table(0, len(grid.header)), [Pt(width) for width in column_widths(grid)]
    table.autofit = False
    for column, width in zip(table.columns, widths, strict=True):
        column.width = width
    style = document.styles["Cell"].style_id  # By id, since a look-up for each cell is slow.
    for index, texts in enumerate((grid.header, *grid.rows)):
        row = table.add_row()
        row._tr.get_or_add_trPr().append(_element("cantSplit" if index else "tblHeader"))
        for cell, text, numeric, width in zip(row.cells, texts, grid.numeric, widths, strict=True):
            cell.width = width
            paragraph = cell.paragraphs[0]
            paragraph._p.style = style
            paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT if numeric else None
            paragraph.paragraph_format.keep_with_next = index < len(grid.rows) <= KEPT_TOGETHER or not index
            paragraph.add_run(printable(text)).bold = not index or None
            borders = _element("tcBorders")
            borders.append(
                _element("bottom", val="single", sz="4", color=(LIGHT.grid if index else LIGHT.ink)[1:])
            )
            cell._tc.get_or_add_tcPr().append(borders)
    document.add_paragraph(style="Cell")


def _element(name: str, **attributes: str) -> Any:
    """For what python-docx has no words for."""
    return OxmlElement(f"w:{name}", {qn(f"w:{key}"): value for key, value in attributes.items()})
