import sys
import threading
from functools import partial

import pytest
from PySide6.QtCore import QTimer

from bifurca_gui import application
from bifurca_gui.jobs import solver
from tests.samples import PLATE, PLATE_STRESS


@pytest.fixture
def plate(app, tmp_path):
    (tmp_path / "plate.toml").write_text(PLATE)
    app.window.filing.open([tmp_path / "plate.toml"])
    return app


@pytest.fixture
def held(monkeypatch):
    """Solves wait, deaf to Stop as in a long library call, until this is set."""
    release, real = threading.Event(), solver.results_of

    def deaf(model, progress):
        release.wait(120)
        yield from real(model, progress)

    monkeypatch.setattr(solver, "results_of", deaf)
    yield release
    release.set()


def test_stop_ends_a_long_solve(app):
    app.new("Box column")
    app.type("length", "60 m")
    app.press("F5")
    app.click_button("Stop")
    app.until(lambda: not app.solver.running)
    assert (app.result, app.status) == (None, "Stopped.")


def test_stop_frees_the_window_even_if_the_solver_cannot_hear_it(plate, held):
    plate.press("F5")
    plate.click_button("Stop")
    plate.until(lambda: not plate.solver.running)
    assert not held.is_set()
    assert not plate.window.status.progress.isVisible()


def test_an_edit_during_a_solve_makes_its_result_outdated(plate, held):
    plate.press("F5")
    plate.type("thickness", 20)
    held.set()
    plate.until(lambda: not plate.solver.running)
    assert plate.result.load_factors[0] == pytest.approx(PLATE_STRESS, rel=1e-3)
    assert "outdated" in plate.status
    assert not plate.document.shows_result


def test_a_result_never_lands_on_a_model_opened_during_its_solve(plate, held):
    plate.press("F5")
    plate.new("Box column")
    held.set()
    plate.until(lambda: not plate.solver.findChildren(solver.Job))
    assert plate.result is None


def test_closing_during_a_solve_waits_for_its_thread(plate, held):
    plate.press("F5")
    (job,) = plate.solver.findChildren(solver.Job)
    threading.Timer(0.2, held.set).start()
    plate.window.close()
    assert job.isFinished()


def test_solve_as_i_edit_follows_each_edit(plate, monkeypatch):
    monkeypatch.setattr(solver, "QUICK_SECONDS", 1000)  # However busy this machine is.
    assert not plate.window.commands.as_i_edit.isEnabled()
    plate.solve()
    plate.click_button("Solve as I edit")
    plate.type("thickness", 20)
    plate.until(lambda: not plate.document.outdated)
    assert plate.result.load_factors[0] == pytest.approx(8 * PLATE_STRESS, rel=1e-3)
    assert plate.field("thickness").line.hasFocus()


def test_an_unsupported_structure_is_explained_at_its_field(app):
    app.new("Box column")
    app.choose(("ends", 0), "Free")
    app.solve()
    assert "can't be solved" in app.message()
    assert app.tree.currentItem() is app.tree.lines["structure", "ends"]
    assert app.result is None


@pytest.mark.qt_no_exception_capture
def test_an_unexpected_error_shows_a_dialog_and_a_log_and_the_model_survives(plate, monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "excepthook", partial(application.report_unexpected, plate.window))
    plate.type("thickness", 12)
    QTimer.singleShot(0, lambda: 1 / 0)
    plate.wait()
    assert "errors.log" in plate.message()
    assert "ZeroDivisionError" in (tmp_path / "log" / "errors.log").read_text()
    assert plate.model.structure.thickness == 12
    assert plate.solve().complete


def test_a_sweep_is_added_by_its_dialog_and_a_click_on_a_point_shows_its_mode(plate):
    plate.sweep("Thickness", 5, "2 cm", points=4)
    assert plate.result.to_json()["values"] == [5, 10, 15, 20]
    plate.click_chart(2)
    assert "Thickness = 15 mm" in plate.area.pane.caption.text()
    assert plate.results.table.currentIndex().row() == 2
