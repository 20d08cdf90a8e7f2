"""The report as one HTML file that needs nothing else."""

import base64
from html import escape

from bifurca.progress import Progress
from bifurca_gui.figures.lettering import printable
from bifurca_gui.figures.picture import PROGRAM
from bifurca_gui.figures.report.blocks import WARNING_GROUND, Block, Grid, Heading, Paragraph, Report
from bifurca_gui.scene.palette import LIGHT

_STYLE = f"""
body {{ font: 15px/1.5 system-ui, sans-serif; color: {LIGHT.ink}; background: #fff;
       max-width: 760px; margin: 2em auto; padding: 0 1em; overflow-wrap: break-word; }}
h1 {{ margin-bottom: 0; line-height: 1.25; }}
h2 {{ margin-top: 1.6em; border-bottom: 1px solid {LIGHT.grid}; }}
h2, h3 {{ color: {LIGHT.accent}; white-space: pre-wrap; break-after: avoid; }}
.answer {{ font-weight: 600; }}
.aside, caption, figcaption {{ color: {LIGHT.faint}; font-size: 0.9em; }}
.warning {{ color: {LIGHT.warning}; background: {WARNING_GROUND}; padding: 0.4em 0.8em; }}
figure {{ margin: 1.5em 0; text-align: center; break-inside: avoid; }}
img {{ width: 100%; }}
.table {{ overflow-x: auto; margin: 1em 0; }}
table {{ border-collapse: collapse; font-size: 0.9em; min-width: 60%; }}
caption {{ text-align: left; }}
th, td {{ padding: 0.2em 0.7em; text-align: left; vertical-align: top;
          border-bottom: 1px solid {LIGHT.grid}; }}
th {{ border-bottom-color: {LIGHT.ink}; vertical-align: bottom; }}
.number {{ text-align: right; font-variant-numeric: tabular-nums; }}
"""


def html_bytes(report: Report, progress: Progress) -> bytes:
    lines = [
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f'<meta name="generator" content="{PROGRAM}">',
        f"<title>{_text(report.title)}</title>\n<style>{_STYLE}</style>\n</head>\n<body>",
        f"<h1>{_text(report.title)}</h1>",
        *(_block(block, report, progress) for block in report.watched(progress)),
        "</body>\n</html>\n",
    ]
    return "\n".join(lines).encode()


def _text(text: str) -> str:
    return escape(printable(text))


def _block(block: Block, report: Report, progress: Progress) -> str:
    if isinstance(block, Heading):
        return f"<h{block.level + 1}>{_text(block.text)}</h{block.level + 1}>"
    if isinstance(block, Paragraph):
        return f'<p class="{block.style}">{_text(block.text)}</p>'
    caption = _text(block.caption)
    if isinstance(block, Grid):
        body = "\n".join(_row("td", row, block) for row in block.rows)
        head = f"<caption>{caption}</caption>\n<thead>{_row('th', block.header, block)}</thead>"
        return f'<div class="table"><table>{head}\n<tbody>\n{body}\n</tbody></table></div>'
    # As an image and not inline, so that the ids and styles of one SVG can't clash with the next one's.
    data = base64.b64encode(block.as_file("svg", None, report.palette, progress)).decode()
    image = f'<img alt="{caption}" src="data:image/svg+xml;base64,{data}">'
    return f"<figure>{image}\n<figcaption>{caption}</figcaption></figure>"


def _row(tag: str, cells: tuple[str, ...], grid: Grid) -> str:
    classes = (' class="number"' if numeric else "" for numeric in grid.numeric)
    parts = (f"<{tag}{kind}>{_text(cell)}</{tag}>" for cell, kind in zip(cells, classes, strict=True))
    return f"<tr>{''.join(parts)}</tr>"
