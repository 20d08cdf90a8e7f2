import numpy as np
import pytest

from bifurca.errors import ModelError
from tests.core.lattice.models import column, critical_loads, guyed_post, path_to, solved, star

FIRST = path_to(critical_points=1)


def study(*amplitudes, **options):
    return {"kind": "sensitivity", "amplitudes": list(amplitudes), **options}


def test_an_asymmetric_bifurcation_follows_koiters_half_power_law():
    result = solved(guyed_post(study(1e-5, 4e-5)))
    assert result.governing == "asymmetric"
    assert result.exponent == pytest.approx(1 / 2, abs=0.02)


def test_an_unstable_symmetric_bifurcation_follows_koiters_two_thirds_power_law():
    result = solved(star(study(1e-5, 1e-4, 1e-2)))
    losses = 1 - np.array(result.peak_load_factors) / result.perfect_load_factor
    assert losses[1] / losses[0] == pytest.approx(10 ** (2 / 3), rel=0.01)
    assert result.charts[0].series[0].y.tolist() == [result.perfect_load_factor, *result.peak_load_factors]
    assert {"Perfect", "0.01 m"} <= {each.label for each in result.charts[1].series}
    assert result.paths[2]["load_factors"][-1] < 0.99 * result.peak_load_factors[2]


def test_a_limit_load_falls_in_proportion_to_the_imperfection():
    assert solved(star(study(1e-3, 2e-3), ring_load=0)).exponent == pytest.approx(1, abs=0.01)


def test_a_stable_bifurcation_leaves_no_peak():
    result = solved(column(study(0.01)))
    assert result.complete
    assert result.peak_load_factors == [None]


def test_moved_nodes_and_uneven_loads_give_the_papers_imperfect_domes():
    moved = {"kind": "moved", "nodes": [2, 5], "offset": [0, 0, 0.2]}
    uneven = {"kind": "uneven", "nodes": [4, 7], "factor": 0.75}
    for flaw, expected in ((moved, 4.113755), (uneven, 4.067074)):
        assert critical_loads(solved(star(FIRST, imperfections=[flaw]))) == pytest.approx(
            [expected], rel=1e-6
        )


def test_a_bowed_column_deflects_by_the_amplification_factor():
    half_euler = path_to(load_factor=np.pi**2 / 100)
    result = solved(column(half_euler, imperfections=[{"kind": "mode", "amplitude": 0.01}]))
    last = result.shapes[result.films[0].shapes[-1]]
    assert last.mesh.points[:, 2].min() == pytest.approx(-0.01)
    assert last.displacement[:, 2].min() == pytest.approx(-0.01, rel=2e-3)


def test_a_study_agrees_with_the_same_imperfection_put_in_by_hand():
    flaw = {"kind": "mode", "of": "critical", "amplitude": 0.05}
    peak = solved(star(study(0.05))).peak_load_factors
    assert critical_loads(solved(star(FIRST, imperfections=[flaw]))) == pytest.approx(peak, rel=1e-6)
    small = [flaw | {"amplitude": 1e-3}]
    assert solved(star(study(0.05, shape="given"), imperfections=small)).peak_load_factors == pytest.approx(
        peak
    )


def test_random_offsets_follow_their_seed_and_spare_the_supports():
    def points(seed):
        flaw = {"kind": "random", "amplitude": 0.1, "seed": seed}
        return solved(star({"kind": "static"}, imperfections=[flaw])).shapes[0].mesh.points

    offsets = points(1) - star(FIRST).structure.nodes
    assert np.linalg.norm(offsets, axis=1).max() == pytest.approx(0.1)
    assert not offsets[7:].any()
    assert np.array_equal(points(1), points(1))
    assert not np.allclose(points(1), points(2))


def test_an_absurd_imperfection_is_refused():
    with pytest.raises(ModelError, match=r"imperfections\.1: This distorts member"):
        solved(star(FIRST, imperfections=[{"kind": "random", "amplitude": 50}]))
