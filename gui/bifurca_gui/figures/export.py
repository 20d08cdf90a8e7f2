"""Writes a figure, an animation or data, as the name of the file says. It needs no display."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from bifurca.errors import ModelError
from bifurca.exchange.spreadsheet import chart_table, write_csv
from bifurca.exchange.vtu import write_vtu
from bifurca.model.base import Model
from bifurca.model.figure import MAX_PANELS, FigureSettings
from bifurca.progress import UNWATCHED, Progress
from bifurca.results import Result, Table
from bifurca.storage import replacing
from bifurca_gui.figures.animation import write_gif, write_mp4
from bifurca_gui.figures.picture import picture_bytes
from bifurca_gui.figures.subject import Subject
from bifurca_gui.tools.workbench import Workbench

EXTENSIONS = (".png", ".svg", ".pdf", ".gif", ".mp4", ".csv", ".vtu")
_THUMBNAIL_DPI = 144


def export(
    path: Path,
    model: Model,
    workbench: Workbench[Any],
    results: Sequence[Result],
    progress: Progress,
    mode: int | None = None,
) -> None:
    """As `model.figure` has it, or of one mode. Raises `ModelError`, or `OSError` and leaves no file."""
    settings = model.figure or FigureSettings()
    if mode is not None:
        if mode < 1:
            raise ModelError(f"Modes count from 1, so there is no mode {mode}.")
        settings = settings.model_copy(update={"show": "shape", "shape": mode})
    subject = Subject(model, workbench, tuple(results), settings)
    if mode is not None:
        subject.portrait()  # Raises if there is no such mode, whatever the format.
    write(path, subject, progress)


def write(path: Path, subject: Subject, progress: Progress) -> None:
    extension = path.suffix.lower()
    if extension not in EXTENSIONS:
        raise ModelError(
            f"“{path.name}” names no known format. End it in one of: {' '.join(EXTENSIONS)} .inp"
        )
    if extension == ".csv":
        write_csv(path, all_tables(subject))
    elif extension == ".vtu":
        modes = [shape for shape in subject.result.shapes if shape.is_mode]
        write_vtu(path, subject.portrait().shape, modes[:MAX_PANELS])
    else:
        with replacing(path) as draft:
            if extension == ".gif":
                write_gif(draft, subject, progress)
            elif extension == ".mp4":
                write_mp4(draft, subject, progress)
            else:
                draft.write_bytes(picture_bytes(subject, extension[1:], progress))
            progress.check()


def tables_of(subject: Subject) -> list[Table]:
    """The tables of the chosen result, then the points of its charts."""
    return [*subject.result.tables, *map(chart_table, subject.charts)]


def all_tables(subject: Subject) -> list[Table]:
    """Those of the chosen result come first."""
    tables = tables_of(subject)
    for result in subject.results:
        if result is not subject.result:
            tables += [*result.tables, *map(chart_table, result.charts)]
    if not tables:
        raise ModelError(f"There is no table or chart to write. {subject.result.summary}")
    return tables


def thumbnail(
    model: Model, workbench: Workbench[Any], result: Result | None, size: tuple[int, int] = (360, 240)
) -> bytes:
    """A PNG of this many pixels, of the first shape or else of the model: no text, and no ground."""
    width, height = (side * 25.4 / _THUMBNAIL_DPI for side in size)
    settings = FigureSettings(title=False, caption=False, legend=False, transparent=True, font_size=7)
    show = "shape" if result and result.shapes else "model"
    chosen = settings.model_copy(
        update={"width": width, "height": height, "dpi": _THUMBNAIL_DPI, "show": show, "cutaway": 0}
    )
    return picture_bytes(Subject(model, workbench, (result,) if result else (), chosen), "png", UNWATCHED)
