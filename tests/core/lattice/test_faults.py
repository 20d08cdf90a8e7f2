import numpy as np
import pytest

from bifurca.errors import ModelError
from tests.core.lattice import templates
from tests.core.lattice.models import beam, lattice, nodal, solved, star

STATIC = {"kind": "static"}
STAR = star(STATIC)
NODES, MEMBERS = STAR.structure.nodes, STAR.structure.members


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"nodes": (*NODES, NODES[2])}, "Nodes at the same place: 3 and 14"),
        ({"nodes": (*NODES, (1, 2, 3))}, "Nodes that no member reaches: 14"),
        ({"members": (*MEMBERS, (4, 4))}, "Members with no length: 25"),
        ({"members": (*MEMBERS, MEMBERS[1][::-1])}, "Doubled members, which join the same nodes: 2 and 25"),
        ({"members": ()}, "no members yet"),
        ({"supports": ()}, "It has no supports"),
        ({"supports": [{"nodes": "all"}]}, "Every node is held"),
        ({"joints": "rigid"}, "section needs Iy"),
        ({"plane": "xz"}, "Nodes off the xz plane: 3, 4"),
    ],
)
def test_a_half_drawn_lattice_is_accepted_and_its_solve_names_the_fault(changes, words):
    model = STAR.edited({("structure", key): value for key, value in changes.items()})
    with pytest.raises(ModelError, match=words):
        solved(model)


def test_a_mechanism_is_shown_moving_without_strain():
    model = templates.dome("ribbed").edited({("structure", "joints"): "pinned"})
    with pytest.raises(ModelError, match="mechanism") as caught:
        solved(model)
    (shape,) = caught.value.illustration.shapes
    chords, shifts = (
        np.diff(each[shape.mesh.bars], axis=1) for each in (shape.mesh.points, shape.displacement)
    )
    assert np.linalg.norm(shape.displacement, axis=1).max() == pytest.approx(1)
    assert np.abs((chords * shifts).sum(axis=2)).max() < 1e-6


def test_a_rigid_frame_that_can_turn_is_a_mechanism():
    with pytest.raises(ModelError, match="These nodes move most: 2"):
        solved(beam([nodal([2], (0, 0, 1))], STATIC, [{"nodes": [1]}], plane="xz"))
    with pytest.raises(ModelError, match="spins about its own axis"):
        solved(beam([nodal([2], (0, 0, 1))], STATIC, [{"nodes": [1, 2]}]))


def test_a_very_soft_member_is_no_mechanism():
    structure = {
        "plane": "xz",
        "nodes": [[0, 0, 0], [1, 0, 0], [1, 0, 1]],
        "members": [[1, 2], [2, 3, "Thread"]],
        "sections": {"thread": {"area": 1e-14}},
        "supports": [{"nodes": [1, 3]}],
    }
    result = solved(lattice(structure, [nodal([2], (0, 0, -1e-12))], STATIC))
    assert result.displacements[1][2] == pytest.approx(-0.01)


@pytest.mark.parametrize(
    ("loads", "words"),
    [
        ([], "No load acts"),
        ([nodal([8], (0, 0, 1))], "No load acts"),
        ([nodal([1], (0, 0, 1), moment=[1, 0, 0])], "pinned joint can't take a moment"),
    ],
)
def test_loads_that_cannot_act_are_refused(loads, words):
    with pytest.raises(ModelError, match=words):
        solved(STAR.edited({("loads",): loads}))
