"""A cap's dimensioned section, with λ and the classical pressure under it."""

import numpy as np

from bifurca.cap.description import Cap, CapModel
from bifurca.cap.limits import MAX_LAMBDA, is_deep, is_thick
from bifurca.model.units import STRESS
from bifurca.results.words import number, quantity
from bifurca_gui.kinds.cap.drawing import EDGE, RADIUS, RISE, meridian
from bifurca_gui.scene.sketch import Note, Sketch, Span, Stroke, figure

_FLATTEST = 0.3  # Of the base radius. A lower rise is drawn this high, to leave room for its dimension.
_SYMBOL = 0.11
_PEN_UP = (np.nan, np.nan)


def section(model: CapModel) -> Sketch:
    """It is drawn with a base radius of 1."""
    cap = model.structure
    rise = max(cap.rise / cap.base_radius, _FLATTEST)
    drawn = cap.model_copy(update={"base_radius": 1.0, "rise": rise})
    return Sketch(
        "Section" + (", rise enlarged" if cap.rise < _FLATTEST * cap.base_radius else ""),
        (
            Stroke([(-1, 0), (1, 0), _PEN_UP, (0, 0), (0, rise)], width=0.5, dashed=True),
            Stroke(meridian(drawn, np.linspace(-1, 1, 61)), width=2.5),
            *(_support(drawn, side) for side in (-1, 1)),
            *([_arrows(drawn, model.pressure)] if model.pressure else []),
        ),
        (
            Span((0, -_SYMBOL), (1, -_SYMBOL), f"a = {figure(cap.base_radius)}", RADIUS),
            Span((1 + _SYMBOL, 0), (1 + _SYMBOL, rise), f"H = {figure(cap.rise)}", RISE),
        ),
        (
            Note((0, rise), f"h = {figure(cap.thickness)}", ("structure", "thickness"), (0, 20)),
            Note((-1, -_SYMBOL), cap.edge, EDGE, (6, -14)),
        ),
        "\n".join(filter(None, (key_figures(model), _sphere(model), _caution(model)))),
    )


def key_figures(model: CapModel) -> str:
    pressure = quantity(model.classical_pressure, STRESS, model.unit_system)
    return f"λ = {number(model.geometric_parameter, 3)}, classical pressure {pressure}"


def _sphere(model: CapModel) -> str:
    cap = model.structure
    return (
        f"R = {number(cap.radius)} {model.units.length}, R/h = {number(cap.radius / cap.thickness, 3)}, "
        f"β = {number(np.degrees(cap.half_angle), 3)}°"
    )


def _caution(model: CapModel) -> str:
    if model.geometric_parameter > MAX_LAMBDA:
        return f"Too thin to solve: keep λ under {MAX_LAMBDA}"
    faults = [word for word, applies in (("thick", is_thick(model)), ("deep", is_deep(model))) if applies]
    return f"Too {' and too '.join(faults)} for the theory" if faults else ""


def _support(drawn: Cap, side: int) -> Stroke:
    if drawn.edge == "pinned":
        corners = np.array([(0, 0), (0.65, -1), (-0.65, -1), (0, 0)])
    else:
        cos, sin = np.cos(drawn.half_angle), np.sin(drawn.half_angle)
        block = np.array([(0, 0.8), (0.6, 0.8), (0.6, -0.8), (0, -0.8), (0, 0.8)])
        corners = block @ np.array([(cos, -sin), (sin, cos)])
    return Stroke((np.array([1.0, 0.0]) + _SYMBOL * corners) * (side, 1), "support", 1.2, filled=True)


def _arrows(drawn: Cap, pressure: float) -> Stroke:
    shares = np.array([-0.8, -0.55, -0.3, 0.3, 0.55, 0.8])
    # As (along the shell, out from it).
    arrow = np.array([(0, 1.6), (0, 0), _PEN_UP, (-0.22, 0.5), (0, 0), (0.22, 0.5), _PEN_UP])
    if pressure < 0:
        arrow[:, 1] = 1.6 - arrow[:, 1]
    strokes = []
    for point, angle in zip(meridian(drawn, shares), drawn.half_angle * shares, strict=True):
        frame = np.array([(np.cos(angle), -np.sin(angle)), (np.sin(angle), np.cos(angle))])
        strokes.append(point + _SYMBOL * (arrow + np.array([0, 0.2])) @ frame)
    return Stroke(np.vstack(strokes), "load", 1.0)
