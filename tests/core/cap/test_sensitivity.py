import numpy as np
import pytest

from bifurca.errors import ModelError
from tests.core.cap.caps import FIRST, cap, solved


def study(slenderness, shares, **options):
    thickness = cap(slenderness).structure.thickness
    analysis = {"kind": "sensitivity", "amplitudes": [share * thickness for share in shares], **options}
    return solved(cap(slenderness, analysis, frusta="curved"))


def test_small_imperfections_follow_koiters_two_thirds_law():
    result = study(7, [1e-4, 4e-4])
    branch = solved(cap(7, FIRST | {"branches": True}, frusta="curved")).branches[0]
    assert (result.harmonic, result.exponent) == (3, pytest.approx(2 / 3, abs=0.01))
    assert result.perfect_load_factor == pytest.approx(branch["load_factors"][0], rel=1e-6)
    # Koiter's loss is 3·(−b/4)^⅓·(α·ξ)^⅔. Bending before buckling keeps α somewhat under 1.
    b = branch["curvature"] / (2 * result.perfect_load_factor)
    loss = 1 - result.peak_load_factors[0] / result.perfect_load_factor
    assert 0.6 < loss / (3 * (-b / 4) ** (1 / 3) * result.amplitudes[0] ** (2 / 3)) < 1.1


def test_a_limit_load_falls_in_proportion_to_the_imperfection():
    result = study(4, [0.002, 0.01])
    assert (result.harmonic, result.exponent) == (0, pytest.approx(1, abs=0.01))


def test_a_large_imperfection_fails_by_a_less_symmetric_pattern():
    """With its four dimples kept alike, this cap would carry more than the perfect one."""
    result = study(8, [0.1, 0.3])
    small, large = (path["critical_points"][0] for path in result.paths)
    assert (small["kind"], large["kind"]) == ("limit", "unstable-symmetric")
    assert large["load_factor"] < 0.8 * small["load_factor"]
    mode = result.shapes[result.tables[0].shapes[-1]]
    rings = mode.fields[0].values[1:].reshape(-1, len(mode.mesh.edges))
    spectrum = np.abs(np.fft.rfft(rings)).max(axis=0)
    assert spectrum[[0, 4, 8]].max() < 1e-5 * spectrum.max()


def test_a_dimpled_cap_still_bifurcates():
    result = study(7, [0.05], harmonic=0)
    assert result.paths[0]["critical_points"][0]["multiplicity"] == 2


def test_a_cap_that_does_not_buckle_has_no_mode_to_copy():
    with pytest.raises(ModelError, match="no mode"):
        study(2, [0.1])
