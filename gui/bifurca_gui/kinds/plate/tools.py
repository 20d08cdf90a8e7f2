"""Editing a skew plate with the mouse."""

import math
from typing import Any

from bifurca.errors import Place
from bifurca.model.panel import EdgeName
from bifurca.plate.description import MAX_SKEW, Patch, PlateModel, PointLoad, Static
from bifurca.plate.geometry import reference_rigidity
from bifurca.results import Mesh
from bifurca_gui.kinds.flat import editing
from bifurca_gui.kinds.flat.editing import handy
from bifurca_gui.kinds.flat.outline import UP, Outline
from bifurca_gui.kinds.plate.drawing import load_mesh, outline_of, support_of
from bifurca_gui.scene.drawing import Selection, polyline
from bifurca_gui.tools.pointing import Pointer, Proposal, Tool, round_to

_SKEW_MARKS, _SKEW_PULL = 15, 2  # In degrees: it snaps to multiples of the first from this near.


def usual_force(model: PlateModel) -> float:
    """A load that deflects a supported plate by about a tenth of its thickness."""
    plate = model.structure
    return 10 * reference_rigidity(model) * plate.thickness / min(plate.a, plate.b) ** 2


def usual_membrane(model: PlateModel) -> float:
    return math.pi**2 * reference_rigidity(model) / model.structure.b**2


def usual_spring(model: PlateModel, edge: EdgeName) -> dict[str, Any]:
    """Stiff enough to matter, and soft enough to be told from a support."""
    rigidity, width = reference_rigidity(model), model.structure.least_width
    return {
        "edge": edge,
        "translation": handy(100 * rigidity / width**3),
        "rotation": handy(5 * rigidity / width),
    }


def usual_point(model: PlateModel, at: tuple[float, float]) -> PointLoad:
    return PointLoad(at=at, force=handy(usual_force(model)))


def usual_patch(model: PlateModel, at: tuple[float, float]) -> Patch:
    side = handy(min(model.structure.a, model.structure.b) / 5)
    return _moved(model, Patch(size=(side, side), value=handy(usual_force(model) / side**2)), at)


def _moved(model: PlateModel, load: Any, at: tuple[float, float]) -> Any:
    """A patch stops where its side meets the plate's."""
    if isinstance(load, Patch):
        across, along = load.size[0] / model.structure.a / 2, load.size[1] / model.structure.b / 2
        at = min(max(at[0], across), 1 - across), min(max(at[1], along), 1 - along)
    return load.model_copy(update={"at": at})


def _where(at: tuple[float, float]) -> str:
    return f"{at[0]:.3g} a, {at[1]:.3g} b"


def _supported(model: PlateModel, edge: EdgeName, support: str) -> PlateModel:
    springs: list[Any] = [spring for spring in model.structure.springs if spring.edge != edge]
    if support == "elastic":
        support, springs = "free", [*springs, usual_spring(model, edge)]
    return model.edited({f"structure.edges.{edge}": support, "structure.springs": springs})


def _load_tool(noun: str, icon: str, key: str, usual: Any) -> Tool:
    def propose(model: PlateModel, pointer: Pointer, selection: Selection) -> Proposal | None:
        if not (at := outline_of(model).under(pointer)):
            return None
        load = usual(model, at)
        text = f"Add a {noun.lower()} at {_where(load.at)}"
        return editing.load_proposal(model, text, load.to_data(), "static", load_mesh(model, load))

    return Tool(noun, icon, key, f"Click on the plate to put a {noun.lower()} there.", propose)


def _propose_probe(model: PlateModel, pointer: Pointer, selection: Selection) -> Proposal | None:
    if not (at := outline_of(model).under(pointer)):
        return None
    count = len(model.analyses)
    index = next((index for index, each in enumerate(model.analyses) if isinstance(each, Static)), count)
    folder, item = (
        (("analyses", index, "probes"), at)
        if index < count
        else (("analyses",), {"kind": "static", "probes": [at]})
    )
    return Proposal(
        f"Add a probe at {_where(at)}",
        lambda: model.with_item(folder, item),
        (("analyses", index),),
        _stake(model, at),
    )


def _stake(model: PlateModel, at: tuple[float, float]) -> Mesh:
    outline = outline_of(model)
    return polyline([outline.at(at), outline.at(at) + 2 * outline.symbol * UP])


TOOLS = (
    editing.support_tool(outline_of, support_of, ("simple", "clamped", "free", "elastic"), _supported),
    _load_tool("Point load", "mdi6.arrow-down-bold", "L", usual_point),
    _load_tool("Patch load", "mdi6.arrow-down-bold-box-outline", "P", usual_patch),
    editing.membrane_tool(outline_of, usual_membrane),
    Tool(
        "Probe",
        "mdi6.map-marker-outline",
        "O",
        "Click where deflection and moments should be listed.",
        _propose_probe,
        on_toolbar=False,
    ),
)


def corner_dragged(model: PlateModel, handle: str | int, pointer: Pointer) -> Proposal | None:
    outline = outline_of(model)
    new = _skewed(outline, pointer) if handle == "b" else editing.resized(outline, handle, pointer)
    return editing.reshaping(model, new, {("structure", "skew"): new.skew}) if new else None


def _skewed(outline: Outline, pointer: Pointer) -> Outline | None:
    point = pointer.on_plane((0, 0, 0), UP)
    if point is None or point[1] <= 0:
        return None
    exact = min(max(math.degrees(math.atan2(point[0], point[1])), -MAX_SKEW), MAX_SKEW)
    mark = _SKEW_MARKS * round(exact / _SKEW_MARKS)
    skew = round_to(exact, 0.1) if pointer.free else mark if abs(mark - exact) < _SKEW_PULL else round(exact)
    b = pointer.snapped(math.hypot(point[0], point[1]), [outline.b, outline.a])
    return Outline(outline.a, b, skew) if b > 0 else None


def load_dragged(model: PlateModel, place: Place, pointer: Pointer) -> Proposal | None:
    if not (at := outline_of(model).under(pointer, anywhere=True)):
        return None
    load = _moved(model, model.at(place), at)
    text = f"Move the {load.noun.lower()} to {_where(load.at)}"
    return Proposal(text, lambda: model.edited({(*place, "at"): load.at}), (place,), load_mesh(model, load))


def probe_dragged(model: PlateModel, place: Place, pointer: Pointer) -> Proposal | None:
    if not (at := outline_of(model).under(pointer, anywhere=True)):
        return None
    return Proposal(
        f"Move the probe to {_where(at)}", lambda: model.edited({place: at}), (place,), _stake(model, at)
    )
