import math

import pytest

from bifurca import ModelError
from bifurca.errors import Stopped
from bifurca.plate.corners import singular_corners
from bifurca.plate.description import Vibration
from bifurca.plate.solver import solve
from bifurca.progress import Progress
from tests.core.plate.plates import membrane, plate, solved


@pytest.mark.parametrize("kind", ["static", "buckling"])
def test_a_plate_that_can_move_is_refused(kind):
    with pytest.raises(ModelError, match="rotation about the bottom edge") as caught:
        solved(plate("ffsf", [*membrane(nx=1), {"kind": "pressure", "value": 1}]), kind)
    assert caught.value.place == ("structure", "edges")


@pytest.mark.parametrize(
    ("kind", "reason"), [("static", "needs a pressure"), ("buckling", "needs a membrane load")]
)
def test_an_analysis_without_its_load_is_refused(kind, reason):
    with pytest.raises(ModelError, match=reason):
        solved(plate(), kind)


@pytest.mark.parametrize(
    ("given", "reason"),
    [
        ({"skew": 90}, "at most 80"),
        ({"a": 1e6}, "times the other"),
        ({"mesh": {"strips": 200, "terms": 100}}, "too fine"),
        ({"supports": "ccss", "mesh": {"strips": 1}}, "would hold all"),
        ({"orthotropy": {"E2": 1e7, "G12": 1e4}}, "No material"),
        (
            {"loads": [{"kind": "patch", "at": [0.9, 0.5], "size": [400, 100], "value": 1}]},
            "overhangs side a",
        ),
    ],
)
def test_impossible_plates_are_refused(given, reason):
    with pytest.raises(ModelError, match=reason):
        plate(**given)


def test_it_can_be_stopped():
    with pytest.raises(Stopped):
        solve(plate(), Vibration(), Progress(stop_requested=lambda: True))


@pytest.mark.parametrize("skew", [10, 45, -75])
def test_a_simply_supported_corner_has_the_exponent_pi_over_its_angle(skew):
    corners = singular_corners(plate(skew=skew))
    exponents = [
        min(each.exponent.real for each in corner.solutions) for corner in corners if corner.is_unbounded
    ]
    assert exponents == pytest.approx([math.pi / math.radians(90 + abs(skew))] * 2)
