import numpy as np
import pytest
from PIL import Image

import bifurca
from tests.gui.user import CTRL

BOX_D = 661.6  # MPa, from high-order shell elements: see tests/verification/cases/box.


def test_from_an_empty_window_to_a_moving_mode_and_a_picture(app, tmp_path):
    app.new("Box column")
    app.type("length", "7 m")

    app.click_button("Stiffener")
    app.hover((3500, -167, 500))
    assert app.area.model_pointer.preview.ghost is not None
    assert not app.model.structure.stiffeners
    for y in (-167, 167):
        app.click((3500, y, 500), CTRL)
    assert app.model.structure.stiffeners[0].at == pytest.approx([1000 / 3, 2000 / 3])

    app.click_button("Diaphragm")
    for x in range(1000, 7000, 1000):
        app.click((x, 0, 500))
    assert app.model.structure.diaphragms[0].at == (1000, 2000, 3000, 4000, 5000, 6000)

    app.click_button("Solve")
    assert app.window.status.progress.isVisible()
    app.until(lambda: not app.solver.running)
    assert app.result.load_factors[0] == pytest.approx(BOX_D, rel=0.015)
    assert all(words in app.status for words in ("Local buckling governs", "MPa", "MN", "±"))
    assert app.area.pane.legend.isVisible()

    first = app.picture()
    app.until(lambda: np.mean(app.picture() != first) > 0.005)
    app.press("Space")
    still = app.picture()
    app.wait(300)
    assert np.array_equal(app.picture(), still)

    app.press("Right")
    assert app.document.shape_index == app.results.table.currentIndex().row() == 1

    app.export(tmp_path / "mode.png")
    assert len(Image.open(tmp_path / "mode.png").getcolors(10**6)) > 500

    with app.answering(tmp_path / "column"):
        app.press("Ctrl+S")
    assert bifurca.load(tmp_path / "column.toml") == app.model

    app.select("structure")
    app.type("length", "8000")
    assert "outdated" in app.status
    assert "Outdated" in app.results.warning.text()
    app.press("Ctrl+Z")
    app.select("results")
    assert "Local buckling governs" in app.status
