import numpy as np
import pytest
from scipy.sparse.linalg import eigsh, spsolve

from bifurca.numerics.eigen import lowest_positive
from bifurca.sandwich import element
from bifurca.sandwich.description import ElementMesh
from bifurca.sandwich.grid import fixed_grid, geometric_stiffness, stiffness
from bifurca.sandwich.section import Section
from bifurca.sandwich.transfer import TransferPencil
from tests.core.sandwich.panels import NU, RIGIDITY, panel


def pencil_of(strips, supports):
    bars = [
        {"at": 500, "height": 40, "thickness": 3},
        {"along": "y", "at": 250, "height": 50, "thickness": 3},
    ]
    model = panel(supports, 0.02, a=125 * strips, stiffeners=bars)
    grid = fixed_grid(model.structure, ElementMesh(strips=strips, elements=8))
    elastic = stiffness(model, grid, element.stiffness(*grid.element_sizes[:2], Section.of(model)))
    return TransferPencil(elastic, geometric_stiffness(grid, np.array([1, 0.2, 0.3])), grid.starts)


@pytest.mark.parametrize("strips", [4, 40, 200])
@pytest.mark.parametrize("supports", ["ssss", "cfso"])
def test_the_transfer_agrees_with_a_direct_solve_of_the_same_mesh(strips, supports):
    pencil = pencil_of(strips, supports)
    load = np.random.default_rng(0).standard_normal(pencil.size)
    direct = spsolve(pencil.stiffness_matrix, load)
    assert pencil.factor(0).solve(load) == pytest.approx(direct, abs=1e-9 * abs(direct).max())
    inverses = eigsh(pencil.weight_matrix, 3, M=pencil.stiffness_matrix, which="LA", v0=load, ncv=60)[0]
    assert lowest_positive(pencil, 3).values == pytest.approx(np.sort(1 / inverses), rel=1e-7)


@pytest.mark.parametrize("shift", [-3000, 500, 2000, 5000])
def test_the_pivots_count_the_eigenvalues_passed(shift):
    pencil = pencil_of(20, "scfs")
    dense = (pencil.stiffness_matrix - shift * pencil.weight_matrix).toarray()
    assert pencil.factor(shift).negative_pivots == np.count_nonzero(np.linalg.eigvalsh(dense) < 0)


def test_the_element_has_three_rigid_motions_and_takes_constant_curvature_exactly():
    (matrix,) = element.stiffness(np.array([3.0]), np.array([2.0]), Section.of(panel()))
    values = np.linalg.eigvalsh(matrix)
    assert np.count_nonzero(values < 1e-12 * values[-1]) == 3
    bent = np.ravel([(x * x / 2 + x * y, x + y, x) for x in (0, 3) for y in (0, 2)])
    assert bent @ matrix @ bent == pytest.approx(6 * RIGIDITY * (1 + 2 * (1 - NU)))
