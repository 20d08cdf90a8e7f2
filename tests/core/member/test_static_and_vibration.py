import numpy as np
import pytest

from bifurca import ModelError
from tests.core.member.members import DENSITY, NU, E, G, flanged, plate, solved

TUBE = flanged("box", 100, 100)
AREA, INERTIA = 2000, 2 * 5 * 100**3 / 3
RIGIDITY = E * 5**3 / (12 * (1 - NU**2))


def static(*probes):
    return {"kind": "static", "probes": list(probes)}


def frequencies(*arguments, modes=1, **options):
    return solved(*arguments, analysis={"kind": "vibration", "modes": modes}, **options).frequencies


def test_a_square_plate_under_pressure_matches_naviers_series():
    (probe,) = solved(plate(), 1000, [{"kind": "pressure", "value": 0.01}], static([500, 500, 0])).probes
    assert probe["w"] == pytest.approx(0.004062 * 0.01 * 1000**4 / RIGIDITY, rel=2e-3)
    assert [probe["m1"], probe["m2"]] == pytest.approx([0.04789 * 0.01 * 1000**2] * 2, rel=3e-3)


def test_a_beam_under_a_line_load_has_the_deflection_and_stress_of_beam_theory():
    loads = [{"kind": "line", "at": [y, 50], "force": [0, 0, -500]} for y in (-50, 50)]
    result = solved(TUBE, 4000, loads, static([2000, 50, -50]))
    (probe,) = result.probes
    bending, shear = 5 * 1000 * 4000**3 / (384 * E * INERTIA), 1000 * 4000 / (8 * G * AREA / 2)
    assert -probe["uz"] == pytest.approx(bending + shear, rel=5e-3)
    assert probe["sx"] == pytest.approx(1000 * 4000 / 8 * 50 / INERTIA, rel=5e-3)
    (shape,) = result.shapes
    along_x = next(field for field in shape.fields if field.label.startswith("Stress along x"))
    assert np.nanmax(along_x.values) == pytest.approx(probe["sx"], rel=0.01)
    assert np.linalg.norm(shape.displacement, axis=1).max() == pytest.approx(
        result.largest_displacement, rel=0.01
    )


@pytest.mark.parametrize(("force", "warned"), [(1e3, False), (1e5, True)])
def test_a_deflection_beyond_linear_theory_is_warned_of(force, warned):
    result = solved(TUBE, 4000, [{"kind": "line", "at": [50, 50], "force": [0, 0, -force]}], static())
    assert any("linear theory" in warning for warning in result.warnings) == warned


def test_a_cantilever_tube_twists_as_bredt_has_it():
    loads = [{"kind": "line", "at": [y, 0], "x": [3000, 3000], "force": [0, 0, 20 * y]} for y in (-50, 50)]
    stiffened = {"ends": ["clamped", "free"], "diaphragms": [{"at": [3000], "thickness": 5}]}
    (probe,) = solved(TUBE, 3000, loads, static([1500, 50, 0]), **stiffened).probes
    assert probe["uz"] / 50 == pytest.approx(1e5 * 1500 / (G * 5 * 100**3), rel=0.01)


def test_end_moments_compress_the_sides_that_they_name():
    loads = [{"kind": "end", "moment_y": 1e6, "moment_z": 2e6, "axial": 4000}]
    probes = solved(TUBE, 2000, loads, static([1000, 0, 50], [1000, 50, 0])).probes
    assert [probe["sx"] for probe in probes] == pytest.approx(
        [-2 - 5e7 / INERTIA, -2 - 1e8 / INERTIA], rel=5e-3
    )


def test_membrane_loads_give_uniform_stresses_of_the_stated_signs():
    (probe,) = solved(
        plate(), loads=[{"kind": "membrane", "nx": 5, "ny": 10, "nxy": 15}], analysis=static([300, 700, 0])
    ).probes
    assert [probe["sx"], probe["ss"], probe["sxs"]] == pytest.approx([-1, -2, 3], rel=1e-5)


def test_a_patch_over_a_whole_wall_is_a_pressure_into_the_box():
    by_pressure, by_patch = (
        solved(TUBE, 500, [load], static([250, 0, 50])).probes[0]["uz"]
        for load in (
            {"kind": "pressure", "walls": ["top"], "value": 1},
            {"kind": "patch", "wall": "top", "force": [0, 0, -50000]},
        )
    )
    assert by_pressure < 0
    assert by_patch == pytest.approx(by_pressure, rel=2e-3)


def test_an_unresisted_push_along_the_member_is_flagged():
    result = solved(TUBE, loads=[{"kind": "patch", "wall": "top", "force": [100, 0, 0]}], analysis=static())
    assert any("No support resists" in warning for warning in result.warnings)


def test_a_probe_off_the_section_is_refused():
    with pytest.raises(ModelError, match=r"probes\.1: .*off the section"):
        solved(TUBE, analysis=static([0, 0, 0]))


def test_a_plate_has_naviers_frequencies():
    waves = np.sort([(m / 1500) ** 2 + (n / 1000) ** 2 for m in range(1, 15) for n in range(1, 15)])[:40]
    expected = np.pi / 2 * waves * np.sqrt(RIGIDITY / 5**3 / DENSITY)
    assert frequencies(plate(thickness=1), 1500, modes=40) == pytest.approx(expected, rel=2e-3)


@pytest.mark.parametrize(
    ("ends", "root"),
    [
        (["pinned", "pinned"], np.pi),
        (["clamped", "free"], 1.8751),
        (["free", "free"], 4.7300),
        (["pinned", "free"], 3.9266),
    ],
)
def test_a_tube_vibrates_as_a_beam_and_its_rigid_motions_are_left_out(ends, root):
    expected = root**2 / (2 * np.pi * 10000**2) * np.sqrt(E * INERTIA / (DENSITY * AREA))
    assert frequencies(TUBE, 10000, modes=2, ends=ends) == pytest.approx([expected] * 2, rel=4e-3)


def test_the_slide_along_x_is_removed_without_restraining_the_member():
    found = np.array(frequencies(flanged("box", 100, 100, 15, 15), 3000, modes=12))
    free_free = np.sqrt(E / DENSITY) / (2 * 3000)
    assert abs(found / free_free - 1).min() < 3e-3
    assert abs(found / (free_free / 2) - 1).min() > 0.02


def test_a_thin_diaphragm_vibrates_as_a_clamped_plate():
    result = solved(
        flanged("box", 200, 200, 10, 10),
        400,
        analysis={"kind": "vibration", "modes": 1},
        diaphragms=[{"count": 1, "thickness": 0.5}],
    )
    expected = 35.985 / (2 * np.pi * 200**2) * np.sqrt(E * 0.5**2 / (12 * (1 - NU**2) * DENSITY))
    assert result.frequencies == pytest.approx([expected], rel=3e-3)
    assert result.mode_kinds == ["local"]


def test_diaphragms_move_with_a_member_that_floats():
    held = {"ends": ["free", "free"], "diaphragms": [{"at": [0, 6000], "thickness": 20}]}
    lumped = 2 * 20 * 100**2 / (AREA * 6000)
    bare, laden = (frequencies(TUBE, 6000, **options)[0] for options in ({"ends": ["free", "free"]}, held))
    # Rayleigh's quotient, with the ends of the free-free mode at twice its root mean square.
    assert laden == pytest.approx(bare / np.sqrt(1 + 4 * lumped), rel=0.01)
