"""Lagrange triangles of any degree."""

from functools import cache

import numpy as np

from bifurca.arrays import Floats, Indices
from bifurca.member.mesh.polynomials import gauss


@cache
def lattice(degree: int) -> Indices:
    """For each node, its three area coordinates times the degree."""
    return np.array([(degree - i - j, i, j) for j in range(degree + 1) for i in range(degree + 1 - j)])


def corners(degree: int) -> list[int]:
    return [0, degree, len(lattice(degree)) - 1]


def shapes(degree: int, first: Floats, second: Floats) -> Floats:
    """Values and the two slopes, at points given by their last two area coordinates."""
    _, i, j = lattice(degree).T

    def monomials(y: Floats, z: Floats) -> Floats:
        y, z = y[:, None] - 1 / 3, z[:, None] - 1 / 3
        return np.array(
            [y**i * z**j, i * y ** np.maximum(i - 1, 0) * z**j, j * y**i * z ** np.maximum(j - 1, 0)]
        )

    return monomials(first, second) @ np.linalg.inv(monomials(i / degree, j / degree)[0])


@cache
def reference(degree: int) -> tuple[Floats, Floats]:
    """The shapes at the quadrature points, and each point's share of the area."""
    points, weights = gauss(degree + 1)
    table = shapes(degree, np.outer(1 - points, points).ravel(), np.repeat(points, degree + 1))
    return table, 2 * np.outer(weights * (1 - points), weights).ravel()


@cache
def along_edge(degree: int) -> tuple[Floats, Floats]:
    """Values and slopes of an edge's nodes at its quadrature points."""
    powers, points = np.arange(degree + 1), gauss(degree)[0][:, None]
    inverse = np.linalg.inv((powers[:, None] / degree) ** powers)
    return points**powers @ inverse, powers * points ** np.maximum(powers - 1, 0) @ inverse


@cache
def facets(degree: int) -> Indices:
    """The quads between the nodes, for drawing. Those along the third side repeat a corner."""
    number = {(i, j): index for index, (_, i, j) in enumerate(lattice(degree).tolist())}
    return np.array(
        [
            [number[i, j], number[i + 1, j], number.get((i + 1, j + 1), number[i, j + 1]), number[i, j + 1]]
            for i, j in number
            if i + j < degree
        ]
    )


def number_nodes(
    points: Floats, triangles: Indices, edges: Indices, degree: int
) -> tuple[Floats, Indices, Indices]:
    """The nodes' places, those of each triangle, and those along each edge."""
    steps = np.arange(degree + 1)
    on_edge = np.column_stack([degree - steps, steps, 0 * steps])
    # A node is known by the corners that it is a mean of, and their weights.
    keys = [
        np.sort(np.where(weights > 0, corners[:, None] * (degree + 1) + weights, 0), axis=-1).reshape(-1, 3)
        for corners, weights in (
            (triangles.astype(np.int64), lattice(degree)),
            (edges[:, [0, 1, 1]], on_edge),
        )
    ]
    base = len(points) * (degree + 1)
    _, numbers = np.unique(np.vstack(keys) @ np.array([base**2, base, 1], np.int64), return_inverse=True)
    of_triangles, of_edges = numbers[: len(keys[0])].reshape(len(triangles), -1), numbers[len(keys[0]) :]
    places = np.empty((numbers.max() + 1, 2))
    places[of_triangles] = lattice(degree) / degree @ points[triangles]
    return places, of_triangles, of_edges.reshape(len(edges), -1)
