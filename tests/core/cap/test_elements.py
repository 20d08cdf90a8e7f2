"""The strains and the energy, against what must hold of any shell theory."""

import numpy as np
import pytest

from bifurca.cap.frusta import PER_ELEMENT, Meridian
from bifurca.cap.harmonics import Harmonics
from bifurca.cap.shell import Deformation, Shell
from bifurca.cap.sidebands import Sidebands
from bifurca.progress import UNWATCHED
from bifurca.stability.records import Point
from tests.core.cap.caps import cap

# Each as its harmonic, and the nodal unknowns (radial, vertical, v, rotation) at a radius and a height.
RIGID_MOTIONS = {
    "lift": (0, lambda r, z: (0, 1, 0, 0)),
    "spin": (0, lambda r, z: (0, 0, r, 0)),
    "slide": (1, lambda r, z: (1, 0, -1, 0)),
    "tilt": (1, lambda r, z: (z, -r, -z, 1)),
}


@pytest.mark.parametrize("motion", RIGID_MOTIONS)
def test_a_rigid_motion_strains_no_cone(motion):
    harmonic, unknowns = RIGID_MOTIONS[motion]
    structure = cap(8, angle=1.0).structure
    meridian = Meridian(structure, 5)
    angles = np.linspace(0, 1.0, 6)
    nodes = np.array([unknowns(np.sin(angle), np.cos(angle)) for angle in angles], float)
    nodes[:, :3] *= structure.radius
    nodes[0, 2] = 0  # At the crown, v is tied to the radial movement.
    coefficients = np.zeros((5, 1, PER_ELEMENT, 1))
    coefficients[:, 0, :8, 0] = np.hstack([nodes[:-1], nodes[1:]])
    operators = meridian.gauss.operators(harmonic)
    assert np.abs(operators.motion @ coefficients).max() > 0.5 * structure.radius
    assert np.abs(operators.gradient[..., :3, :] @ coefficients).max() < 1e-10
    assert np.abs(operators.bending @ coefficients).max() * structure.radius < 1e-9


def random_state(shell, seed, size=0.3):
    return size * np.random.default_rng(seed).standard_normal(len(shell.weights)) / shell.weights


@pytest.mark.parametrize(("waves", "curved"), [(0, False), (1, True), (3, False)])
def test_the_tangent_and_the_load_are_the_residuals_derivatives(waves, curved):
    model = cap(6, angle=0.5, edge="pinned")
    perfect = Shell(model, Meridian(model.structure, 3, curved=curved), waves, 2)
    shell = Shell(model, perfect.meridian, waves, 2, perfect.deformation(random_state(perfect, 0)))
    state, step = random_state(shell, 1), random_state(shell, 2, 1e-5)
    tangent = shell.tangent(state, 0.7)
    change = (shell.residual(state + step, 0.7) - shell.residual(state - step, 0.7)) / 2
    assert tangent @ step == pytest.approx(change, rel=1e-6, abs=1e-8 * np.abs(change).max())
    assert abs(tangent - tangent.T).max() < 1e-12 * abs(tangent).max()
    assert shell.residual(state, 0.0) - shell.residual(state, 1.0) == pytest.approx(
        shell.load(state), rel=1e-5
    )
    swept = (shell.swept_volume(state + step) - shell.swept_volume(state - step)) / 2
    assert shell.load(state) @ step == pytest.approx(model.pressure * swept)
    assert not shell.residual(0 * state, 0.0).any()  # An imperfection is free of stress.


def negative_eigenvalues(shell, deformation):
    scaled = shell.tangent(shell.state_of(deformation), 1.0).toarray() / np.outer(
        shell.weights, shell.weights
    )
    return int((np.linalg.eigvalsh(scaled) < 0).sum())


def test_harmonics_one_by_one_count_as_the_coupled_shell_does():
    model = cap(6)
    shell = Shell(model, Meridian(model.structure, 3))
    state = 2 * shell.factor(shell.tangent(0 * shell.crown, 0)).solve(shell.load(0 * shell.crown))
    counts, deformation = Harmonics(shell, range(1, 6)).counts(Point(state, 1.0, 0)), shell.deformation(state)
    assert counts.sum() > 2
    whole, own = (negative_eigenvalues(each, deformation) for each in (shell.coupled(1, 5), shell))
    assert whole == own + counts.sum()


@pytest.mark.parametrize("waves", [3, 4])
def test_families_of_sidebands_count_as_the_whole_shell_does(waves):
    model = cap(7)
    shell = Shell(model, Meridian(model.structure, 3), waves, 2)
    zero = 0 * shell.crown
    state = 2 * shell.factor(shell.tangent(zero, 0)).solve(shell.load(zero)) + random_state(shell, 3, 0.03)
    point, deformation = Point(state, 1.0, 0), shell.deformation(state)
    families = [family for family in Sidebands(shell, UNWATCHED).families if not family.turned]
    count = sum(family.factors(point).negative_pivots for family in families)
    assert count > 0
    whole, own = (negative_eigenvalues(each, deformation) for each in (shell.coupled(1, 2 * waves), shell))
    assert whole == own + count


def test_a_deformation_lacks_the_harmonics_that_it_was_not_given():
    coefficients = np.ones((2, 1, PER_ELEMENT))
    assert Deformation((3,), coefficients).of((0, 3, 6)).sum(axis=(0, 2)).tolist() == [0, 2 * PER_ELEMENT, 0]
