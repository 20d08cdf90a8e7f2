"""What the window needs to draw and edit a spherical cap."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from bifurca.cap.description import CapModel, CapSweep, Pressure
from bifurca.errors import ModelError, Place
from bifurca.model.part import Part
from bifurca.model.units import STRESS
from bifurca.results.words import quantity
from bifurca_gui.kinds.cap import drawing, editing, sketch
from bifurca_gui.scene.drawing import Piece, Selection
from bifurca_gui.scene.picking import Hit
from bifurca_gui.scene.sketch import Sketch
from bifurca_gui.tools.pointing import Drag, Tool
from bifurca_gui.tools.workbench import Command, Workbench, addition

_LAMBDAS = np.arange(4, 12.1, 0.5)
_IMPERFECTIONS = (0.005, 0.02, 0.05, 0.1, 0.2, 0.3)  # Of the thickness.


class CapWorkbench(Workbench[CapModel]):
    view = (-32.0, 28.0)
    own_nodes = ("edge",)

    def pieces(self, model: CapModel) -> Sequence[Piece]:
        return list(drawing.pieces(model))

    def sketches(self, model: CapModel) -> Sequence[Sketch]:
        return (sketch.section(model),)

    def tools(self, model: CapModel) -> Sequence[Tool]:
        return (
            Tool(
                "Support",
                "mdi6.triangle-outline",
                "H",
                "Click the edge to pin it or to clamp it.",
                editing.edge_under,
            ),
        )

    def commands(self, model: CapModel, selection: Selection) -> Sequence[Command]:
        load = {"kind": "pressure", "value": float(f"{model.classical_pressure:.1g}")}
        return [addition(model, "Add pressure", ("loads",), load), *_analysis_commands(model)]

    def drag(self, model: CapModel, hit: Hit, selection: Selection) -> Drag | None:
        return editing.drag_of(model, hit)

    def deleted(self, model: CapModel, selection: Selection) -> CapModel:
        if any(place[:1] == ("structure",) for place in selection):
            raise ModelError("The shell and its edge can't be deleted. Change them in the form on the right.")
        return super().deleted(model, selection)

    def label(self, model: CapModel, place: Place, part: Part) -> str:
        if isinstance(part, Pressure):
            return f"Pressure, {quantity(part.value, STRESS, model.unit_system)}"
        if isinstance(part, CapSweep) and part.x == "lambda":
            return "Sweep of λ"
        return super().label(model, place, part)


def _analysis_commands(model: CapModel) -> Iterator[Command]:
    thickness = model.structure.thickness
    amplitudes = [float(f"{share * thickness:.2g}") for share in _IMPERFECTIONS]
    sweep = {
        "kind": "sweep",
        "parameter": "structure.thickness",
        "values": [float(f"{each:.4g}") for each in thickness * (model.geometric_parameter / _LAMBDAS) ** 2],
        "x": "lambda",
        "y": ["critical_ratio", "limit_ratio"],
    }
    analyses: tuple[tuple[str, Any, str], ...] = (
        ("equilibrium path", "path", "Snap-through, the bifurcation of every harmonic, and the branch."),
        (
            "imperfection sensitivity",
            {"kind": "sensitivity", "amplitudes": amplitudes},
            "How the peak pressure falls with an imperfection in the shape of the buckling mode.",
        ),
        ("vibration", "vibration", "The lowest natural frequencies and their modes, by harmonic."),
        ("sweep of λ", sweep, "The critical pressure and its harmonic for λ from 4 to 12, by thickness."),
    )
    for noun, analysis, hint in analyses:
        yield addition(model, f"Add {noun}", ("analyses",), analysis, hint)


WORKBENCH = CapWorkbench()
