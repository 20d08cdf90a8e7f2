"""The text of a CalculiX deck."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from bifurca.exchange.shells.forces import nodal_forces
from bifurca.exchange.shells.holds import Freedom, Holds, Spring, X, holds_of
from bifurca.exchange.shells.mesh import Shells, shells_of
from bifurca.member.description import MemberModel
from bifurca.model.sweep import Sweep

# CalculiX tests λ / (λ − 1) for convergence, which crowds about 1 when the load is far below critical.
_ACCURACY = 1e-8
_LEAST_VECTORS = 40
_DEFAULT_MODES = 3
_TITLE_LETTERS = 30  # Of up to four bytes each, and a line may have 132.
_CUBE = np.array([(x, y, z) for z in (0, 1) for x, y in ((0, 0), (1, 0), (1, 1), (0, 1))])
_CORNER_STIFFNESS = 2 / 9  # Of a unit cube with E = 1 and ν = 0.
_WEIGHTLESS = 1e-30
_NOTES = """\
** The member as quadratic shells. x runs along it, y across and z up.
** A buckling factor multiplies the loads as they stand in the model.
** CalculiX looks for factors near 1, and skips those far below it: if the
** loads may be above the critical ones, scale them down.
** Stiffeners are shells, and the stresses before buckling are always solved for.
** A sweep or a signature curve is written as one analysis of the member as it is."""


def deck_text(model: MemberModel, element_size: float | None) -> str:
    shells = shells_of(model, element_size)
    holds = holds_of(model.structure, shells)
    title = "".join(letter for letter in model.title if letter.isprintable())[:_TITLE_LETTERS]
    units = f"** Units: {model.units.length}, {model.units.force}, s."
    lines = ["*HEADING", f"Bifurca: {title}", units, _NOTES, *_mesh(model, shells)]
    lines += [
        *_holds(holds),
        *(_springs(holds.springs, shells) if holds.springs else ()),
        *_steps(model, shells, holds),
    ]
    return "\n".join(lines) + "\n"


def _row(*values: float) -> str:
    """CalculiX reads at most 20 characters of a number."""
    return ", ".join(f"{value + 0:.12g}" for value in values)


def _mesh(model: MemberModel, shells: Shells) -> Iterator[str]:
    groups: dict[tuple[float, int], list[list[int]]] = defaultdict(list)
    for index, flat in enumerate(shells.frame.flats):
        groups[flat.thickness, 8] += shells.walls[:, index].tolist()
    for thickness, nodes in shells.plates:
        groups[thickness, len(nodes)].append(nodes)
    yield "*NODE, NSET=NALL"
    for node in sorted({node for elements in groups.values() for nodes in elements for node in nodes}):
        yield _row(node + 1, *shells.points[node])
    yield from ("*MATERIAL, NAME=WALLS", "*ELASTIC", _row(model.material.E, model.material.nu))
    if model.material.density:
        yield from ("*DENSITY", _row(model.mass_density()))
    number = 0
    for group, ((thickness, count), elements) in enumerate(groups.items(), 1):
        yield f"*ELEMENT, TYPE={'S8R' if count == 8 else 'S6'}, ELSET=SHELLS{group}"
        for nodes in elements:
            number += 1
            yield _row(number, *(node + 1 for node in nodes))
        yield from (f"*SHELL SECTION, ELSET=SHELLS{group}, MATERIAL=WALLS", _row(thickness))


def _holds(holds: Holds) -> Iterator[str]:
    if holds.fixed:
        yield "*BOUNDARY"
        yield from (_row(node + 1, motion + 1, motion + 1) for node, motion in sorted(holds.fixed))
    for freedom, leaders in sorted(holds.follows.items()):
        yield from _equation(freedom, leaders)


def _springs(springs: list[Spring], shells: Shells) -> Iterator[str]:
    """Each is a brick with one free corner, since CalculiX 2.20 counts a true spring twice in buckling."""
    side = np.ptp(shells.points, axis=0).min() / 20 or shells.stations[-1] / 100
    corners = side * (_CUBE - [2, 0, 0])
    node, element = len(shells.points), shells.walls[..., 0].size + len(shells.plates)
    held = range(node + 1, node + 8)
    yield from ("** Springs, as bricks that stand aside.", "*NODE")
    yield from (_row(number, *corner) for number, corner in zip(held, corners[1:], strict=True))
    yield from ("*BOUNDARY", *(_row(number, 1, 3) for number in held))
    for index, spring in enumerate(springs):
        free, name = held.stop + index, f"SPRING{index + 1}"
        yield from ("*NODE", _row(free, *corners[0]), "*BOUNDARY", _row(free, 2, 3))
        yield from (f"*ELEMENT, TYPE=C3D8, ELSET={name}", _row(element + index + 1, free, *held))
        modulus = spring.stiffness / (_CORNER_STIFFNESS * side)
        yield from (f"*MATERIAL, NAME={name}", "*ELASTIC", _row(modulus, 0), "*DENSITY", _row(_WEIGHTLESS))
        yield f"*SOLID SECTION, ELSET={name}, MATERIAL={name}"
        ends = [(spring.node, 1), *([] if spring.other is None else [(spring.other, -1)])]
        stretch = [
            ((end, axis), sign * part) for end, sign in ends for axis, part in enumerate(spring.direction)
        ]
        yield from _equation((free - 1, X), [term for term in stretch if abs(term[1]) > 1e-12])


def _equation(follower: Freedom, leaders: list[tuple[Freedom, float]]) -> Iterator[str]:
    yield from ("*EQUATION", str(len(leaders) + 1))
    for (node, motion), ratio in ((follower, -1.0), *leaders):
        yield _row(node + 1, motion + 1, -ratio)


def _steps(model: MemberModel, shells: Shells, holds: Holds) -> Iterator[str]:
    modes: dict[str, int] = {}
    for analysis in (each.analysis if isinstance(each, Sweep) else each for each in model.analyses):
        kind = analysis.kind if analysis.kind in ("static", "vibration") else "buckling"
        modes[kind] = max(modes.get(kind, 0), getattr(analysis, "modes", _DEFAULT_MODES))
    if "vibration" in modes:
        # It comes first and goes without the stops, which would make an axial mode of a slide.
        model.mass_density()
        yield f"** Rigid motions, at a frequency of about 0: {len(holds.stops)}"
        yield from ("*STEP", "*FREQUENCY", str(modes.pop("vibration") + len(holds.stops)))
        yield from ("*NODE FILE", "U", "*END STEP")
    elif not modes:
        modes["buckling"] = _DEFAULT_MODES
    for step, count in sorted(modes.items()):
        forces = nodal_forces(model, shells, slides=any(motion == X for _, motion in holds.stops))
        yield "*STEP"
        if step == "static":
            yield from ("*STATIC", "*NODE PRINT, NSET=NALL", "U")
        else:
            yield from ("*BUCKLE", _row(count, _ACCURACY, max(4 * count, _LEAST_VECTORS), 1000))
        if holds.stops:
            yield from ("** These only stop rigid motions.", "*BOUNDARY")
            yield from (_row(node + 1, motion + 1, motion + 1) for node, motion in holds.stops)
        yield "*CLOAD, OP=NEW"
        for node, axis in np.argwhere(np.abs(forces) > 1e-12 * np.abs(forces).max()).tolist():
            yield _row(node + 1, axis + 1, forces[node, axis])
        yield from ("*NODE FILE", "U", "*END STEP")
