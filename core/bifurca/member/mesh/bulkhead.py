"""The finite elements of the diaphragm or transverse stiffeners at one station, welded to the strips.

A node has the displacements x, y and z, and the tilts of the normal towards y and z. Every operator
acts on the section's unknowns followed by the bulkhead's own.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from bifurca.arrays import Floats, Indices
from bifurca.member import planar
from bifurca.member.mesh import triangles
from bifurca.member.mesh.across import Across
from bifurca.member.mesh.blocks import Terms, scattered
from bifurca.member.mesh.frame import locate
from bifurca.member.mesh.polynomials import gauss
from bifurca.member.mesh.strip import JOINT, SHEAR_FACTOR, A, elasticity_root
from bifurca.member.mesh.triangulation import triangulate
from bifurca.member.planar import TOUCHING, Polygon
from bifurca.model.base import Material
from bifurca.numerics.factors import SparseFactors

Plating = tuple[tuple[float, tuple[Polygon, ...]], ...]  # The thickness and the outline of each plate.

_FIELDS = 5
_BENDING, _STRETCHING = (0, 3, 4), (1, 2)
_PATCH_NODES = 110  # About this many element nodes make the smallest front that is worth having.


@dataclass(frozen=True, eq=False)
class Patch:
    """The bending, or the stretching, of a few neighbouring triangles."""

    elements: slice
    unknowns: Indices
    stiffness: Floats
    nodes: Indices  # For each element, its nodes by their numbers within the patch.
    motions: Floats  # For each displacement that it has, that of its nodes from its unknowns.


class Bulkhead:
    def __init__(self, plating: Plating, across: Across, material: Material, degree: int, rings: int) -> None:
        self.material, self.degree = material, degree
        polygons = tuple(polygon for _, outline in plating for polygon in outline)
        # Enough nodes along each strip to hold all of its polynomials.
        longest = np.array([each.strip.width / np.ceil(each.strip.degree / degree) for each in across.strips])
        points, corners, edges = triangulate(polygons, across.frame.segments, longest, rings)
        corners = corners[_by_halves(points[corners].mean(axis=1))]
        slack = 10 * TOUCHING * np.ptp(points[corners], axis=(0, 1)).max()
        strips, _, distances = locate(across.frame, points[edges].mean(axis=1))
        ends_on = locate(across.frame, points[edges].reshape(-1, 2))[2].reshape(-1, 2).max(axis=1) <= slack
        welded = (distances <= slack) & ends_on
        self.points, self.nodes, weld_nodes = triangles.number_nodes(points, corners, edges[welded], degree)
        centres = points[corners].mean(axis=1)
        self.thicknesses = np.max([t * planar.inside_any(centres, outline) for t, outline in plating], axis=0)
        table, shares = triangles.reference(degree)
        jacobians = points[corners[:, 1:]] - points[corners[:, :1]]
        self._inverses = np.linalg.inv(jacobians)
        slopes = np.einsum("eij,jqn->ieqn", self._inverses, table[1:])
        # Indexed by derivative, element, quadrature point and node.
        self.shapes = np.concatenate([np.broadcast_to(table[0], (1, *slopes.shape[1:])), slopes])
        self.areas = abs(np.linalg.det(jacobians))[:, None] / 2 * shares
        self.fields = self._tied(across, weld_nodes, strips[welded])
        self.size = self.fields.shape[1] - across.size
        self.motions = self.fields[: 3 * len(self.points)]
        self.welds = self._welds(across, weld_nodes, strips[welded])
        self._matrices = self._element_stiffness()

    def _tied(self, across: Across, weld_nodes: Indices, strips: Indices) -> Any:
        """The operator of the five fields at every node. On a weld, the displacements are the strip's."""
        count = len(self.points)
        tied, first = np.unique(weld_nodes, return_index=True)
        on = strips[first // weld_nodes.shape[1]]
        samples = across.sample(on, _shares(across, on, self.points[tied]))
        rows = (count * np.arange(3)[:, None] + tied).ravel()
        self.own = own = np.setdiff1d(np.arange(_FIELDS * count), rows)
        taken = sparse.vstack(samples.motion).tocoo()
        kept = abs(taken.data) > 1e-13
        values = np.concatenate([taken.data[kept], np.ones(len(own))])
        places = np.r_[rows[taken.row[kept]], own], np.r_[taken.col[kept], across.size + np.arange(len(own))]
        return sparse.csr_array((values, places), (_FIELDS * count, across.size + len(own)))

    def _welds(self, across: Across, nodes: Indices, strips: Indices) -> Any:
        """Rows, `degree` pairs for each welded edge, that turn it with its wall and keep it from shearing."""
        count, (shares, weights) = len(self.points), gauss(self.degree)
        start, step = self.points[nodes[:, 0]], self.points[nodes[:, -1]] - self.points[nodes[:, 0]]
        on = np.repeat(strips, self.degree)
        places = (start[:, None] + shares[:, None] * step[:, None]).reshape(-1, 2)
        wall = across.sample(on, _shares(across, on, places))
        rows, columns = (
            np.repeat(range(len(on)), self.degree + 1),
            np.repeat(nodes, self.degree, axis=0).ravel(),
        )
        value, slope = (
            sparse.csr_array((np.tile(table.ravel(), len(nodes)), (rows, columns)), (len(on), count))
            for table in triangles.along_edge(self.degree)
        )
        out, tilt_y, tilt_z = (self.fields[field * count : (field + 1) * count] for field in _BENDING)
        tilt_y, tilt_z, (y, z) = value @ tilt_y, value @ tilt_z, wall.directions.T[..., None]
        signed = np.repeat((step * across.directions[strips]).sum(axis=1), self.degree)[:, None]
        wall_tilt = wall.field(A)
        wall_tilt.resize(tilt_y.shape)
        turning, shearing = (
            tilt_z * y - tilt_y * z + wall_tilt,
            tilt_y * y + tilt_z * z + (slope @ out) * (1 / signed),
        )
        lengths = abs(signed) * np.tile(weights, len(nodes))[:, None]
        roots = np.sqrt(JOINT * self.material.shear_modulus * lengths) * self.thicknesses.max()
        edge_of = np.tile(np.repeat(range(len(nodes)), self.degree), 2)
        self._weld_owner = np.array([(self.nodes == middle).any(axis=1).argmax() for middle in nodes[:, 1]])[
            edge_of
        ]
        return sparse.vstack([turning * roots, shearing * roots], "csr")

    def _element_stiffness(self) -> dict[tuple[int, ...], Floats]:
        """For bending and for stretching: indexed by element, field, node, field and node."""
        root = elasticity_root(self.material.E, self.material.nu, self.material.shear_modulus)
        # Each strain as a table of the derivatives of the fields that it sums.
        plane, shear = np.zeros((3, 2, 3)), np.zeros((2, 3, 3))
        plane[0, 0, 1] = plane[1, 1, 2] = plane[2, 0, 2] = plane[2, 1, 1] = 1
        shear[0, 0, 1] = shear[0, 1, 0] = shear[1, 0, 2] = shear[1, 2, 0] = 1
        stretch = np.einsum("ij,ifa,jgb->fagb", root.T @ root, plane, plane)
        curve = np.pad(stretch, ((1, 0), (0, 0), (1, 0), (0, 0)))
        slide = SHEAR_FACTOR * self.material.shear_modulus * np.einsum("ifa,igb->fagb", shear, shear)
        weighted = (self.shapes * self.areas[..., None]).swapaxes(2, 3)
        grams = weighted[:, None] @ self.shapes[None] * self.thicknesses[:, None, None]

        def energy(moduli: Floats) -> Floats:
            return np.tensordot(moduli, grams, ([1, 3], [0, 1])).transpose(2, 0, 3, 1, 4)

        squares = self.thicknesses.reshape(-1, 1, 1, 1, 1) ** 2
        return {_BENDING: energy(curve) * squares / 12 + energy(slide), _STRETCHING: energy(stretch)}

    @cached_property
    def patches(self) -> list[list[Patch]]:
        """Those of bending, and those of stretching, each in an order that keeps neighbours together."""
        halvings = max(int(np.ceil(np.log2(self.nodes.size / _PATCH_NODES))), 0)
        groups = [slice(0, len(self.nodes))]
        for _ in range(halvings):
            middles = [(each.start + each.stop) // 2 for each in groups]
            halves = [
                (slice(each.start, middle), slice(middle, each.stop))
                for each, middle in zip(groups, middles, strict=True)
            ]
            groups = [half for pair in halves for half in pair if half.stop > half.start]
        return [[self._patch(group, fields) for group in groups] for fields in (_BENDING, _STRETCHING)]

    def _patch(self, elements: slice, fields: tuple[int, ...]) -> Patch:
        nodes, local = np.unique(self.nodes[elements], return_inverse=True)
        local, size = local.reshape(-1, self.nodes.shape[1]), len(fields) * len(nodes)
        rows = self.fields[(len(self.points) * np.array(fields)[:, None] + nodes).ravel()]
        mine = (
            (self._weld_owner >= elements.start) & (self._weld_owner < elements.stop) & (fields == _BENDING)
        )
        welds = self.welds[np.flatnonzero(mine)]
        unknowns = np.union1d(rows.indices, welds.indices)
        gather, welds = rows[:, unknowns].toarray(), welds[:, unknowns].toarray()
        places = (len(nodes) * np.arange(len(fields))[:, None] + local[:, None]).reshape(len(local), -1)
        stiffness = (
            gather.T @ _summed(self._matrices[fields][elements], places, size) @ gather + welds.T @ welds
        )
        moving = gather.reshape(len(fields), len(nodes), -1)[: 1 if fields == _BENDING else 2]
        return Patch(elements, unknowns, stiffness, local, moving)

    def stiffness(self, vectors: Floats) -> Floats:
        forces = np.zeros_like(vectors)
        for patch in (*self.patches[0], *self.patches[1]):
            forces[patch.unknowns] += patch.stiffness @ vectors[patch.unknowns]
        return forces

    def condensed(self, basis: Floats) -> Floats:
        """Its stiffness against these shapes of the section."""
        width = len(basis)
        matrix = scattered(
            ((each.stiffness, each.unknowns) for half in self.patches for each in half), width + self.size
        )
        pulls = matrix[:, :width] @ basis
        return basis.T @ pulls[:width] - pulls[width:].T @ SparseFactors(matrix[width:, width:]).solve(
            pulls[width:]
        )

    def element_weights(self, terms: Terms, coefficients: Floats) -> Floats:
        """For each element, the matrix that each of the three displacements has in G."""
        total = np.zeros((len(self.nodes), *2 * self.nodes.shape[1:]))
        for (left, right), coefficient in zip(terms, coefficients, strict=True):
            part = (self.shapes[left] * (coefficient * self.areas)[..., None]).swapaxes(1, 2) @ self.shapes[
                right
            ]
            total += part if left == right else part + part.swapaxes(1, 2)
        return total

    def patch_weight(self, patch: Patch, element_weights: Floats) -> Floats:
        scalar = _summed(element_weights[patch.elements], patch.nodes, patch.motions.shape[1])
        return np.vstack(list(patch.motions)).T @ np.vstack(list(scalar @ patch.motions))

    def scalar_weight(self, element_weights: Floats) -> Any:
        rows = np.broadcast_to(self.nodes[:, :, None], element_weights.shape)
        places = rows.ravel(), rows.swapaxes(1, 2).ravel()
        return sparse.csr_array((element_weights.ravel(), places), (len(self.points),) * 2)

    def interpolation(self, points: Floats) -> Any:
        """The operator of a field at these points, from its values at the nodes."""
        local = ((points - self.points[self.nodes[:, :1]]) @ self._inverses).swapaxes(0, 1)
        elements = np.minimum(local.min(axis=2), 1 - local.sum(axis=2)).argmax(axis=1)
        values = triangles.shapes(self.degree, *local[np.arange(len(points)), elements].T)[0]
        places = np.repeat(range(len(points)), values.shape[1]), self.nodes[elements].ravel()
        return sparse.csr_array((values.ravel(), places), (len(points), len(self.points)))

    def _stresses(self, slopes: Floats, vector: Floats) -> Floats:
        _, y, z = (self.motions @ vector).reshape(3, -1)[:, self.nodes, None]
        (yy, yz), (zy, zz) = (slopes @ y)[..., 0], (slopes @ z)[..., 0]
        root = elasticity_root(self.material.E, self.material.nu, self.material.shear_modulus)
        return np.tensordot(root.T @ root, np.array([yy, zz, yz + zy]), 1)

    def compression(self, vector: Floats) -> Floats:
        """Ny, Nz and Nyz at the quadrature points, with the sign of a compression."""
        return -self._stresses(self.shapes[1:], vector) * self.thicknesses[:, None]

    def nodal_stresses(self, vector: Floats) -> Floats:
        """σy, σz and τ at each node, as the mean of the elements that meet there."""
        table = triangles.shapes(self.degree, *triangles.lattice(self.degree).T[1:] / self.degree)
        stresses = self._stresses(np.einsum("eij,jqn->ieqn", self._inverses, table[1:]), vector)
        nodes = self.nodes.ravel()
        return np.array([np.bincount(nodes, each.ravel()) for each in stresses]) / np.bincount(nodes)


def _summed(matrices: Floats, places: Indices, size: int) -> Floats:
    entries = (size * places[:, :, None] + places[:, None]).ravel()
    return np.bincount(entries, matrices.ravel(), size**2).astype(float, copy=False).reshape(size, size)


def _shares(across: Across, strips: Indices, points: Floats) -> Floats:
    start, end = across.frame.segments[strips].transpose(1, 0, 2)
    return np.clip(((points - start) * (end - start)).sum(axis=1) / ((end - start) ** 2).sum(axis=1), 0, 1)


def _by_halves(centres: Floats) -> Indices:
    """An order in which each half, quarter and so on is compact."""
    if len(centres) <= 2:
        return np.arange(len(centres))
    order = np.argsort(centres[:, np.ptp(centres, axis=0).argmax()], kind="stable")
    halves = order[: len(order) // 2], order[len(order) // 2 :]
    return np.concatenate([half[_by_halves(centres[half])] for half in halves])
