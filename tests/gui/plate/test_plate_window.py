import math

import numpy as np
import pytest

from bifurca_gui.kinds.plate.drawing import outline_of
from tests.core.plate.plates import EULER_FORCE


@pytest.fixture
def plate(app):
    app.new("Skew plate")
    return app


def at(app, *fractions):
    return outline_of(app.model).at(fractions)


def test_a_skew_deck_is_built_with_the_mouse_and_solved(plate):
    plate.drag(at(plate, 1, 0), (1000, 0, 0))
    plate.drag(at(plate, 0, 1), (1000 * math.sqrt(0.5), 1000 * math.sqrt(0.5), 0))
    plate.click_button("Support")
    for side in (0, 0, 1, 1):
        plate.click(at(plate, side, 0.5))
    built = plate.model.structure
    assert (built.a, built.b, built.skew) == (1000, 1000, 45)
    assert built.edges.to_data() == {"left": "free", "right": "free", "bottom": "simple", "top": "simple"}
    plate.solve()
    vibration = plate.document.solution.results[1]
    assert vibration.mu[0] == pytest.approx(1.660, rel=2e-3)
    assert "largest deflection" in plate.status


def test_dragging_a_corner_is_one_undo_step(plate):
    before = plate.model
    plate.drag(at(plate, 1, 1), at(plate, 0.8, 0.7))
    built = plate.model.structure
    assert (built.a, built.b, built.skew) == pytest.approx((1200, 700, 30), rel=0.03)
    plate.press("Ctrl+Z")
    assert plate.model == before


def test_an_edge_goes_round_its_supports_and_an_elastic_one_lies_between(plate):
    before, deflections = plate.model, []
    for _ in range(4):
        plate.press("H")
        plate.click(at(plate, 0.5, 1))
        deflections.append(plate.solve().probes[0]["w"])
    clamped, free, elastic, simple = deflections
    assert clamped < simple < elastic < free
    assert plate.model == before


def test_loads_and_probes_are_placed_dragged_and_deleted(plate):
    plate.click_button("Point load")
    plate.click(at(plate, 0.25, 0.25))
    plate.click_button("Patch load")
    plate.click(at(plate, 0.75, 0.75))
    plate.press("O")
    plate.click(at(plate, 0.5, 0.25))
    assert [load.at for load in plate.model.loads[1:]] == [(0.25, 0.25), (0.75, 0.75)]
    plate.click_button("Select")
    plate.drag(at(plate, 0.75, 0.75), at(plate, 1.1, 0.5))
    assert plate.model.loads[2].extent(plate.model.structure, 0)[1] == pytest.approx(1)
    plate.drag(at(plate, 0.5, 0.25), at(plate, 0.75, 0.25))
    assert plate.model.analyses[0].probes == ((0.5, 0.5), (0.75, 0.25))
    plate.click(at(plate, 0.75, 0.25))
    plate.press("Del")
    assert len(plate.solve().probes) == 1
    assert "under load 2" in plate.status


def test_an_in_plane_load_brings_its_buckling_analysis(plate):
    plate.type("skew", 0)
    plate.type("a", "1 m")
    plate.click_button("Membrane load")
    plate.click(at(plate, 0, 0.5))
    plate.click(at(plate, 0.5, 0))
    plate.solve()
    load, buckling = plate.model.loads[1], plate.document.solution.results[2]
    assert load.nx == load.ny > 0
    assert buckling.load_factors[0] * load.nx == pytest.approx(2 * EULER_FORCE, rel=1e-3)


def test_turning_on_orthotropy_or_a_mesh_starts_from_the_same_plate(plate):
    isotropic = plate.solve().largest_deflection
    plate.select("structure")
    plate.click_button("Orthotropy")
    assert plate.solve().largest_deflection == pytest.approx(isotropic, rel=1e-4)
    plate.select("structure")
    plate.type("E2", "20 GPa")
    plate.click_button("More options")
    plate.click_button("Fixed mesh")
    result = plate.solve()
    assert result.unknowns == 165
    assert result.largest_deflection > 1.3 * isotropic


def test_a_plate_that_can_move_is_refused_at_its_edges(plate):
    plate.click_button("Support")
    for middle in ((0, 0.5), (1, 0.5), (0.5, 1)) * 2:
        plate.click(at(plate, *middle))
    plate.solve()
    assert "rotation about the bottom edge" in plate.status
    assert plate.document.selection == (("structure", "edges"),)


def test_moments_are_plotted_along_a_line(plate):
    plate.solve()
    plate.view.set(field_label="Principal moment m1")
    plate.click_button("Plot along a line")
    plate.drag(at(plate, 0.02, 0.5), at(plate, 0.98, 0.5))
    (series,) = plate.view.look.chart.series
    assert plate.results.chart.isVisible()
    assert np.interp(series.x[-1] / 2, series.x, series.y) == pytest.approx(
        plate.result.probes[0]["m1"], rel=0.01
    )


def test_it_solves_as_i_edit(plate):
    thin = plate.solve().largest_deflection
    plate.click_button("Solve as I edit")
    plate.select("structure")
    plate.type("thickness", 20)
    plate.until(lambda: not plate.document.outdated)
    assert plate.result.largest_deflection == pytest.approx(thin / 8)
