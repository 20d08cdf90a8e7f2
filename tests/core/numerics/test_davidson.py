import numpy as np
import pytest

from bifurca.numerics.davidson import CROWDED, lowest_near
from tests.core.numerics.test_eigen import pencil_with


@pytest.mark.parametrize("guess", [0.01, 4.0, 5.0, 5.1, 60.0, 1e5])
@pytest.mark.parametrize("scale", [1e-12, 1e12])
def test_repeated_values_are_all_found_from_any_guess(guess, scale):
    values = np.array([2.0, *[5.0] * 4, *np.linspace(5.02, 900, 400), -1.0, -30.0]) * scale
    pencil = pencil_with(np.random.default_rng(1).permutation(values))
    modes = lowest_near(pencil, 6, guess * scale)
    assert modes.values == pytest.approx(values[:6], rel=1e-5, abs=0)
    residuals = pencil.stiffness(modes.vectors) - pencil.weight(modes.vectors) * modes.values
    assert abs(residuals).max() < 0.01


@pytest.mark.parametrize("spread", [0, 1e-5, 1e-2])
def test_hundreds_of_crowded_values_need_not_all_be_found(spread):
    values = np.r_[7 * (1 + spread * np.linspace(0, 1, 200) ** 2), np.linspace(8, 90, 200)]
    assert lowest_near(pencil_with(values), 3, 7.5).values == pytest.approx(values[:3], rel=2 * CROWDED)


def test_a_start_that_lacks_the_lowest_mode_does_not_hide_it():
    pencil = pencil_with(np.arange(3.0, 300))
    higher = lowest_near(pencil, 4, 6.5).vectors[:, 1:]
    assert lowest_near(pencil, 3, 6.01, start=higher).values == pytest.approx([3, 4, 5], rel=1e-5)


@pytest.mark.parametrize(("ceiling", "expected"), [(10, []), (60, [50]), (1e4, [50, 70])])
def test_only_values_under_the_ceiling_are_returned(ceiling, expected):
    pencil = pencil_with([*-np.arange(1.0, 400), 50, 70])
    assert lowest_near(pencil, 5, 20.0, ceiling=ceiling).values == pytest.approx(expected, rel=1e-5)
