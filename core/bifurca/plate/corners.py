"""The singular solutions of the plate's corners, as functions to add to the splines.

At a simply supported corner of 165° the error of splines alone falls as the 0.18th power of the smallest
interval, so no grading reaches it.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from bifurca.arrays import Floats
from bifurca.model.panel import EdgeName
from bifurca.plate.bases import Splines, gauss_rule
from bifurca.plate.description import PlateModel, Support
from bifurca.plate.geometry import ORDERS, curvatures_along, reference_rigidity, rigidity
from bifurca.plate.wedge import WedgeSolution, wedge_solutions

Ends = tuple[int, int]  # A corner, as its ξ and η.

# An edge spring stiffer than this, in D/width³, makes its corners nearly as sharp as a support does.
_STIFF_SPRING = 1e5
_RINGS, _RING_RATIO = 8, 0.2


@dataclass(frozen=True, eq=False)
class Corner:
    ends: Ends
    sides: Floats  # Columns: the two edges that leave it, as vectors in the axes of its wedge.
    solutions: tuple[WedgeSolution, ...]
    is_unbounded: bool

    @property
    def name(self) -> str:
        return " ".join(_edges_at(self.ends))


def _edges_at(ends: Ends) -> tuple[EdgeName, EdgeName]:
    return "top" if ends[1] else "bottom", "right" if ends[0] else "left"


def singular_corners(model: PlateModel) -> list[Corner]:
    plate = model.structure
    stiff = _STIFF_SPRING * reference_rigidity(model) / plate.least_width**3

    def firm(edge: EdgeName) -> Support:
        is_firm = plate.support(edge) == "free" and plate.spring_stiffness(edge)[0] > stiff
        return "simple" if is_firm else plate.support(edge)

    corners = []
    for ends in ((0, 0), (1, 0), (0, 1), (1, 1)):
        # Each wedge is seen with its first edge along +x and its inside above: mirrored, for two of them.
        mirror = 1 if ends[0] == ends[1] else -1
        flip = np.array([1, 1, mirror])
        stiffness = tuple((rigidity(model) * np.outer(flip, flip) / reference_rigidity(model)).round(12).flat)
        opening = math.atan2(plate.height, mirror * plate.lean)
        first, second = _edges_at(ends)
        supports, stiffened = (plate.support(first), plate.support(second)), (firm(first), firm(second))
        own = wedge_solutions(opening, supports, stiffness)
        solutions = own if stiffened == supports else own + wedge_solutions(opening, stiffened, stiffness)
        if solutions:
            sides = np.array([[plate.a, mirror * plate.lean], [0, plate.height]]) / min(plate.a, plate.b)
            corners.append(Corner(ends, sides, solutions, any(each.is_unbounded for each in own)))
    return corners


class CornerFunctions:
    """One corner's solutions, faded out before they reach the other edges."""

    def __init__(self, corner: Corner, across: Splines, along: Splines) -> None:
        self.ends = corner.ends
        self._corner = corner
        self._bases = across, along
        reaches = 1 / np.linalg.norm(corner.sides, axis=0)
        self.fades = [basis.fade(*rest) for basis, *rest in zip(self._bases, self.ends, reaches, strict=True)]
        self.count = sum(2 if each.exponent.imag else 1 for each in corner.solutions)
        inwards = (corner.sides * [1 - 2 * end for end in self.ends]).T
        self._to_oblique = np.eye(6)
        self._to_oblique[1:3, 1:3] = inwards
        self._to_oblique[3:, 3:] = curvatures_along(inwards[0], inwards[1]) * [1, 1, 2] / [[1], [1], [2]]

    def values(self, xi: Floats, eta: Floats, origin: Ends = (0, 0)) -> Floats:
        """(functions, `ORDERS`, …) at points measured from `origin`, so that those near it stay apart."""
        offsets = xi, eta
        u, v = (
            d if own == start else 1 - d for d, own, start in zip(offsets, self.ends, origin, strict=True)
        )
        (a, lean), (_, height) = self._corner.sides
        x, y = np.broadcast_arrays(a * u + lean * v, height * v)
        radius, angle = np.maximum(np.hypot(x, y), 1e-100), np.arctan2(y, x)
        by_xi, by_eta = (
            [fade(1 - d if start else d, order) for order in range(3)]
            for fade, d, start in zip(self.fades, offsets, origin, strict=True)
        )
        fade = [by_xi[p] * by_eta[q] for p, q in ORDERS]
        functions = []
        for solution in self._corner.solutions:
            raw = self._unfaded(solution, radius, angle)
            functions += [
                _product(part, fade) for part in ((raw.real, raw.imag) if solution.exponent.imag else (raw,))
            ]
        return np.array(functions)

    def _unfaded(self, solution: WedgeSolution, radius: Floats, angle: Floats) -> Any:
        table = self._to_oblique @ solution.table
        steps = table.shape[1] - 1
        place = angle * (steps / solution.opening)
        # Parabolas: straight lines would leave values and curvatures too far out of step with each other.
        index = np.clip(place.round().astype(int), 1, steps - 1)
        slopes, bends, offset = (table[:, 2:] - table[:, :-2]) / 2, np.diff(table, 2) / 2, place - index
        values = table.take(index, axis=1) + offset * (
            slopes.take(index - 1, axis=1) + offset * bends.take(index - 1, axis=1)
        )
        values *= radius ** (solution.exponent if solution.exponent.imag else solution.exponent.real)
        values[1:] /= radius
        values[3:] /= radius
        return values

    def correction(self) -> tuple[Floats, Floats, Floats]:
        """Offsets and weights that replace the Gauss points of the corner's cell by a rule fit for it."""
        width, height = (
            np.diff(basis.breaks)[-end] for basis, end in zip(self._bases, self.ends, strict=True)
        )
        radii, radial = gauss_rule(_RING_RATIO ** np.arange(_RINGS, -1, -1), 6)
        # Inside the last ring only the strongest singularity counts, and this power makes it constant.
        power = 1 / (2 * min(each.exponent.real for each in self._corner.solutions) - 2)
        core, core_weights = gauss_rule(np.array([0.0, 1.0]), 3)
        radii = np.concatenate([_RING_RATIO**_RINGS * core**power, radii])
        radial = np.concatenate([_RING_RATIO**_RINGS * power * core ** (power - 1) * core_weights, radial])
        turns, turn_weights = gauss_rule(np.array([0.0, 1.0]), 12)
        long, short = np.repeat(radii, len(turns)), np.outer(radii, turns).ravel()
        fan = np.outer(radii * radial, turn_weights).ravel()
        plain, plain_weights = gauss_rule(np.array([0.0, 1.0]), self._bases[0].gauss_points)
        return (
            width * np.concatenate([long, short, np.repeat(plain, len(plain))]),
            height * np.concatenate([short, long, np.tile(plain, len(plain))]),
            width * height * np.concatenate([fan, fan, -np.outer(plain_weights, plain_weights).ravel()]),
        )


def _product(f: Floats, g: list[Floats]) -> list[Floats]:
    """Leibniz's rule, for the derivatives in `ORDERS`."""
    return [
        f[0] * g[0],
        f[1] * g[0] + f[0] * g[1],
        f[2] * g[0] + f[0] * g[2],
        f[3] * g[0] + 2 * f[1] * g[1] + f[0] * g[3],
        f[4] * g[0] + 2 * f[2] * g[2] + f[0] * g[4],
        f[5] * g[0] + f[1] * g[2] + f[2] * g[1] + f[0] * g[5],
    ]
