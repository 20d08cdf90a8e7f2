"""Any lattice structure as plain arrays. Nodes and members count from 0 here."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from bifurca.arrays import Flags, Floats, Indices
from bifurca.lattice.patterns import Grid, dome_grid
from bifurca.lattice.sections import GeneralSection, Pipe
from bifurca.lattice.structures import FREEDOMS, AnyStructure, Arch, Dome, Lattice
from bifurca.model.part import known_word

_SAME_LEVEL = 1e-5  # Of the structure's size.


@dataclass(frozen=True, eq=False)
class Frame:
    """The perfect structure. Its arrays may be shared, so copy before changing them."""

    points: Floats  # (nodes, 3)
    members: Indices  # (members, 2)
    sections: dict[str, GeneralSection | Pipe]  # By name. The first, "", is the structure's `section`.
    section_of: Indices  # For each member, its place among the sections.
    fixed: Flags  # (nodes, 6): the supports, in the order of FREEDOMS.
    rings: Indices  # For each node, from 0 at the top. In a free lattice, a ring is the nodes of one height.
    planar: bool = False

    @property
    def size(self) -> float:
        return float(np.linalg.norm(np.ptp(self.points, axis=0))) if len(self.points) else 0.0

    @property
    def chords(self) -> Floats:
        return self.points[self.members[:, 1]] - self.points[self.members[:, 0]]

    @property
    def lengths(self) -> Floats:
        return np.linalg.norm(self.chords, axis=1)

    def by_member(self, name: str) -> Floats:
        """A property of the sections, such as "area" or "Iy". NaN where it is not given."""
        return np.array([getattr(each, name) or np.nan for each in self.sections.values()])[self.section_of]

    def indices(self, nodes: tuple[int, ...] | Literal["all"]) -> Indices:
        """Of nodes as a model names them, each once."""
        return np.arange(len(self.points)) if nodes == "all" else np.unique(np.array(nodes, int)) - 1


def frame_of(structure: AnyStructure) -> Frame:
    if isinstance(structure, Dome):
        return _dome(structure)
    return _arch(structure) if isinstance(structure, Arch) else _lattice(structure)


def node_count(structure: AnyStructure) -> int:
    if isinstance(structure, Dome):
        return len(_grid(structure).points)
    return structure.segments + 1 if isinstance(structure, Arch) else len(structure.nodes)


def _grid(dome: Dome) -> Grid:
    return dome_grid(dome.pattern, dome.span, dome.rise, dome.rings, dome.sectors, dome.oculus)


def _dome(dome: Dome) -> Frame:
    grid = _grid(dome)
    by_role = {"": dome.section, "ring": dome.ring_section, "diagonal": dome.diagonal_section}
    sections = {name: section for name, section in by_role.items() if section}
    places = np.array([list(sections).index(name) if name in sections else 0 for name in by_role])
    fixed = np.zeros((len(grid.points), 6), bool)
    fixed[grid.rings == grid.rings.max(), : 6 if dome.base == "clamped" else 3] = True
    return Frame(grid.points, grid.members, sections, places[grid.roles], fixed, grid.rings)


def _arch(arch: Arch) -> Frame:
    radius = (arch.span**2 / 4 + arch.rise**2) / (2 * arch.rise)
    steps = np.arange(arch.segments + 1)
    angles = 2 * np.arctan(2 * arch.rise / arch.span) * (2 * steps - arch.segments) / arch.segments
    heights = arch.rise - 2 * radius * np.sin(angles / 2) ** 2
    heights[[0, -1]] = 0.0
    fixed = np.zeros((len(steps), 6), bool)
    for node, end in zip((0, -1), arch.ends, strict=True):
        fixed[node, : 6 if end == "clamped" else 3] = True
    points = np.column_stack([radius * np.sin(angles), 0 * angles, heights])
    members = np.column_stack([steps[:-1], steps[1:]])
    return Frame(points, members, {"": arch.section}, 0 * steps[1:], fixed, _levels(points), planar=True)


def _lattice(lattice: Lattice) -> Frame:
    points = np.array(lattice.nodes, float).reshape(-1, 3)
    members = np.array([member[:2] for member in lattice.members], int).reshape(-1, 2) - 1
    sections = {"": lattice.section} | {name: each for name, each in lattice.sections.items() if name}
    places = {name: place for place, name in enumerate(sections)}
    names = [member[2] if len(member) == 3 else "" for member in lattice.members]
    places |= {name: places[known_word(name, sections, "section")] for name in set(names) - set(places)}
    fixed = np.zeros((len(points), 6), bool)
    section_of = np.array([places[name] for name in names], int)
    frame = Frame(points, members, sections, section_of, fixed, _levels(points), lattice.plane is not None)
    for support in lattice.supports:
        fixed[
            np.ix_(frame.indices(support.nodes), np.flatnonzero([each in support.fix for each in FREEDOMS]))
        ] = True
    return frame


def _levels(points: Floats) -> Indices:
    levels = np.zeros(len(points), int)
    if len(points):
        order = np.argsort(-points[:, 2])
        levels[order[1:]] = np.cumsum(-np.diff(points[order, 2]) > _SAME_LEVEL * np.ptp(points, axis=0).max())
    return levels
