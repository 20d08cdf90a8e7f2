"""How the model or its result is being looked at. None of this is an edit."""

from dataclasses import dataclass, field, replace
from typing import Any

from PySide6.QtCore import QObject, Signal

from bifurca.results import Chart
from bifurca_gui.document.document import Solution
from bifurca_gui.scene.camera import Camera


@dataclass(frozen=True, eq=False)
class Pinned:
    """A shape kept beside the current one. It outlives edits, so that two variants can be compared."""

    solution: Solution
    result_index: int
    shape_index: int


@dataclass(frozen=True, eq=False)
class Look:
    camera: Camera = field(default_factory=Camera)
    model_cutaway: float = 0.0
    result_cutaway: float = 0.0
    amplitude: float = 1.0
    field_label: str = ""
    playing: bool = True
    outline: bool = False
    section: float | None = None  # Where the cross-section is cut, as a share of the length.
    line_plots: bool = False
    pinned: Pinned | None = None
    chart: Chart | None = None  # One that the user made by pointing at the shape.


class View(QObject):
    changed = Signal(set)  # The names of the fields that were set.

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.look = Look()

    def set(self, **changes: Any) -> None:
        self.look = replace(self.look, **changes)
        self.changed.emit(set(changes))
