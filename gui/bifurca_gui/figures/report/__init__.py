"""The calculation report: one description, written as PDF, Word or HTML."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from bifurca.errors import ModelError
from bifurca.model.base import Model
from bifurca.progress import Progress
from bifurca.results import Result
from bifurca.storage import replacing
from bifurca_gui.figures.report.contents import contents
from bifurca_gui.figures.report.paged import pdf_bytes
from bifurca_gui.figures.report.web import html_bytes
from bifurca_gui.figures.report.word import docx_bytes
from bifurca_gui.tools.workbench import Workbench

_WRITERS = {".pdf": pdf_bytes, ".docx": docx_bytes, ".html": html_bytes, ".htm": html_bytes}
EXTENSIONS = tuple(_WRITERS)


def write_report(
    path: Path, model: Model, workbench: Workbench[Any], results: Sequence[Result], progress: Progress
) -> None:
    """Raises `ModelError`, or `OSError` and leaves no file."""
    if path.suffix.lower() not in _WRITERS:
        raise ModelError(f"“{path.name}” names no format of a report. End it in .pdf, .docx or .html.")
    with replacing(path) as draft:
        draft.write_bytes(_WRITERS[path.suffix.lower()](contents(model, workbench, results), progress))
        progress.check()
