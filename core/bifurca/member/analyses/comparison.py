"""Local against distortional against global: the three loads, and the margins between them."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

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
from bifurca.results import Chart, Measure, Result, Series, Shape, Table, words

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
        charts=(_chart(factors, kinds, entries, links),),
        shapes=tuple(shapes),
        measures={**result.measures, **measures},
    )


def _chart(factors: list[float], kinds: list[str], entries: dict[str, Any], links: list[int | None]) -> Chart:
    """The modes as dots, and the lowest of each kind as a level, so that the margins are seen."""
    series = []
    span = np.array([0.5, len(factors) + 0.5])
    for colour, (kind, link) in enumerate(zip(KINDS, links, strict=True)):
        if entry := entries[kind]:
            ratio = (
                words.number(entry["ratio"], 3)
                if entry["exact"]
                else f"about {words.number(entry['ratio'], 2)}"
            )
            margin = "governs" if kind == kinds[0] else f"{ratio} times as high"
            label, level = f"{kind.capitalize()}: {margin}", np.full(2, entry["load_factor"])
            series.append(Series(label, span, level, "solid" if entry["exact"] else "dashed", colour=colour))
            modes = tuple(index for index, each in enumerate(kinds) if each == kind)
            if modes:
                x, y = np.add(modes, 1), np.take(factors, modes)
            else:  # Its place among the modes is not known, so it stands at the edge.
                x, y, modes = span[1:], level[1:], (link,)  # type: ignore[assignment]
            series.append(Series("", x, y, "none", "circle", colour, modes))
    heights = [float(each) for curve in series for each in curve.y]
    y_range = (min(heights) / 1.3, max(heights) * 1.3)
    return Chart(
        "Margins between the kinds",
        "Mode",
        "Load factor",
        tuple(series),
        log_y=True,
        whole_x=True,
        y_range=y_range,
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
