"""A panel's mesh of rectangles, and the matrices assembled on it."""

import math
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse
from scipy.interpolate import make_interp_spline

from bifurca.arrays import Floats, Indices
from bifurca.model.panel import EDGES
from bifurca.numerics.grading import graded_points
from bifurca.sandwich import element
from bifurca.sandwich.description import (
    MAX_TRANSFER_ENTRIES,
    ElementMesh,
    Sandwich,
    SandwichModel,
    Stiffener,
    transfer_entries,
)
from bifurca.sandwich.section import Section, inertia

# How many elements each cell of the base mesh is cut into, each way, level by level.
_PARTS = (2, 3, 4, 6, 8, 12, 16, 24)
_MIN_LEVELS = 3
# A stiffener closer than this much of the side to an edge or to another shares its nodal line.
_SAME_LINE = 1e-4
# Boundary layers thinner than this much of the shorter side change the answer by less than about 0.1 %.
_THINNEST_LAYER = 0.002


class Grid:
    """Nodal lines run across the shorter way, and the unknowns are numbered line by line."""

    def __init__(self, panel: Sandwich, x: Floats, y: Floats) -> None:
        self.panel = panel
        self.lines = x, y
        free = np.ones((len(x), len(y), 3), bool)
        for edge, (axis, end) in EDGES.items():
            held = {"free": [], "soft": [0], "simple": [0, 2 - axis], "clamped": [0, 1, 2]}[
                panel.support(edge)
            ]
            np.moveaxis(free, axis, 0)[-end][:, held] = False
        lengthwise = 0 if len(x) >= len(y) else 1
        in_order = np.moveaxis(free, lengthwise, 0)
        numbers = np.where(in_order, np.cumsum(in_order).reshape(in_order.shape) - 1, -1)
        self.numbers = np.moveaxis(numbers, 0, lengthwise)  # (x, y, unknown); −1 where it is held.
        self.starts = np.concatenate([[0], np.cumsum(in_order.sum(axis=(1, 2)))])
        self.size = int(self.starts[-1])

    @cached_property
    def element_sizes(self) -> tuple[Floats, Floats, Indices]:
        """The widths and heights of the different elements, and which of them each element is."""
        (widths, across), (heights, up) = (
            np.unique(np.round(np.diff(line) / line[-1], 13) * line[-1], return_inverse=True)
            for line in self.lines
        )
        return (
            np.repeat(widths, len(heights)),
            np.tile(heights, len(widths)),
            (across[:, None] * len(heights) + up).ravel(),
        )

    def assembled(self, rectangles: Floats, beams: Callable[[Floats, Stiffener], Floats]) -> Any:
        """From a matrix for each of `element_sizes`, and a stiffener's matrices for given lengths."""
        nodes = self.numbers
        corners = np.concatenate([nodes[:-1, :-1], nodes[:-1, 1:], nodes[1:, :-1], nodes[1:, 1:]], axis=2)
        parts = [(corners.reshape(-1, 12), rectangles[self.element_sizes[2]])]
        for bar in self.panel.stiffeners:
            line = nodes.take(np.argmin(np.abs(self.lines[bar.axis] - bar.at)), axis=bar.axis)
            parts.append((np.hstack([line[:-1], line[1:]]), beams(np.diff(self.lines[1 - bar.axis]), bar)))
        entries = []
        for numbers, matrices in parts:
            rows, columns = np.broadcast_arrays(numbers[:, :, None], numbers[:, None, :])
            kept = (rows >= 0) & (columns >= 0) & (matrices != 0)
            entries.append((matrices[kept], rows[kept], columns[kept]))
        values, *places = map(np.concatenate, zip(*entries, strict=True))
        return sparse.csr_array((values, tuple(places)), shape=(self.size, self.size))

    def interpolated(self, vectors: Floats, x: Floats, y: Floats) -> Floats:
        """(x, y, unknown, mode), by cubic splines through the nodes."""
        values = np.vstack([vectors, np.zeros(vectors.shape[1])])[self.numbers]
        for axis, (line, points) in enumerate(zip(self.lines, (x, y), strict=True)):
            weights = make_interp_spline(line, np.eye(len(line)), min(3, len(line) - 1))(points)
            values = np.moveaxis(np.tensordot(weights, values, (1, axis)), 0, axis)
        return values

    def taken_from(self, other: "Grid", vectors: Floats) -> Floats:
        own, free = np.empty((self.size, vectors.shape[1])), self.numbers >= 0
        own[self.numbers[free]] = other.interpolated(vectors, *self.lines)[free]
        return own


def stiffness(model: SandwichModel, grid: Grid, rectangles: Floats) -> Any:
    return grid.assembled(rectangles, lambda length, bar: element.beam_stiffness(length, bar, model.material))


def mass(model: SandwichModel, grid: Grid) -> Any:
    rectangles = element.mass(*grid.element_sizes[:2], *inertia(model))
    return grid.assembled(
        rectangles, lambda length, bar: element.beam_mass(length, bar, model.mass_density())
    )


def geometric_stiffness(grid: Grid, forces: Floats) -> Any:
    def beams(length: Floats, bar: Stiffener) -> Floats:
        # A stiffener has the stress that the faces have in its direction.
        stress = forces[1 - bar.axis] / (2 * grid.panel.face_thickness)
        return element.beam_geometric_stiffness(length, stress * bar.height * bar.thickness)

    return grid.assembled(
        element.on_deflections(element.geometric_stiffness(*grid.element_sizes[:2], forces)), beams
    )


def fixed_grid(panel: Sandwich, mesh: ElementMesh) -> Grid:
    """Even, but for a nodal line at each stiffener."""
    x, y = (
        panel.sides[axis] * graded_points(1 / count, 0, (), _stiffener_lines(panel, axis))
        for axis, count in enumerate((mesh.strips, mesh.elements))
    )
    return Grid(panel, x, y)


def refined_grids(model: SandwichModel, modes: int) -> Iterator[tuple[int, Grid]]:
    """One family of ever finer meshes, each with its number of elements to a cell of the base mesh."""
    panel, section = model.structure, Section.of(model)
    shorter = min(panel.sides)
    bay = min(
        side * np.diff([0, *_stiffener_lines(panel, axis), 1]).max() for axis, side in enumerate(panel.sides)
    )
    cell = min(shorter / 3, bay / 2, math.sqrt(panel.a * panel.b / modes) / 1.8)
    # Along an edge that is free to shear, the twisting moment dies away over about this distance.
    layer = max(
        math.sqrt(section.bending * (1 - section.nu) / (2 * section.shear)), _THINNEST_LAYER * shorter
    )

    def lines(axis: int, parts: int) -> Floats:
        side, marks = panel.sides[axis], _stiffener_lines(panel, axis)
        loose = [
            end
            for edge, (own, end) in EDGES.items()
            if own == axis and panel.support(edge) in ("free", "soft")
        ]
        foci = [(end, 1.5 * layer / side) for end in loose]
        return side * graded_points(cell / side, 1.5, foci, marks, parts)

    def fits(parts: int) -> bool:
        return transfer_entries(len(lines(0, parts)) - 1, len(lines(1, parts)) - 1) <= MAX_TRANSFER_ENTRIES

    while cell < shorter and not fits(_PARTS[_MIN_LEVELS - 1]):
        cell *= 1.2
    for level, parts in enumerate(_PARTS):
        if level >= _MIN_LEVELS and not fits(parts):
            return
        yield parts, Grid(panel, lines(0, parts), lines(1, parts))


def _stiffener_lines(panel: Sandwich, axis: int) -> list[float]:
    kept = [0.0]
    for at in sorted(bar.at / panel.sides[axis] for bar in panel.stiffeners if bar.axis == axis):
        if kept[-1] + _SAME_LINE < at < 1 - _SAME_LINE:
            kept.append(at)
    return kept[1:]
