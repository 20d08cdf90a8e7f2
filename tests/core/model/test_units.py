import math
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bifurca import ModelError
from bifurca.model import units
from bifurca.model.units import UnitSystem

MM = UnitSystem("mm", "N")


@pytest.mark.parametrize(
    ("text", "dimension", "value"),
    [
        ("12 mm", units.LENGTH, 12),
        ("1.1m", units.LENGTH, 1100),
        ("2 IN", units.LENGTH, 50.8),
        ("1000/3", units.LENGTH, 1000 / 3),
        ("0,3", units.NUMBER, 0.3),
        ("0,300", units.NUMBER, 0.3),
        ("1 250,5", units.NUMBER, 1250.5),
        ("1,250.5", units.NUMBER, 1250.5),
        ("1.250,5", units.NUMBER, 1250.5),
        ("１２．５", units.NUMBER, 12.5),
        ("−2^3", units.NUMBER, -8),
        ("0.5 %", units.NUMBER, 0.005),
        ("2.05e5", units.STRESS, 205000),
        ("2.05×10⁵ N/mm²", units.STRESS, 205000),
        ("205 GPa", units.STRESS, 205000),
        ("235 N/mm2", units.STRESS, 235),
        ("235 mpa", units.STRESS, 235),
        ("2 kN/m2", units.STRESS, 0.002),
        ("1 tf", units.FORCE, 9806.65),
        ("3 kNm", units.MOMENT, 3e6),
        ("3 kN·m", units.MOMENT, 3e6),
        ("7.85 t/m3", units.DENSITY, 7850),
        ("30°", units.ANGLE, 30),
        ("pi/2 rad", units.ANGLE, 90),
    ],
)
def test_quantities_are_read_as_people_type_them(text, dimension, value):
    assert MM.parse(text, dimension) == pytest.approx(value, rel=1e-14)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("1,000", "could mean 1000 or 1.000"),
        ("12 kN", "This is a length"),
        ("12 zorks", "not a known unit"),
        ("1/0", "divides by zero"),
        ("9^9^9", "too large"),
        ("twelve", "not a number"),
        ("abs(3)", "not a number"),
        ("", "not a number"),
        ("1" * 300, "at most 200"),
    ],
)
def test_what_is_not_a_length_says_why(text, reason):
    with pytest.raises(ModelError, match=reason):
        MM.parse(text, units.LENGTH)


@pytest.mark.parametrize("length", units.METRES)
@pytest.mark.parametrize("force", units.NEWTONS)
def test_a_stress_with_a_unit_is_the_same_in_every_system(length, force):
    system = UnitSystem(length, force)
    assert system.parse("205 GPa", units.STRESS) * system.size(units.STRESS) == pytest.approx(205e9)


def test_density_becomes_consistent_mass():
    assert MM.mass_density(7850) == pytest.approx(7.85e-9)


_TOKENS = [*"0123456789.,+-*/^()e %°²_'", "mm", "kN", "Pa", "degC", "pi", "sqrt", "**", "1e308", "\0"]


@settings(max_examples=400)
@given(st.text(max_size=20) | st.lists(st.sampled_from(_TOKENS), max_size=12).map("".join))
def test_any_text_gives_a_number_or_a_clear_error(text):
    with suppress(ModelError):
        assert not math.isnan(MM.parse(text, units.LENGTH))
