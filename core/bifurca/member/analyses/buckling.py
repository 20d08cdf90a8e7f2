"""Linear buckling: the lowest modes, their kinds, and what governs."""

import numpy as np

from bifurca.arrays import Floats
from bifurca.errors import ModelError
from bifurca.member.analyses import modal, wording
from bifurca.member.analyses.comparison import with_each_kind
from bifurca.member.description import MemberBuckling, MemberModel
from bifurca.member.geometry import geometry_of
from bifurca.member.mesh.loading import beam_compression, loose_load_warnings, transverse_loads
from bifurca.member.search.design import Designer
from bifurca.member.search.refinement import Problem, Search, Solution
from bifurca.member.search.reversal import reversed_factor
from bifurca.member.search.shares import kind_of, mode_shares
from bifurca.model.units import STRESS
from bifurca.progress import Progress
from bifurca.results import Measure, Result, Table, words

# The effective length of a column, by its ends in alphabetical order.
_EFFECTIVE = {
    ("pinned", "pinned"): 1.0,
    ("clamped", "pinned"): 0.6992,
    ("clamped", "clamped"): 0.5,
    ("clamped", "free"): 2.0,
}


def solve_buckling(model: MemberModel, analysis: MemberBuckling, progress: Progress) -> Result:
    if analysis.prestress == "beam" and transverse_loads(model):
        raise ModelError(
            'Beam theory gives no stresses for line, patch or pressure loads. Use prestress = "solved".',
            ("loads", model.loads.index(transverse_loads(model)[0])),
        )
    search = Search(Problem(model, analysis, Designer(model, loaded=True), progress))
    solution, unknowns = modal.lowest_modes(search)
    progress.report(0.8, "Reversing the load")
    (opposite, opposite_error), factors = reversed_factor(search, solution), solution.modes.values.tolist()
    shares = mode_shares(solution.stage.assembly, solution.modes.vectors)
    values = {
        "load_factors": factors,
        "reversed_load_factor": opposite,
        "reversed_error_estimate": opposite_error,
    } | modal.share_values(shares)
    warnings = wording.convergence_warnings(solution.error, analysis.tolerance)
    warnings += loose_load_warnings(
        model, solution.stage.assembly.across, solution.stage.assembly.holding.mixes
    )
    if not factors:
        summary = f"It doesn't buckle under this load, up to a factor of {words.number(solution.ceiling, 2)}."
        if opposite:
            summary += f" Reversed, the load buckles it at {wording.load_in_words(model, opposite)}."
        return Result(
            analysis.kind, summary, values, unknowns, warnings=warnings, method=modal.method_of(solution)
        )
    if len(factors) < analysis.modes:
        warnings += (
            f"Only {len(factors)} modes lie under a load factor of {words.number(solution.ceiling, 2)}.",
        )
    captions = [
        f"Mode {index + 1}: {kind_of(share)} buckling at {wording.load_in_words(model, factor)}."
        for index, (factor, share) in enumerate(zip(factors, shares, strict=True))
    ]
    compression, equivalent = _peak_stresses(model, solution)
    result = Result(
        analysis.kind,
        f"{kind_of(shares[0]).capitalize()} buckling governs at {wording.load_in_words(model, factors[0])}, "
        f"{wording.accuracy_in_words(solution.error)}",
        values | {"critical_stress": factors[0] * compression},
        unknowns,
        error_estimate=solution.error,
        warnings=warnings + words.yield_warnings(factors[0] * equivalent, model),
        method=modal.method_of(solution),
        governing=kind_of(shares[0]),
        measures=_measures(model, factors[0], compression),
        tables=(_table(model, factors, shares),),
        shapes=tuple(modal.mode_shapes(solution, shares, captions)),
    )
    return with_each_kind(result, search, solution) if analysis.each_kind else result


def _table(model: MemberModel, factors: list[float], shares: Floats) -> Table:
    rows = tuple(
        (index + 1, *wording.load_cells(model, factor), *modal.share_cells(share))
        for index, (factor, share) in enumerate(zip(factors, shares, strict=True))
    )
    columns = ("Mode", *wording.load_columns(model), "Kind", *modal.SHARE_COLUMNS)
    return Table("Buckling modes", columns, rows, tuple(range(len(rows))))


def _peak_stresses(model: MemberModel, solution: Solution) -> tuple[float, float]:
    """The largest principal compression and von Mises stress of the membrane, at a load factor of 1."""
    across = solution.stage.assembly.across
    if transverse_loads(model):
        along, sideways, shear = solution.stage.weights.walls / across.quadrature.thicknesses
    else:
        edges = across.sample(
            np.repeat(range(len(across.strips)), 2), np.tile([0.0, 1.0], len(across.strips))
        )
        along, sideways, shear = beam_compression(model, across, edges) / edges.thicknesses
    principal = (along + sideways) / 2 + np.hypot((along - sideways) / 2, shear)
    return float(principal.max()), float(
        np.sqrt(along**2 - along * sideways + sideways**2 + 3 * shear**2).max()
    )


def _measures(model: MemberModel, factor: float, compression: float) -> dict[str, Measure]:
    member, unit = model.structure, model.unit_system.label(STRESS)
    slenderness = member.length / geometry_of(member).properties.radius_of_gyration
    measures = {
        "critical_stress": Measure("Critical stress", factor * compression, unit),
        "load_factor": Measure("Load factor", factor),
        "slenderness": Measure("Slenderness L/r", slenderness),
    }
    if effective := _EFFECTIVE.get((min(member.ends), max(member.ends))):
        measures["euler_stress"] = Measure(
            "Euler stress", np.pi**2 * model.material.E / (effective * slenderness) ** 2, unit
        )
    return measures
