import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QListView


@pytest.fixture
def panel(app):
    app.new("Sandwich panel")
    return app


def test_a_stiffened_panel_is_built_with_the_mouse_and_solved(panel):
    panel.drag((1500, 0, 0), (1000, 0, 0))
    bare = panel.solve()
    assert bare.k[0] == pytest.approx(4 / (1 + 2 * bare.epsilon), rel=2e-3)
    panel.click_button("Stiffener x")
    panel.click((400, 505, 0))
    panel.click_button("Support")
    panel.click((0, 250, 0))
    built = panel.model.structure
    assert [(bar.along, bar.at) for bar in built.stiffeners] == [("x", 500)]
    assert built.edges.left == "clamped"
    assert panel.solve().load_factors[0] > 1.2 * bare.load_factors[0]
    assert "governs" in panel.status


def test_a_stiffener_is_dragged_and_keeps_its_share_when_the_panel_is_resized(panel):
    panel.press("Y")
    panel.click((500, 400, 0))
    panel.click_button("Select")
    panel.drag((500, 500, 30), (750, 500, 30))
    assert panel.model.structure.stiffeners[0].at == 750
    panel.drag((1500, 0, 0), (1000, 0, 0))
    assert panel.model.structure.stiffeners[0].at == 500


def test_a_stiffener_on_top_of_another_is_refused(panel):
    panel.press("X")
    for _ in range(2):
        panel.click((400, 500, 0))
    assert len(panel.model.structure.stiffeners) == 1
    assert "overlap" in panel.status


def test_a_click_on_the_face_adds_shear(panel):
    panel.click_button("Membrane load")
    panel.click((700, 500, 0))
    (load,) = panel.model.loads
    assert load.nxy == load.nx == 100


def picking(app, words):
    def answer(dialog):
        view = next(each for each in dialog.findChildren(QListView) if each.isVisible())
        rows = [view.model().index(row, 0) for row in range(view.model().rowCount())]
        assert all(row.data().startswith("Typical") for row in rows)
        chosen = next(row for row in rows if words in row.data())
        QTest.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=view.visualRect(chosen).center())
        app.click_button("OK", dialog)

    return answer


def test_typical_faces_and_cores_come_in_the_models_units(panel):
    panel.select()
    panel.choose("length", "cm")
    panel.select("structure")
    with panel.answering(picking(panel, "steel")):
        panel.click_button("Typical faces…")
    with panel.answering(picking(panel, "polyurethane")):
        panel.click_button("Typical cores…")
    assert list(panel.model.materials) == ["typical steel"]
    assert (panel.model.material.E, panel.model.structure.core_shear_modulus) == (20_500_000, 350)
    assert panel.solve().failure == "shear crimping"
