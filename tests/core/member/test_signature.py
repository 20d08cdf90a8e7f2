import numpy as np
import pytest

from bifurca import ModelError
from tests.core.member.members import E, buckling, first_factor, flanged, general, plate, plate_stress, solved

STRIP = [[0, 0], [1000, 0]]
SIMPLE = [{"point": 1, "fix": ["z"]}, {"point": 2, "fix": ["z"]}]


def signature(*lengths):
    return {"kind": "signature", "half_wavelengths": list(lengths)}


def test_a_plate_follows_its_closed_form_in_the_order_given():
    lengths = np.array([2000, 400, 1300, 700])
    result = solved(plate(thickness=2), analysis=signature(*lengths.tolist()))
    assert result.load_factors == pytest.approx(
        (1000 / lengths + lengths / 1000) ** 2 * plate_stress(thickness=2), rel=1e-3
    )
    (minimum,) = result.minima
    assert minimum["half_wavelength"] == pytest.approx(1000, rel=0.01)
    assert minimum["load_factor"] == pytest.approx(4 * plate_stress(thickness=2), rel=1e-3)


def test_each_point_of_the_chart_shows_its_own_mode():
    result = solved(flanged("z", lip=30), analysis=signature(100, 200, 400, 800))
    curve = result.charts[0].series[0]
    assert [np.ptp(result.shapes[index].mesh.points[:, 0]) for index in curve.shapes] == pytest.approx(
        curve.x
    )


def test_stiff_twisting_springs_clamp_the_edges():
    springs = [{"point": point, "rx": 1e9} for point in (1, 2)]
    section = general(STRIP, [(1, 2)], 2, fixed=SIMPLE, springs=springs)
    (factor,) = solved(section, analysis=signature(660)).load_factors
    assert factor / plate_stress(thickness=2) == pytest.approx(6.97, rel=2e-3)
    assert first_factor(section, 660, analysis=buckling(prestress="beam")) == pytest.approx(factor, rel=2e-3)


def test_a_column_on_springs_has_the_closed_form():
    corners = [[-50, -50], [50, -50], [50, 50], [-50, 50]]
    area, inertia, wave = 2000, 2 * 5 * 100**3 / 3, np.pi / 10000

    def factor(spring):
        section = general(
            corners, [(1, 2), (2, 3), (3, 4), (4, 1)], springs=[spring | {"point": point} for point in (1, 3)]
        )
        return solved(section, analysis=signature(10000)).load_factors[0]

    expected = (E * inertia * wave**2 + 2 * 0.002 / wave**2) / area
    assert factor({"y": 0.002, "z": 0.002}) == pytest.approx(expected, rel=3e-3)
    assert factor({"kind": "discrete", "y": 10, "z": 10}) == pytest.approx(expected, rel=3e-3)


def test_constraints_join_two_halves_into_one_plate():
    ties = [{"point": 3, "motion": motion, "leader": 2} for motion in ("x", "y", "z", "rx")]
    held = [{"point": 1, "fix": ["z"]}, {"point": 4, "fix": ["z"]}]
    section = general(
        [[0, 0], [500, 0], [500, 0], [1000, 0]], [(1, 2), (3, 4)], 2, fixed=held, constraints=ties
    )
    assert solved(section, analysis=signature(1000)).load_factors == pytest.approx(
        [4 * plate_stress(thickness=2)], rel=2e-3
    )


def test_constraints_in_a_circle_are_refused():
    ties = [{"point": 1, "motion": "z", "leader": 2}, {"point": 2, "motion": "z", "leader": 1}]
    with pytest.raises(ModelError, match="circle"):
        solved(general(STRIP, [(1, 2)], constraints=ties), analysis=signature(1000))


def test_tension_gives_no_curve():
    result = solved(plate(), loads=[{"kind": "end", "stress": -1}], analysis=signature(500, 1000))
    assert (result.load_factors, result.minima) == ([None, None], [])


@pytest.mark.parametrize("load", [{"kind": "pressure", "value": 1}, {"kind": "membrane", "nxy": 1}])
def test_loads_that_have_no_sine_wave_are_refused(load):
    with pytest.raises(ModelError, match="signature curve"):
        solved(plate(), loads=[load], analysis=signature())


def test_a_wave_too_long_for_the_arithmetic_gets_no_number():
    result = solved(flanged("i"), analysis=signature(1000, 1e9))
    assert result.load_factors[1] is None
    assert "left out" in result.warnings[0]
