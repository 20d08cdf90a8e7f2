import numpy as np
import pytest

from tests.core.stability.potentials import Forces, buckling, traced


@pytest.mark.parametrize(
    ("cubic", "quartic", "kind"),
    [(0, 2, "stable-symmetric"), (0, 0.2, "unstable-symmetric"), (0.7, 2, "asymmetric")],
)
def test_kind_slope_curvature_and_branch_agree_with_the_closed_form(cubic, quartic, kind):
    path = traced(buckling(cubic, quartic), critical_points=1, branches=True)
    (critical,) = path.critical_points
    assert (critical.kind, critical.multiplicity) == (kind, 1)
    assert critical.load_factor == pytest.approx(1, rel=1e-7)
    assert len(path.branches) == (2 if cubic else 1)
    for branch in path.branches:
        direction = branch.direction
        assert direction.slope == pytest.approx(cubic * direction.mode[1], abs=1e-6)
        assert direction.curvature == pytest.approx(2 * quartic - 1, rel=1e-5)
        w = np.array([point.state[1] for point in branch.path.points])
        loads = [point.load_factor for point in branch.path.points]
        assert abs(w[-1]) > 0.3
        assert loads == pytest.approx(1 + cubic * w + (quartic - 0.5) * w**2, abs=1e-7)


def test_a_double_point_has_the_branches_of_its_quartic_energy():
    """With (a⁴ + b⁴)/4 − a²·b², each mode alone is stable, and only their mix shows the danger."""

    def internal(u, a, b):
        return [u - (a**2 + b**2) / 2, (1 - u) * a + a**3 - 2 * a * b**2, (1 - u) * b + b**3 - 2 * b * a**2]

    path = traced(Forces(3, internal), critical_points=1, branches=True)
    (critical,) = path.critical_points
    assert (critical.kind, critical.multiplicity) == ("unstable-symmetric", 2)
    mixed, single = (np.sort(np.abs(each.path.points[3].state[1:])) for each in path.branches)
    assert mixed[0] == pytest.approx(mixed[1])
    assert single[0] == pytest.approx(0, abs=1e-8)
    assert [each.curvature for each in critical.directions] == pytest.approx([-4, 1], rel=1e-5)


def test_roots_that_differ_in_the_fifth_digit_are_told_apart():
    def internal(u, a, b):
        return [u - (a**2 + b**2) / 2, (1 - u) * a + a**3, (1.00003 - u) * b]

    path = traced(Forces(3, internal), critical_points=2)
    assert [each.load_factor for each in path.critical_points] == pytest.approx([1, 1.00003], rel=1e-7)
    assert [each.kind for each in path.critical_points] == ["stable-symmetric", "unstable-symmetric"]


@pytest.mark.parametrize("flaw", [1e-8, 1e-6, 1e-4])
def test_a_slight_flaw_gives_koiters_peak_and_no_jump_to_the_neighbouring_path(flaw):
    (asymmetric,) = traced(buckling(-1, 0.5, flaw), critical_points=1).critical_points
    (symmetric,) = traced(buckling(0, -0.5, flaw), critical_points=1).critical_points
    assert (asymmetric.kind, symmetric.kind) == ("limit", "limit")
    assert 1 - asymmetric.load_factor == pytest.approx(2 * flaw**0.5, rel=0.02)
    assert 1 - symmetric.load_factor == pytest.approx(3 * (flaw / 2) ** (2 / 3), rel=0.02)
