"""What holds or joins nodal lines along the whole member, in terms of the six motions of each node."""

from typing import Any

import numpy as np
from scipy import sparse

from bifurca.errors import ModelError
from bifurca.member.mesh.frame import Frame
from bifurca.member.mesh.strip import NODE
from bifurca.member.sections import General, Plate, Section

X, Y, Z, RX, RY, RZ = range(NODE)
_MOTIONS = {"x": X, "y": Y, "z": Z, "rx": RX}
# A line that is held has no slope either, which makes the support a hard one.
_HELD = {"x": (X,), "y": (Y, RZ), "z": (Z, RY), "rx": (RX,)}
_SIDES = {"simple": ("z",), "clamped": ("z", "rx"), "free": ()}
_LONGEST_CHAIN = 12  # As a power of two.


def held_lines(section: Section) -> list[tuple[int, tuple[str, ...]]]:
    if isinstance(section, Plate):
        return [(node, _SIDES[side]) for node, side in enumerate(section.sides) if side != "free"]
    return [(each.point - 1, each.fix) for each in section.fixed] if isinstance(section, General) else []


def node_motions(frame: Frame, section: Section) -> tuple[Any, np.ndarray]:
    """The matrix that gives every motion of every node from the independent ones, and which those are."""
    follows: dict[int, list[tuple[int, float]]] = {}
    for flat in frame.flats:
        if flat.foot is not None:
            (y, z), node, foot = (
                frame.points[flat.end] - frame.points[flat.foot],
                NODE * flat.end,
                NODE * flat.foot,
            )
            follows[node + Y] = [(foot + Y, 1), (foot + RX, -z)]
            follows[node + Z] = [(foot + Z, 1), (foot + RX, y)]
            follows[node + RX] = [(foot + RX, 1)]
    for tie in section.constraints if isinstance(section, General) else ():
        leader = NODE * (tie.leader - 1) + _MOTIONS[tie.followed]
        follows.setdefault(NODE * (tie.point - 1) + _MOTIONS[tie.motion], []).append((leader, tie.ratio))
    for node, directions in held_lines(section):
        follows |= {NODE * node + motion: [] for direction in directions for motion in _HELD[direction]}
    size = NODE * len(frame.points)
    used = {node for flat in frame.flats for node in (flat.start, flat.end)}
    free = np.array([index not in follows and index // NODE in used for index in range(size)])
    entries = [(row, *term) for row, terms in follows.items() for term in terms]
    entries += [(index, index, 1) for index in np.flatnonzero(free).tolist()]
    rows, columns, values = zip(*entries, strict=True) if entries else ((), (), ())
    matrix = sparse.csr_array((np.array(values, float), (rows, columns)), shape=(size, size))
    for _ in range(_LONGEST_CHAIN):
        if free[matrix.indices].all():
            return matrix, free
        matrix = matrix @ matrix
    raise ModelError(
        "These constraints follow each other in a circle. Remove one.",
        ("structure", "section", "constraints"),
    )


def spring_rows(section: Section, nodes: int, kind: str) -> Any:
    """R, such that |R·motions|² is twice the energy of the springs of this kind."""
    springs = [each for each in section.springs if each.kind == kind] if isinstance(section, General) else []
    rows = np.zeros((len(springs), 4, nodes, NODE))
    for block, spring in zip(rows, springs, strict=True):
        cos, sin = np.cos(np.radians(spring.angle)), np.sin(np.radians(spring.angle))
        turn = np.array([[1, 0, 0, 0], [0, cos, sin, 0], [0, -sin, cos, 0], [0, 0, 0, 1]])
        roots = np.sqrt([spring.x, spring.y, spring.z, spring.rx])[:, None] * turn
        block[:, spring.point - 1, :4] += roots
        if spring.to:
            block[:, spring.to - 1, :4] -= roots
    return sparse.csr_array(rows.reshape(-1, nodes * NODE))
