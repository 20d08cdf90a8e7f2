"""What tables or a drawing say about a lattice, before anything is assumed."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from bifurca.arrays import Floats, Indices
from bifurca.errors import ModelError
from bifurca.lattice.actions import MAX_NODES
from bifurca.lattice.structures import MAX_MEMBERS

_SAME_POINT = 1e-5  # Of the whole size: tables and drawings are often rounded to six digits.
_MOST_CANDIDATES = 3_000_000  # Pairs of a line and a node near it.


@dataclass(eq=False)
class Wireframe:
    """Nodes count from 0, and axes are as in the files."""

    points: Floats
    members: Indices
    groups: list[str]  # For each member, the name of its section or layer, or "".
    areas: dict[str, float] = field(default_factory=dict)  # By group.
    area_unit: str = ""  # The length whose square the areas are in, if it is stated.
    length_unit: str = ""
    force_unit: str = ""
    supports: dict[int, tuple[bool, ...]] = field(default_factory=dict)  # Three movements, three rotations.
    loads: list[tuple[int, tuple[float, ...] | None]] = field(default_factory=list)  # None has no size.
    notes: list[str] = field(default_factory=list)


def check_counts(nodes: int, members: int) -> None:
    if nodes > MAX_NODES:
        raise ModelError(f"There are {nodes:,} nodes, and the limit is {MAX_NODES:,}.")
    if members > MAX_MEMBERS:
        raise ModelError(f"There are {members:,} members, and the limit is {MAX_MEMBERS:,}.")


def joined_lines(lines: Floats, groups: Sequence[str]) -> Wireframe:
    """From (n, 2, 3) ends. Ends that meet become a node, and so does an end that lies on another line."""
    from scipy.spatial import KDTree  # It is slow to load.

    ends = lines.reshape(-1, 3)
    check_counts(0, len(lines))
    reach = _SAME_POINT * float(np.ptp(ends, axis=0).max())
    if not reach > 0:
        raise ModelError("None of the lines has any length.")
    # Snapping to a fine grid first leaves few points in any neighbourhood, however many lines meet.
    grid = np.round((ends - ends.min(axis=0)) / (reach / 2))
    _, first, cell_of = np.unique(grid, axis=0, return_index=True, return_inverse=True)
    check_counts(len(first) // 8, 0)
    near = KDTree(ends[first]).query_ball_point(ends[first], reach)
    leader = np.array([first[group].min() for group in near])[cell_of.ravel()]
    while (leader[leader] != leader).any():
        leader = leader[leader]
    kept, node_of = np.unique(leader, return_inverse=True)
    check_counts(len(kept), 0)
    notes: list[str] = []
    points = ends[kept]
    members, origin = _divided(points, node_of.reshape(-1, 2), reach, notes)
    distinct = np.sort(np.unique(np.sort(members, axis=1), axis=0, return_index=True)[1])
    distinct = distinct[members[distinct, 0] != members[distinct, 1]]
    if left_out := len(members) - len(distinct):
        notes.append(f"Lines left out because they are doubled or have no length: {left_out:,}.")
    used, members = np.unique(members[distinct], return_inverse=True)
    check_counts(len(used), len(distinct))
    if not len(distinct):
        raise ModelError("None of the lines has any length.")
    notes.append(f"Ends within {reach:.1g} of each other are joined. Lines that merely cross are not.")
    return Wireframe(points[used], members.reshape(-1, 2), [groups[i] for i in origin[distinct]], notes=notes)


def _divided(points: Floats, members: Indices, reach: float, notes: list[str]) -> tuple[Indices, Indices]:
    """The members, cut at the nodes that lie on them, and the line that each comes from."""
    from scipy.spatial import KDTree

    starts, chords = points[members[:, 0]], points[members[:, 1]] - points[members[:, 0]]
    lengths, tree = np.linalg.norm(chords, axis=1), KDTree(points)
    middles, radii = starts + chords / 2, np.maximum(lengths / 2 - reach / 2, 0)
    stride = len(members) // 500 + 1
    if (
        stride * tree.query_ball_point(middles[::stride], radii[::stride], return_length=True).sum()
        > _MOST_CANDIDATES
    ):
        notes.append("The lines are too tangled to look for ends that lie on other lines.")
        return members, np.arange(len(members))
    near = tree.query_ball_point(middles, radii)
    line = np.repeat(np.arange(len(members)), [len(group) for group in near])
    node = np.array([each for group in near for each in group], int)
    offsets = points[node] - starts[line]
    share = (offsets * chords[line]).sum(axis=1) / np.maximum(lengths[line], reach) ** 2
    on = (
        (np.linalg.norm(offsets - share[:, None] * chords[line], axis=1) <= reach) & (share > 0) & (share < 1)
    )
    if on.any():
        notes.append(f"Lines divided where other lines end on them: {len(np.unique(line[on])):,}.")
    each = np.arange(len(members))
    line, node = np.r_[each, line[on], each], np.r_[members[:, 0], node[on], members[:, 1]]
    order = np.lexsort((np.r_[0 * each, share[on], 0 * each + 1], line))
    line, node = line[order], node[order]
    within = line[1:] == line[:-1]
    return np.column_stack([node[:-1], node[1:]])[within], line[1:][within]
