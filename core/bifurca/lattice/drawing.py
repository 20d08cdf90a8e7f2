"""States and modes of a lattice as shapes, and loads as words."""

import numpy as np

from bifurca.arrays import Floats
from bifurca.lattice.description import Monitor
from bifurca.lattice.system import LatticeSystem
from bifurca.model.units import FORCE, MOMENT, STRESS
from bifurca.results import Field, Mesh, Shape
from bifurca.results.words import heading, quantity
from bifurca.stability.presentation import PathView

_AXES = "xyz"
_MODE_HEIGHT = 0.35  # Of a member's length, for a mode in which a few nodes move.


def bending_moments(resultants: Floats) -> Floats:
    """The larger of each element's two ends."""
    return np.hypot(resultants[:, 1:3], resultants[:, 3:5]).max(axis=1)


class Painter:
    def __init__(self, system: LatticeSystem) -> None:
        self.system, self.units = system, system.model.unit_system
        self.mesh = Mesh(system.points, bars=system.parts.ends)

    def state(self, state: Floats, label: str = "", caption: str = "", *, linear: bool = False) -> Shape:
        system, unit = self.system, self.units.label
        resultants = system.resultants(state, linear=linear).astype(np.float32)
        stress = (resultants[:, 0] / system.by_element("area")).astype(np.float32)
        fields = [
            Field("Axial force", resultants[:, 0].copy(), unit(FORCE), on_bars=True),
            Field("Axial stress", stress, unit(STRESS), on_bars=True),
        ]
        if system.rigid:
            moments = bending_moments(resultants)
            fields.append(Field("Bending moment", moments, unit(MOMENT), signed=False, on_bars=True))
        return Shape(label, caption, self.mesh, system.translations(state).copy(), False, tuple(fields))

    def mode(self, mode: Floats, label: str = "", caption: str = "", group: str = "") -> Shape:
        system = self.system
        moved = system.translations(mode) / system.amplitude(mode)
        # A mode that sways the whole structure is drawn larger than one that dimples it.
        ends = system.frame.members
        steepest = (
            np.linalg.norm(moved[ends[:, 1]] - moved[ends[:, 0]], axis=1) / system.frame.lengths
        ).max()
        height = _MODE_HEIGHT / max(steepest, 1e-300)
        if np.linalg.norm(moved[: len(system.frame.points)], axis=1).max() < 0.5:
            height = min(height, _MODE_HEIGHT / 2 * float(np.median(system.frame.lengths)))
        size = min(float(height), 0.06 * self.mesh.size)
        return Shape(label, caption, self.mesh, moved.astype(np.float32), group=group, natural_amplitude=size)

    def load(self, load_factor: float) -> str:
        forces = self.system.forces[:, :3]
        total = float(np.linalg.norm(forces.sum(axis=0)))
        if total <= 1e-6 * np.abs(forces).sum():
            return ""
        return f"{quantity(load_factor * total, FORCE, self.units)} in all"

    def view(self, monitor: Monitor, linear_load: float | None) -> PathView:
        picked = np.zeros(self.system.free.shape)
        picked[monitor.node - 1, _AXES.index(monitor.direction)] = 1.0
        return PathView(
            self.system.assembly.gathered(picked),
            heading(f"Node {monitor.node}, {monitor.direction} displacement", self.units.length),
            lambda point: self.state(point.state),
            lambda _, mode: self.mode(mode),
            self.load,
            linear_load,
        )


def busiest(system: LatticeSystem) -> Monitor:
    """The node that a small load moves most: the first of them, where symmetry makes several alike."""
    moved = np.abs(system.translations(system.linear_state)[: len(system.frame.points)])
    node, axis = np.argwhere(moved >= moved.max() * (1 - 1e-6))[0]
    return Monitor.model_validate({"node": int(node) + 1, "direction": _AXES[axis]})
