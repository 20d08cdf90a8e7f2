"""Warnings for what the theory leaves out: bars that buckle by themselves, and yield."""

from collections.abc import Sequence

import numpy as np

from bifurca.arrays import Floats
from bifurca.lattice.drawing import bending_moments
from bifurca.lattice.system import LatticeSystem
from bifurca.results.words import number, yield_warnings


def weakest_bending(system: LatticeSystem) -> Floats:
    """Each element's least EI, or NaN if its section gives none."""
    about_y = system.by_element("Iy")
    return system.model.material.E * (
        about_y if system.frame.planar else np.fmin(about_y, system.by_element("Iz"))
    )


def strength_warnings(system: LatticeSystem, history: Sequence[tuple[float, Floats]]) -> tuple[str, ...]:
    """`history` has load factors and the resultants under them, from no load on."""
    stress = max(_largest_stress(system, resultants) for _, resultants in history)
    return _euler_warnings(system, history) + yield_warnings(stress, system.model)


def linear_strength_warnings(system: LatticeSystem, load_factor: float) -> tuple[str, ...]:
    resultants = system.resultants(system.linear_state, linear=True)
    return strength_warnings(system, [(0.0, 0 * resultants), (load_factor, load_factor * resultants)])


def _largest_stress(system: LatticeSystem, resultants: Floats) -> float:
    """Bending counts in pipes alone: a general section doesn't say where its edge is."""
    stress = np.abs(resultants[:, 0]) / system.by_element("area")
    if system.rigid:
        radii = [getattr(each, "diameter", 0.0) / 2 for each in system.frame.sections.values()]
        radius = np.repeat(np.array(radii)[system.frame.section_of], system.parts.divisions)
        stress += bending_moments(resultants) * radius / system.by_element("Iy")
    return float(stress.max())


def _euler_warnings(system: LatticeSystem, history: Sequence[tuple[float, Floats]]) -> tuple[str, ...]:
    if system.rigid:
        return ()
    euler = np.pi**2 * weakest_bending(system) / system.elements.lengths**2
    usage = np.nan_to_num(np.array([-resultants[:, 0] / euler for _, resultants in history]))
    if not len(over := np.flatnonzero(usage.max(axis=1) > 1)):
        return ()
    before, after = usage[over[0] - 1], usage[over[0]]
    shares = np.where(after > 1, (1 - before) / np.maximum(after - before, 1e-300), np.inf)
    member = int(np.flatnonzero(shares <= shares.min() + 1e-9)[0])
    load = np.interp(shares[member], (0, 1), (history[over[0] - 1][0], history[over[0]][0]))
    others = int(np.count_nonzero(usage.max(axis=0) > 1)) - 1
    return (
        f"Member {member + 1} passes its own Euler load at a load factor of {number(float(load), 3)}"
        + (f", and {others} more do by {number(history[-1][0], 3)}" if others else "")
        + ". Pinned bars stay straight in this analysis, so the real structure is weaker. "
        "Use larger sections, or rigid joints to follow the members' buckling.",
    )


def own_frequency_warnings(system: LatticeSystem, highest: float) -> tuple[str, ...]:
    if system.rigid:
        return ()
    mass = system.model.mass_density() * system.by_element("area")
    own = np.nan_to_num(
        np.pi / 2 * np.sqrt(weakest_bending(system) / mass) / system.elements.lengths**2, nan=np.inf
    )
    if own.min() >= highest:
        return ()
    return (
        f"Member {own.argmin() + 1} vibrates by itself at {number(own.min(), 3)} Hz. Pinned bars stay "
        "straight in this analysis, so such modes are missing. Rigid joints include them.",
    )
