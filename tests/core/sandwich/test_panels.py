import math

import numpy as np
import pytest

from bifurca import ModelError
from tests.core.plate.plates import solved
from tests.core.sandwich.panels import CORE, DENSITY, EULER_FORCE, FACE, RIGIDITY, WIDTH, E, panel


def k(model):
    return solved(model, "buckling", modes=1).k[0]


@pytest.mark.parametrize(("aspect", "epsilon"), [(0.4, 0.1), (1.4, 0.001), (2.6, 0.1), (8, 0.05), (1.5, 0.6)])
def test_simple_panels_match_the_closed_form_mode_by_mode(aspect, epsilon):
    waves = np.arange(1, 200) / aspect
    squares = waves**2 + np.arange(1, 4)[:, None] ** 2
    exact = np.sort(squares**2 / waves**2 / (1 + epsilon * squares), axis=None)[:3]
    result = solved(panel(epsilon=epsilon, a=aspect * WIDTH), "buckling")
    assert result.k == pytest.approx(exact, rel=3e-3)
    assert result.measures["k_closed_form"].value == pytest.approx(exact[0])
    assert result.epsilon == pytest.approx(epsilon)


def test_a_fixed_mesh_converges_as_the_square_of_its_size():
    errors = [k(panel(mesh={"strips": count, "elements": count})) - 4 / 1.2 for count in (8, 16, 32)]
    assert np.divide(errors[:-1], errors[1:]) == pytest.approx([4, 4], rel=0.05)


@pytest.mark.parametrize(
    ("supports", "forces", "expected"),
    [
        ("ssss", {"nxy": 1}, 9.325),
        ("cccc", {"nx": 1}, 10.074),
        ("cccc", {"nx": 1, "ny": 1}, 5.304),
        ("sssf", {"nx": 1}, 1.402),
        ("oooo", {"nx": 1}, 4),
    ],
)
def test_a_rigid_core_gives_the_thin_plate(supports, forces, expected):
    assert k(panel(supports, 1e-6, forces)) == pytest.approx(expected, rel=4e-3)


def test_a_soft_support_is_weaker_than_a_hard_one():
    assert 0.8 * k(panel()) < k(panel("oooo")) < 0.97 * k(panel())


def test_turning_the_panel_changes_nothing():
    bar = {"at": 300, "height": 50, "thickness": 3}
    one = panel("csof", forces={"nx": 1, "nxy": 0.4}, a=1700, stiffeners=[bar])
    other = panel("ofcs", forces={"ny": 1e6, "nxy": 0.4e6}, b=1700, stiffeners=[bar | {"along": "y"}])
    turned = solved(other.in_units("m", "kN"), "buckling").load_factors
    assert solved(one, "buckling").load_factors == pytest.approx(np.multiply(turned, 1e6), rel=1e-5)


def test_a_light_stiffener_adds_what_timoshenkos_series_says():
    height, thickness = 60, 1.5
    gamma = E * thickness * height**3 / 12 / (WIDTH * RIGIDITY)
    delta = height * thickness / (2 * FACE * WIDTH)
    n = np.arange(1, 60, 2)
    line = np.outer(np.sin(n * np.pi / 2), np.sin(n * np.pi / 2))
    stiffness, weight = np.diag((1 + n**2) ** 2) + 2 * gamma * line, np.eye(len(n)) + 2 * delta * line
    expected = np.linalg.eigvals(np.linalg.solve(weight, stiffness)).real.min()
    model = panel(epsilon=1e-6, stiffeners=[{"at": 500, "height": height, "thickness": thickness}])
    assert k(model) == pytest.approx(expected, rel=3e-3)


def test_buckling_between_close_stiffeners_is_not_passed_over():
    bars = [{"at": WIDTH * (i + 1) / 6, "height": 100, "thickness": 0.1} for i in range(5)]
    model = panel(face_thickness=0.05, core_thickness=1, core_shear_modulus=1e5, stiffeners=bars)
    assert k(model) == pytest.approx(4 * 6**2, rel=0.01)


def test_short_waves_just_under_crimping_are_found():
    waves = np.arange(1, 200)
    exact = np.min((waves + 1 / waves) ** 2 / (1 + 0.85 * (waves**2 + 1)))
    result = solved(panel(epsilon=0.85), "buckling", modes=1)
    assert result.k[0] == pytest.approx(exact, rel=1e-3)
    assert result.failure == "overall buckling"


def test_a_heavy_cross_stiffener_halves_the_panel():
    stiffened = panel(a=800, stiffeners=[{"along": "y", "at": 400, "height": 600, "thickness": 0.5}])
    assert k(stiffened) == pytest.approx(k(panel("soss", a=400)), rel=0.03)


def test_frequencies_match_the_closed_form():
    model = panel(epsilon=0.1, a=1500, core_density=80)
    mass = (2 * DENSITY * FACE + 80 * CORE) * 1e-12
    waves = np.sort([(m / 1.5) ** 2 + n**2 for m in range(1, 5) for n in range(1, 5)])[:5]
    exact = waves * (math.pi / WIDTH) ** 2 * np.sqrt(RIGIDITY / mass / (1 + 0.1 * waves)) / (2 * math.pi)
    assert solved(model, "vibration").frequencies == pytest.approx(exact, rel=3e-3)


def test_a_free_panel_vibrates_but_is_refused_for_buckling():
    result = solved(panel("ffff", 1e-5), "vibration", modes=4)
    assert result.frequencies[:3] == [0, 0, 0]
    assert result.mu[3] * math.pi**2 == pytest.approx(13.468, rel=5e-3)
    with pytest.raises(ModelError, match="rigid body"):
        solved(panel("ffff"), "buckling")


@pytest.mark.parametrize("forces", [{"nx": 2}, {"nxy": 2}])
def test_a_soft_core_crimps(forces):
    result = solved(panel(epsilon=3, forces=forces, core_modulus=500), "buckling")
    assert result.failure == "shear crimping"
    assert result.load_factors == pytest.approx([EULER_FORCE / 3 / 2] * 3)
    assert result.summary.startswith("Shear crimping governs")


def test_a_narrow_panel_wrinkles_first():
    model = panel(a=500, b=500, core_shear_modulus=100, core_modulus=250)
    result = solved(model, "buckling")
    assert result.failure == result.governing == "face wrinkling"
    assert result.failure_load_factor == pytest.approx(2 * FACE * 0.5 * (E * 250 * 100) ** (1 / 3))
    assert result.failure_load_factor < result.load_factors[0] < result.crimping_load_factor


def test_a_short_wave_along_a_loose_edge_is_found_just_under_crimping():
    result = solved(panel("osfs", 0.814, {"nx": -0.46, "ny": 0.523, "nxy": 1}, a=525), "buckling", modes=1)
    assert result.load_factors[0] == pytest.approx(174.7, rel=0.006)  # On a far finer mesh.


def test_tension_does_not_buckle_but_its_reverse_does():
    result = solved(panel(forces={"nx": -1}), "buckling")
    assert (result.load_factors, result.failure) == ([], None)
    assert result.reversed_load_factor == pytest.approx(-EULER_FORCE * 4 / 1.2, rel=2e-3)


@pytest.mark.parametrize(
    ("given", "kind", "warning"),
    [
        ({"face_thickness": 6}, "buckling", "as thick as the core"),
        ({"core_density": None}, "vibration", "no density"),
        ({"stiffeners": [{"at": 500, "height": 150, "thickness": 1}]}, "buckling", "buckle on its own"),
    ],
)
def test_the_limits_of_the_theory_are_warned_of(given, kind, warning):
    assert any(warning in each for each in solved(panel(**given), kind, modes=1).warnings)


@pytest.mark.parametrize(
    ("given", "reason"),
    [
        ({"stiffeners": [{"at": 1200, "height": 50, "thickness": 3}]}, "off the panel"),
        ({"stiffeners": [{"at": at, "height": 50, "thickness": 3} for at in (500, 502)]}, "overlap"),
        ({"mesh": {"strips": 500, "elements": 500}}, "too fine"),
    ],
)
def test_impossible_panels_are_refused(given, reason):
    with pytest.raises(ModelError, match=reason):
        panel(**given)
