import numpy as np
import pytest

import bifurca
from bifurca import ModelError
from bifurca.errors import Stopped
from bifurca.member.geometry import geometry_of
from bifurca.member.solver import solve
from bifurca.progress import Progress
from tests.core.member.members import (
    E,
    G,
    buckling,
    first_factor,
    flanged,
    general,
    member,
    plate,
    plate_stress,
    solved,
)

TUBE = flanged("box", 100, 100)
GIRDER = flanged("i", 150, 300, 10, 8)
RIB = {"count": 1, "height": 40, "thickness": 5}


def euler_stress(section, length):
    return np.pi**2 * E * (geometry_of(member(section).structure).properties.radius_of_gyration / length) ** 2


@pytest.mark.parametrize(
    ("sides", "length", "coefficient"),
    [
        (("simple", "simple"), 3000, 4.0),
        (("simple", "simple"), 500, 6.25),
        (("clamped", "clamped"), 1980, 6.97),
        (("simple", "free"), 2000, 0.668),
        (("clamped", "free"), 1640, 1.28),
    ],
)
def test_plates_have_the_classical_coefficients(sides, length, coefficient):
    result = solved(plate(thickness=2, sides=sides), length)
    assert result.load_factors[0] / plate_stress(thickness=2) == pytest.approx(coefficient, rel=3e-3)
    assert result.mode_kinds == ["local"]


def test_a_square_plate_in_shear_buckles_either_way_at_9_33():
    result = solved(plate(), 1000, [{"kind": "membrane", "nxy": 5}])
    assert result.load_factors[0] / plate_stress() == pytest.approx(9.325, rel=3e-3)
    assert result.reversed_load_factor == pytest.approx(-result.load_factors[0], rel=3e-3)


def test_a_plate_bent_in_its_plane_has_a_coefficient_of_23_9():
    result = solved(plate(), 2000, [{"kind": "end", "moment_z": 1e6}])
    assert result.critical_stress / plate_stress() == pytest.approx(23.88, rel=4e-3)


@pytest.mark.parametrize(
    ("ends", "effective"),
    [
        (["pinned", "pinned"], 1),
        (["clamped", "clamped"], 0.5),
        (["pinned", "clamped"], 0.6992),
        (["free", "clamped"], 2),
    ],
)
def test_a_slender_tube_is_an_euler_column(ends, effective):
    result = solved(TUBE, 20000, ends=ends, analysis=buckling(2))
    assert result.load_factors == pytest.approx([euler_stress(TUBE, effective * 20000)] * 2, rel=5e-3)
    assert result.measures["euler_stress"].value == pytest.approx(euler_stress(TUBE, effective * 20000))
    assert result.governing == "global"


def test_a_support_at_the_middle_halves_the_buckling_length():
    assert first_factor(TUBE, 20000, supports=[{"count": 1}]) == pytest.approx(
        euler_stress(TUBE, 10000), rel=5e-3
    )


def test_a_brace_in_one_direction_leaves_the_other_free():
    factors = solved(
        TUBE, 20000, analysis=buckling(2), supports=[{"count": 1, "fix": ["y"], "point": [50, 0]}]
    ).load_factors
    assert factors == pytest.approx([euler_stress(TUBE, 20000), euler_stress(TUBE, 10000)], rel=5e-3)


def test_a_long_girder_has_the_classical_lateral_torsional_moment():
    weak, torsion, length = 10 * 150**3 / 6, (2 * 150 * 10**3 + 300 * 8**3) / 3, 8000
    warping = np.pi**2 * E * weak * 300**2 / 4 / length**2
    moment = np.pi / length * np.sqrt(E * weak * (G * torsion + warping))
    assert first_factor(GIRDER, length, [{"kind": "end", "moment_y": 1}]) == pytest.approx(moment, rel=0.015)


def test_a_load_on_the_top_flange_is_worse_than_one_on_the_bottom():
    top, bottom = (
        solved(
            GIRDER,
            5000,
            [{"kind": "patch", "wall": wall, "x": [2400, 2600], "across": [60, 90], "force": [0, 0, -1]}],
        )
        for wall in ("top", "bottom")
    )
    assert bottom.load_factors[0] > 1.5 * top.load_factors[0]
    assert top.reversed_load_factor == pytest.approx(-bottom.load_factors[0], rel=5e-3)


def test_the_result_is_the_same_in_any_units_and_at_any_load():
    model = member(
        flanged("channel", 80, 150, 2, 2, lip=20), 900, transverse_stiffeners=[RIB | {"walls": ["web"]}]
    )
    changed = model.edited({("loads", 0, "stress"): 1e7}).in_units("ft", "tf")
    assert bifurca.solve(changed)[0].load_factors[0] * 1e7 == pytest.approx(
        bifurca.solve(model)[0].load_factors[0], rel=3e-4
    )


def test_turning_and_renumbering_a_section_changes_nothing():
    corners = np.array([100 + 100j, -100 + 100j, -100 - 100j, 100 - 100j]) * np.exp(0.6j) + 500
    turned = general([[each.real, each.imag] for each in corners], [(3, 2), (1, 4), (1, 2), (4, 3)], 2)
    parts = {
        "diaphragms": [{"count": 1, "thickness": 2}],
        "stiffeners": [RIB | {"height": 10, "thickness": 2}],
    }
    factors = [first_factor(section, 600, **parts) for section in (flanged("box", flange=2, web=2), turned)]
    assert factors[1] == pytest.approx(factors[0], rel=2e-3)


def test_a_wall_that_ends_on_another_is_welded_to_it():
    tee = general([[-100, 0], [100, 0], [0, 0], [0, -200]], [(1, 2), (3, 4)])
    assert first_factor(tee) == pytest.approx(first_factor(flanged("tee")), rel=1e-4)


@pytest.mark.parametrize("shape", ["flat", "tee", "angle"])
def test_a_stocky_stiffener_is_the_same_as_a_strip_or_a_beam(shape):
    strip, beam = (
        first_factor(plate(), stiffeners=[RIB | {"height": 25, "shape": shape, "model": model}])
        for model in ("strip", "beam")
    )
    assert beam == pytest.approx(strip, rel=0.01)
    assert strip > 1.3 * 4 * plate_stress()


def test_a_stiff_transverse_stiffener_makes_a_nodal_line():
    bars = [{"count": 1, "height": 150, "thickness": 1}]
    factor = first_factor(plate(), 1000, analysis=buckling(prestress="beam"), transverse_stiffeners=bars)
    assert factor / plate_stress() == pytest.approx(6.25, rel=0.01)


def test_local_waves_are_not_missed_in_a_long_member():
    result = solved(flanged("box", 1000, 1000, 10, 10), 60000, analysis=buckling(prestress="beam"))
    assert result.load_factors[0] / plate_stress(1000, 10) == pytest.approx(4, rel=5e-3)
    assert result.summary.startswith("Local buckling governs at 74.0 MPa (2.96 MN), ±")


def test_tension_does_not_buckle():
    result = solved(plate(), loads=[{"kind": "end", "stress": -1}])
    assert result.load_factors == []
    assert result.reversed_load_factor == pytest.approx(-4 * plate_stress(), rel=3e-3)
    assert "doesn't buckle" in result.summary


def test_a_fixed_mesh_is_used_and_its_error_is_told():
    result = solved(plate(), 5000, mesh={"strips": 1, "degree": 4, "blocks": 1, "terms": 3})
    true_error = result.load_factors[0] / (4 * plate_stress()) - 1
    assert result.unknowns == 5 * (2 * 4 + 3 * 5 + 2)
    assert true_error > 0.05
    assert result.error_estimate == pytest.approx(true_error, rel=0.1)
    assert any("Not converged" in warning for warning in result.warnings)


@pytest.mark.parametrize(
    ("analysis", "key"), [(buckling(3), "load_factors"), ({"kind": "vibration", "modes": 3}, "frequencies")]
)
def test_condensation_converges_from_above(analysis, key):
    def solve_keeping(kept):
        return solved(plate(), 3000, analysis=analysis | kept, mesh={"blocks": 2}, stiffeners=[RIB])

    exact, *results = map(solve_keeping, [{}, *({"condense": kept} for kept in (0, 3, 10, 30))])
    errors = np.array([each.values[key] for each in results]) / exact.values[key] - 1
    assert (errors > -1e-6).all()
    assert (np.diff(errors, axis=0) < 1e-6).all()
    assert errors[0].max() > 0.02
    assert errors[-1].max() < 2e-3
    assert results[0].unknowns < results[-1].unknowns < exact.unknowns
    assert abs(results[-1].shapes[0].displacement) == pytest.approx(
        abs(exact.shapes[0].displacement), abs=0.02
    )


def test_a_stress_above_yield_is_flagged():
    model = member(plate(thickness=30)).edited({("materials", "steel", "yield_stress"): 355})
    assert "above the yield stress" in bifurca.solve(model)[0].warnings[0]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"ends": ["pinned", "free"]}, "not held"),
        ({"loads": []}, "needs a load"),
        ({"ends": ["clamped", "clamped"], "loads": [{"kind": "end", "moment_y": 1}]}, "clamped ends"),
        (
            {"loads": [{"kind": "pressure", "value": 1}], "analysis": buckling(prestress="beam")},
            "Beam theory",
        ),
    ],
)
def test_what_has_no_answer_is_refused(options, words):
    with pytest.raises(ModelError, match=words):
        solved(TUBE, **options)


def test_a_member_past_the_limits_says_so():
    (result,) = bifurca.solve(member(plate(thickness=0.001), 1e8, analysis=buckling(prestress="beam")))
    assert not result.complete


def test_stop_is_heard():
    model, calls = member(TUBE), iter(range(1000))
    with pytest.raises(Stopped):
        solve(model, model.analyses[0], Progress(stop_requested=lambda: next(calls) > 50))


def test_far_more_modes_than_the_first_mesh_can_hold_are_all_found_once():
    angle, support = flanged("angle", 449.3, 500, 2.87, 2.5), [{"at": [488]}]
    few, many = (solved(angle, 1220, analysis=buckling(modes=n), supports=support) for n in (3, 40))
    assert many.complete
    assert len(set(np.round(many.load_factors, 3))) == 40
    assert many.load_factors[:3] == pytest.approx(few.load_factors, rel=5e-3)
