from itertools import product

import numpy as np
import pytest

from bifurca.plate.bases import BeamFunctions, Samples
from tests.core.plate.plates import RIGIDITY, SIDE, plate, solved

ENDS = list(product(("simple", "clamped", "free"), repeat=2))


@pytest.mark.parametrize("ends", ENDS)
def test_beam_functions_are_orthogonal_up_to_high_orders(ends):
    samples = Samples.over(BeamFunctions(60, ends))
    mass = samples.gram(0, 0)
    assert mass / np.sqrt(np.outer(mass.diagonal(), mass.diagonal())) == pytest.approx(np.eye(60), abs=1e-8)


@pytest.mark.parametrize("ends", ["".join(pair) for pair in product("scf", repeat=2)])
def test_strips_come_down_to_the_converged_answer_for_every_pair_of_ends(ends):
    converged = solved(plate("cs" + ends), "vibration", modes=3).mu
    strips = solved(plate("cs" + ends, mesh={"strips": 8, "degree": 4, "terms": 25}), "vibration", modes=3)
    assert strips.mu == pytest.approx(converged, rel=0.005)
    assert min(np.divide(strips.mu, converged)) > 1 - 1e-4


@pytest.mark.parametrize(
    ("degree", "terms", "expected"),
    [(3, 3, [1.728, 2.464, 4.538, 7.131, 9.520]), (5, 9, [1.686, 2.208, 4.175, 6.302, 8.243])],
)
def test_mizusawa_and_kajitas_table_4(degree, terms, expected):
    result = solved(
        plate("ffss", skew=45, mesh={"strips": 12, "degree": degree, "terms": terms}), "vibration"
    )
    assert result.mu == pytest.approx(expected, abs=0.0015)
    assert result.unknowns == (12 + degree) * terms


def test_mizusawa_and_kajitas_table_2():
    model = plate("ffss", [{"kind": "pressure", "value": 1}], skew=30, mesh={"strips": 4, "terms": 5})
    centre, edge = solved(model, "static", probes=[[0.5, 0.5], [0, 0.5]]).probes
    assert [each["w"] * RIGIDITY / SIDE**4 for each in (centre, edge)] == pytest.approx(
        [0.007876, 0.009812], rel=2e-4
    )
    assert centre["m1"] / SIDE**2 == pytest.approx(0.09626, rel=1e-3)


def test_a_fixed_mesh_says_how_far_it_is_from_converged():
    result = solved(plate(skew=45, mesh={"strips": 8, "degree": 5, "terms": 21}), "vibration", modes=1)
    assert result.mu[0] == pytest.approx(3.638, rel=0.006)
    assert result.error_estimate == pytest.approx(result.mu[0] / 3.521 - 1, rel=0.05)
    assert "Not converged" in result.warnings[0]


def test_the_convergence_study_charts_strips_degree_and_terms():
    result = solved(plate("ffss", skew=45), "vibration", convergence=True)
    assert [chart.x_label for chart in result.charts] == ["Strips", "Degree", "Terms"]
    strips, converged = result.charts[2].series
    assert (np.diff(strips.y) < 0).all()
    assert strips.y[-1] > converged.y[0] == result.frequencies[0]
