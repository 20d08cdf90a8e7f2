"""What buckling and vibration share: the solve with its options, and the modes as shapes."""

from dataclasses import replace

import numpy as np

from bifurca.arrays import Floats
from bifurca.member.analyses.drawing import MemberDrawing, unit_mode
from bifurca.member.analyses.wording import method_in_words
from bifurca.member.description import MemberVibration
from bifurca.member.mesh.assembly import TooLarge
from bifurca.member.mesh.pencil import Floating
from bifurca.member.search.condensation import condensed_modes
from bifurca.member.search.refinement import Search, Solution
from bifurca.member.search.shares import KINDS, kind_of
from bifurca.numerics.eigen import Modes
from bifurca.results import Shape

SHARE_COLUMNS = tuple(f"{kind.capitalize()} (%)" for kind in KINDS)


def lowest_modes(search: Search) -> tuple[Solution, int]:
    """The solution, and its number of unknowns. Any other mesh is measured against the refined one."""
    analysis, mesh = search.problem.analysis, search.problem.model.structure.mesh
    try:
        best = search.solve(1, analysis.modes)
    except TooLarge:
        if mesh is None:
            raise
        best = None
    solution = search.solve_on(search.problem.designer.fixed(mesh), analysis.modes) if mesh else best
    assert solution is not None
    unknowns = solution.stage.assembly.size
    if analysis.condense is not None and len(solution.modes.values):
        modes, unknowns = condensed_modes(solution, analysis.condense)
        solution = replace(solution, modes=modes)
    if solution is not best:
        solution = replace(solution, error=_error(solution, best))
    if isinstance(pencil := solution.stage.pencil, Floating):
        solution = replace(
            solution, modes=Modes(solution.modes.values, pencil.released(solution.modes.vectors))
        )
    return solution, unknowns


def _error(solution: Solution, best: Solution | None) -> float | None:
    if best is None or best.error is None or len(solution.modes.values) != len(best.modes.values):
        return None
    power = 0.5 if isinstance(solution.stage.analysis, MemberVibration) else 1.0
    return best.error + float(abs((solution.modes.values / best.modes.values) ** power - 1).max(initial=0))


def mode_shapes(solution: Solution, shares: Floats, captions: list[str]) -> list[Shape]:
    drawing = MemberDrawing(solution.stage.assembly)
    shapes = []
    for index, (vector, share, caption) in enumerate(
        zip(solution.modes.vectors.T, shares, captions, strict=True)
    ):
        solution.stage.assembly.progress.check()
        displacement = unit_mode(drawing.displacement(vector))
        amplitude = natural_amplitude(drawing.section.samples.points, drawing.mesh.size, kind_of(share))
        shapes.append(
            Shape(
                f"Mode {index + 1}",
                caption,
                drawing.mesh,
                displacement,
                group=kind_of(share),
                natural_amplitude=amplitude,
            )
        )
    return shapes


def natural_amplitude(section_points: Floats, member_size: float, kind: str) -> float:
    """Walls must not swing through each other, while a bow of the whole must show on a long member."""
    size = float(np.ptp(section_points, axis=0).max())
    return (
        0.05 * member_size
        if kind == "global"
        else min(0.05 * member_size, size * (0.07 if kind == "local" else 0.11))
    )


def share_values(shares: Floats) -> dict[str, list]:
    return {
        "mode_kinds": [kind_of(each) for each in shares],
        "mode_shares": [dict(zip(KINDS, each.round(4).tolist(), strict=True)) for each in shares],
    }


def share_cells(shares: Floats) -> tuple[str | int, ...]:
    return kind_of(shares), *(round(100 * float(each)) for each in shares)


def method_of(solution: Solution) -> str:
    text = method_in_words(solution.stage.assembly) + " A pivot count shows that no lower mode was skipped."
    if (kept := solution.stage.analysis.condense) is not None:
        text += f" Each block is condensed to its end sections and {kept} of its own modes."
    return text
