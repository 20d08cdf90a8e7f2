import math

import pytest

from tests.core.plate.plates import EULER_FORCE, NU, RIGIDITY, SIDE, E, membrane, plate, solved


def mu(model, modes=3):
    return solved(model, "vibration", modes=modes).mu


def k(model):
    return solved(model, "buckling", modes=1).k[0]


def test_a_simple_square_has_its_repeated_frequencies():
    expected = sorted(m * m + n * n for m in range(1, 8) for n in range(1, 8))[:20]
    assert mu(plate(), 20) == pytest.approx(expected, rel=1e-3)


def test_a_free_plate_has_three_named_zero_frequencies():
    result = solved(plate("ffff"), "vibration", modes=6)
    assert result.frequencies[:3] == [0, 0, 0]
    assert [each * math.pi**2 for each in result.mu[3:]] == pytest.approx([13.468, 19.596, 24.270], rel=1e-3)
    assert "translation along z, rotation about x, rotation about y" in result.summary


@pytest.mark.parametrize(
    ("supports", "skew", "spring", "zeros"),
    [
        ("sfff", 0, None, 1),
        ("sfff", 0, "top", 1),
        ("sfff", 30, "top", 0),
        ("sfff", 0, "right", 0),
        ("ffff", 20, "top", 2),
    ],
)
def test_rigid_motions_are_counted_and_the_next_mode_is_not_one(supports, skew, spring, zeros):
    springs = [{"edge": spring, "rotation": 1e5}] if spring else []
    values = mu(plate(supports, skew=skew, springs=springs), 4)
    assert values[:zeros] == [0] * zeros
    assert values[zeros] > 0.05


@pytest.mark.parametrize("size", [1e7, 1e20])
def test_stiff_springs_become_supports(size):
    springs = [
        {"edge": "left", "rotation": 1e3 * size},
        {"edge": "top", "translation": size, "rotation": 1e3 * size},
    ]
    assert mu(plate("sssf", skew=35, springs=springs)) == pytest.approx(mu(plate("cssc", skew=35)), rel=2e-3)


def test_a_plate_on_soft_springs_bounces_as_a_rigid_body():
    springs = [{"edge": edge, "translation": 1e-5} for edge in ("left", "right")]
    omega = math.sqrt(2 * 1e-5 * SIDE / (7850e-12 * 10 * SIDE**2 * math.cos(math.radians(30))))
    frequencies = solved(plate("ffff", skew=30, springs=springs), "vibration", modes=2).frequencies
    assert frequencies[0] == pytest.approx(omega / (2 * math.pi), rel=1e-3)


def test_the_same_orthotropic_plate_described_from_its_other_side():
    def frequencies(supports, a, b, angle):
        orthotropy = {"E2": E / 8, "G12": E / 20, "angle": angle}
        return solved(plate(supports, a=a, b=b, skew=50, orthotropy=orthotropy), "vibration").frequencies

    # The mirror that swaps the two sides takes an angle θ from x to 90° − skew − θ.
    assert frequencies("cfss", 1400, 1000, 15) == pytest.approx(frequencies("sscf", 1000, 1400, 25), rel=1e-4)


@pytest.mark.parametrize(
    ("supports", "aspect", "forces", "expected"),
    [
        ("ssss", 20, {"nx": 1}, 4),
        ("ssss", 1, {"nx": 1, "ny": 1}, 2),
        ("ssss", 1, {"nx": 1, "ny": -10}, 26**2 / 15),
        ("ssss", 2 / 3, {"nx_bending": 1}, 23.88),
        ("sscc", 0.66, {"nx": 1}, 6.971),
        ("cccc", 1, {"nxy": 1}, 14.642),
    ],
)
def test_classical_buckling_coefficients(supports, aspect, forces, expected):
    assert k(plate(supports, membrane(**forces), a=aspect * SIDE)) == pytest.approx(expected, rel=1e-3)


def test_bending_in_ny_is_bending_in_nx_turned():
    assert k(plate("fsss", membrane(ny_bending=-1))) == pytest.approx(
        k(plate("sssf", membrane(nx_bending=1))), rel=1e-4
    )


def test_a_rotational_spring_restrains_a_wide_column_as_it_does_a_strut():
    springs = [{"edge": edge, "rotation": math.pi * RIGIDITY / SIDE * 1.5} for edge in ("left", "right")]
    model = plate("ssff", membrane(nx=1), springs=springs).edited({("materials", "steel", "nu"): 0})
    # tan(u/2) = −u·D/(spring·a) has the root u = 1.5π, where ν = 0 makes D smaller by 1 − ν².
    softer = model.edited(
        {("structure", "springs", i, "rotation"): springs[i]["rotation"] * (1 - NU**2) for i in (0, 1)}
    )
    assert k(softer) == pytest.approx(1.5**2, rel=1e-4)


@pytest.mark.parametrize("load", [1e-9, 1e9])
def test_the_answer_is_the_same_for_any_load_and_units(load):
    model = plate("cssf", membrane(nx=1, nxy=0.5), skew=40)
    scaled = plate("cssf", membrane(nx=load, nxy=load / 2), skew=40).in_units("ft", "kip")
    assert solved(scaled, "buckling").k == pytest.approx(solved(model, "buckling").k, rel=1e-6)


def test_tension_does_not_buckle_but_its_reverse_does():
    result = solved(plate(loads=membrane(nx=-1)), "buckling")
    assert result.load_factors == []
    assert result.reversed_load_factor == pytest.approx(-4 * EULER_FORCE, rel=1e-4)
    assert "doesn't buckle" in result.summary


def test_a_mode_is_drawn_with_its_nodal_lines():
    shape = solved(plate(a=2000), "vibration", modes=2).shapes[1]
    (field,) = shape.fields
    assert field.contours == 1
    assert abs(field.values[shape.mesh.points[:, 0] == 1000]).max() < 1e-5
    assert abs(field.values).max() == 1
