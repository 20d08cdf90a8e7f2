import numpy as np
import pytest

from bifurca.progress import Progress
from bifurca.stability.engine import trace
from bifurca.stability.records import Plan
from tests.core.stability.potentials import Forces, buckling, snapping, traced

PEAK = 2 / 27**0.5


@pytest.mark.parametrize("method", ["arc-length", "displacement", "generalized-inverse"])
@pytest.mark.parametrize("guess", [0.01, 1, 1e4])
def test_both_limit_points_of_a_snap_are_located_to_six_digits(method, guess):
    path = traced(snapping(), guess, method=method, critical_points=2)
    assert [each.kind for each in path.critical_points] == ["limit", "limit"]
    assert [each.load_factor for each in path.critical_points] == pytest.approx([PEAK, -PEAK], rel=1e-7)
    assert path.critical_points[0].point.state == pytest.approx(1 - 3**-0.5, rel=1e-6)


def test_every_point_is_in_equilibrium_and_knows_its_stability():
    system = snapping()
    path = traced(system, displacement=2.5)
    assert path.points[-1].state == pytest.approx(2.5)
    criticals = [each.point for each in path.critical_points]
    for point in path.points:
        assert abs(system.residual(point.state, point.load_factor)) < 1e-9
        if point not in criticals:
            assert point.negative_pivots == (abs(point.state[0] - 1) < 3**-0.5)


@pytest.mark.parametrize("depth", [1e-2, 1e-3, 1e-4])
def test_the_slightest_snap_is_not_stepped_over(depth):
    assert len(traced(snapping(depth), displacement=3).critical_points) == 2


def test_a_short_stretch_of_instability_on_a_straight_path_is_not_stepped_over():
    system = Forces(2, lambda u, w: [u + (u - 1) * w**2, ((u - 1) ** 2 - 1e-4) * w + w**3])
    found = [each.load_factor for each in traced(system, load_factor=3).critical_points]
    assert found == pytest.approx([0.99, 1.01], rel=1e-6)


def test_load_control_stops_at_the_limit_point_and_says_why():
    path = traced(snapping(), method="load", load_factor=1)
    assert not path.complete
    assert "Load control ends at the limit point at 0.384900" in path.reason
    assert path.points[-1].load_factor == pytest.approx(PEAK, rel=1e-7)


def test_displacement_control_stops_at_a_snap_back_and_says_why():
    behind_a_soft_spring = Forces(2, lambda v, u: [0.5 * (v - u), 0.5 * (u - v) + (u - 1) ** 3 - (u - 1)])
    path = traced(behind_a_soft_spring, method="displacement", displacement=5)
    assert not path.complete
    assert "turns back" in path.reason
    assert traced(behind_a_soft_spring, displacement=5).complete


def test_equal_steps_of_load():
    path = traced(buckling(quartic=1), method="load", load_factor=1.5, steps=30)
    assert [each.load_factor for each in path.stations] == pytest.approx(np.linspace(0, 1.5, 31))
    assert [each.load_factor for each in path.critical_points] == pytest.approx([1], rel=1e-7)


def test_equal_steps_of_displacement_still_find_what_lies_between_them():
    path = traced(snapping(), method="displacement", displacement=2, steps=2)
    assert [each.state[0] for each in path.stations] == pytest.approx([0, 1, 2])
    assert len(path.critical_points) == 2


def test_equal_steps_of_arc_length():
    path = traced(buckling(quartic=1), critical_points=1, steps=8)
    assert [each.load_factor for each in path.stations] == pytest.approx(np.linspace(0, 1, 9))


def test_a_stopped_trace_keeps_the_path_so_far():
    steps = []
    progress = Progress(on_report=lambda *_: steps.append(1), stop_requested=lambda: len(steps) > 5)
    path = trace(snapping(), Plan(np.ones(1), 1.0, critical_points=2), progress)
    assert (path.ending, path.complete) == ("stopped", False)
    assert len(path.points) > 4


def test_a_trace_that_loses_equilibrium_keeps_the_path_so_far():
    path = traced(Forces(1, lambda u: [u if u.real < 0.5 else np.nan * u]), load_factor=1)
    assert path.ending == "failed"
    assert "No equilibrium was found beyond a load factor of 0.5" in path.reason
    assert path.points[-1].load_factor == pytest.approx(0.5, rel=1e-4)
