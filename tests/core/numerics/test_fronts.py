import numpy as np
import pytest

from bifurca.numerics.factors import SingularMatrix
from bifurca.numerics.fronts import Dissection, FrontalFactors


def factored(unknowns, kinds, matrices):
    """The factors of these pieces, the matrix that they sum to, and the pieces that were asked for."""
    size = max(map(max, unknowns)) + 1
    tree, whole, asked = Dissection(size), np.zeros((size, size)), []
    tree.join_by_halves([[tree.piece(each)] for each in unknowns])
    tree.analyse()
    for each, kind in zip(unknowns, kinds, strict=True):
        whole[np.ix_(each, each)] += matrices[kind]

    def matrix_of(node):
        asked.append(node)
        return matrices[kinds[node]]

    return FrontalFactors(tree, kinds.__getitem__, matrix_of), whole, asked


def symmetric(random, size, shift):
    matrix = random.standard_normal((size, size))
    return matrix @ matrix.T - shift * np.eye(size)


@pytest.mark.parametrize("shift", [-1, 9])
@pytest.mark.parametrize("seed", range(4))
def test_solution_and_count_agree_with_a_dense_matrix(seed, shift):
    random = np.random.default_rng(seed)
    numbers = random.permutation(23 * 16) if seed % 2 else np.arange(23 * 16)
    ring = [numbers[(16 * piece + np.arange(30)) % len(numbers)] for piece in range(23)]
    factors, whole, _ = factored(
        ring, random.integers(2, size=23).tolist(), [symmetric(random, 30, shift) for _ in range(2)]
    )
    forces = random.standard_normal((len(whole), 3))
    assert whole @ factors.solve(forces) == pytest.approx(forces, abs=1e-7)
    assert whole @ factors.solve(forces[:, 0]) == pytest.approx(forces[:, 0], abs=1e-7)
    assert factors.negative_pivots == np.count_nonzero(np.linalg.eigvalsh(whole) < 0)


def test_equal_pieces_are_made_once_and_counted_every_time():
    chain = [8 * piece + np.arange(10) for piece in range(64)]
    factors, whole, asked = factored(chain, [0] * 64, [symmetric(np.random.default_rng(0), 10, 4)])
    assert len(asked) < 8
    assert factors.negative_pivots == np.count_nonzero(np.linalg.eigvalsh(whole) < 0) > 64


def test_a_singular_matrix_is_named():
    with pytest.raises(SingularMatrix):
        factored([np.arange(2)], [0], [np.diag([1.0, 0.0])])
