import numpy as np
import pytest
from scipy import sparse

from bifurca.errors import Stopped
from bifurca.numerics.eigen import MatrixPencil, lowest_positive, nearest_negative
from bifurca.numerics.factors import SingularMatrix, SparseFactors
from bifurca.progress import Progress


def pencil_with(eigenvalues):
    """Coupled matrices with exactly these eigenvalues."""
    size = len(eigenvalues)
    mixing = sparse.eye_array(size) + sparse.diags_array(np.full(size - 1, 0.4), offsets=1)
    return MatrixPencil(mixing.T @ mixing, mixing.T @ sparse.diags_array(1 / np.array(eigenvalues)) @ mixing)


@pytest.mark.parametrize("size", [40, 600])
@pytest.mark.parametrize("scale", [1e-12, 1.0, 1e12])
def test_repeated_and_crowded_values_are_all_found_at_any_load_scale(size, scale):
    lowest = [5.0] * 6 + [5.0005, 5.001]
    values = np.array([*lowest, *np.linspace(5.002, 900, size - 10), -2.0, -30.0]) * scale
    pencil = pencil_with(np.random.default_rng(1).permutation(values))
    assert lowest_positive(pencil, 8).values == pytest.approx(np.array(lowest) * scale, rel=1e-7)
    assert nearest_negative(pencil, np.inf).values == pytest.approx([-2 * scale], rel=1e-7)


@pytest.mark.parametrize("guess", [0.5, 7.0, 4000.0])
def test_a_poor_guess_skips_nothing(guess):
    assert lowest_positive(pencil_with(np.arange(3.0, 500)), 3, guess=guess).values == pytest.approx(
        [3, 4, 5]
    )


@pytest.mark.parametrize("size", [40, 600])
def test_tension_has_no_positive_factor(size):
    assert len(lowest_positive(pencil_with([*-np.arange(1.0, size), 1e9]), 3).values) == 0


def test_fewer_modes_than_asked_are_returned_when_there_are_no_more():
    assert lowest_positive(pencil_with([*-np.arange(1.0, 400), 50, 70]), 5).values == pytest.approx([50, 70])


def test_pivots_count_the_values_below_a_shift():
    assert pencil_with(np.arange(1.0, 300)).factor(17.5).negative_pivots == 17


def test_a_singular_matrix_is_named():
    with pytest.raises(SingularMatrix):
        SparseFactors(sparse.csc_array([[1.0, 1.0], [1.0, 1.0]]))


def test_stop_ends_the_search():
    with pytest.raises(Stopped):
        lowest_positive(pencil_with(np.arange(1.0, 500)), 3, Progress(stop_requested=lambda: True))
