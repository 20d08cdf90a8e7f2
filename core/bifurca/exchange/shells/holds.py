"""A member's ends, supports, ties and springs, at the nodes of its shells."""

from dataclasses import dataclass, field

import numpy as np

from bifurca.arrays import Floats, Indices
from bifurca.errors import ModelError
from bifurca.exchange.shells.forces import line_shares
from bifurca.exchange.shells.mesh import Shells
from bifurca.member.description import Member
from bifurca.member.geometry import geometry_of
from bifurca.member.mesh.ties import held_lines
from bifurca.member.sections import General, Plate

X, Y, Z, RX, RY, RZ = range(6)
_MOTIONS = {"x": X, "y": Y, "z": Z, "rx": RX}

Freedom = tuple[int, int]  # A node and one of its motions.


@dataclass(frozen=True, eq=False)
class Spring:
    node: int
    other: int | None
    direction: Floats
    stiffness: float


@dataclass
class Holds:
    fixed: set[Freedom] = field(default_factory=set)
    follows: dict[Freedom, list[tuple[Freedom, float]]] = field(default_factory=dict)
    springs: list[Spring] = field(default_factory=list)
    stops: list[Freedom] = field(default_factory=list)  # One for each rigid motion that nothing resists.

    def fix(self, nodes: Indices, *motions: int) -> None:
        self.fixed |= {(node, motion) for node in np.ravel(nodes).tolist() for motion in motions}

    def tie(self, nodes: Indices, leader: int, motion: int) -> None:
        for node in set(np.ravel(nodes).tolist()) - {leader}:
            self.follows[node, motion] = [((leader, motion), 1.0)]


def holds_of(member: Member, shells: Shells) -> Holds:
    holds, walls = Holds(), np.array([flat.wall for flat in shells.frame.flats])
    for station, end in zip((0, len(shells.walls)), member.ends, strict=True):
        if end != "free":
            _hold_section(holds, member, shells, station, walls >= 0, ("y", "z"))
        if end == "clamped":
            _clamp(holds, shells, station, slides=station > 0 and member.ends[0] == "clamped")
    for support in geometry_of(member).supports:
        group, station = member.supports[support.group], shells.station_at(support.x)
        if group.point:
            holds.fix(shells.line_near(group.point)[2 * station], *(_MOTIONS[axis] for axis in group.fix))
        else:
            _hold_section(holds, member, shells, station, np.isin(walls, support.walls), group.fix)
    for point, motions in held_lines(member.section):
        holds.fix(shells.lines[:, point], *(_MOTIONS[motion] for motion in motions))
    if isinstance(member.section, General):
        _restrain(holds, member.section, shells)
    holds.follows = {freedom: terms for freedom, terms in holds.follows.items() if freedom not in holds.fixed}
    holds.stops = _stops(holds, shells)
    if any(
        motion != X and not (isinstance(member.section, Plate) and motion == Y) for _, motion in holds.stops
    ):
        raise ModelError(
            "The member is not held. Clamp an end, pin both, or add a support.", ("structure", "ends")
        )
    return holds


def _hold_section(
    holds: Holds, member: Member, shells: Shells, station: int, flats: np.ndarray, axes: tuple[str, ...]
) -> None:
    nodes, spreads = shells.section(station), isinstance(member.section, Plate)
    holds.fix(nodes[flats], *(_MOTIONS[axis] for axis in axes if not (spreads and axis == "y")))
    if spreads and "y" in axes:
        # A plate may spread in its plane: its middle is held, and each stiffener follows its foot.
        geometry = geometry_of(member)
        holds.fix(shells.line_near((geometry.walls[0].width / 2, 0))[2 * station], Y)
        owners = [-1, *(index for index, each in enumerate(geometry.stiffeners) for _ in each.segments)]
        carried = np.array([owners[flat.segment] for flat in shells.frame.flats])
        for index, stiffener in enumerate(geometry.stiffeners):
            holds.tie(
                nodes[carried == index], int(shells.line_near(stiffener.segments[0].start)[2 * station]), Y
            )


def _clamp(holds: Holds, shells: Shells, station: int, slides: bool) -> None:
    nodes = shells.section(station)
    if slides:
        holds.tie(nodes, int(nodes[0, 1]), X)
    else:
        holds.fix(nodes, X)
    # CalculiX can't hold a shell's turn about its own normal.
    ways = np.abs(np.diff(shells.frame.segments, axis=1)[:, 0])
    for flat_nodes, way in zip(nodes, ways, strict=True):
        holds.fix(flat_nodes, RY if way[0] >= way[1] else RZ)


def _restrain(holds: Holds, section: General, shells: Shells) -> None:
    for index, tie in enumerate(section.constraints):
        if "rx" in (tie.motion, tie.followed):
            raise _no_twists("constraints", index)
        for node, leader in shells.lines[:, [tie.point - 1, tie.leader - 1]].tolist():
            term = ((leader, _MOTIONS[tie.followed]), tie.ratio)
            holds.follows.setdefault((node, _MOTIONS[tie.motion]), []).append(term)
    lengths = line_shares(np.diff(shells.stations))
    for index, spring in enumerate(section.springs):
        if spring.kind == "discrete":
            reason = "A spring in each half-wave has a meaning only in a signature curve. Make it continuous."
            raise ModelError(reason, ("structure", "section", "springs", index))
        if spring.rx:
            raise _no_twists("springs", index)
        cos, sin = np.cos(np.radians(spring.angle)), np.sin(np.radians(spring.angle))
        directions = np.array([[1, 0, 0], [0, cos, sin], [0, -sin, cos]])
        for direction, stiffness in zip(directions, (spring.x, spring.y, spring.z), strict=True):
            for row, length in (
                zip(shells.lines.tolist(), lengths * stiffness, strict=True) if stiffness else ()
            ):
                other = row[spring.to - 1] if spring.to else None
                holds.springs.append(Spring(row[spring.point - 1], other, direction, float(length)))


def _no_twists(key: str, index: int) -> ModelError:
    reason = "CalculiX can't put a spring or a tie on the twist of a shell. Remove it to export a deck."
    return ModelError(reason, ("structure", "section", key, index))


def _stops(holds: Holds, shells: Shells) -> list[Freedom]:
    """The fewest freedoms to hold so that no rigid motion is left. Those out of a plate's plane come last."""
    size = np.ptp(shells.points, axis=0).max()

    def rigid(node: int, motion: int) -> Floats:
        unit = np.eye(3)[motion % 3]
        return (
            np.r_[unit, np.cross(shells.points[node] / size, unit)] if motion < RX else np.r_[0, 0, 0, unit]
        )

    def along(node: int | None, direction: Floats) -> Floats:
        return np.zeros(6) if node is None else direction @ [rigid(node, motion) for motion in (X, Y, Z)]

    rows = [np.zeros(6), *(rigid(*freedom) for freedom in holds.fixed)]
    rows += [
        rigid(*own) - sum(ratio * rigid(*other) for other, ratio in terms)
        for own, terms in holds.follows.items()
    ]
    rows += [along(each.node, each.direction) - along(each.other, each.direction) for each in holds.springs]
    held, stops = np.array(rows), []
    for motion in (X, Y, Z):
        for station in (0, len(shells.walls)):
            free = [
                node for node in shells.section(station)[:, 1].tolist() if (node, motion) not in holds.follows
            ]
            # Along x one node is enough: a second would stop a turn that should be stopped across.
            for node in free[:1] if motion != Z else free:
                more = np.vstack([held, rigid(node, motion)])
                if np.linalg.matrix_rank(more, 1e-9) > np.linalg.matrix_rank(held, 1e-9):
                    held = more
                    stops.append((node, motion))
    return stops
