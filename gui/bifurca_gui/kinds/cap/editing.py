"""Dragging the rise and the base radius, and clicking the edge."""

import numpy as np

from bifurca.cap.description import CapModel
from bifurca.errors import ModelError
from bifurca_gui.kinds.cap import drawing
from bifurca_gui.kinds.cap.drawing import EDGE, RADIUS, RISE
from bifurca_gui.kinds.cap.sketch import key_figures
from bifurca_gui.scene.drawing import Selection
from bifurca_gui.scene.picking import Hit
from bifurca_gui.scene.sketch import figure
from bifurca_gui.tools.pointing import Drag, Pointer, Proposal, round_to

_NAMES = {RISE: "Rise", RADIUS: "Base radius"}


def drag_of(model: CapModel, hit: Hit) -> Drag | None:
    """The drag stops at a hemisphere, and short of a flat plate or of a block."""
    place, cap = next((each for each in _NAMES if each == hit.place), None), model.structure
    if place is None:
        return None
    foot, knob = drawing.handle(cap, place)
    way, start = (knob - foot) / np.linalg.norm(knob - foot), model.at(place)

    def propose(pointer: Pointer) -> Proposal | None:
        if (moved := pointer.along(hit.point, way)) is None:
            return None
        value = pointer.snapped(start + moved, [start])
        if place == RISE:
            value = min(max(value, min(start, round_to(3 * pointer.pixel, pointer.pixel))), cap.base_radius)
        else:
            value = max(value, cap.rise, 2 * cap.thickness)
        try:
            edited = model.edited({place: value})
        except ModelError:
            return None
        text = f"{_NAMES[place]} {figure(value)} {model.units.length}: {key_figures(edited)}"
        return Proposal(text, lambda: edited, (("structure",),), drawing.net(edited.structure, thick=True))

    return propose


def other_edge(model: CapModel) -> Proposal:
    edge, text = (
        ("pinned", "Pin the edge") if model.structure.edge == "clamped" else ("clamped", "Clamp the edge")
    )
    edited = model.edited({EDGE: edge})
    return Proposal(text, lambda: edited, ghost=drawing.edge_mesh(edited.structure))


def edge_under(model: CapModel, pointer: Pointer, selection: Selection) -> Proposal | None:
    return other_edge(model) if pointer.first("support") else None
