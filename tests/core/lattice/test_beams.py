"""Against the closed forms of Timoshenko and Gere, and Bathe and Bolourchi's bend."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation
from scipy.special import ellipk

from bifurca.lattice.geometry import frame_of
from bifurca.lattice.imperfections import offsets_of
from bifurca.lattice.refinement import Job
from bifurca.progress import UNWATCHED
from tests.core.lattice.models import CLAMPED, E, G, beam, column, lattice, nodal, path_to, solved, star

BUCKLING = {"kind": "buckling", "modes": 1, "tolerance": 1e-4}
UNEQUAL = {"area": 1, "Iy": 0.3, "Iz": 0.1, "J": 0.2}


def star_system(joints, imperfections=()):
    model = star(
        BUCKLING, joints=joints, section=UNEQUAL, shear_deformation=True, imperfections=imperfections
    )
    job = Job(model, frame_of(model.structure))
    return Job(model, job.frame, offsets_of(job, UNWATCHED)).system()


@pytest.mark.parametrize("joints", ["pinned", "rigid"])
def test_the_tangent_is_the_symmetric_derivative_of_the_forces(joints):
    system = star_system(joints, [{"kind": "mode", "amplitude": 0.5}])
    state, change = np.random.default_rng(0).standard_normal((2, len(system.weights))) / system.weights
    state *= 0.1
    slope = (system.residual(state + 1e-6 * change, 0) - system.residual(state - 1e-6 * change, 0)) / 2e-6
    tangent = system.tangent(state, 0)
    assert tangent @ change == pytest.approx(slope, abs=1e-7 * np.abs(slope).max())
    assert abs(tangent - tangent.T).max() < 1e-12 * abs(tangent).max()
    assert np.abs(system.residual(0 * state, 0)).max() < 1e-9


def test_a_large_rigid_rotation_strains_nothing():
    system, turn = star_system("rigid"), np.array([1.0, -2.0, 1.5])
    moved = Rotation.from_rotvec(turn).apply(system.points) - system.points
    movement = np.hstack([moved, np.tile(turn, (len(moved), 1))])
    assert np.abs(system.elements.forces(movement)).max() < 1e-9


@pytest.mark.parametrize("shear", [False, True])
def test_a_cantilever_bends_about_the_right_axes(shear):
    section = {"area": 1, "Iy": 2, "Iz": 1, "J": 1, "shear_area": 0.5}
    result = solved(
        beam([nodal([2], (1, 1, 1))], {"kind": "static"}, section=section, shear_deformation=shear)
    )
    slip = shear * 10 / (G * 0.5)
    assert result.displacements[1] == pytest.approx([10 / E, 1000 / (3 * E) + slip, 1000 / (6 * E) + slip])
    assert result.moments == pytest.approx([10 * 2**0.5])
    assert result.reactions[0]["force"] == pytest.approx([-1, -1, -1])
    assert result.reactions[0]["moment"] == pytest.approx([0, 10, -10], abs=1e-8)


def test_a_column_has_eulers_loads():
    result = solved(column(BUCKLING | {"modes": 3}))
    assert result.load_factors == pytest.approx(2 * np.pi**2 / 100 * np.array([1, 4, 9]), rel=1e-4)
    assert result.reversed_load_factor is None


def test_the_error_of_a_clamped_column_is_not_underestimated():
    supports = [{"nodes": [1], "fix": CLAMPED}, {"nodes": [2], "fix": CLAMPED[1:]}]
    result = solved(beam([nodal([2], (-1, 0, 0))], {"kind": "buckling", "modes": 1}, supports))
    assert abs(result.load_factors[0] / (4 * np.pi**2 / 100) - 1) < result.error_estimate < 0.005


def test_a_tie_does_not_buckle():
    result = solved(beam([nodal([2], (1, 0, 0))], BUCKLING))
    assert result.load_factors == []
    assert result.reversed_load_factor == pytest.approx(-(np.pi**2) / 400, rel=1e-3)


def test_a_mast_buckles_under_greenhills_weight():
    result = solved(beam([{"kind": "self-weight"}], BUCKLING, end=(0, 0, 10)))
    assert result.load_factors[0] * 9.80665 == pytest.approx(7.8373 * E * 1e-4 / 1000, rel=3e-4)


def test_a_narrow_cantilever_tips_at_prandtls_load():
    section = {"area": 1, "Iy": 1, "Iz": 1e-4, "J": 4e-4}
    model = beam([nodal([2], (0, 0, -1))], BUCKLING, section=section).edited(
        {("structure", "mesh"): {"divisions": 16}}
    )
    assert solved(model).load_factors[0] == pytest.approx(
        4.0126 * np.sqrt(E * 1e-4 * G * 4e-4) / 100, rel=2e-3
    )


def test_a_cantilever_vibrates_at_the_classical_frequencies():
    result = solved(beam([], {"kind": "vibration", "modes": 3, "tolerance": 1e-4}))
    expected = np.array([1.875104**2, 1.875104**2 * 2**0.5, 4.694091**2]) / 100 / (2 * np.pi)
    assert result.frequencies == pytest.approx(expected, rel=1e-4)


def test_an_end_moment_rolls_a_cantilever_into_a_circle():
    loads = [nodal([2], (0, 0, 0), moment=[0, 2 * np.pi * E * 2e-4 / 10, 0])]
    result = solved(beam(loads, path_to(load_factor=1), plane="xz"))
    assert result.shapes[result.films[0].shapes[-1]].displacement[1] == pytest.approx([-10, 0, 0], abs=1e-3)


def test_a_buckled_column_follows_the_elastica():
    result = solved(column(path_to(critical_points=1)).edited({("structure", "mesh"): {"divisions": 16}}))
    assert result.critical_points[0]["kind"] == "stable-symmetric"
    last = result.shapes[result.films[1].shapes[-1]]
    ratio = result.branches[0]["load_factors"][-1] / result.critical_points[0]["load_factor"]
    modulus = np.abs(last.displacement[:, 2]).max() * np.pi * ratio**0.5 / 20
    assert ratio > 1.05
    assert ratio == pytest.approx((2 * ellipk(modulus**2) / np.pi) ** 2, rel=1e-3)


def test_the_45_degree_bend_reaches_its_published_tip():
    angles = np.linspace(0, np.pi / 4, 17)
    structure = {
        "joints": "rigid",
        "section": {"area": 1, "Iy": 1 / 12, "Iz": 1 / 12, "J": 1 / 6 * 5e3 / G},
        "nodes": np.column_stack([100 * np.sin(angles), 100 - 100 * np.cos(angles), 0 * angles]).tolist(),
        "members": [[i, i + 1] for i in range(1, 17)],
        "supports": [{"nodes": [1], "fix": CLAMPED}],
    }
    result = solved(lattice(structure, [nodal([17], (0, 0, 0.6))], path_to(load_factor=1)))
    tip = result.shapes[result.films[0].shapes[-1]].displacement[16]
    assert tip == pytest.approx([-23.5, -13.4, 53.4], abs=0.25)


@pytest.mark.parametrize(("share", "warned"), [(0.09, False), (0.11, True)])
def test_a_static_load_near_buckling_is_warned_of(share, warned):
    model = column({"kind": "static"}).edited({"loads.1.force": [-share * 2 * np.pi**2 / 100, 0, 0]})
    assert any("Trace the path" in warning for warning in solved(model).warnings) == warned
