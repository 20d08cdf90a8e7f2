"""The deck's loads and mesh by themselves, and then CalculiX's answers beside Bifurca's."""

from collections import Counter
from itertools import pairwise

import numpy as np
import pytest

import bifurca
from bifurca.errors import ModelError
from bifurca.exchange.calculix import write_deck
from bifurca.exchange.shells.forces import nodal_forces
from bifurca.exchange.shells.mesh import shells_of
from bifurca.kinds import model_from_data
from tests.core.exchange import ccx

BOX = {"shape": "box", "width": 400, "depth": 300, "flange": 4, "web": 3}
GIRDER = {"shape": "i", "width": 150, "depth": 400, "flange": 8, "web": 5}
PLATE = {"shape": "plate", "width": 600, "thickness": 5}
CHANNEL = {"shape": "general", "points": [[60, 0], [0, 0], [0, 150], [60, 150]]}
CHANNEL["walls"] = [[1, 2, 1.5], [2, 3, 1.5], [3, 4, 1.5]]
VEE = {"shape": "general", "points": [[0, 0], [80, 60], [160, 0]], "walls": [[1, 2, 2], [2, 3, 2]]}
SQUEEZE = [{"kind": "end", "stress": 10}]


def member(section, length, loads=SQUEEZE, analysis=None, **parts):
    return model_from_data(
        {
            "title": "*STEP\n箱形柱 " * 20,
            "materials": {"steel": {"E": 205000, "density": 7850}},
            "structure": {"kind": "member", "material": "steel", "length": length, "section": section}
            | parts,
            "loads": loads,
            "analyses": [analysis or {"kind": "buckling", "modes": 1, "each_kind": False}],
        }
    )


RIB = [{"count": 1, "height": 40, "thickness": 5}]
BUCKLING = {
    "box with a diaphragm": member(BOX, 400, stiffeners=RIB, diaphragms=[{"count": 1, "thickness": 5}]),
    "girder under a line load": member(
        GIRDER,
        3000,
        [{"kind": "line", "at": [0, 200], "x": [1000, 2000], "force": [0, 0, -10000]}],
        transverse_stiffeners=[{"walls": "web", "count": 1, "height": 70, "thickness": 6}],
    ),
    "stiffened plate": member(PLATE, 900, stiffeners=RIB),
    "plate in shear": member(
        PLATE | {"sides": ["clamped", "simple"]}, 600, [{"kind": "membrane", "nxy": 50}]
    ),
    "clamped channel": member(CHANNEL, 400, ends=["clamped", "clamped"]),
    "oblique cantilever": member(VEE, 300, ends=["clamped", "free"]),
    "braced girder in bending": member(
        GIRDER,
        6000,
        [{"kind": "end", "moment_y": 1e7}],
        supports=[{"at": 2000, "point": [0, 200], "fix": ["y"]}],
    ),
    "channel with springs and a tie": member(
        CHANNEL
        | {
            "springs": [{"point": 4, "y": 0.2, "angle": 60}, {"point": 1, "to": 4, "z": 0.05}],
            "constraints": [{"point": 1, "motion": "y", "leader": 4}],
        },
        450,
        [{"kind": "stresses", "values": [0, 0, 10, 10]}],
    ),
}
# Their default meshes would take CalculiX ten seconds or more.
COARSER = {
    "girder under a line load": 140,
    "braced girder in bending": 250,
    "stiffened plate": 50,
    "plate in shear": 50,
    "clamped channel": 19,
    "oblique cantilever": 19,
    "channel with springs and a tie": 19,
}
needs_ccx = pytest.mark.skipif(ccx.CCX is None, reason="CalculiX (ccx) is not installed")


def answer(model, folder, size=None):
    write_deck(model, folder / "deck.inp", size)
    return ccx.run(folder / "deck.inp")


@needs_ccx
@pytest.mark.parametrize("name", BUCKLING)
def test_calculix_buckles_at_the_same_load(name, tmp_path):
    model = BUCKLING[name]
    theirs = ccx.load_factors(answer(model, tmp_path, COARSER.get(name)))[0]
    assert theirs == pytest.approx(bifurca.solve(model)[0].load_factors[0], rel=0.02)


@needs_ccx
def test_calculix_vibrates_at_the_same_frequencies(tmp_path):
    model = member(CHANNEL, 800, [], {"kind": "vibration", "modes": 2})
    slide, *theirs = ccx.frequencies(answer(model, tmp_path, 30))
    assert slide < 0.02 * theirs[0]
    assert theirs == pytest.approx(bifurca.solve(model)[0].frequencies, rel=0.02)


@needs_ccx
def test_a_plate_under_pressure_deflects_as_navier_found(tmp_path):
    model = member(PLATE, 600, [{"kind": "pressure", "value": 0.01}], {"kind": "static"})
    rigidity = 205000 * 5**3 / (12 * (1 - 0.3**2))
    deepest = np.max(ccx.displacements(answer(model, tmp_path)), axis=0)[2]
    assert deepest == pytest.approx(0.00406 * 0.01 * 600**4 / rigidity, rel=0.02)


def test_nodal_forces_have_the_resultant_and_the_moment_of_the_loads():
    patch = {"kind": "patch", "wall": "top", "x": [100, 300], "across": [50, 130], "force": [0, 7, -900]}
    pressure = {"kind": "pressure", "walls": "left", "value": 0.01}
    model = member(BOX, 1000, [patch, pressure, {"kind": "end", "axial": 500, "moment_y": 4e4}])
    shells = shells_of(model, 90)
    forces = nodal_forces(model, shells, slides=True)
    assert forces.sum(axis=0) == pytest.approx([0, 7 + 3000, -900], abs=1e-8)
    assert forces[:, 2] @ shells.points / -900 == pytest.approx([200, -110, 150])
    first = shells.points[:, 0] == 0
    assert [forces[first, 0].sum(), forces[first, 0] @ shells.points[first, 2]] == pytest.approx([500, 4e4])


def test_cross_plates_share_their_sides_with_the_walls():
    bars = [{"at": 150, "height": 25, "thickness": 5}]
    model = member(
        BOX, 600, stiffeners=RIB, diaphragms=[{"at": 400, "thickness": 6}], transverse_stiffeners=bars
    )
    shells = shells_of(model, 70)
    diaphragm = [nodes[: len(nodes) // 2] for thickness, nodes in shells.plates if thickness == 6]
    sides = Counter(frozenset(side) for corners in diaphragm for side in pairwise([*corners, corners[0]]))
    welds = {frozenset(ends) for ends in shells.section(shells.station_at(400))[:, ::2].tolist()}
    assert {side for side, count in sides.items() if count == 1} < welds <= set(sides)
    y, z = (shells.points[:, axis] for axis in (1, 2))
    areas = [y[each] @ np.roll(z[each], -1) - z[each] @ np.roll(y[each], -1) for each in diaphragm]
    assert min(areas) > 0
    assert sum(areas) / 2 == pytest.approx(400 * 300)


@pytest.mark.parametrize(
    ("model", "size", "reason"),
    [
        (member(BOX, 600, ends=["free", "pinned"]), None, "not held"),
        (member(BOX, 600), 0.01, "past the limit"),
        (member(CHANNEL | {"springs": [{"point": 4, "rx": 5}]}, 600), None, "twist"),
    ],
)
def test_what_no_deck_can_say_is_refused(model, size, reason, tmp_path):
    with pytest.raises(ModelError, match=reason):
        write_deck(model, tmp_path / "deck.inp", size)
    assert not list(tmp_path.iterdir())
