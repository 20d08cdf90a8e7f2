import json

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from bifurca.errors import ModelError
from bifurca.lattice.geometry import frame_of
from bifurca.lattice.paths import add_branches, converged_path
from bifurca.lattice.refinement import Job
from bifurca.progress import UNWATCHED, Progress
from tests.core.lattice import templates
from tests.core.lattice.models import (
    column,
    critical_loads,
    guyed_post,
    lattice,
    nodal,
    path_to,
    solved,
    star,
)

FIRST = path_to(critical_points=1)


@pytest.fixture(scope="module")
def ring_loaded():
    return solved(star(path_to(critical_points=4)))


def test_the_star_dome_has_hangais_critical_points(ring_loaded):
    assert critical_loads(ring_loaded) == pytest.approx([4.343626, 5.133877, 7.802237, 9.171424], rel=1e-6)
    assert [each["multiplicity"] for each in ring_loaded.critical_points] == [1, 2, 2, 1]
    assert not ring_loaded.warnings
    assert json.loads(json.dumps(ring_loaded.to_json()))["branches"][0]["critical_point"] == 1


def test_a_branch_from_the_double_point_reaches_its_own_limit(ring_loaded):
    (rising,) = (each for each in ring_loaded.branches if each["critical_point"] == 2 and each["slope"] > 0)
    assert rising["critical_points"][0]["kind"] == "limit"
    assert rising["critical_points"][0]["load_factor"] == pytest.approx(5.3700, abs=5e-5)


def test_the_rounded_star_dome_does_not_jump_branches():
    result = solved(star(path_to(critical_points=3), decimals=2))
    assert critical_loads(result) == pytest.approx([4.3438, 5.1141, 5.3698], abs=1e-4)
    assert result.critical_points[2]["kind"] == "limit"


@pytest.mark.parametrize(
    ("model", "kinds"),
    [
        (column(FIRST), ["stable-symmetric"]),
        (guyed_post(FIRST), ["asymmetric"]),
        (templates.arch().edited({("analyses",): [FIRST]}), ["unstable-symmetric"]),
        (star(path_to(critical_points=3)), ["unstable-symmetric", "asymmetric", "unstable-symmetric"]),
    ],
)
def test_the_prediction_meets_the_traced_branch(model, kinds):
    outcome = converged_path(Job(model, frame_of(model.structure)), model.analyses[0], UNWATCHED)
    add_branches(outcome, UNWATCHED)
    path, weights = outcome.answer.path, outcome.system.weights
    assert [each.kind for each in path.critical_points] == kinds
    assert {branch.origin for branch in path.branches} == set(path.critical_points)
    for branch in path.branches:
        origin, direction, point = branch.origin.point, branch.direction, branch.path.points[1]
        probe = weights**2 * direction.mode
        roots = np.roots(
            [probe @ direction.second / 2, probe @ direction.first, probe @ (origin.state - point.state)]
        )
        amplitude = roots[np.abs(roots).argmin()]
        beyond_the_slope = point.load_factor - origin.load_factor - amplitude * direction.slope
        assert beyond_the_slope == pytest.approx(amplitude**2 * direction.curvature / 2, rel=0.1)


def test_the_chart_leads_to_states_and_modes(ring_loaded):
    series = ring_loaded.charts[0].series
    assert [each.line for each in series[:2]] == ["solid", "dashed"]
    assert series[0].y[-1] == series[1].y[0] == critical_loads(ring_loaded)[0]
    assert series[-1].y[0] == ring_loaded.linear_buckling_load_factor
    node = ring_loaded.monitor["node"] - 1
    states = [ring_loaded.shapes[index] for index in series[1].shapes]
    assert [state.displacement[node, 2] for state in states] == pytest.approx(series[1].x)
    assert all(state.fields[0].label == "Axial force" and not state.is_mode for state in states)
    mark = next(each for each in series if each.label == "Asymmetric bifurcation")
    assert ring_loaded.shapes[mark.shapes[0]].is_mode
    assert "square root" in ring_loaded.shapes[mark.shapes[0]].caption
    assert len(ring_loaded.films) == 1 + len(ring_loaded.branches)


def test_linear_buckling_is_far_too_high_for_a_crown_load():
    result = solved(star(FIRST, ring_load=0))
    assert result.linear_buckling_load_factor / critical_loads(result)[0] == pytest.approx(4.8, abs=0.05)
    assert "times as much" in result.summary


@pytest.mark.parametrize("seed", range(3))
def test_the_answer_ignores_rotation_numbering_units_and_load_scale(seed, ring_loaded):
    random = np.random.default_rng(seed)
    turn, order, scale = Rotation.random(rng=random), random.permutation(13), 10 ** random.uniform(-8, 8)
    given, number = star(FIRST), np.argsort(order) + 1
    structure = {
        "nodes": (turn.apply(np.array(given.structure.nodes)[order]) + 100).tolist(),
        "members": number[np.array(given.structure.members) - 1].tolist(),
        "supports": [{"nodes": number[7:].tolist()}],
    }
    loads = [
        nodal(number[np.array(each.nodes) - 1].tolist(), (scale * turn.apply(each.force)).tolist())
        for each in given.loads
    ]
    result = solved(lattice(structure, loads, path_to(critical_points=4)).in_units("in", "kip"))
    assert scale * np.array(critical_loads(result)) == pytest.approx(critical_loads(ring_loaded), rel=1e-6)
    assert [each["kind"] for each in result.critical_points] == [
        e["kind"] for e in ring_loaded.critical_points
    ]


def test_load_control_returns_the_path_up_to_the_limit_point():
    result = solved(star(path_to(load_factor=5) | {"method": "load"}, ring_load=0))
    assert not result.complete
    assert "Load control ends at the limit point at 3.15655" in result.summary
    assert result.load_factors[-1] == pytest.approx(3.156546, rel=1e-6)


def test_a_held_node_cannot_control_the_path():
    with pytest.raises(ModelError, match="Node 8 is held in z"):
        solved(star(FIRST | {"method": "displacement", "monitor": {"node": 8}}))


def test_a_structure_that_only_stiffens_says_that_it_has_no_critical_point():
    result = solved(star(FIRST, ring_load=0).edited({("loads", 0, "force"): [0, 0, 1]}))
    assert result.critical_points == []
    assert result.summary.startswith("No critical point up to")


@pytest.mark.parametrize("joints", ["pinned", "rigid"])
@pytest.mark.parametrize("share", [0.4, 0.9])
def test_stop_keeps_the_path_so_far(joints, share):
    model = star(FIRST) if joints == "pinned" else templates.arch().edited({("analyses",): [FIRST]})
    checks, partials = [], []
    solved(model, Progress(stop_requested=lambda: checks.append(1)))
    allowed = iter(range(int(share * len(checks))))
    result = solved(model, Progress(on_partial=partials.append, stop_requested=lambda: next(allowed, -1) < 0))
    assert not result.complete
    assert "stopped" in result.summary
    assert len(result.load_factors) > 2
    assert partials[0].charts[0].series
    assert not partials[0].complete


@pytest.mark.parametrize(("inertia", "warned"), [(1e-4, True), (10, False)])
def test_a_bar_that_passes_its_euler_load_is_named(inertia, warned):
    structure = {
        "plane": "xz",
        "section": {"area": 1, "Iy": inertia},
        "nodes": [[-8, 0, 0], [0, 0, 6], [8, 0, 0]],
        "members": [[1, 2], [2, 3]],
        "supports": [{"nodes": [1, 3]}],
    }
    result = solved(lattice(structure, [nodal([2], (0, 0, -1))], FIRST))
    # The Euler load is π²/100, and the apex load 1.2 times the bars' force.
    expected = "Member 1 passes its own Euler load at a load factor of 0.118"
    assert [each[: len(expected)] for each in result.warnings] == [expected] * warned


@pytest.mark.parametrize("pattern", ["lamella", "schwedler"])
def test_a_dome_of_many_sectors_switches_onto_its_all_but_neutral_branches(pattern):
    model = templates.dome(pattern).edited({("structure", "rings"): 3, ("structure", "sectors"): 13})
    model = model.edited({("analyses", 0, "stop", "critical_points"): 3})
    outcome = converged_path(Job(model, frame_of(model.structure)), model.analyses[0], UNWATCHED)
    add_branches(outcome, UNWATCHED)
    system, branches = outcome.system, outcome.answer.path.branches
    assert any(branch.origin.multiplicity == 2 for branch in branches)
    for branch in branches:
        last = branch.path.points[-1]
        assert len(branch.path.points) > 4
        applied = np.linalg.norm(last.load_factor * system.load(last.state))
        assert np.linalg.norm(system.residual(last.state, last.load_factor)) < 1e-5 * applied


def test_the_rigid_star_dome_tilts_just_before_its_peak():
    """OpenSees shows both points: see tests/benchmarks/opensees_star.py."""
    pipe = {"shape": "pipe", "diameter": 0.8, "thickness": 0.08}
    model = star(path_to(critical_points=2) | {"branches": False}, ring_load=0, joints="rigid", section=pipe)
    heights = [9.1] + [6.6] * 6 + [0] * 6
    nodes = [(x, y, z) for (x, y, _), z in zip(model.structure.nodes, heights, strict=True)]
    changes = {
        ("structure", "nodes"): nodes,
        ("materials", "steel"): {"E": 7e6},
        ("structure", "mesh"): {"divisions": 8},
    }
    tilt, peak = solved(model.edited(changes)).critical_points
    assert (tilt["kind"], tilt["multiplicity"], peak["kind"]) == ("unstable-symmetric", 2, "limit")
    assert [tilt["displacement"], peak["displacement"]] == pytest.approx([-0.996, -1.008], abs=0.002)
    assert peak["load_factor"] == pytest.approx(935.8, rel=1e-4)
