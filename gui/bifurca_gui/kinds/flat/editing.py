"""The tools and commands that every flat panel has."""

from collections.abc import Callable, Sequence
from typing import Any

from bifurca.errors import Place
from bifurca.model.base import Model
from bifurca.model.panel import EDGES, EdgeName
from bifurca_gui.kinds.flat.outline import UP, Outline
from bifurca_gui.scene.drawing import Selection, polyline, sheet
from bifurca_gui.scene.sketch import figure
from bifurca_gui.tools.pointing import Pointer, Proposal, Tool, round_to
from bifurca_gui.tools.workbench import Command, addition


def handy(value: float) -> float:
    """A round number of about this size."""
    return round_to(value, value / 2)


def support_tool(
    outline_of: Callable[[Any], Outline],
    support_of: Callable[[Any, EdgeName], str],
    cycle: Sequence[str],
    supported: Callable[[Any, EdgeName, str], Model],
) -> Tool:
    def propose(model: Model, pointer: Pointer, selection: Selection) -> Proposal | None:
        outline = outline_of(model)
        if not (edge := outline.edge_under(pointer)):
            return None
        following = cycle[(cycle.index(support_of(model, edge)) + 1) % len(cycle)]
        return Proposal(
            f"Make the {edge} edge {following}",
            lambda: supported(model, edge, following),
            (("structure", "edges"),) if following != "elastic" else (("structure", "springs"),),
            polyline(outline.line(*EDGES[edge])),
        )

    hint = f"Click an edge to change its support: {', '.join(cycle)}, and round again."
    return Tool("Support", "mdi6.triangle-outline", "H", hint, propose)


def with_load(model: Model, load: dict[str, Any], analysis: str) -> Model:
    """A load is of no use without the analysis that takes it, so that comes with it."""
    model = model.with_item(("loads",), load)
    if any(getattr(each, "analysis", each).kind == analysis for each in model.analyses):
        return model
    return model.with_item(("analyses",), {"kind": analysis})


def load_proposal(
    model: Model, text: str, load: dict[str, Any], analysis: str, ghost: Any = None
) -> Proposal:
    return Proposal(text, lambda: with_load(model, load, analysis), (("loads", len(model.loads)),), ghost)


def membrane_tool(outline_of: Callable[[Any], Outline], usual_force: Callable[[Any], float]) -> Tool:
    def propose(model: Model, pointer: Pointer, selection: Selection) -> Proposal | None:
        outline = outline_of(model)
        if edge := outline.edge_under(pointer):
            axis = EDGES[edge][0]
            name, words, ghost = (
                f"n{'xy'[axis]}",
                f"compression along {'xy'[axis]}",
                polyline(outline.line(*EDGES[edge])),
            )
        elif outline.under(pointer):
            name, words, ghost = "nxy", "shear", polyline(outline.corners(), closed=True)
        else:
            return None
        found = [(index, load) for index, load in enumerate(model.loads) if load.kind == "membrane"]
        if not found:
            load = {"kind": "membrane", name: handy(usual_force(model))}
            return load_proposal(model, f"Add {words}", load, "buckling", ghost)
        index, own = found[0]
        place: Place = ("loads", index)
        if getattr(own, name):
            return Proposal(
                f"Select the load, which has {name} = {figure(getattr(own, name))}", None, (place,), ghost
            )
        size = max(abs(own.nx), abs(own.ny), abs(own.nxy)) or handy(usual_force(model))
        return Proposal(f"Add {words}", lambda: model.edited({(*place, name): size}), (place,), ghost)

    hint = "Click an edge to compress the panel that way, or its face to shear it."
    return Tool("Membrane load", "mdi6.arrow-collapse-all", "M", hint, propose)


def load_command(model: Model, name: str, load: dict[str, Any], analysis: str) -> Command:
    hint = f"{name}, with values that you can then change."
    return Command(name, hint, lambda: load_proposal(model, name, load, analysis), ("loads",))


def modal_commands(model: Model) -> list[Command]:
    return [
        addition(model, f"Add {kind}", ("analyses",), {"kind": kind}) for kind in ("buckling", "vibration")
    ]


def resized(outline: Outline, handle: str | int, pointer: Pointer) -> Outline | None:
    """With this corner under the pointer, and the same skew."""
    point = pointer.on_plane((0, 0, 0), UP)
    if point is None:
        return None
    a, b = outline.fractions(point) * (outline.a, outline.b)
    a = outline.a if handle == "b" else pointer.snapped(a, [outline.a, outline.b])
    b = outline.b if handle == "a" else pointer.snapped(b, [outline.b, a])
    return Outline(a, b, outline.skew) if min(a, b) > 0 else None


def reshaping(model: Model, new: Outline, changes: dict[Place, Any]) -> Proposal:
    unit = model.units.length
    text = f"Make it {figure(new.a)} × {figure(new.b)} {unit}" + (
        f", skewed by {new.skew:g}°" if new.skew else ""
    )
    sides: dict[Place, Any] = {("structure", "a"): new.a, ("structure", "b"): new.b}
    return Proposal(text, lambda: model.edited(sides | changes), (("structure",),), sheet(new.corners()))
