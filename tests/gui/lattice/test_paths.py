import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

import bifurca
from tests.core.lattice import templates
from tests.gui.lattice.acting import node, open_model
from tests.gui.user import LEFT, drag


def test_a_dome_is_built_edited_traced_and_scrubbed(app):
    app.new("Dome")
    app.type("rings", 3)
    perfect = app.solve().critical_points[0]["load_factor"]
    app.click_button("Model")
    app.click_button("Front")
    crown = node(app, 1)
    app.click(crown)
    app.drag(crown, (0, 0, 5.6))
    assert node(app, 1).tolist() == [0, 0, 5.6]
    result = app.solve()
    assert result.critical_points[0]["load_factor"] < 0.8 * perfect

    film, chart, seen = result.films[0].shapes, app.results.chart, []
    app.click_chart(film[0])
    unloaded = app.picture()
    app.document.shown.connect(lambda: seen.append(app.document.shape_index))
    drag(chart, chart.position_of(film[0]), chart.position_of(film[-1]))
    steps = [film.index(each) for each in seen]
    assert steps == sorted(steps)
    assert len(set(steps)) >= 3
    assert steps[-1] >= len(film) - 2
    assert app.area.pane.portrait.field.label == "Axial force"
    assert (app.picture() != unloaded).any()

    app.click_chart(film[0])
    app.click_button("Play")
    app.until(lambda: app.document.shape_index in film[2:])
    app.click_chart(0)
    assert app.area.pane.portrait.shape.is_mode
    assert "snaps through" in app.area.pane.portrait.caption


def test_a_clicked_node_is_plotted_as_if_it_had_been_the_monitor(app, tmp_path):
    open_model(app, templates.star_dome(), tmp_path)
    result = app.solve()
    app.click_chart(result.films[0].shapes[0])
    app.click(node(app, 1))
    chart = app.results.chart.chart
    assert (chart.title, app.result) == ("Path of node 1", result)
    (watched,) = bifurca.solve(app.model.edited({("analyses", 0, "monitor", "node"): 1}))
    marks = [each.x[0] for each in chart.series if each.notes]
    assert marks == pytest.approx([each["displacement"] for each in watched.critical_points], rel=1e-3)
    assert chart.x_label == watched.charts[0].x_label
    app.until(lambda: app.results.chart.is_drawn)
    state = result.films[0].shapes[5]
    QTest.mouseClick(app.results.chart, LEFT, pos=app.results.chart.position_of(state).toPoint())
    assert app.document.shape_index == state


def test_a_mechanism_is_named_and_shown_moving(app):
    app.new("Dome")
    app.choose("pattern", "Ribbed")
    app.choose("joints", "Pinned")
    result = app.solve()
    assert "mechanism" in result.summary
    assert app.document.shows_result
    assert np.abs(app.area.pane.portrait.shape.displacement).max() > 0


def test_the_slider_leads_from_a_critical_mode_onto_the_path(app):
    app.new("Dome")
    result = app.solve()
    assert app.area.pane.portrait.shape.is_mode
    QTest.keyClick(app.area.play_bar.path.slider, Qt.Key.Key_Right)
    assert app.area.play_bar.path.isVisible()
    assert app.area.pane.portrait.shape is result.shapes[result.films[0].shapes[1]]
