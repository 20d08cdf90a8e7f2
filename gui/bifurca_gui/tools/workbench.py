"""All that the window needs to know about a kind of structure."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, Generic, TypeVar

from bifurca.errors import ModelError, Place
from bifurca.model.base import Model
from bifurca.model.part import Part
from bifurca.results import Chart, Result
from bifurca_gui.scene.camera import STANDARD_VIEWS
from bifurca_gui.scene.drawing import Piece, Selection
from bifurca_gui.scene.picking import Hit
from bifurca_gui.scene.sketch import Sketch
from bifurca_gui.tools.pointing import Drag, Proposal, Tool

M = TypeVar("M", bound=Model)


@dataclass(frozen=True)
class Command:
    """An entry of the Structure menu, and a button under the form of `home` and of what is in it."""

    name: str
    hint: str
    run: Callable[
        [], Proposal | None
    ]  # May raise `ModelError`, or open a dialog and return None if cancelled.
    home: Place
    icon: str = "mdi6.plus"

    def belongs_at(self, place: Place) -> bool:
        """The commands of the whole structure are not repeated under each of its parts."""
        return place == self.home if self.home == ("structure",) else place[: len(self.home)] == self.home


def addition(model: Model, name: str, folder: Place, item: Any, hint: str = "") -> Command:
    """The command that puts a new item, given as in a file, at the end of a list and selects it."""

    def propose() -> Proposal:
        place = (*folder, len(model.at(folder)))
        return Proposal(name, lambda: model.with_item(folder, item), (place,))

    return Command(name, hint or f"{name}, with values that you can then change.", propose, folder)


class Workbench(Generic[M]):
    """A kind overrides `pieces` and `sketches`, and whatever else it has. It keeps no state."""

    view: ClassVar[tuple[float, float]] = STANDARD_VIEWS["3D"]
    own_nodes: ClassVar[tuple[str, ...]] = ()  # Fields of the structure that get a line in the tree.
    folded_nodes: ClassVar[tuple[str, ...]] = ()  # Those of them that are left out of its own form.
    has_sections: ClassVar[bool] = False  # Offer a slider that cuts the deformed shape across x.
    has_line_plots: ClassVar[bool] = False  # Offer to plot a field along a line dragged over it.

    def pieces(self, model: M) -> Sequence[Piece]:
        raise NotImplementedError

    def sketches(self, model: M) -> Sequence[Sketch]:
        """All of them go into the report."""
        raise NotImplementedError

    def sketch_for(self, model: M, place: Place) -> Sketch | None:
        """The one that explains the field or the part at this place."""
        return next(iter(self.sketches(model)), None)

    def view_of(self, model: M) -> tuple[float, float]:
        """The azimuth and elevation that it is first seen from."""
        return self.view

    def cutaway(self, model: M) -> float:
        """How far to open the structure at first, from 0 to 1."""
        return 0.0

    def tools(self, model: M) -> Sequence[Tool]:
        return ()

    def commands(self, model: M, selection: Selection) -> Sequence[Command]:
        """Those that apply now. The command to add a sweep is added to them."""
        return ()

    def drag(self, model: M, hit: Hit, selection: Selection) -> Drag | None:
        """What dragging this piece does. With None, dragging turns the view."""
        return None

    def deleted(self, model: M, selection: Selection) -> M:
        items = {place for place in selection if place and isinstance(place[-1], int)}
        if not items:
            raise ModelError("This can't be deleted. Select a stiffener, a load or another item of a list.")
        for place in sorted(items, reverse=True):
            model = model.without_item(place)
        return model

    def edited(self, model: M, place: Place, value: Any) -> M:
        """The model after a field of the form is set. Override it where other fields must follow."""
        return model.edited({place: value})

    def switched(self, model: M, place: Place, data: dict[str, Any]) -> M:
        """The model after another sort of part is chosen, or an optional one is turned on.

        `data` has its tag and what it shares with the old part. Override this to fill in the rest.
        """
        return self.edited(model, place, data)

    def choices(self, model: M, place: Place) -> Sequence[Any] | None:
        """The values that a field of names can take, where they depend on the model.

        Each is a value, or a tuple of a label and a value.
        """
        return None

    def label(self, model: M, place: Place, part: Part) -> str:
        """Its line in the tree."""
        noun = part.noun or type(part).__name__
        return f"{noun} {place[-1] + 1}" if isinstance(place[-1], int) and place[0] == "structure" else noun

    def described(self, model: M, selection: Selection) -> tuple[str, str] | None:
        """A heading and a few facts, if what is selected are rows of a table, such as nodes."""
        return None

    def chart_at(self, model: M, result: Result, shape: int, point: int) -> Chart | None:
        """What to plot when a point of a shown shape is clicked."""
        return None
