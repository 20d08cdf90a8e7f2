"""What a report says, in its order."""

import datetime
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from bifurca.model.analyses import Analysis
from bifurca.model.base import Model
from bifurca.model.figure import FigureSettings
from bifurca.results import Result, Table, words
from bifurca_gui.figures.picture import PROGRAM
from bifurca_gui.figures.report.blocks import Block, Grid, Heading, Paragraph, Report
from bifurca_gui.figures.report.columns import in_page_widths
from bifurca_gui.figures.report.illustrations import model_pictures, result_pictures
from bifurca_gui.figures.report.inventory import in_a_line, items_table, part_tables, typed
from bifurca_gui.figures.subject import Subject
from bifurca_gui.tools.workbench import Workbench

MOST_ROWS = 100
_SCOPE = (
    "These are elastic analyses of the structure as described. Yielding, residual stresses and "
    "imperfections that are not in the model lower the real strength, and no safety factor is included. "
    "An error estimate covers the discretisation, not the choice of the model."
)


def contents(model: Model, workbench: Workbench[Any], results: Sequence[Result]) -> Report:
    """The saved figure gives the direction of the view and the colours. The report picks its own subjects."""
    saved = model.figure or FigureSettings()
    kept = {
        name: getattr(saved, name) for name in ("azimuth", "elevation", "greyscale", "outline", "amplitude")
    }
    subject = Subject(model, workbench, tuple(results), FigureSettings(**kept))
    date = datetime.date.today().isoformat()
    blocks: list[Block] = [Paragraph(f"Calculation report · {PROGRAM} · {date}", "aside")]
    blocks += [*_summary(model, results), *_model(subject)]
    for number, analysis in enumerate(model.analyses[: len(results)], 1):
        blocks += _analysis(subject.showing(analysis=number), analysis)
    blocks += [Heading("Scope", 1), Paragraph(_SCOPE)]
    title = model.title.strip() or model.structure.noun or "Calculation report"
    return Report(title, tuple(_numbered(blocks)), subject.palette)


def _summary(model: Model, results: Sequence[Result]) -> Iterator[Block]:
    yield Heading("Summary", 1)
    for analysis, result in zip(model.analyses, results, strict=False):
        yield Paragraph(
            f"{analysis.noun}: {result.summary}" if len(results) > 1 else result.summary, "answer"
        )
        yield from _warnings(result)
    if len(results) < len(model.analyses):
        yield Paragraph(
            f"Warning: only {len(results)} of the {len(model.analyses)} analyses were run.", "warning"
        )


def _warnings(result: Result) -> Iterator[Block]:
    if not result.complete:
        yield Paragraph("Warning: this analysis did not finish.", "warning")
    yield from (Paragraph(f"Warning: {warning}", "warning") for warning in result.warnings)


def _model(subject: Subject) -> Iterator[Block]:
    model, units = subject.model, subject.model.unit_system
    yield Heading("Model", 1)
    yield Paragraph(f"Lengths are in {units.length} and forces in {units.force}, unless a unit is given.")
    yield from model_pictures(subject)
    yield Heading("Structure", 2)
    for table in part_tables(model.structure.noun or "Structure", model.structure, units):
        yield from _grid(table, "the model file", typed)
    yield Heading("Materials", 2)
    yield from _grid(items_table("Materials", dict(model.materials), units), "the model file", typed)
    yield Heading("Loads", 2)
    if model.loads:
        yield Paragraph("A load factor multiplies all of these.")
        yield from _grid(items_table("Loads", model.loads, units), "the model file", typed)
    else:
        yield Paragraph("There are none.")


def _analysis(subject: Subject, analysis: Analysis) -> Iterator[Block]:
    result = subject.result
    yield Heading(analysis.noun or analysis.kind.capitalize(), 1)
    yield Paragraph(result.summary, "answer")
    error = "none applies" if result.error_estimate is None else words.accuracy(result.error_estimate)
    yield Paragraph(
        f"Estimated error: {error}." + (f" Unknowns: {result.unknowns:,}." if result.unknowns else "")
    )
    yield from _warnings(result)
    yield Heading("Method and its limits", 2)
    yield from (Paragraph(text) for text in result.method.split("\n") if text.strip())
    if options := in_a_line(analysis, subject.model.unit_system):
        yield Paragraph(f"Settings. {options}.", "aside")
    if result.tables or result.charts or result.shapes:
        yield Heading("Results", 2)
    tables = [list(_grid(table, "the CSV export", words.cell)) for table in result.tables]
    yield from (block for table in tables[:1] for block in table)
    yield from result_pictures(subject)
    yield from (block for table in tables[1:] for block in table)


def _grid(table: Table, whole: str, spelt: Callable[[Any], str]) -> Iterator[Block]:
    rows = table.rows[:MOST_ROWS]
    numeric = tuple(
        not any(isinstance(row[column], str) for row in rows) for column in range(len(table.columns))
    )
    texts = tuple(tuple("–" if cell is None else spelt(cell) for cell in row) for row in rows)
    yield from in_page_widths(Grid(table.title, table.columns, texts, numeric))
    if len(rows) < len(table.rows):
        yield Paragraph(
            f"These are the first {len(rows)} of {len(table.rows):,} rows. All are in {whole}.", "aside"
        )


def _numbered(blocks: Iterable[Block]) -> Iterator[Block]:
    counts: Counter[str] = Counter()
    for block in blocks:
        if isinstance(block, Heading):
            counts["section"] += block.level == 1
            counts["part"] = counts["part"] + 1 if block.level == 2 else 0
            number = f"{counts['section']}.{counts['part']}".removesuffix(".0")
            yield replace(block, text=f"{number}  {block.text}")
        elif isinstance(block, Paragraph):
            yield block
        else:
            noun = "Table" if isinstance(block, Grid) else "Figure"
            counts[noun] += 1
            yield replace(block, caption=f"{noun} {counts[noun]}. {block.caption}")
