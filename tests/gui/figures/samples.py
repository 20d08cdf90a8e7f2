"""Small models and results, made without a solver."""

import numpy as np

from bifurca.files import loads
from bifurca.model.figure import FigureSettings
from bifurca.results import Chart, Field, Film, Mesh, Result, Series, Shape, Table
from bifurca_gui.figures.subject import Subject
from bifurca_gui.scene.drawing import Piece, joined, sheet, surface
from bifurca_gui.scene.glyphs import arrows
from bifurca_gui.scene.sketch import Sketch, Span, Stroke
from bifurca_gui.tools.workbench import Workbench

AWKWARD_TITLE = "=1+1 <b>σ & λ</b> $5 and $6, 100% 箱形柱の座屈"

MODEL = loads("""
title = "Box column"
[materials.steel]
E = 205000
[structure]
kind = "member"
material = "steel"
length = 3000
section = { shape = "box", width = 1000, depth = 1000, flange = 10, web = 12 }
stiffeners = [{ count = 2, height = 80, thickness = 10 }]
[[loads]]
kind = "end"
stress = 1
[[analyses]]
kind = "buckling"
""")
_CORNERS = np.array([[-500, -500], [500, -500], [500, 500], [-500, 500], [-500, -500]], float)


class BoxBench(Workbench):
    """A box whose stiffeners pass through its diaphragms."""

    def pieces(self, model):
        def strip(start, end):
            return sheet([[0, *start], [3000, *start], [3000, *end], [0, *end]])

        pieces = [Piece((), "wall", strip(*_CORNERS[i : i + 2])) for i in range(4)]
        pieces += [Piece((), "stiffener", strip((y, -500), (y, -300))) for y in (-170, 170)]
        pieces += [Piece((), "stiffener", strip((500, z), (300, z))) for z in (-170, 170)]
        pieces += [
            Piece((), "diaphragm", sheet([[x, *at] for at in _CORNERS[:4]])) for x in (750, 1500, 2250)
        ]
        return [*pieces, Piece((), "load", arrows([[0, *at] for at in _CORNERS[:4]], [1, 0, 0], 400))]

    def sketches(self, model):
        return [Sketch("Section", (Stroke(_CORNERS),), (Span((-500, -500), (500, -500), "width 1000"),))]

    def cutaway(self, model):
        return 0.3


def box_mode(number, waves, group="local", along=30, across=8):
    x, share = np.meshgrid(np.linspace(0, 3000, along + 1), np.linspace(0, 1, across + 1), indexing="ij")
    walls, moves = [], []
    for side in range(4):
        start, way = _CORNERS[side], _CORNERS[side + 1] - _CORNERS[side]
        wall = surface(np.dstack([x, start + share[..., None] * way]))
        index = np.arange(x.size).reshape(x.shape)
        borders = (index[0], index[-1], index[:, 0])
        edges = np.vstack([np.column_stack([line[:-1], line[1:]]) for line in borders])
        walls.append(Mesh(wall.points, wall.quads, edges=edges))
        bulge = (-1) ** side * np.sin(np.pi * share)[..., None] * [0, way[1], -way[0]]
        motion = bulge if group == "local" else np.array([0, 0, 1.0])
        moves.append((np.sin(waves * np.pi * x / 3000)[..., None] * motion).reshape(-1, 3))
    caption = f"Mode {number}: {group} buckling at {70 + number} MPa. It has {waves} half-waves."
    return Shape(
        f"Mode {number}", caption, joined(walls), np.vstack(moves), group=group, natural_amplitude=120
    )


def buckling(label="Local"):
    shapes = (box_mode(1, 3), box_mode(2, 4), box_mode(3, 1, "global"))
    rows = ((1, 71.123456789, label), (2, 72.0, label), (3, 73.0, "Global"))
    series = Series(label, np.arange(1.0, 4), np.array([71.1, 72, 73]), "none", "circle", shapes=(0, 1, 2))
    return Result(
        "buckling",
        "Local buckling governs at 71.1 MPa, ±0.3 %.",
        unknowns=1234,
        error_estimate=0.003,
        warnings=("The stress is above the yield stress.",),
        method="Strips of four walls.\n\nIt is elastic.",
        tables=(Table("Modes", ("Mode", "Load factor", "Kind"), rows, (0, 1, 2)),),
        charts=(Chart("Load factors", "Mode", "Load factor", (series,), whole_x=True),),
        shapes=shapes,
    )


def snap_through():
    mesh = Mesh(np.array([[-100.0, 0, 0], [0, 0, 20], [100, 0, 0]]), bars=np.array([[0, 1], [1, 2]]))
    crown, drops = np.array([[0, 0, 0], [0, 0, -1.0], [0, 0, 0]]), np.linspace(0, 40, 6)
    loads = drops * (20 - drops) * (40 - drops)
    states = [
        Shape(
            f"λ = {load:g}",
            f"Equilibrium at {load:g}.",
            mesh,
            drop * crown,
            is_mode=False,
            fields=(Field("Axial force", np.full(2, -drop * (40 - drop)), "N", on_bars=True),),
        )
        for drop, load in zip(drops, loads, strict=True)
    ]
    critical = Shape("Critical point 1", "Limit point at 3072.", mesh, crown, group="limit")
    series = (
        Series("Primary path", drops, loads, shapes=tuple(range(1, 7))),
        Series("Limit point", drops[1:2], loads[1:2], "none", "circle", shapes=(0,), notes=("1",)),
    )
    return Result(
        "path",
        "The first critical point is a limit point at 3072.",
        charts=(Chart("Equilibrium path", "Drop (mm)", "Load factor", series),),
        shapes=(critical, *states),
        films=(Film("Primary path", tuple(range(1, 7))),),
    )


def subject(result=None, model=MODEL, **settings):
    return Subject(model, BoxBench(), (result or buckling(),), FigureSettings(**settings))
