"""Local against distortional against global: the three loads, and the margins between them."""

from dataclasses import replace

from bifurca.errors import SolveError
from bifurca.member.analyses import modal, wording
from bifurca.member.analyses.drawing import fitted, unit_mode
from bifurca.member.search.each_kind import KindFinder, KindMode
from bifurca.member.search.refinement import Search, Solution
from bifurca.member.search.shares import KINDS
from bifurca.results import Measure, Result, Shape, Table

_HOW = {
    "local": "Approximate: the folds are held",
    "distortional": "Approximate: from a few shapes of the section",
    "global": "Approximate: the section is kept rigid",
}
# Kinds this close interact, and the real member is then weaker than either says.
_CLOSE = 1.15


def with_each_kind(result: Result, search: Search, solution: Solution) -> Result:
    model, factors, kinds = search.problem.model, result.load_factors, result.mode_kinds
    search.problem.progress.report(0.9, "Finding the lowest mode of each kind")
    finder = KindFinder(search, solution.stage) if set(KINDS) - set(kinds) else None
    shapes, entries, rows, links = list(result.shapes), {}, [], []
    for kind in KINDS:
        factor, link, note = None, None, "There is none, or it lies far above yield"
        if kind in kinds:
            link = kinds.index(kind)
            factor, note = factors[link], f"Mode {link + 1}"
        elif finder:
            try:
                mode = finder.lowest(kind)
            except SolveError:
                mode, note = None, "It could not be found"
            if mode:
                # The pivot count has shown that there is none under the last of the modes.
                factor, link, note = max(mode.factor, factors[-1]), len(shapes), _HOW[kind]
                shapes.append(_shape(mode, kind, wording.load_in_words(model, factor)))
        entries[kind] = factor and {
            "load_factor": factor,
            "ratio": factor / factors[0],
            "exact": kind in kinds,
        }
        rows.append((kind, *wording.load_cells(model, factor), factor and factor / factors[0], note))
        links.append(link)
    found = {kind: entry["load_factor"] for kind, entry in entries.items() if entry}
    rivals = [kind for kind, factor in found.items() if kind != kinds[0] and factor < _CLOSE * factors[0]]
    if rivals:
        rows = [
            (*row[:-1], f"{row[-1]}; close enough to interact") if row[0] in rivals else row for row in rows
        ]
    columns = ("Kind", *wording.load_columns(model), "Times the lowest", "Found as")
    return replace(
        result,
        values={**result.values, "lowest_of_each_kind": entries},
        tables=(*result.tables, Table("Lowest of each kind", columns, tuple(rows), tuple(links))),
        shapes=tuple(shapes),
        measures={
            **result.measures,
            **{f"{kind}_factor": Measure(f"Lowest {kind} factor", factor) for kind, factor in found.items()},
        },
    )


def _shape(mode: KindMode, kind: str, load: str) -> Shape:
    section, stations = fitted(mode.across, mode.along)
    mesh, displacement = (
        section.mesh(stations),
        section.displacement(mode.along.sample(stations)[0] @ mode.walls),
    )
    return Shape(
        f"Lowest {kind}",
        f"The lowest {kind} mode, at about {load}. {_HOW[kind]}.",
        mesh,
        unit_mode(displacement),
        group=kind,
        natural_amplitude=modal.natural_amplitude(section.samples.points, mesh.size, kind),
    )
