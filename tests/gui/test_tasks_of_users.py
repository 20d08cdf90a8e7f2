"""Whole tasks, each from an empty window. The dome's is in lattice/test_task_dome.py."""

from itertools import pairwise

import numpy as np
import pytest
from PIL import Image
from pypdf import PdfReader
from PySide6.QtWidgets import QApplication

import bifurca
import bifurca_resources


def test_the_smallest_stiffener_at_which_local_buckling_governs(app, tmp_path):
    app.new("Box column")
    app.type("length", "12 m")
    for key in ("diaphragms", "stiffeners"):
        app.select("structure", key)
        app.click_button(f"Add evenly spaced {key}")
    sweep = app.sweep("Stiffeners 1: height", 40, 100, points=4)
    kinds = [result.mode_kinds[0] for result in sweep.results]
    assert (kinds[0], kinds[-1]) == ("distortional", "local")
    assert "distortional gives way to local" in app.status.lower()

    app.select("analyses", 1)
    app.click_button("Delete")
    app.select("structure", "stiffeners", 0)
    app.type("height", sweep.to_json()["values"][kinds.index("local")])
    app.solve()
    app.click_button("Compare")
    assert [pane.portrait.shape.group for pane in (app.area.pinned_pane, app.area.pane)] == [
        "local",
        "global",
    ]
    app.export(tmp_path / "pair.pdf", format="PDF")
    text = PdfReader(tmp_path / "pair.pdf").pages[0].extract_text().lower()
    assert "local" in text
    assert "global" in text


def test_a_girder_under_a_patch_load_with_and_without_a_bearing_stiffener(app):
    app.new("Girder")
    app.select("loads", 0)
    app.click_button("Delete")
    app.click_button("Patch load")
    app.click((2000, 0, 500))
    bare = app.solve()
    app.click_button("Compare")
    app.click_button("Transverse stiffener")
    app.click((2000, 0, 0))
    stiffened = app.solve()
    assert stiffened.load_factors[0] > 1.5 * bare.load_factors[0]
    assert app.area.pinned_pane.portrait.shape is bare.shapes[0]
    assert app.area.pane.portrait.shape is stiffened.shapes[0]
    assert app.area.pinned_pane.caption.text().startswith("Before the edit")


def test_five_frequencies_of_a_skew_deck_pasted_as_a_sheet(app):
    app.new("Skew plate")
    app.type("skew", 40)
    app.solve()
    app.select("results", [each.kind for each in app.model.analyses].index("vibration"))
    assert len(app.result.frequencies) == 5
    QApplication.clipboard().clear()
    app.press("Ctrl+E")
    dialog = app.exporter.dialog
    app.choose(dialog.options.choices["show"], "Sheet")
    assert len(dialog.options.subject.modes()) == 5
    app.click_button("Copy", dialog)
    app.until(lambda: not QApplication.clipboard().image().isNull())
    assert QApplication.clipboard().image().width() > 1000


def test_how_a_sandwich_panel_fails_as_its_core_gets_softer(app):
    app.new("Sandwich panel")
    sweep = app.sweep("Core shear modulus", 0.2, 200, points=4, log=True)
    assert "crimping" in sweep.results[0].governing.lower()
    assert "crimping" not in sweep.results[-1].governing.lower()
    loads = sweep.charts[0].series[0].y
    assert all(softer < stiffer for softer, stiffer in pairwise(loads))
    assert "gives way to" in app.status


def test_the_governing_harmonic_of_a_cap_and_its_animation(app, tmp_path):
    app.new("Spherical cap")
    result = app.solve()
    assert f"n = {result.governing_harmonic}" in app.status
    assert np.nanargmin(np.array(result.harmonic_load_factors, float)) == result.governing_harmonic > 0
    app.export(tmp_path / "cap.gif", format="GIF")
    assert Image.open(tmp_path / "cap.gif").n_frames >= 10


def test_the_strength_curve_turns_from_local_to_global_and_meets_euler(app):
    app.new("Box column")
    app.select("analyses")
    app.click_button("Add strength curve")
    app.type("values", "8 m; 90 m")
    app.solve()
    app.select("results", 1)
    assert app.results.chart.chart.log_x
    for shape, kind in ((1, "global"), (0, "local")):
        app.click_chart(shape)
        assert app.area.pane.portrait.shape.group == kind
    slender = app.result.results[1].measures
    assert slender["critical_stress"].value == pytest.approx(slender["euler_stress"].value, rel=0.01)


def test_compared_modes_have_linked_cameras_and_a_section_that_slides(app):
    app.new("Box column")
    app.solve()
    app.click_button("Compare")
    app.click_button("Section")
    left, right = app.area.pinned_pane, app.area.pane
    app.choose(left.choice, "Mode 3")
    assert left.portrait.shape is app.result.shapes[2]
    app.drag((0, 0, 0), (2000, 0, 0))
    assert left.viewport.camera.azimuth == right.viewport.camera.azimuth != app.editor.workbench.view[0]
    app.area.play_bar.section.slider.setValue(100)
    assert left.section.caption == right.section.caption == "At x = 1000 mm"
    assert np.allclose(left.section.segments(0)[..., 0], 1000)
    assert np.abs(left.section.segments(1) - left.section.segments(0)).max() > 1


def test_every_example_has_a_picture_and_one_opens_from_the_start_page(app):
    assert all(
        each.picture.exists() for each in (*bifurca_resources.templates(), *bifurca_resources.examples())
    )
    app.open_example("Box column")
    assert app.document.path is None  # So that Save can't overwrite the example.
    assert app.model == bifurca.load(bifurca_resources.FOLDER / "examples" / "box-column.toml")
