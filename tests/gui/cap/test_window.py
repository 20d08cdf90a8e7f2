import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QSlider

from bifurca_gui.kinds.cap.drawing import RADIUS, RISE, handle
from bifurca_gui.kinds.cap.workbench import WORKBENCH

NEAR_EDGE = (0, -1000, 0)


@pytest.fixture
def app(app):
    app.new("Spherical cap")
    return app


def sketch_words(app):
    app.wait(200)
    return "\n".join(text.get_text() for axes in app.properties.sketch.figure.axes for text in axes.texts)


def test_a_cap_is_built_solved_and_scrubbed_along_its_branch(app):
    app.select("structure")
    for name, text in (("base_radius", "0.5 m"), ("rise", 52.5), ("thickness", 7.11)):
        app.type(name, text)
    assert "λ = 7.00, classical pressure 2.16 MPa" in sketch_words(app)
    result = app.solve()
    assert "n = 3" in app.status
    branch = result.films[1].shapes
    app.choose(app.results.chart_choice, "Pressure against swept volume")
    branches = next(each for each in app.results.tables if each.table.title == "Branches")
    app.results.tabs.setCurrentWidget(branches)
    row = branches.visualRect(branches.model().index(0, 0))
    QTest.mouseClick(branches.viewport(), Qt.MouseButton.LeftButton, pos=row.center())
    slider = next(each for each in app.window.findChildren(QSlider) if each.accessibleName() == "Path")
    QTest.keyClick(slider, Qt.Key.Key_Home)
    app.wait(200)
    start = app.picture()
    for index in branch[1:4]:
        QTest.keyClick(slider, Qt.Key.Key_Right)
        assert app.document.shape_index == index
    QTest.keyClick(slider, Qt.Key.Key_End)
    app.wait(200)
    assert app.document.shape_index == branch[-1]
    assert np.abs(app.picture().astype(int) - start).mean() > 1
    app.choose(app.results.chart_choice, "Forces along the meridian")
    assert app.results.chart.chart is result.shapes[branch[-1]].charts[0]


def test_dragging_a_handle_resizes_the_cap_in_one_undo_step(app):
    before = app.model
    for place, by, expected in ((RISE, (0, 0, 100), 200), (RADIUS, (-200, 0, 0), 800)):
        knob = handle(before.structure, place)[1]
        app.drag(knob, knob + by)
        assert app.model.at(place) == pytest.approx(expected, abs=10)
        app.press("Ctrl+Z")
        assert app.model == before


def test_a_drag_stops_short_of_a_flat_plate(app):
    knob = handle(app.model.structure, RISE)[1]
    app.drag(knob, knob - np.array([0, 0, 400]))
    assert 0 < app.model.structure.rise <= 20


def test_clicking_the_edge_changes_its_support(app):
    app.click(NEAR_EDGE)
    app.choose("edge", "Pinned")
    assert "pinned" in sketch_words(app)
    app.click_button("Support")
    app.click((0, -300, 90))
    assert app.model.structure.edge == "pinned"
    app.click(NEAR_EDGE)
    assert app.model.structure.edge == "clamped"


def test_the_sketch_warns_while_a_cap_outside_the_theory_is_typed(app):
    app.select("structure")
    app.type("rise", 600)
    assert "Too deep for the theory" in sketch_words(app)
    app.type("rise", 1200)
    assert app.model.structure.rise == 600


def test_commands_add_loads_and_analyses(app):
    app.select("loads")
    app.click_button("Add pressure")
    assert app.model.pressure == 3
    app.select("analyses", 0)
    app.press("Del")
    for command in WORKBENCH.commands(app.model, ())[1:]:
        app.select("analyses")
        app.click_button(command.name)
    assert [each.kind for each in app.model.analyses] == ["path", "sensitivity", "vibration", "sweep"]
    sweep = app.model.analyses[-1]
    ends = [app.model.edited({("structure", "thickness"): sweep.values[i]}) for i in (0, -1)]
    assert [each.geometric_parameter for each in ends] == pytest.approx([4, 12], rel=1e-3)
