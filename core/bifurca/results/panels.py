"""Results of flat panels, thin or sandwich: their modes as shapes, tables and words."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bifurca.arrays import Floats
from bifurca.model.base import Model
from bifurca.model.units import FORCE_PER_LENGTH, STRESS
from bifurca.results import Field, Measure, Mesh, Result, Shape, Table, words

_MAX_QUADS = 10_000
# A mode that rises by this much of the panel's width, or of its own half-wave, reads well.
_MODE_HEIGHT = 0.16
_STILL = 5e-6  # Of the largest deflection: too small to see, but more than round-off.


def display_divisions(a: float, b: float, across_shorter: int) -> tuple[int, int]:
    """Even numbers along a and b, for cells about as long as they are wide."""
    size = max(min(a, b) / across_shorter, math.sqrt(a * b / _MAX_QUADS))
    return 2 * max(round(a / size / 2), 6), 2 * max(round(b / size / 2), 6)


def grid_mesh(points: Floats) -> Mesh:
    """From points (along a, along b, 3), with its border drawn."""
    number = np.arange(points.shape[0] * points.shape[1]).reshape(points.shape[:2])
    quads = np.stack([number[:-1, :-1], number[1:, :-1], number[1:, 1:], number[:-1, 1:]], axis=-1)
    sides = number[0], number[-1], number[:, 0], number[:, -1]
    edges = np.concatenate([np.column_stack([side[:-1], side[1:]]) for side in sides])
    return Mesh(points.reshape(-1, 3).astype(np.float32), quads.reshape(-1, 4), edges=edges)


def along_z(values: Floats) -> Floats:
    return np.outer(values, [0, 0, 1]).astype(np.float32)


def mode_shape(mesh: Mesh, deflection: Floats, number: int, caption: str, group: str = "") -> Shape:
    values = deflection.ravel() / (deflection.flat[np.argmax(np.abs(deflection))] or 1)
    if deflection.ndim == 2:
        # A held edge takes the sign of its neighbours, so that only the inner nodal lines are drawn.
        beside = np.pad(values.reshape(deflection.shape)[1:-1, 1:-1], 1, mode="edge").ravel()
        values = np.where(np.abs(values) < _STILL, _STILL * np.sign(beside), values)
    corners, heights = mesh.points[mesh.quads[:, :3]], values[mesh.quads[:, :3]]
    steepest = (np.abs(np.diff(heights)) / np.linalg.norm(np.diff(corners, axis=1), axis=2)).max()
    half_wave = min(math.pi / max(float(steepest), 1e-300), float(np.ptp(mesh.points[:, :2], axis=0).min()))
    field = Field("Deflection and nodal lines", values.astype(np.float32), contours=1)
    return Shape(
        f"Mode {number}",
        f"{caption}.",
        mesh,
        along_z(values),
        fields=(field,),
        group=group,
        natural_amplitude=_MODE_HEIGHT * half_wave,
    )


def vibration_result(
    frequencies: Floats,
    deflections: Sequence[Floats],
    mesh: Mesh,
    motions: list[str],
    mu_per_hertz: float,
    error: float,
) -> Result:
    """The first frequencies are zero, one for each of the rigid `motions`."""
    hertz = [float(each) for each in frequencies]
    names = [f"rigid body: {motion}" for motion in motions] + ["bending"] * len(hertz)
    rows = tuple((index + 1, each, each * mu_per_hertz, names[index]) for index, each in enumerate(hertz))
    drawn = [*_rigid_deflections(motions, deflections, mesh), *deflections[len(motions) :]]
    shapes = tuple(
        mode_shape(
            mesh,
            deflection,
            number,
            f"Mode {number}: {words.number(each)} Hz, " + (f"μ = {words.number(mu)}" if each else name),
            name.split(":")[0],
        )
        for (number, each, mu, name), deflection in zip(rows, drawn, strict=False)
    )
    summary = f"It is free to move, at 0 Hz: {', '.join(motions)}. " if motions else ""
    first = next((each for each in hertz if each), 0.0)
    if first:
        summary += (
            f"The lowest {'elastic' if motions else 'natural'} frequency is {words.number(first)} Hz "
            f"(μ = {words.number(first * mu_per_hertz)}), {words.accuracy(error)}."
        )
    return Result(
        "vibration",
        summary if first else f"{summary}Ask for more than {len(motions)} modes to see it bend.",
        {"frequencies": hertz, "mu": [row[2] for row in rows], "rigid_motions": motions},
        error_estimate=error,
        measures={
            "frequency": Measure("Lowest frequency", first, "Hz"),
            "mu": Measure("Frequency parameter μ", first * mu_per_hertz),
        },
        tables=(Table("Modes", ("Mode", "Frequency (Hz)", "μ", "Motion"), rows, tuple(range(len(rows)))),),
        shapes=shapes,
    )


def _rigid_deflections(motions: list[str], found: Sequence[Floats], mesh: Mesh) -> list[Floats]:
    """An eigensolver returns any mix of the rigid motions; these are the ones that were named."""
    if len(motions) < 2:
        return list(found[: len(motions)])
    x, y, _ = (mesh.points - mesh.points.mean(axis=0)).T
    tilted = max(found[:2], key=lambda each: float(np.ptp(each) / np.abs(each).max()))
    return [np.ones_like(x), y, x] if len(motions) == 3 else [np.ones_like(x), tilted - tilted.mean()]


@dataclass(frozen=True)
class Loading:
    """The largest of the in-plane loads, by which a load factor is turned into a load, a stress and k."""

    name: str
    force: float  # Per length.
    thickness: float  # Of what carries it.
    euler_force: float  # π²·D/b².

    @classmethod
    def of(cls, forces: Floats, thickness: float, euler_force: float) -> "Loading":
        """From rows of nx, ny and nxy. Tension counts only where there is nothing else."""
        peaks = np.where([False, False, True], np.abs(forces), forces).max(axis=0)
        peaks = peaks if peaks.max() > 0 else np.abs(forces).max(axis=0)
        return cls(("nx", "ny", "nxy")[int(peaks.argmax())], float(peaks.max()), thickness, euler_force)

    def figures(self, factor: float) -> tuple[float, float, float]:
        """The load, the stress and k."""
        load = factor * self.force
        return load, load / self.thickness, load / self.euler_force

    def in_words(self, factor: float, model: Model) -> str:
        load, stress, k = self.figures(factor)
        return (
            f"a load factor of {words.number(factor)}: "
            f"{self.name} = {words.quantity(load, FORCE_PER_LENGTH, model.unit_system, 4)} "
            f"({words.quantity(stress, STRESS, model.unit_system)}), k = {words.number(k)}"
        )


def buckling_result(
    model: Model,
    factors: Floats,
    reversed_factor: float | None,
    deflections: Sequence[Floats],
    mesh: Mesh,
    loading: Loading,
    error: float,
) -> Result:
    rows = tuple((index + 1, each, *loading.figures(each)) for index, each in enumerate(factors.tolist()))
    force_unit, stress_unit = (model.unit_system.label(each) for each in (FORCE_PER_LENGTH, STRESS))
    columns = ("Mode", "Load factor", f"{loading.name} ({force_unit})", f"Stress ({stress_unit})", "k")
    _, factor, load, stress, k = rows[0] if rows else (math.nan,) * 5
    if rows:
        summary = f"It buckles at {loading.in_words(factor, model)}, {words.accuracy(error)}."
    else:
        summary = "It doesn't buckle under this load, which is all or nearly all tension."
    if reversed_factor is not None and not -reversed_factor > 0.999 * factor:
        summary += f" The reversed load buckles it at a factor of {words.number(-reversed_factor)}."
    return Result(
        "buckling",
        summary,
        {
            "load_factors": factors.tolist(),
            "reversed_load_factor": reversed_factor,
            "k": [row[4] for row in rows],
            "stresses": [row[3] for row in rows],
        },
        error_estimate=error,
        measures={
            "load_factor": Measure("Load factor", factor),
            "k": Measure("Buckling coefficient k", k),
            "load": Measure(f"Buckling load {loading.name}", load, force_unit),
            "stress": Measure("Buckling stress", stress, stress_unit),
        },
        tables=(Table("Modes", columns, rows, tuple(range(len(rows)))),) if rows else (),
        shapes=tuple(
            mode_shape(mesh, deflection, row[0], f"Mode {row[0]}, at {loading.in_words(row[1], model)}")
            for row, deflection in zip(rows, deflections, strict=True)
        ),
    )


def reversal_warnings(change: float, tolerance: float) -> tuple[str, ...]:
    if change <= tolerance:
        return ()
    return ("The reversed load factor is far beyond the first, and was not refined: it may be too large.",)


def von_mises(forces: Floats) -> float:
    """The largest over rows of x, y and shear components."""
    x, y, shear = forces.T
    return float(np.sqrt(np.nanmax(x * x - x * y + y * y + 3 * shear * shear)))
