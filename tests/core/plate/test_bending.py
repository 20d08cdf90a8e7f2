import numpy as np
import pytest

from tests.core.plate.plates import NU, RIGIDITY, SIDE, THICKNESS, E, plate, solved

PRESSURE = [{"kind": "pressure", "value": 0.001}]
DEFLECTION, MOMENT = 0.001 * SIDE**4 / RIGIDITY, 0.001 * SIDE**2


def navier(load_terms, at, rigidities=(RIGIDITY,) * 3):
    """w and mx of a simply supported square, from the load's sine coefficients as a function of m and n."""
    m, n = np.arange(1, 400)[:, None], np.arange(1, 400)
    x, y = (m * np.pi / SIDE) ** 2, (n * np.pi / SIDE) ** 2
    dx, twisting, dy = rigidities
    w = load_terms(m, n) / (dx * x * x + 2 * twisting * x * y + dy * y * y)
    w = w * np.sin(m * np.pi * at[0]) * np.sin(n * np.pi * at[1])
    return w.sum(), (RIGIDITY * (x + NU * y) * w).sum()


def test_clamped_square_matches_the_classical_series():
    result = solved(plate("cccc", PRESSURE), "static", probes=[[0.5, 0.5], [0, 0.5]])
    centre, edge = result.probes
    assert centre["w"] == pytest.approx(0.00126532 * DEFLECTION, rel=1e-4)
    assert centre["m1"] == pytest.approx(0.0229051 * MOMENT, rel=2e-3)
    assert [edge["m2"], result.largest_moment] == pytest.approx([-0.0513338 * MOMENT] * 2, rel=2e-3)


def test_a_patch_matches_naviers_series():
    def terms(m, n):
        across = np.sin(m * np.pi * 0.3) * np.sin(m * np.pi * 0.1) / m
        return 16 * 0.1 / np.pi**2 * across * np.sin(n * np.pi * 0.6) * np.sin(n * np.pi * 0.05) / n

    load = {"kind": "patch", "at": [0.3, 0.6], "size": [200, 100], "value": 0.1}
    (probe,) = solved(plate(loads=[load]), "static", probes=[[0.3, 0.6]]).probes
    assert (probe["w"], probe["mx"]) == pytest.approx(navier(terms, (0.3, 0.6)), rel=2e-3)


def test_a_point_load_deflects_as_in_naviers_series_and_has_no_finite_moment():
    def terms(m, n):
        return 4 * 1000 / SIDE**2 * np.sin(m * np.pi * 0.3) * np.sin(n * np.pi * 0.6)

    result = solved(
        plate(loads=[{"kind": "point", "at": [0.3, 0.6], "force": 1000}]), "static", probes=[[0.3, 0.6]]
    )
    assert result.probes[0]["w"] == pytest.approx(navier(terms, (0.3, 0.6))[0], rel=1e-3)
    assert result.probes[0]["m1"] is None
    assert "unbounded under load 1" in result.summary


def test_an_orthotropic_plate_matches_naviers_series():
    def terms(m, n):
        return 16 * 0.001 / np.pi**2 * (m % 2) * (n % 2) / (m * n)

    stiff = E * THICKNESS**3 / (12 * (1 - NU**2 / 10))
    twisting = NU * stiff / 10 + 2 * 8000 * THICKNESS**3 / 12
    model = plate(loads=PRESSURE, orthotropy={"E2": E / 10, "G12": 8000, "angle": 90})
    (probe,) = solved(model, "static", probes=[[0.2, 0.5]]).probes
    assert probe["w"] == pytest.approx(navier(terms, (0.2, 0.5), (stiff / 10, twisting, stiff))[0], rel=1e-3)


def test_a_rhombus_of_75_degrees_converges_and_names_its_singular_corners():
    result = solved(plate(loads=PRESSURE, skew=75), "static", probes=[[0.5, 0.5], [1, 0]])
    assert result.error_estimate < 0.005
    assert result.probes[0]["w"] == pytest.approx(membrane_analogy(75), rel=3e-3)
    assert result.probes[1]["m1"] is None
    assert "bottom right corner and at the top left corner" in result.summary


def membrane_analogy(skew, cells=300):
    """A simply supported convex polygon is two Poisson problems. Here by linear triangles, at the centre."""
    from scipy import sparse
    from scipy.sparse.linalg import splu

    sine, cosine = np.sin(np.radians(skew)), np.cos(np.radians(skew))
    step, one = sparse.eye(cells - 1, k=1), sparse.eye(cells - 1)
    second = 2 * one - step - step.T
    diagonal = 2 * sparse.kron(one, one) - sparse.kron(step, step.T) - sparse.kron(step.T, step)
    laplacian = (1 - sine) * (sparse.kron(second, one) + sparse.kron(one, second)) + sine * diagonal
    factors = splu(sparse.csc_array(laplacian * (cells / (SIDE * cosine)) ** 2))
    w = factors.solve(factors.solve(np.full((cells - 1) ** 2, 0.001 / RIGIDITY)))
    return w[len(w) // 2]


def test_deflections_are_reciprocal_on_a_skew_plate_with_every_kind_of_edge():
    def deflection(load_at, probe):
        loads = [{"kind": "point", "at": load_at, "force": 100}]
        model = plate("cfsf", loads, skew=-40, a=1500, springs=[{"edge": "top", "translation": 0.5}])
        return solved(model, "static", probes=[probe]).probes[0]["w"]

    assert deflection([0.3, 0.6], [1, 0.9]) == pytest.approx(deflection([1, 0.9], [0.3, 0.6]), rel=1e-3)


def test_principal_directions_mirror_with_the_skew():
    one, other = (solved(plate("ffss", PRESSURE, skew=skew), "static").probes[0] for skew in (30, -30))
    assert 60 < one["angle"] < 90
    assert (other["angle"], other["m1"]) == pytest.approx((-one["angle"], one["m1"]), rel=1e-4)


def test_corner_functions_that_are_nearly_splines_add_no_noise():
    model = plate("ffss", [{"kind": "point", "at": [0.38, 0.7], "force": 1000}], a=1100, skew=-4)
    assert solved(model, "static", tolerance=1e-4).error_estimate < 1e-4


def test_a_long_cantilever_keeps_its_digits():
    model = plate("cfff", PRESSURE, a=50_000).edited({("materials", "steel", "nu"): 0})
    beam = 0.001 * 50_000**4 / (8 * E * THICKNESS**3 / 12)
    assert solved(model, "static", tolerance=1e-4).largest_deflection == pytest.approx(beam, rel=1e-4)


@pytest.mark.parametrize(
    ("thickness", "pressure", "warning"),
    [(150, 0.001, "too thick"), (10, 0.05, "Linear theory"), (10, 0.001, None)],
)
def test_the_limits_of_the_theory_are_warned_of(thickness, pressure, warning):
    result = solved(plate(loads=[{"kind": "pressure", "value": pressure}], thickness=thickness), "static")
    assert [warning in each for each in result.warnings] == ([True] if warning else [])
