from collections import Counter
from typing import get_args

import numpy as np
import pytest

from bifurca.errors import ModelError
from bifurca.files import dumps, loads
from bifurca.lattice.freeing import as_free_lattice
from bifurca.lattice.geometry import frame_of
from bifurca.lattice.loading import nodal_forces
from bifurca.lattice.patterns import Pattern, approximate_members
from tests.core.lattice import templates
from tests.core.lattice.models import solved

PATTERNS = get_args(Pattern)


def dome(pattern, **structure):
    return templates.dome(pattern).edited({("structure", key): value for key, value in structure.items()})


def downward_forces(model):
    return -nodal_forces(model, frame_of(model.structure))[:, 2]


def polygon_area(points):
    x, y = points[np.argsort(np.arctan2(points[:, 1], points[:, 0])), :2].T
    return (x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2


@pytest.mark.parametrize("oculus", [0, 9])
@pytest.mark.parametrize("pattern", PATTERNS)
class TestEveryDome:
    def test_lies_on_its_sphere_between_oculus_and_base(self, pattern, oculus):
        frame = frame_of(dome(pattern, oculus=oculus).structure)
        radius, across = (20**2 + 6**2) / 12, np.hypot(*frame.points[:, :2].T)
        assert np.linalg.norm(frame.points - [0, 0, 6 - radius], axis=1) == pytest.approx(radius)
        assert across[frame.fixed[:, 2]] == pytest.approx(20)
        assert across[frame.rings == 0] == pytest.approx(oculus / 2)
        assert frame.rings[0] == 0

    def test_carries_snow_on_its_plan_area(self, pattern, oculus):
        model = dome(pattern, oculus=oculus)
        frame = frame_of(model.structure)
        area = polygon_area(frame.points[frame.fixed[:, 2]]) - polygon_area(frame.points[frame.rings == 0])
        assert downward_forces(model).sum() == pytest.approx(area)
        north, south = (
            downward_forces(model.edited({("loads", 0, "over"): "half", ("loads", 0, "side"): side}))
            for side in (90, -90)
        )
        assert north + south == pytest.approx(downward_forces(model))
        assert north @ frame.points[:, 1] > 0.3 * 20 * north.sum()

    def test_is_the_same_as_a_free_lattice(self, pattern, oculus):
        thicker = {"shape": "pipe", "diameter": 0.2, "thickness": 0.01}
        model = dome(pattern, oculus=oculus, rings=3, joints="rigid", base="clamped", ring_section=thicker)
        model = model.edited({("analyses",): [{"kind": "static"}], ("structure", "mesh"): {"divisions": 1}})
        free = loads(dumps(as_free_lattice(model)))
        assert free.structure.kind == "lattice"
        assert solved(free).axial_forces == pytest.approx(solved(model).axial_forces, abs=1e-8)

    def test_has_about_the_members_that_its_limit_counts(self, pattern, oculus):
        structure = dome(pattern, oculus=oculus, rings=20).structure
        estimate = approximate_members(pattern, 20, structure.sectors, oculus / 40)
        assert 0.6 < len(frame_of(structure).members) / estimate < 1.1


def test_a_kiewitt_dome_has_equal_arcs_and_more_nodes_in_each_ring():
    frame = frame_of(dome("kiewitt", rings=24).structure)
    assert len(frame.members) == 5112
    assert Counter(frame.rings.tolist()) == {0: 1} | {k: 6 * k for k in range(1, 25)}
    rib = frame.points[np.unique(frame.rings, return_index=True)[1]]
    assert not rib[:, 1].any()
    assert np.ptp(np.linalg.norm(np.diff(rib, axis=0), axis=1)) < 1e-12


def test_a_geodesic_hemisphere_of_four_sectors_is_half_an_octahedrons_net():
    points = frame_of(dome("geodesic", rise=20, sectors=4, rings=3).structure).points
    steps = 3 * points / np.abs(points).sum(axis=1, keepdims=True)
    assert steps == pytest.approx(steps.round(), abs=1e-12)


def test_an_arch_is_a_circle_and_may_pass_a_semicircle():
    points = frame_of(templates.arch().edited({("structure", "rise"): 20}).structure).points
    assert np.linalg.norm(points - [0, 0, 7.5], axis=1) == pytest.approx(12.5)
    assert points[[0, 10, 20]].ravel() == pytest.approx([-10, 0, 0, 0, 0, 20, 10, 0, 0])


def test_snow_on_an_arch_needs_a_width():
    snow = {"kind": "snow", "value": 2, "over": "half"}
    with pytest.raises(ModelError, match=r"loads\.1\.width"):
        downward_forces(templates.arch().edited({("loads",): [snow]}))
    forces = downward_forces(templates.arch().edited({("loads",): [snow | {"width": 3}]}))
    assert forces.sum() == pytest.approx(60)
    assert not forces[:10].any()


@pytest.mark.parametrize("joints", ["pinned", "rigid"])
def test_the_supports_carry_the_whole_weight_in_any_units(joints):
    changes = {("loads",): [{"kind": "self-weight"}], ("analyses",): [{"kind": "static"}]}
    model = templates.star_dome().edited(changes | {("structure", "joints"): joints})
    weight = 7850 * 9.80665 * model.structure.section.area * frame_of(model.structure).lengths.sum()
    reactions = solved(model.in_units("mm", "N")).reactions
    assert sum(each["force"][2] for each in reactions) == pytest.approx(weight)


@pytest.mark.parametrize(
    ("model", "place", "value", "words"),
    [
        (templates.dome(), ("structure", "rise"), 21, "at most a hemisphere"),
        (templates.dome(), ("structure", "oculus"), 39, "leaves no dome"),
        (templates.dome(), ("structure", "rings"), 300, "the limit is 200,000"),
        (templates.dome(), ("structure", "section", "thickness"), 1, "thicker than the pipe's radius"),
        (templates.star_dome(), ("loads", 0, "nodes"), [14], "There is no node 14"),
        (templates.star_dome(), ("analyses", 0, "monitor", "node"), 14, "There is no node 14"),
        (templates.star_dome(), ("structure", "members", 0), [1, 99], "Member 1 ends at node 99"),
        (templates.star_dome(), ("structure", "members", 0), [1, 2, "rib"], "named sections"),
    ],
)
def test_bad_input_is_explained(model, place, value, words):
    with pytest.raises(ModelError, match=words):
        model.edited({place: value})
