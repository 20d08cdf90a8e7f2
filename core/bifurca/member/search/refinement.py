"""Eigenvalues on ever finer meshes, until two in a row agree."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from bifurca.arrays import Floats
from bifurca.errors import ModelError
from bifurca.member.description import MemberBuckling, MemberModel, MemberVibration
from bifurca.member.mesh.across import Samples
from bifurca.member.mesh.assembly import Assembly, Layout, TooLarge
from bifurca.member.mesh.loading import beam_compression, load_forces
from bifurca.member.mesh.pencil import Floating, MemberPencil, stiffness_factors
from bifurca.member.mesh.supports import check_stands
from bifurca.member.mesh.transfer import rigid_vectors, transferred
from bifurca.member.mesh.weights import Weights, beam_stresses, mass_of, solved_stresses, wall_compression
from bifurca.member.search.design import Demand, Designer
from bifurca.member.search.survey import Survey
from bifurca.numerics.davidson import Subspace, lowest_near
from bifurca.numerics.eigen import Modes, Pencil, Reversed
from bifurca.numerics.factors import Factors
from bifurca.progress import Progress

FINEST_LEVEL = 4
# Where corners hold convergence back to p⁻², 0.8 of the last change is left; mostly it is far less.
_LEFT_OF_CHANGE = 0.6
# A factor this many times that of the opposite load, or a strain this large, has no physical meaning.
REMOTE = 100.0
_LARGEST_STRAIN = 0.25
_OUTGROWN = 1.15  # A mesh is designed again if the highest value is this many times what it was made for.
_FAR_OUTGROWN = 1.5  # Its values are then no use for judging the next mesh.
_STRAINED = 0.03  # With this share of the energy in them, bulkheads are meshed more finely from the start.
_EVENING = 0.1  # Of the tolerance.
_ABOVE_SURVEY = 1.05
_SKETCHED = 30  # The sketch is too coarse to say anything of more modes than this.
_MOST_MESHES = 12


@dataclass(frozen=True, eq=False)
class Problem:
    model: MemberModel
    analysis: MemberBuckling | MemberVibration
    designer: Designer
    progress: Progress


class Stage:
    """The problem on one mesh."""

    def __init__(self, problem: Problem, layout: Layout) -> None:
        self.analysis = problem.analysis
        self.assembly = Assembly(problem.model, problem.designer.frame, layout, problem.progress)
        if isinstance(self.analysis, MemberBuckling):
            check_stands(problem.model.structure, self.assembly.holding)

    @cached_property
    def stiffness_factors(self) -> Factors:
        return stiffness_factors(self.assembly)

    @cached_property
    def weights(self) -> Weights:
        if isinstance(self.analysis, MemberVibration):
            return mass_of(self.assembly)
        if self.analysis.prestress == "beam":
            return beam_stresses(self.assembly)
        return solved_stresses(self.assembly, self._state)

    @cached_property
    def _state(self) -> Floats:
        return self.stiffness_factors.solve(forces_on(self.assembly))

    def compression_at(self, samples: Samples, places: Floats) -> Floats:
        """Nx, Ns and Nxs before buckling, by place along and across."""
        assembly = self.assembly
        if isinstance(self.analysis, MemberBuckling) and self.analysis.prestress == "beam":
            return np.repeat(
                beam_compression(assembly.model, assembly.across, samples)[:, None], len(places), 1
            )
        return wall_compression(
            assembly.across, samples, assembly.along.sample(places), assembly.walls(self._state)
        )

    @cached_property
    def matrices(self) -> MemberPencil:
        return MemberPencil(self.assembly, self.weights, _EVENING * min(self.analysis.tolerance, 0.005))

    @cached_property
    def pencil(self) -> Pencil:
        if isinstance(self.analysis, MemberVibration) and self.assembly.holding.mixes.size:
            return Floating(self.matrices, rigid_vectors(self.assembly))
        return self.matrices

    def signed(self, sign: float) -> Pencil:
        return self.pencil if sign > 0 else Reversed(self.pencil)

    @cached_property
    def block_stresses(self) -> Floats:
        """The mean along each block of σx, σs and τ at each point across; compression is positive."""
        along = self.assembly.along
        sums = np.add.reduceat(self.weights.walls * along.weights[:, None], along.first_point[:-1], axis=1)
        return sums / along.lengths[:, None] / self.assembly.across.quadrature.thicknesses

    def bulkhead_share(self, vectors: Floats) -> float:
        """The largest share of a mode's strain energy that is in bulkheads. The modes have unit energy."""
        energies = np.zeros(vectors.shape[1])
        for placed in self.assembly.bulkheads:
            energies += (vectors[placed.unknowns] * placed.bulkhead.stiffness(vectors[placed.unknowns])).sum(
                axis=0
            )
        return float(energies.max(initial=0))

    def estimates(
        self, sign: float, count: int, steps: int, settled: float, start: Floats | None = None
    ) -> tuple[Modes, bool]:
        """Upper bounds from the factors of K alone, and whether they stopped changing."""
        space = Subspace(self.signed(sign), self.assembly.progress)
        space.seed(self.stiffness_factors, count if start is None else 0, start)
        done = space.converge(self.stiffness_factors, count, steps, settled)
        return space.modes(count), done


@dataclass(frozen=True, eq=False)
class Solution:
    stage: Stage
    modes: Modes
    error: float | None
    ceiling: float  # Nothing above this was looked for.
    coarser: Stage | None = None


def forces_on(assembly: Assembly) -> Floats:
    forces = np.zeros(assembly.size)
    assembly.walls(forces)[:] = load_forces(assembly.model, assembly.across, assembly.along)
    return forces


class Search:
    """What a first sketch of the problem tells, and the solves that follow from it."""

    def __init__(self, problem: Problem) -> None:
        self.problem, designer = problem, problem.designer
        problem.progress.report(0.0, "Surveying the member")
        self.sketch = Stage(problem, designer.sketch())
        self.survey = Survey(self.sketch.assembly, self.sketch.weights)
        self.ceiling = np.inf
        if isinstance(problem.analysis, MemberBuckling):
            loads = abs(forces_on(self.sketch.assembly)).max() / self.sketch.assembly.across.areas.sum()
            if not (peak := abs(self.sketch.block_stresses).max()) > 1e-4 * loads:
                raise ModelError(_no_stress(problem.model), ("loads",))
            self.ceiling = _LARGEST_STRAIN * problem.model.material.E / peak

    def demand(self, value: float, *, in_bulkheads: bool = False) -> Demand:
        along = self.survey.wave_numbers(value, self.problem.designer.longest_bay)
        return Demand(self.survey.places, along, self.survey.across_numbers(value), in_bulkheads)

    def in_tension(self, sign: float) -> bool:
        """Whether, but for a trace, the load of this sign only stretches the member."""
        stresses = np.sign(sign) * self.sketch.block_stresses[0]
        return bool(stresses.max() < -0.1 * stresses.min())

    def rough(self, sign: float, count: int) -> float:
        """The size of the last value wanted, to design the first mesh for."""
        values = self.sketch.estimates(sign, count, 4, 1e-2)[0].values if count <= _SKETCHED else np.empty(0)
        value = min(values[-1] if len(values) == count else np.inf, self.ceiling)
        if isinstance(self.problem.analysis, MemberBuckling):
            value = min(
                value, _ABOVE_SURVEY * self.survey.lowest(sign * value, self.problem.designer.longest_bay)
            )
        else:
            value = min(value, self.survey.value_with(count))
        return value

    def solve(
        self,
        sign: float,
        count: int,
        ceiling: float = np.inf,
        span: tuple[float, float] = (0.1, 0.8),
        looser: float = 1.0,
    ) -> Solution:
        problem, tolerance = self.problem, looser * self.problem.analysis.tolerance
        progress = problem.progress.within(*span)
        ceiling = min(ceiling, self.ceiling)
        designed = guess = self.rough(sign, count)
        if np.isfinite(ceiling) and designed > 0.05 * ceiling:
            ceiling = min(ceiling, REMOTE * self.rough(-sign, 1))
            designed = guess = min(designed, ceiling)
        demand, level = self.demand(sign * designed), 0
        best: Solution | None = None
        neighbours: list[Floats] = []
        for attempt in range(_MOST_MESHES):
            progress.report(1 - 0.6**attempt, f"Solving mesh {attempt + 1}")
            try:
                stage = Stage(problem, problem.designer.layout(demand, level))
            except TooLarge:
                if best is None:
                    raise
                break
            start = None
            if best:
                start = transferred(
                    best.stage.assembly, np.hstack([best.modes.vectors, *neighbours]), stage.assembly
                )
            neighbours.clear()
            modes = lowest_near(
                stage.signed(sign),
                count,
                guess,
                progress,
                ceiling=ceiling,
                start=start,
                prove=level > 0,
                neighbours=neighbours,
            )
            error = _error(best.modes.values, modes.values, problem) if best and level else None
            best = Solution(stage, modes, error, ceiling, best.stage if best else None)
            highest = modes.values[-1] if len(modes.values) == count else min(ceiling, REMOTE**3 * designed)
            guess, outgrown = highest * (1.002 if level == 0 else 1.001), highest / designed
            if outgrown > _OUTGROWN:
                designed, demand = self._redesigned(sign, designed, highest, demand, level)
            newly_strained = not demand.in_bulkheads and stage.bulkhead_share(modes.vectors) > _STRAINED
            if newly_strained:
                demand = replace(demand, in_bulkheads=True)
            if problem.designer.layout(demand, level) != stage.assembly.layout:
                best = replace(best, error=None)
                if outgrown > _FAR_OUTGROWN or level or newly_strained:
                    continue
            if (best.error is not None and best.error <= tolerance) or level == FINEST_LEVEL:
                break
            level += 1
        assert best is not None
        return best

    def _redesigned(
        self, sign: float, designed: float, highest: float, demand: Demand, level: int
    ) -> tuple[float, Demand]:
        """A coarse mesh can be far too high, so the design rises only until the mesh changes."""
        layout = self.problem.designer.layout(demand, level)
        while designed < highest and self.problem.designer.layout(demand, level) == layout:
            designed = min(highest, 3 * designed)
            demand = self.demand(sign * designed, in_bulkheads=demand.in_bulkheads)
        return designed, demand

    def solve_on(self, layout: Layout, count: int) -> Solution:
        stage = Stage(self.problem, layout)
        values = stage.estimates(1, count, 8, 1e-2)[0].values
        guess = values[-1] if len(values) else self.ceiling
        modes = lowest_near(stage.pencil, count, guess, self.problem.progress, ceiling=self.ceiling)
        return Solution(stage, modes, None, self.ceiling)


def _error(coarse: Floats, fine: Floats, problem: Problem) -> float | None:
    if len(coarse) != len(fine):
        return None
    power = 0.5 if isinstance(problem.analysis, MemberVibration) else 1.0
    return error_from(float(abs((coarse / fine) ** power - 1).max(initial=0)))


def error_from(change: float) -> float:
    return _LEFT_OF_CHANGE * change


def _no_stress(model: MemberModel) -> str:
    if not model.loads:
        return "Buckling needs a load. Add one."
    if "clamped" in model.structure.ends:
        return 'These loads cause no stress, as clamped ends take moments themselves. Try prestress = "beam".'
    return "These loads cause no membrane stress, so nothing can buckle."
