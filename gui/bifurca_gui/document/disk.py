"""A document on disk: the model, its results beside it, and the list of recent files."""

from pathlib import Path

from PySide6.QtCore import QSettings

from bifurca import files
from bifurca.results.archive import read_results, results_path, write_results
from bifurca_gui.document.document import Document, Solution

_MOST_RECENT = 7


def save_document(document: Document, path: Path) -> None:
    files.save(document.model, path)
    document.path = path
    document.history.setClean()
    remember(path)
    if solution := document.solution:
        write_results(results_path(path), files.dumps(solution.model), solution.results)


def saved_solution(model_path: Path) -> Solution | None:
    """Raises `ModelError` if the file is there but can't be used."""
    if not results_path(model_path).exists():
        return None
    model_text, results = read_results(results_path(model_path))
    return Solution(files.loads(model_text), results) if results else None


def recent_files() -> list[Path]:
    names = QSettings().value("recent", [], list)
    return [path for path in map(Path, names if isinstance(names, list) else []) if path.is_file()]


def remember(path: Path) -> None:
    paths = dict.fromkeys([path.resolve(), *recent_files()])
    QSettings().setValue("recent", [str(each) for each in paths][:_MOST_RECENT])
