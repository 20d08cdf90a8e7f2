import json
import math

import numpy as np
import pytest

from bifurca.cap.solver import solve
from bifurca.errors import ModelError, Stopped
from bifurca.progress import Progress
from tests.core.cap.caps import FIRST, cap, solved

WHOLE = {"kind": "path"}
# The bracketed values of Hangai's Fig. 20, which are for ν = 1/3, by harmonic.
PUBLISHED = {
    6: {0: 0.995, 1: 0.919, 2: 0.775, 3: 0.827, 4: 0.932},
    7: {0: 1.068, 2: 0.796, 3: 0.760, 4: 0.812, 5: 0.902},
    8: {0: 1.130, 2: 0.893, 3: 0.774, 4: 0.766, 5: 0.813, 6: 0.887},
}


def harmonic_loads(result):
    return np.array([load or 0.0 for load in result.harmonic_load_factors])


@pytest.fixture(scope="module")
def seven():
    return solved(cap(7, WHOLE))


@pytest.mark.parametrize("slenderness", PUBLISHED)
def test_harmonics_agree_with_the_published_table(slenderness):
    result, table = solved(cap(slenderness, nu=1 / 3, angle=0.05)), PUBLISHED[slenderness]
    assert {n: result.harmonic_load_factors[n] for n in table} == pytest.approx(table, rel=0.015)
    assert result.critical_points[0]["harmonic"] == min(table, key=table.get)
    assert result.governing == f"n = {result.governing_harmonic}"
    assert len(result.critical_points) == 1
    assert result.load_factors[-1] == result.critical_points[0]["load_factor"]


@pytest.mark.parametrize("edge", ["clamped", "pinned"])
def test_conical_and_curved_frusta_agree_within_their_estimates(edge):
    conical, curved = (solved(cap(6, edge=edge, frusta=frusta)) for frusta in ("conical", "curved"))
    within = conical.error_estimate + curved.error_estimate
    assert harmonic_loads(conical) == pytest.approx(harmonic_loads(curved), rel=within)
    assert "conical" in conical.method


@pytest.mark.parametrize(("edge", "factor"), [("clamped", 1.0), ("pinned", 5.3 / 1.3)])
def test_a_flat_cap_bends_as_a_circular_plate(edge, factor):
    model = cap(0.02, {"kind": "path", "stop": {"load_factor": 1}}, angle=1e-6, edge=edge)
    rigidity = 205000 * model.structure.thickness**3 / (12 * 0.91)
    result, clamped = solved(model), model.pressure * 1000**4 / (64 * rigidity)
    assert result.displacements[-1] == pytest.approx(factor * clamped, rel=1e-3)
    assert result.swept_volumes[-1] == pytest.approx(
        math.pi * 1000**2 * clamped * (factor / 2 - 1 / 6), rel=1e-3
    )


def test_away_from_its_edge_a_thin_cap_carries_the_membrane_force():
    model = cap(16, {"kind": "path", "stop": {"load_factor": 0.05}}, angle=0.4)
    meridian, force = solved(model).meridian, -0.05 * model.pressure * model.structure.radius / 2
    inner = np.array(meridian["radii"]) < 400
    for key in ("meridional_forces", "hoop_forces"):
        assert np.array(meridian[key])[inner] == pytest.approx(force, rel=0.01)
    # A clamped edge has no hoop strain.
    assert meridian["hoop_forces"][-1] == pytest.approx(0.3 * meridian["meridional_forces"][-1], rel=1e-6)


def test_the_forces_of_cones_are_those_of_the_sphere():
    conical, curved = (solved(cap(7, frusta=frusta)).meridian for frusta in ("conical", "curved"))
    for key in ("meridional_forces", "hoop_forces"):
        assert conical[key] == pytest.approx(curved[key], abs=0.005 * np.abs(curved[key]).max())


@pytest.mark.parametrize(("share", "units"), [(1e-9, ("m", "kN")), (1e9, ("in", "kip"))])
def test_neither_the_units_nor_the_size_of_the_load_matter(seven, share, units):
    loads = harmonic_loads(solved(cap(7, share=share).in_units(*units)))
    assert share * loads == pytest.approx(harmonic_loads(seven), rel=1e-6)


def test_by_default_the_path_goes_through_its_limit_point(seven):
    limit = seven.harmonic_load_factors[0]
    assert seven.load_factors[seven.load_factors.index(limit) + 1] < limit
    below = [point for point in seven.critical_points if point["harmonic"]]
    loads = sorted(filter(None, seven.harmonic_load_factors[1:]))
    assert [point["load_factor"] for point in below] == pytest.approx(loads, rel=1e-7)
    assert seven.harmonic_load_factors[-2:] == [None, None]
    first = seven.load_factors.index(below[0]["load_factor"])
    assert seven.negative_pivots[: first + 1] == [0] * first + [2]
    json.dumps(seven.to_json(), allow_nan=False)


def test_the_branch_falls_as_its_curvature_says(seven):
    (branch,), critical = seven.branches, seven.critical_points[0]
    assert (critical["kind"], critical["multiplicity"], branch["harmonic"]) == ("unstable-symmetric", 2, 3)
    state = seven.shapes[seven.films[1].shapes[2]]
    crest, trough = (line.y for line in state.charts[1].series)
    amplitude = np.abs(crest - trough).max() / 2
    loss = branch["load_factors"][2] - critical["load_factor"]
    assert loss == pytest.approx(branch["curvature"] * amplitude**2 / 2, rel=0.03)
    assert min(branch["load_factors"]) < 0.8 * critical["load_factor"]
    assert all(branch["negative_pivots"][1:])


def test_more_multiples_leave_the_branch_as_it_is_and_one_alone_is_too_stiff(seven):
    analysis = FIRST | {"branches": True}
    one, many = (
        solved(cap(7, analysis, frusta="curved", mesh={"elements": 6, "multiples": m})).branches[0]
        for m in (1, 6)
    )
    assert many["curvature"] == pytest.approx(seven.branches[0]["curvature"], rel=0.005)
    assert min(many["load_factors"]) == pytest.approx(min(seven.branches[0]["load_factors"]), rel=0.005)
    assert min(one["load_factors"]) > 1.02 * min(many["load_factors"])


def test_every_row_of_the_table_leads_to_a_mode_with_that_many_waves(seven):
    table = seven.tables[0]
    assert [row[0] for row in table.rows if row[-1] == "governs"] == [3]
    for (harmonic, pressure, *_), index in zip(table.rows, table.shapes, strict=True):
        assert (index is None) == (pressure is None)
        if index is not None:
            shape = seven.shapes[index]
            rings = shape.fields[0].values[1:].reshape(-1, len(shape.mesh.edges))
            assert np.abs(np.fft.rfft(rings)).max(axis=0).argmax() == harmonic


def test_the_drawn_shell_sweeps_the_volume_that_is_reported(seven):
    def volume(shape):
        corners = (shape.mesh.points + shape.displacement).astype(float)[shape.mesh.quads]
        return sum(np.linalg.det(corners[:, half]).sum() for half in ([0, 1, 2], [0, 2, 3])) / 6

    unloaded, last = seven.shapes[seven.films[0].shapes[0]], seven.shapes[seven.films[1].shapes[-1]]
    assert volume(unloaded) - volume(last) == pytest.approx(seven.branches[0]["swept_volumes"][-1], rel=0.01)


def test_a_cap_that_snaps_is_followed_until_it_is_inside_out():
    model = cap(4, WHOLE)
    result = solved(model)
    assert [(point["kind"], point["harmonic"]) for point in result.critical_points] == [("limit", 0)] * 2
    assert result.displacements[-1] > 2 * model.structure.rise
    assert not result.branches


def test_the_branch_of_another_harmonic_can_be_followed():
    assert solved(cap(6, WHOLE | {"harmonic": 3})).branches[0]["harmonic"] == 3
    with pytest.raises(ModelError, match="Choose one of 1, 2, 3, 4"):
        solved(cap(6, WHOLE | {"harmonic": 9}))


def test_a_count_of_critical_points_takes_in_every_harmonic():
    result = solved(cap(6, FIRST | {"stop": {"critical_points": 6}}))
    assert [point["harmonic"] for point in result.critical_points][:5] == [2, 3, 1, 4, 0]
    assert len(result.critical_points) == 6


def test_equal_steps_of_load_end_at_the_bifurcation():
    result = solved(cap(6, FIRST | {"method": "load", "steps": 5}))
    assert result.load_factors == pytest.approx(np.linspace(0, result.harmonic_load_factors[2], 6), rel=1e-5)


@pytest.mark.parametrize(
    ("model", "words"), [(cap(3), "too shallow to buckle"), (cap(6, share=-1), "from inside")]
)
def test_a_cap_that_does_not_buckle_says_so_and_shows_its_path(model, words):
    result = solved(model)
    assert words in result.summary
    assert result.complete
    assert not result.critical_points
    assert not any(result.harmonic_load_factors)
    assert len(result.films[0].shapes) > 10


@pytest.mark.parametrize(
    ("model", "words"),
    [
        (cap(4, angle=0.4), "too thick"),
        (cap(13, angle=0.6), "too deep"),
        (cap(12, mesh={"elements": 4}), "Not converged"),
        (cap(4).edited({("materials", "steel", "yield_stress"): 235}), "yield stress"),
    ],
)
def test_it_warns(model, words):
    assert [words in warning for warning in solved(model).warnings] == [True]


@pytest.mark.parametrize(
    ("change", "place"),
    [({"rise": 1001}, "rise"), ({"thickness": 600}, "thickness"), ({"rise": 1e-9}, "rise")],
)
def test_what_is_not_a_cap_is_refused_at_its_field(change, place):
    with pytest.raises(ModelError) as refusal:
        cap(6, **change)
    assert refusal.value.place == ("structure", place)


@pytest.mark.parametrize(
    ("model", "words"), [(cap(200), "too thin to solve"), (cap(6, share=0), "No pressure")]
)
def test_what_cannot_be_solved_is_refused(model, words):
    with pytest.raises(ModelError, match=words):
        solved(model)


def test_stop_ends_the_survey_and_keeps_the_path_if_only_the_branch_is_left():
    model, partial = cap(6, WHOLE), []
    with pytest.raises(Stopped):
        solve(model, model.analyses[0], Progress(stop_requested=lambda: True))
    result = solve(
        model, model.analyses[0], Progress(on_partial=partial.append, stop_requested=lambda: bool(partial))
    )
    assert not result.complete
    assert result.governing_harmonic == 2
    assert not result.branches
