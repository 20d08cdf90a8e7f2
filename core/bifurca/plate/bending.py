"""Deflection and moments of a plate under lateral load, in one space."""

from dataclasses import dataclass

import numpy as np

from bifurca.arrays import Flags, Floats
from bifurca.errors import ModelError
from bifurca.numerics.factors import SingularMatrix, SparseFactors
from bifurca.plate import energy
from bifurca.plate.corners import Corner
from bifurca.plate.description import Membrane, Patch, PlateModel, PointLoad
from bifurca.plate.geometry import ORDERS, curvatures, rigidity
from bifurca.plate.space import Space
from bifurca.results.panels import display_divisions

_DISPLAY_DIVISIONS = 48
# A value smaller than this much of its kind elsewhere on the plate is judged against that instead.
_SMALL = 0.2


@dataclass(frozen=True, eq=False)
class Survey:
    """Where results are read: on a grid for the contours, and at the probes."""

    xi: Floats
    eta: Floats
    probes: Floats  # (n, 2)
    unbounded: dict[str, tuple[float, float]]  # Points with no finite moment, by their names.

    @classmethod
    def of(
        cls, model: PlateModel, probes: tuple[tuple[float, float], ...], corners: list[Corner]
    ) -> "Survey":
        if all(isinstance(load, Membrane) for load in model.loads):
            raise ModelError("Bending needs a pressure, a patch load or a point load. Add one.", ("loads",))
        plate = model.structure
        marks = [load.at for load in model.loads if isinstance(load, Patch | PointLoad)]
        xi, eta = (
            np.unique(np.round([*np.linspace(0, 1, count + 1), *(mark[axis] for mark in marks)], 12))
            for axis, count in enumerate(display_divisions(plate.a, plate.b, _DISPLAY_DIVISIONS))
        )
        unbounded: dict[str, tuple[float, float]] = {
            f"at the {corner.name} corner": corner.ends for corner in corners if corner.is_unbounded
        }
        for number, load in enumerate(model.loads, 1):
            if isinstance(load, PointLoad) and load.force and not plate.is_held_at(*load.at):
                unbounded[f"under load {number}"] = load.at
        return cls(xi, eta, np.reshape(probes, (-1, 2)), unbounded)

    def is_unbounded(self, xi: Floats, eta: Floats) -> Flags:
        found = np.zeros(np.broadcast(xi, eta).shape, bool)
        for at in self.unbounded.values():
            found |= np.hypot(xi - at[0], eta - at[1]) < 1e-9
        return found


@dataclass(frozen=True, eq=False)
class State:
    """Deflection and moments at some points. Sagging is positive, and NaN stands for unbounded."""

    w: Floats
    moments: Floats  # mx, my and mxy.

    @classmethod
    def of(cls, model: PlateModel, derivatives: Floats, unbounded: Flags) -> "State":
        moments = -np.tensordot(rigidity(model) @ curvatures(model.structure), derivatives, 1)
        return cls(derivatives[0], np.where(unbounded, np.nan, moments))

    @property
    def principal(self) -> Floats:
        """m1 ≥ m2."""
        mx, my, mxy = self.moments
        mean, radius = (mx + my) / 2, np.hypot((mx - my) / 2, mxy)
        return np.array([mean + radius, mean - radius])

    @property
    def direction(self) -> Floats:
        """Of the stress of m1, in radians from x towards y."""
        mx, my, mxy = self.moments
        return np.arctan2(2 * mxy, mx - my) / 2


@dataclass(frozen=True, eq=False)
class Bending:
    space: Space
    survey: Survey
    field: State
    probed: State

    @property
    def headline(self) -> float:
        """The largest deflection, with its sign."""
        return float(self.field.w.flat[np.argmax(np.abs(self.field.w))])

    @property
    def peak_moment(self) -> float | None:
        principal = self.field.principal
        return None if self.survey.unbounded else float(principal.flat[np.argmax(np.abs(principal))])

    def difference(self, other: "Bending") -> float:
        """The largest relative one among the figures that are reported."""
        if not self.headline:
            return 0.0
        typical = np.nanpercentile(np.abs(self.field.principal).max(axis=0), 90)
        deflections = np.maximum(np.abs(self.probed.w), _SMALL * abs(self.headline))
        moments = np.maximum(np.abs(self.probed.principal).max(axis=0), _SMALL * typical)
        changes = [
            abs(other.headline) / abs(self.headline) - 1,
            *(other.probed.w - self.probed.w) / deflections,
            *((other.probed.principal - self.probed.principal) / moments).ravel(),
        ]
        if self.peak_moment and other.peak_moment:
            changes.append(abs(other.peak_moment / self.peak_moment) - 1)
        return float(np.nanmax(np.abs(changes)))


def bend(model: PlateModel, space: Space, survey: Survey) -> Bending:
    factors = SparseFactors(energy.stiffness(model, space))
    if factors.negative_pivots:
        raise SingularMatrix("The plate is so nearly free to move that round-off hides its stiffness.")
    vector = factors.solve(energy.lateral_load(model, space))
    grid = space.grid(survey.xi, survey.eta)
    derivatives = np.array([grid.derivative(vector, order) for order in range(len(ORDERS))])
    xi, eta = survey.probes.T
    return Bending(
        space,
        survey,
        State.of(model, derivatives, survey.is_unbounded(survey.xi[:, None], survey.eta)),
        State.of(model, space.at_points(vector, xi, eta), survey.is_unbounded(xi, eta)),
    )
