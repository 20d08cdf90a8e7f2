import numpy as np
import pytest

from bifurca.member.geometry import geometry_of
from tests.core.member.members import (
    E,
    buckling,
    first_factor,
    flanged,
    general,
    member,
    plate,
    plate_stress,
    solved,
)

CHANNEL = flanged("channel", 75, 150, 1.6, 1.6, lip=18)
EACH_KIND = buckling(each_kind=True)


def lowest(result, kind):
    return result.lowest_of_each_kind[kind]["load_factor"]


@pytest.mark.parametrize(("height", "kind"), [(25, "distortional"), (90, "local")])
def test_a_rib_either_moves_with_its_plate_or_divides_it(height, kind):
    result = solved(plate(), stiffeners=[{"count": 1, "height": height, "thickness": 6}])
    assert result.mode_kinds == [kind] == [result.shapes[0].group] == [result.governing]
    assert result.mode_shares[0][kind] > 0.95
    assert sum(result.mode_shares[0].values()) == pytest.approx(1, abs=1e-3)


def test_the_global_mode_is_found_above_hundreds_of_local_ones():
    box = flanged("box", 1000, 1000, 10, 10)
    result = solved(box, 25000, analysis=EACH_KIND)
    assert result.lowest_of_each_kind["local"] == {
        "load_factor": result.load_factors[0],
        "ratio": 1,
        "exact": True,
    }
    assert not result.lowest_of_each_kind["global"]["exact"]
    # Walls ten times as thick don't buckle locally, and leave the column's stress almost as it was.
    assert lowest(result, "global") == pytest.approx(
        first_factor(box | {"flange": 40, "web": 40}, 25000), rel=0.01
    )
    table = result.tables[1]
    assert [result.shapes[index].group for index in table.shapes] == ["local", "distortional", "global"]


def test_the_local_mode_is_found_above_the_global_one():
    result = solved(flanged("box", 100, 100, 1, 1), 40000, analysis=EACH_KIND)
    assert result.governing == "global"
    assert lowest(result, "local") == pytest.approx(4 * plate_stress(100, 1), rel=0.01)


def test_the_three_loads_of_a_lipped_channel_lie_on_its_signature_curve():
    result = solved(CHANNEL, 2200, analysis=buckling(each_kind=True, prestress="beam"))
    minima = solved(CHANNEL, analysis={"kind": "signature"}).minima
    (whole_length,) = solved(CHANNEL, analysis={"kind": "signature", "half_wavelengths": [2200]}).load_factors
    assert [each["kind"] for each in minima] == ["local", "distortional"]
    assert lowest(result, "local") == pytest.approx(minima[0]["load_factor"], rel=5e-3)
    assert lowest(result, "distortional") == pytest.approx(minima[1]["load_factor"], rel=0.03)
    assert lowest(result, "global") == pytest.approx(whole_length, rel=0.02)


def test_a_kind_that_does_not_exist_is_said_not_to():
    result = solved(flanged("angle"), 500, analysis=EACH_KIND)
    assert result.lowest_of_each_kind["distortional"] is None


def test_rounded_corners_do_not_make_a_local_mode_distortional():
    corner = [3 - 3 * np.exp(1j * angle) + 3j for angle in np.linspace(np.pi / 2, 0, 4)]
    half = [40 + 0j, *corner]
    points = [[each.real, each.imag] for each in (*half, *(each.conjugate() + 150j for each in half[::-1]))]
    section = general(points, [(index, index + 1) for index in range(1, len(points))], 1.5)
    assert solved(section, analysis={"kind": "signature"}).minima[0]["kind"] == "local"


def test_a_very_long_half_wave_keeps_its_digits():
    radius = geometry_of(member(CHANNEL).structure).properties.radius_of_gyration
    (factor,) = solved(CHANNEL, analysis={"kind": "signature", "half_wavelengths": [3e5]}).load_factors
    assert factor == pytest.approx(np.pi**2 * E * (radius / 3e5) ** 2, rel=2e-3)


def test_the_chart_shows_each_margin_and_leads_to_its_mode():
    result = solved(CHANNEL, 1500, analysis=EACH_KIND)
    (chart,) = result.charts
    levels = {each.label.split(":")[0].lower(): each.y[0] for each in chart.series if each.label}
    assert levels == {kind: lowest(result, kind) for kind in ("local", "distortional", "global")}
    dots = [each for each in chart.series if each.shapes]
    assert [result.shapes[each.shapes[0]].group for each in dots] == list(levels)


def test_stiffened_walls_that_sway_together_between_still_corners_are_distortional():
    parts = {"stiffeners": [{"count": 2, "height": 80, "thickness": 10}], "ends": ["clamped", "free"]}
    box = flanged("box", 1000, 1000, 10, 10)
    result = solved(
        box, 2000, analysis=buckling(modes=3), diaphragms=[{"count": 1, "thickness": 10}], **parts
    )
    assert result.mode_kinds == ["distortional"] * 3
    assert max(shares["global"] for shares in result.mode_shares) < 0.05


@pytest.mark.parametrize(
    "section", [flanged("tee", 100, 100), plate() | {"width": 150, "sides": ["free"] * 2}]
)
def test_a_slender_stiffened_member_with_one_fold_or_none_is_still_global(section):
    result = solved(section, 8000, stiffeners=[{"count": 2, "height": 15, "thickness": 4}])
    assert result.mode_shares[0]["global"] > 0.98
