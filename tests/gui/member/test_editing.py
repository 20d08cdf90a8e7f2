import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QDialogButtonBox

from bifurca.member.geometry import geometry_of
from tests.gui.user import LEFT, drag


@pytest.fixture
def box(app):
    """Three diaphragms, at 1000, 2000 and 3000, and two stiffeners on each wall."""
    app.new("Box column")
    for key in ("diaphragms", "stiffeners"):
        app.select("structure", key)
        app.click_button(f"Add evenly spaced {key}")
    return app


def diaphragms(app):
    return [each.x for each in geometry_of(app.model.structure).diaphragms]


def test_a_click_selects_a_part_in_the_tree_and_the_form(box):
    box.click((1000, 0, 0))
    assert box.tree.currentItem() is box.tree.lines["structure", "diaphragms", 0]
    assert box.field("count").line.text() == "3"
    box.click((3500, 0, 500))
    assert box.tree.currentItem() is box.tree.lines["structure", "section"]


def test_dragging_a_diaphragm_snaps_and_is_one_undo_step(box):
    before = box.model
    box.drag((1000, 0, 500), (1495, 0, 500))
    assert diaphragms(box) == [1500, 2000, 3000]
    box.press("Ctrl+Z")
    assert box.model == before
    box.press("Ctrl+Y")
    assert diaphragms(box) == [1500, 2000, 3000]


def test_dragging_a_stiffener_moves_it_across_its_wall(box):
    box.drag((3500, -167, 500), (3500, -250, 500))
    assert box.model.structure.stiffeners[0].at == pytest.approx([250, 2000 / 3])


def test_delete_removes_only_the_one_that_was_clicked(box):
    box.click((2000, 0, 500))
    box.press("Del")
    assert diaphragms(box) == [1000, 3000]


def test_an_impossible_drop_is_refused_with_the_reason(box):
    before = box.model
    box.drag((1000, 0, 500), (2000, 0, 500))
    assert box.model is before
    assert "would overlap" in box.status


def test_a_stiffener_that_would_cross_another_is_flagged_at_its_field(box):
    before = box.model
    box.type("height", "620")
    assert "would hit" in box.properties.form.complaints["structure", "stiffeners", 0, "height"].text()
    assert box.model is before


def test_positions_take_the_place_of_a_count(box):
    box.select("structure", "diaphragms", 0)
    box.type("at", "0,5 m; 1500")
    assert diaphragms(box) == [500, 1500]


@pytest.mark.parametrize("shape", ["I-girder", "Plate", "Channel", "Z", "Angle", "Tee", "Hat", "General"])
def test_every_section_can_be_chosen_and_shows_its_area(box, shape):
    box.select("structure", "section")
    box.choose("section", shape)
    assert box.model.structure.section.noun.startswith(shape)
    assert box.model.loads
    assert "A = " in box.editor.workbench.sketch_for(box.model, ("structure", "section")).footer


def test_a_girder_is_loaded_and_stiffened_by_clicking(app):
    app.new("Girder")
    app.click_button("Line load")
    app.click((1000, 0, 500))
    assert (app.model.loads[1].at, app.model.loads[1].x) == ((0, 500), (900, 1100))
    app.press("P")
    app.click((3000, 0, 500))
    assert (app.model.loads[2].kind, app.model.loads[2].wall) == ("patch", "top")
    app.click_button("Transverse stiffener")
    app.click((2000, 0, 0))
    app.click_button("Support")
    app.click((3000, 0, 0))
    member = app.model.structure
    assert (member.transverse_stiffeners[0].at, member.supports[0].at) == ((2000,), (3000,))
    app.select("structure", "section")
    app.type("depth", "1200")
    assert app.model.loads[1].at == (0, 600)


def test_a_section_is_drawn_point_by_point(app):
    def draw(dialog):
        def click(*points):
            for point in points:
                QTest.mouseClick(dialog.board, LEFT, pos=dialog.board.to_screen(point).toPoint())
            QTest.keyClick(dialog.board, Qt.Key.Key_Escape)

        confirm = dialog.buttons.button(QDialogButtonBox.StandardButton.Ok)
        app.click_button("Start empty", dialog)
        click((300, 400), (0, 400), (0, -400), (300, -400))
        assert "A = 14000 mm²" in dialog.figures.text()
        click((-200, 0), (200, 0))
        assert "crosses wall 2" in dialog.complaint.text()
        assert dialog.board.faulty is not None
        assert not confirm.isEnabled()
        app.click_button("Undo", dialog)
        click((200, 0), (400, 0))
        assert "not connected" in dialog.complaint.text()
        app.click_button("Select", dialog)
        drag(dialog.board, dialog.board.to_screen((200, 0)), dialog.board.to_screen((0, 0)))
        QTest.mouseClick(confirm, LEFT)

    app.new("Box column")
    app.select("structure", "section")
    with app.answering(draw):
        app.click_button("Draw the section…")
    assert app.model.structure.section.points == (
        (300, 400),
        (0, 400),
        (0, -400),
        (300, -400),
        (0, 0),
        (400, 0),
    )
    assert app.solve().complete
