"""The path of another node, from the states that a result already holds."""

from dataclasses import replace

import numpy as np

from bifurca.lattice.description import LatticeModel
from bifurca.lattice.geometry import node_count
from bifurca.results import Chart, Result, Series, words


def path_of_node(model: LatticeModel, result: Result, shape: int, point: int) -> Chart | None:
    """Along the axis in which it moves most. A point between the nodes stands for the nearest of them."""
    filmed = {index for film in result.films for index in film.shapes}
    chart = next((each for each in result.charts if any(_is_path(s, filmed) for s in each.series)), None)
    if chart is None or result.kind == "sweep":
        return None
    points = result.shapes[shape].mesh.points
    node = int(np.linalg.norm(points[: node_count(model.structure)] - points[point], axis=1).argmin())
    states = {
        (x, y): result.shapes[index].displacement[node]
        for series in chart.series
        if _is_path(series, filmed)
        for x, y, index in zip(series.x, series.y, series.shapes, strict=True)
        if index is not None
    }
    known, moves = np.array(list(states)), np.array(list(states.values()), float)
    reach = np.abs(moves).max(axis=0)
    axis = int(reach.argmax()) if reach.any() else 2

    def replotted(series: Series) -> Series:
        if _is_path(series, filmed):
            x = [
                np.nan if index is None else result.shapes[index].displacement[node, axis]
                for index in series.shapes
            ]
        elif series.shapes:  # A critical point leads to its mode; its state is the curve's point under it.
            x = [moves[np.abs(known - spot).sum(axis=1).argmin(), axis] for spot in np.c_[series.x, series.y]]
        else:
            x = list(np.linspace(moves[:, axis].min(), moves[:, axis].max(), len(series.x)))
        return replace(series, x=np.array(x, float))

    label = words.heading(f"Node {node + 1}, {'xyz'[axis]} displacement", model.units.length)
    return replace(
        chart, title=f"Path of node {node + 1}", x_label=label, series=tuple(map(replotted, chart.series))
    )


def _is_path(series: Series, filmed: set[int]) -> bool:
    return series.line != "none" and any(index in filmed for index in series.shapes)
