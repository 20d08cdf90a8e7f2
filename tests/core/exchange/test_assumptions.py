import numpy as np
import pytest

import bifurca
from bifurca.exchange.assumptions import Choices, lattice_model
from bifurca.exchange.wireframe import Wireframe
from bifurca.lattice.geometry import frame_of
from tests.core.lattice import templates


def wireframe_of(model, axes=None):
    frame = frame_of(model.structure)
    return Wireframe(
        frame.points @ (np.eye(3) if axes is None else axes), frame.members, [""] * len(frame.members)
    )


@pytest.mark.parametrize(
    "original",
    [*map(templates.dome, ("kiewitt", "schwedler", "ribbed", "three-way", "geodesic")), templates.arch()],
    ids=lambda model: model.title,
)
def test_bare_lines_get_their_supports_and_joints_back(original):
    model, _ = lattice_model(wireframe_of(original), "", Choices())
    assert (frame_of(model.structure).fixed == frame_of(original.structure).fixed).all()
    assert model.structure.joints == original.structure.joints


def test_a_mechanism_with_enough_bars_gets_rigid_joints():
    points = np.array([[0, 0, 1.0], [-1, 0, 0], [1, 0, 0], [0.5, 0, 0], [0, 3, 0]])
    wireframe = Wireframe(points, np.array([[0, 1], [0, 2], [0, 3], [3, 4]]), [""] * 4)
    model, notes = lattice_model(wireframe, "", Choices(supports=(2, 3, 4, 5)))
    assert model.structure.joints == "rigid"
    assert "mechanism" in " ".join(notes)


def test_a_roof_on_columns_stands_on_their_feet():
    corners = np.array([[1, 1], [-1, 1], [-1, -1], [1, -1]])
    points = np.vstack([np.c_[corners, np.zeros(4)], np.c_[3 * corners, np.full(4, 5)]])
    members = np.array([pair for i in range(4) for pair in ((i, 4 + i), (4 + i, 4 + (i + 1) % 4))])
    model, _ = lattice_model(Wireframe(points, members, [""] * 8), "", Choices())
    assert model.structure.supports[0].nodes == (1, 2, 3, 4)


def test_the_answer_is_the_same_in_millimetres_and_with_y_up():
    star = templates.star_dome()
    y_up = 1000 * np.array([[1, 0, 0], [0, 0, -1], [0, 1, 0]])
    plain, _ = lattice_model(wireframe_of(star), "", Choices())
    other, notes = lattice_model(wireframe_of(star, y_up), "", Choices(up="y"))
    assert notes[0].startswith("Units: mm, assumed")
    assert np.array(other.structure.nodes) == pytest.approx(1000 * np.array(star.structure.nodes))
    first, second = (bifurca.solve(each)[0].critical_points[0]["load_factor"] for each in (plain, other))
    assert first == pytest.approx(second, rel=1e-5)
