"""Static, buckling and vibration analyses, by linear theory."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from bifurca.arrays import Floats
from bifurca.errors import ModelError
from bifurca.lattice.drawing import Painter, bending_moments
from bifurca.lattice.limits import linear_strength_warnings, own_frequency_warnings
from bifurca.lattice.refinement import Job, Refined, elements_in_words, refined, relative_change, wave_change
from bifurca.lattice.subdivision import Subdivision
from bifurca.lattice.system import LatticeSystem
from bifurca.model.analyses import Buckling, Static, Vibration
from bifurca.model.units import FORCE, LENGTH, MOMENT, STRESS
from bifurca.numerics.eigen import REMOTE, MatrixPencil, Modes, lowest_positive, nearest_negative
from bifurca.numerics.factors import Factors, SparseFactors
from bifurca.progress import Progress
from bifurca.results import Chart, Measure, Result, Series, Table
from bifurca.results.words import accuracy, displacement_warnings, heading, number, quantity

# Factors that would strain a member more than this come of round-off in the other members' forces.
_ABSURD_STRAIN = 1e3
_SECOND_ORDER = 10.0  # The buckling factor under which steel codes ask for a second-order analysis.
_SAMPLES = 64  # Along each member, to find its largest deflection.
_LINEAR_IS_HIGH = (
    "Linear buckling ignores the deflection before it, and can be far too high: trace the path too."
)


@dataclass(frozen=True)
class _OrderedPencil(MatrixPencil):
    def factor(self, shift: float, /) -> Factors:
        return SparseFactors(self.stiffness_matrix - shift * self.weight_matrix, "NATURAL")


def _buckling_pencil(system: LatticeSystem) -> tuple[MatrixPencil, float]:
    """With the highest factor that can mean anything."""
    geometric = system.assembly.matrix(system.elements.geometric(system.assembly.spread(system.linear_state)))
    resultants = system.resultants(system.linear_state, linear=True)
    forces = np.abs(resultants[:, 0]) + np.abs(resultants[:, 1:]).sum(axis=1) / system.frame.size
    return _OrderedPencil(system.stiffness, -geometric), _ABSURD_STRAIN / (forces / system.rigidity).max()


def buckling_modes(system: LatticeSystem, count: int, progress: Progress) -> Modes:
    progress.report(0.1, "Finding the linear buckling loads")
    pencil, ceiling = _buckling_pencil(system)
    return lowest_positive(pencil, count, progress, ceiling=ceiling)


def _within(outcome: Refined[Any]) -> str:
    return "" if outcome.error is None else f", {accuracy(outcome.error)}"


def finished(result: Result, outcome: Refined[Any], method: str, warnings: tuple[str, ...]) -> Result:
    """With what every analysis of a lattice reports."""
    system = outcome.system
    return replace(
        result,
        values={**result.values, "divisions": system.parts.divisions},
        unknowns=system.assembly.size,
        error_estimate=outcome.error,
        warnings=result.warnings + outcome.warnings + warnings,
        method=f"{elements_in_words(system)} {method}",
    )


def _spectrum(label: str, values: Floats) -> tuple[tuple[Table, ...], tuple[Chart, ...]]:
    shapes, numbers = tuple(range(len(values))), np.arange(1.0, len(values) + 1)
    table = Table("Modes", ("Mode", label), tuple(enumerate(values.tolist(), 1)), shapes)
    series = Series("", numbers, values, "none", "dot", shapes=shapes)
    return ((table,), (Chart("Modes", "Mode", label, (series,), whole_x=True),)) if len(values) else ((), ())


def buckling(job: Job, analysis: Buckling, progress: Progress) -> Result:
    def solve(system: LatticeSystem, progress: Progress) -> tuple[Modes, Floats]:
        modes = buckling_modes(system, analysis.modes, progress)
        pencil, ceiling = _buckling_pencil(system)
        return modes, nearest_negative(
            pencil, min(ceiling, REMOTE * modes.values.min(initial=np.inf)), progress
        ).values

    def difference(
        system: LatticeSystem, coarser: tuple[Modes, Floats], finer: tuple[Modes, Floats]
    ) -> float:
        tensions = system.resultants(system.linear_state, linear=True)[:, 0] * finer[0].values.max(initial=0)
        change = max(relative_change(coarser[0].values, finer[0].values), wave_change(system, tensions))
        # The reversed load matters where it is of the same order as the load itself.
        if len(finer[1]) and -finer[1][0] < 10 * finer[0].values.min(initial=np.inf):
            return max(change, relative_change(coarser[1], finer[1]))
        return change

    outcome = refined(job, analysis.tolerance, solve, difference, progress)
    (modes, opposite), painter = outcome.answer, Painter(outcome.system)
    factors = modes.values.tolist()
    summary = "It doesn't buckle under this load, by linear theory."
    warnings: tuple[str, ...] = ()
    if factors:
        load = f" ({words})" if (words := painter.load(factors[0])) else ""
        summary = f"Linear buckling at a load factor of {number(factors[0], 5)}{load}{_within(outcome)}. "
        summary += _LINEAR_IS_HIGH
        warnings = linear_strength_warnings(outcome.system, factors[0])
    elif len(opposite):
        summary += f" The reversed load buckles it at a factor of {number(-opposite[0])}."
    tables, charts = _spectrum("Load factor", modes.values)
    result = Result(
        "buckling",
        summary,
        {"load_factors": factors, "reversed_load_factor": float(opposite[0]) if len(opposite) else None},
        measures={"load_factor": Measure("Load factor", factors[0])} if factors else {},
        tables=tables,
        charts=charts,
        shapes=tuple(
            painter.mode(mode, f"Mode {i}", f"Buckling mode {i}, at a load factor of {number(factor, 5)}.")
            for i, (factor, mode) in enumerate(zip(factors, modes.vectors.T, strict=True), 1)
        ),
    )
    method = "Eigenvalues under the forces of a linear static solve, with a pivot count that none is skipped."
    return finished(result, outcome, method, warnings)


def vibration(job: Job, analysis: Vibration, progress: Progress) -> Result:
    density = job.model.mass_density()

    def solve(system: LatticeSystem, progress: Progress) -> Modes:
        progress.report(0.1, "Finding the natural frequencies")
        polar = np.nan_to_num(system.by_element("Iy") + system.by_element("Iz"))
        mass = system.assembly.matrix(
            system.elements.mass(density * system.by_element("area"), density * polar)
        )
        modes = lowest_positive(_OrderedPencil(system.stiffness, mass), analysis.modes, progress)
        return Modes(np.sqrt(modes.values) / (2 * np.pi), modes.vectors)

    outcome = refined(
        job, analysis.tolerance, solve, lambda _, a, b: relative_change(a.values, b.values), progress
    )
    modes, painter = outcome.answer, Painter(outcome.system)
    if not (frequencies := modes.values.tolist()):
        raise ModelError(
            "Every node is held, so nothing can vibrate. Divide the members.", ("structure", "mesh")
        )
    tables, charts = _spectrum("Frequency (Hz)", modes.values)
    result = Result(
        "vibration",
        f"The lowest natural frequency is {number(frequencies[0])} Hz{_within(outcome)}.",
        {"frequencies": frequencies},
        measures={"frequency": Measure("Lowest frequency", frequencies[0], "Hz")},
        tables=tables,
        charts=charts,
        shapes=tuple(
            painter.mode(mode, f"Mode {i}", f"Vibration mode {i}, at {number(frequency)} Hz.")
            for i, (frequency, mode) in enumerate(zip(frequencies, modes.vectors.T, strict=True), 1)
        ),
    )
    method = "Free vibration of the unloaded structure, with the members' own consistent mass alone."
    return finished(result, outcome, method, own_frequency_warnings(outcome.system, frequencies[-1]))


def static(job: Job, analysis: Static, progress: Progress) -> Result:
    def solve(system: LatticeSystem, progress: Progress) -> tuple[Floats, ...]:
        """The nodes' movements, the members' mean tensions and largest moments, and the largest movement."""
        progress.report(0.1, "Solving")
        resultants = system.resultants(system.linear_state, linear=True)
        moments = bending_moments(resultants) if system.rigid else 0 * resultants[:, 0]
        moved, shape = system.translations(system.linear_state), (-1, system.parts.divisions)
        between = moved
        if system.rigid:
            finer = Subdivision.of(job.frame, max(system.parts.divisions, _SAMPLES))
            between = system.parts.resampled(system.assembly.spread(system.linear_state), finer)[:, :3]
        largest = np.linalg.norm(between, axis=1).max(keepdims=True)
        return (
            moved[: len(job.frame.points)],
            resultants[:, 0].reshape(shape).mean(axis=1),
            moments.reshape(shape).max(axis=1),
            largest,
        )

    def difference(_: LatticeSystem, coarser: tuple[Floats, ...], finer: tuple[Floats, ...]) -> float:
        force = np.abs(finer[1]).max() + finer[2].max() / job.frame.size
        scales = finer[3][0], force, finer[2].max() + 1e-6 * force * job.frame.size, finer[3][0]
        return max(
            float(np.abs(a - b).max() / (c or 1.0)) for a, b, c in zip(coarser, finer, scales, strict=True)
        )

    outcome = refined(job, analysis.tolerance, solve, difference, progress)
    system, (moved, tensions, moments, (largest,)) = outcome.system, outcome.answer
    units, supported = job.model.unit_system, np.flatnonzero(job.frame.fixed.any(axis=1))
    reactions = _reactions(system)[supported]
    worst = int(np.abs(tensions).argmax())
    sense = "tension" if tensions[worst] > 0 else "compression"
    summary = (
        f"The largest displacement is {quantity(largest, LENGTH, units, 4)}{_within(outcome)}. The largest "
        f"axial force is {quantity(abs(tensions[worst]), FORCE, units)}, {sense} in member {worst + 1}."
    )
    force, moment = units.label(FORCE), units.label(MOMENT)
    by_member = {
        heading("Axial force", force): tensions,
        heading("Axial stress", units.label(STRESS)): tensions / job.frame.by_member("area"),
    }
    by_member |= {heading("Largest moment", moment): moments} if system.rigid else {}
    by_support = [heading(f"F{axis}", force) for axis in "xyz"] + [
        heading(f"M{axis}", moment) for axis in "xyz"
    ]
    values = {
        "displacements": moved.tolist(),
        "axial_forces": tensions.tolist(),
        "reactions": [
            {"node": int(node) + 1, "force": row[:3]} | ({"moment": row[3:]} if system.rigid else {})
            for node, row in zip(supported, reactions.tolist(), strict=True)
        ],
    }
    result = Result(
        "static",
        summary,
        values | ({"moments": moments.tolist()} if system.rigid else {}),
        measures={
            "displacement": Measure("Largest displacement", float(largest), units.length),
            "axial_force": Measure("Largest axial force", float(abs(tensions[worst])), force),
        },
        tables=(
            _numbered("Member forces", "Member", np.arange(len(tensions)), by_member),
            _numbered(
                "Displacements",
                "Node",
                np.arange(len(moved)),
                {heading(axis, units.length): moved[:, i] for i, axis in enumerate("xyz")},
            ),
            _numbered("Reactions", "Node", supported, dict(zip(by_support, reactions.T, strict=False))),
        ),
        shapes=(Painter(system).state(system.linear_state, "Deflection", summary, linear=True),),
    )
    warnings = linear_strength_warnings(system, 1.0) + _second_order_warnings(system)
    warnings += displacement_warnings(float(largest), job.frame.size)
    return finished(result, outcome, "Linear static analysis. Tension is positive.", warnings)


def _second_order_warnings(system: LatticeSystem) -> tuple[str, ...]:
    if not _buckling_pencil(system)[0].factor(_SECOND_ORDER).negative_pivots:
        return ()
    return (
        f"Linear buckling comes at under {_SECOND_ORDER:g} times this load, so the real deflections are "
        "larger, and the structure may not stand. Trace the path.",
    )


def _numbered(title: str, what: str, indices: np.ndarray, columns: dict[str, Floats]) -> Table:
    rows = zip((indices + 1).tolist(), *(column.tolist() for column in columns.values()), strict=True)
    return Table(title, (what, *columns), tuple(rows))


def _reactions(system: LatticeSystem) -> Floats:
    movement, ends = system.assembly.spread(system.linear_state), system.parts.ends
    by_element = np.matvec(system.elements.tangent(0 * movement), movement[ends].reshape(len(ends), -1))
    reactions = -system.forces[:, : movement.shape[1]]
    np.add.at(reactions, ends, by_element.reshape(len(ends), 2, -1))
    return np.where(system.free, 0.0, reactions)
