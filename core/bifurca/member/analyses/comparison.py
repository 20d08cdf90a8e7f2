"""Local against distortional against global: the three loads, and the margins between them."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from bifurca.errors import SolveError
from bifurca.member.analyses import modal, wording
from bifurca.member.analyses.drawing import fitted, unit_mode
from bifurca.member.mesh.loading import transverse_loads
from bifurca.member.search.each_kind import KindFinder, KindMode
from bifurca.member.search.refinement import Search, Solution
from bifurca.member.search.shares import KINDS, kind_of, mode_shares
from bifurca.numerics.davidson import Subspace
from bifurca.numerics.eigen import Modes
from bifurca.results import Measure, Result, Shape, Table

# A few shapes of the section can't follow a concentrated load. On a mesh up to this size, that is made up
# for by looking through this many more of its modes.
_SMALL, _FURTHER = 20_000, 12
# Kinds this close interact, and the real member is then weaker than either says.
_CLOSE = 1.15


def with_each_kind(result: Result, search: Search, solution: Solution) -> Result:
    model, factors, kinds = search.problem.model, result.load_factors, result.mode_kinds
    search.problem.progress.report(0.9, "Finding the lowest mode of each kind")
    estimates = _estimates(search, solution, [kind for kind in KINDS if kind not in kinds])
    shapes, entries, rows, links = list(result.shapes), {}, [], []
    for kind in KINDS:
        factor, link, note = None, None, "None was found"
        if kind in kinds:
            link = kinds.index(kind)
            factor, note = factors[link], f"Mode {link + 1}"
        elif kind in estimates:
            # The pivot count has shown that there is none under the last of the modes.
            factor, link = max(estimates[kind][0], factors[-1]), len(shapes)
            note = f"Approximate: {estimates[kind][1]}"
            caption = f"The lowest {kind} mode, at about {wording.load_in_words(model, factor)}. {note}."
            shapes.append(replace(estimates[kind][2], label=f"Lowest {kind}", caption=caption))
        if factor and kind != kinds[0] and factor < _CLOSE * factors[0]:
            note += "; close enough to interact"
        entries[kind] = factor and {
            "load_factor": factor,
            "ratio": factor / factors[0],
            "exact": kind in kinds,
        }
        rows.append((kind, *wording.load_cells(model, factor), factor and factor / factors[0], note))
        links.append(link)
    measures = {
        f"{kind}_factor": Measure(f"Lowest {kind} factor", entry["load_factor"])
        for kind, entry in entries.items()
        if entry
    }
    columns = ("Kind", *wording.load_columns(model), "Times the lowest", "Found as")
    return replace(
        result,
        values={**result.values, "lowest_of_each_kind": entries},
        tables=(*result.tables, Table("Lowest of each kind", columns, tuple(rows), tuple(links))),
        shapes=tuple(shapes),
        measures={**result.measures, **measures},
    )


def _estimates(search: Search, solution: Solution, kinds: list[str]) -> dict[str, tuple[float, str, Shape]]:
    """For each kind that can be found: the factor, how it was found, and the shape."""
    found: dict[str, tuple[float, str, Shape]] = {}
    if not kinds:
        return found
    stage, finder = solution.stage, KindFinder(search, solution.stage)
    for kind in kinds:
        with suppress(SolveError):
            if mode := finder.lowest(kind):
                how = "the section is kept rigid" if kind == "global" else "from a few shapes of the section"
                found[kind] = mode.factor, how, _shape(mode, kind)
    if stage.assembly.size <= (_SMALL if transverse_loads(search.problem.model) else _SMALL / 4):
        with suppress(SolveError):
            modes = _further_modes(solution)
            shares = mode_shares(stage.assembly, modes.vectors)
            for index, kind in enumerate(map(kind_of, shares)):
                if kind in kinds and (kind not in found or modes.values[index] < found[kind][0]):
                    one = replace(solution, modes=Modes(modes.values[[index]], modes.vectors[:, [index]]))
                    (shape,) = modal.mode_shapes(one, shares[[index]], [""])
                    found[kind] = float(modes.values[index]), f"mode {index + 1} of this mesh", shape
    return found


def _further_modes(solution: Solution) -> Modes:
    """Roughly: each value is an upper bound."""
    pencil, known = solution.stage.pencil, solution.modes
    space, factors = (
        Subspace(pencil, solution.stage.assembly.progress),
        pencil.factor(1.05 * known.values[-1]),
    )
    space.seed(factors, _FURTHER, known.vectors)
    space.converge(factors, len(known.values) + _FURTHER, steps=6, settled=1e-3)
    return space.modes(
        min(len(known.values) + _FURTHER, int(np.count_nonzero(space.values < solution.ceiling)))
    )


def _shape(mode: KindMode, kind: str) -> Shape:
    section, stations = fitted(mode.across, mode.along)
    mesh, displacement = (
        section.mesh(stations),
        section.displacement(mode.along.sample(stations)[0] @ mode.walls),
    )
    amplitude = modal.natural_amplitude(section.samples.points, mesh.size, kind)
    return Shape("", "", mesh, unit_mode(displacement), group=kind, natural_amplitude=amplitude)
