import ezdxf
import numpy as np
import pytest
from PySide6.QtWidgets import QApplication, QLineEdit
from scipy.io import savemat

from tests.core.lattice import templates
from tests.gui.lattice.acting import ends_in_space

STAR = templates.star_dome().structure


@pytest.fixture
def tables(tmp_path):
    (tmp_path / "a.csv").write_text("".join(f"{i};{j}\n" for i, j in STAR.members))
    (tmp_path / "b.csv").write_text("".join(f"{x};{y};{z}\n".replace(".", ",") for x, y, z in STAR.nodes))

    def choose(dialog):
        dialog.setDirectory(str(tmp_path))
        dialog.findChild(QLineEdit, "fileNameEdit").setText('"a.csv" "b.csv"')
        dialog.accept()

    return choose


def test_two_tables_become_a_model_that_solves_at_once(app, tables):
    def confirm(dialog):
        assert "The 6 nodes at its foot are pinned" in dialog.notes.text()
        app.click_button("Import", dialog)

    with app.answering(tables, confirm):
        app.press("Ctrl+I")
    assert ends_in_space(app.model.structure) == ends_in_space(STAR)
    assert not app.document.history.isClean()
    assert app.solve().critical_points


def test_the_assumptions_can_be_put_right_before_importing(app, tables):
    def correct(dialog):
        app.choose(dialog.length, "ft")
        app.choose(dialog.joints, "Rigid")
        app.fill(dialog.supports, "8-99")
        app.click_button("Import", dialog)
        assert dialog.isVisible()
        assert "from 1 to 13" in dialog.notes.text()
        app.fill(dialog.supports, "8-10, 12")
        app.click_button("Import", dialog)

    with app.answering(tables, correct):
        app.press("Ctrl+I")
    assert (app.model.units.length, app.model.structure.joints) == ("ft", "rigid")
    assert app.model.structure.supports[0].nodes == (8, 9, 10, 12)
    assert app.model.material.shear_modulus == pytest.approx(205e6 / 2.6 * 0.3048**2)


def test_a_drawing_is_opened_and_cancelling_keeps_the_model(app, tmp_path):
    drawing = ezdxf.new()
    for start, end in STAR.members:
        drawing.modelspace().add_line(STAR.nodes[start - 1], STAR.nodes[end - 1])
    drawing.saveas(tmp_path / "star.dxf")
    app.new("Arch")
    with app.answering(tmp_path / "star.dxf", "Cancel"):
        app.press("Ctrl+I")
    assert app.model.structure.kind == "arch"
    with app.answering(tmp_path / "star.dxf", "Import"):
        app.press("Ctrl+I")
    assert ends_in_space(app.model.structure) == ends_in_space(STAR)


def test_a_cufsm_file_asks_only_for_units_and_names_what_is_left_out(app, tmp_path):
    corners = [[1, 2, 0], [2, 0, 0], [3, 0, 2], [4, 1, 1]]
    variables = {
        "prop": [[100, 29500, 29500, 0.3, 0.3, 29500 / 2.6]],
        "node": [[*corner, 1, 1, 1, 1, 50] for corner in corners],
        "elem": [[1, 1, 2, 0.1, 100], [2, 2, 3, 0.1, 100], [3, 3, 4, 0.1, 100], [4, 4, 1, 0, 100]],
        "lengths": [[1, 10, 100]],
    }
    savemat(tmp_path / "angle.mat", {name: np.array(rows, float) for name, rows in variables.items()})

    def confirm(dialog):
        assert (dialog.length.currentText(), dialog.force.currentText()) == ("in", "kip")
        assert not dialog.supports.isVisible()
        assert "no thickness are left out" in dialog.notes.text()
        app.choose(dialog.length, "cm")
        app.click_button("Import", dialog)

    with app.answering(tmp_path / "angle.mat", confirm):
        app.press("Ctrl+O")
    assert (app.model.structure.kind, app.model.units.length) == ("member", "cm")


def test_a_fault_in_a_table_is_named(app, tmp_path):
    (tmp_path / "roof.csv").write_text("x,y,z\n0,0,0\n1,0,1\nfrom,to\n1,3\n")
    with app.answering(tmp_path / "roof.csv"):
        app.press("Ctrl+I")
    assert "roof.csv: Line 5, column 2: There is no node “3”" in app.message()
    assert QApplication.overrideCursor() is None
