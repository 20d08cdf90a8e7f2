"""How the spline strip method approaches the converged answer, against strips, degree and terms."""

from collections.abc import Callable

import numpy as np

from bifurca.plate.description import Plate, StripMesh
from bifurca.progress import Progress
from bifurca.results import Chart, Series, Table
from bifurca.results.result import Cell

_STEPS = {
    "strips": (2, 4, 6, 8, 10, 12, 16),
    "degree": (3, 4, 5, 6),
    "terms": (1, 3, 5, 7, 9, 11, 15, 21),
}


def convergence_study(
    plate: Plate,
    headline_on: Callable[[StripMesh], float],
    converged: float,
    label: str,
    progress: Progress,
) -> tuple[tuple[Chart, ...], Table]:
    """Each of the three is varied in turn, with the other two as in the plate's mesh or the default."""
    base = plate.mesh or StripMesh()
    charts, rows = [], list[tuple[Cell, ...]]()
    for index, (name, steps) in enumerate(_STEPS.items()):
        varied = [base.model_copy(update={name: step}) for step in sorted({*steps, getattr(base, name)})]
        meshes = [mesh for mesh in varied if not mesh.fault(plate.edges)]
        progress.report(index / len(_STEPS), f"Varying the {name}")
        values = [headline_on(mesh) for mesh in meshes]
        rows += [
            (
                mesh.strips,
                mesh.degree,
                mesh.terms,
                mesh.unknowns,
                value,
                100 * (value / (converged or np.nan) - 1),
            )
            for mesh, value in zip(meshes, values, strict=True)
        ]
        x = np.array([getattr(mesh, name) for mesh in meshes], float)
        others = ", ".join(f"{other} {getattr(base, other)}" for other in _STEPS if other != name)
        series = (
            Series(f"Spline strips ({others})", x, np.array(values), marker="circle"),
            Series("Converged", x[[0, -1]], np.full(2, converged), line="dashed", colour=None),
        )
        charts.append(Chart(f"Convergence with {name}", name.capitalize(), label, series, whole_x=True))
    columns = ("Strips", "Degree", "Terms", "Unknowns", label, "From converged (%)")
    return tuple(charts), Table("Convergence", columns, tuple(rows))
