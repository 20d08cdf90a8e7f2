import math

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.special import iv, jv

from bifurca.errors import ModelError
from tests.core.cap.caps import cap, solved

DENSITY = 7850e-12


def vibration(modes):
    return {"kind": "vibration", "modes": modes}


def plate_roots(edge, harmonic):
    """Of the frequency equation of a circular plate, with ν = 0.3."""

    def equation(x):
        own = jv(harmonic + 1, x) + jv(harmonic, x) * iv(harmonic + 1, x) / iv(harmonic, x)
        return own - (edge == "pinned") * 2 * x / 0.7 * jv(harmonic, x)

    grid = np.arange(1, 20, 0.1)
    return [brentq(equation, grid[i], grid[i + 1]) for i in np.flatnonzero(np.diff(np.sign(equation(grid))))]


@pytest.mark.parametrize("edge", ["clamped", "pinned"])
def test_a_flat_cap_has_every_frequency_of_a_circular_plate(edge):
    model = cap(0.03, vibration(30), angle=1e-6, edge=edge)
    result, speed = solved(model), model.structure.thickness * math.sqrt(205000 / (12 * 0.91 * DENSITY))
    exact = sorted((x**2, n) for n in range(12) for x in plate_roots(edge, n) * (2 if n else 1))[:30]
    assert result.frequencies == pytest.approx(
        [x * speed / (2 * math.pi * 1000**2) for x, _ in exact], rel=1e-4
    )
    assert result.harmonics == [n for _, n in exact]


def test_a_very_thin_cap_rings_at_the_membrane_frequency():
    model = cap(60, vibration(4))
    membrane = math.sqrt(205000 / DENSITY) / (2 * math.pi * model.structure.radius)
    assert solved(model).frequencies == pytest.approx([membrane] * 4, rel=0.01)


def test_a_hemisphere_twists_at_the_frequency_of_the_whole_sphere():
    """The sphere's second torsional mode has its nodal line on the equator: ω²·R²·ρ/G = 4."""
    model = cap(8, vibration(25), angle=math.pi / 2 - 1e-9, frusta="curved")
    result = solved(model)
    twisting = next(index for index, shape in enumerate(result.shapes) if "Twisting" in shape.caption)
    exact = 2 * math.sqrt(205000 / 2.6 / DENSITY) / (2 * math.pi * 1000)
    assert result.frequencies[twisting] == pytest.approx(exact, rel=0.002)
    assert np.abs(result.shapes[twisting].displacement).max(axis=0) == pytest.approx([1, 1, 0], abs=0.01)


def test_many_cones_tend_to_the_sphere_even_in_a_thick_and_deep_cap():
    conical, curved = (
        solved(cap(6, vibration(5), angle=1.0, frusta=frusta, mesh={"elements": elements})).frequencies
        for frusta, elements in (("conical", 48), ("curved", 8))
    )
    assert conical == pytest.approx(curved, rel=1e-4)


def test_frequencies_do_not_depend_on_the_units():
    model = cap(7, vibration(6))
    assert solved(model.in_units("ft", "kip")).frequencies == pytest.approx(
        solved(model).frequencies, rel=1e-7
    )


def test_it_needs_a_density():
    with pytest.raises(ModelError, match="density"):
        solved(cap(7, vibration(1)).edited({("materials", "steel", "density"): None}))
