"""Export, Copy picture and Report, worked with clicks and keys."""

import csv
import threading
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image
from pypdf import PdfReader
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import bifurca
from bifurca.progress import UNWATCHED
from bifurca_gui.document.document import Solution
from bifurca_gui.figures import animation
from bifurca_gui.figures.export import export
from tests.gui.figures.samples import buckling


@pytest.fixture
def solved(app):
    app.new("Box column")
    app.document.set_solution(Solution(app.model, (buckling(),)))
    app.view.set(playing=False)
    return app


def opened(app):
    app.press("Ctrl+E")
    dialog = app.exporter.dialog
    app.until(lambda: dialog.preview.is_current)
    return dialog


def exported(app, dialog, path):
    with app.answering(path):
        app.click_button("Export…", dialog)
    app.until(lambda: not app.exporter.errands.running)


def typed(app, dialog, name, text):
    app.fill(dialog.options.lines[name], text)
    QTest.keyClick(dialog.options.lines[name], Qt.Key.Key_Return)


def test_the_figure_is_what_was_seen_and_can_be_made_again_from_the_saved_model(solved, tmp_path):
    solved.document.show(0, 1)
    solved.view.set(camera=solved.view.look.camera.turned(70, 10), amplitude=2.0, result_cutaway=0.25)
    solved.area.fit()
    dialog = opened(solved)
    before = dialog.preview.image.copy()
    solved.choose(dialog.options.choices["preset"], "One column")
    typed(solved, dialog, "dpi", "254/2")
    solved.click_button("Greyscale", dialog)
    solved.until(lambda: dialog.preview.is_current)
    assert dialog.preview.image != before
    assert "425 × 350 pixels" in dialog.note.text()

    exported(solved, dialog, tmp_path / "mode.png")

    assert solved.exporter.dialog is None
    assert "mode.png" in solved.status
    assert not solved.document.outdated
    figure = solved.model.figure
    assert (figure.shape, figure.azimuth, figure.amplitude, figure.cutaway, figure.crop) == (
        2,
        38,
        2,
        0.25,
        None,
    )
    bifurca.save(solved.model, tmp_path / "box.toml")
    again = bifurca.load(tmp_path / "box.toml")
    export(tmp_path / "again.png", again, solved.editor.workbench, [buckling()], UNWATCHED)
    assert Image.open(tmp_path / "mode.png").size == (425, 350)
    assert np.array_equal(Image.open(tmp_path / "mode.png"), Image.open(tmp_path / "again.png"))

    solved.document.show(0, 0)
    dialog = opened(solved)
    assert (dialog.options.subject.settings.shape, dialog.options.subject.settings.width) == (1, 85)
    solved.choose(dialog.options.choices["view"], "As saved")
    assert dialog.options.subject.settings == figure


def test_a_close_up_and_a_compared_pair_carry_over(solved):
    solved.press("Ctrl+D")
    solved.document.show(0, 2)
    viewport = solved.viewport
    solved.view.set(camera=viewport.camera.zoomed(3, np.divide(viewport.pixels, 2), viewport.pixels))
    subject = opened(solved).options.subject
    assert [each.shape.label for each in subject.pair()] == ["Mode 1", "Mode 3"]
    assert subject.content == "pair"
    left, _, right, _ = subject.settings.crop
    assert 0 < left < 0.5 < right < 1


def test_every_format_is_offered_and_written(solved, tmp_path):
    starts = {"SVG": b"<?xml", "PDF": b"%PDF", "GIF": b"GIF89a", "VTU": b"<?xml", "CalculiX": b"*HEADING"}
    for name, start in starts.items():
        dialog = opened(solved)
        solved.choose(dialog.options.choices["format"], name)
        if name == "GIF":
            typed(solved, dialog, "animation_dpi", 30)
        path = tmp_path / f"out{dialog.options.format.extension}"
        exported(solved, dialog, path)
        assert path.read_bytes().startswith(start)


def test_every_subject_has_a_preview(solved):
    dialog = opened(solved)
    box, images = dialog.options.choices["show"], []
    for label in [box.itemText(index) for index in range(box.count())]:
        solved.choose(box, label)
        solved.until(lambda: dialog.preview.is_current)
        assert not dialog.preview.image.isNull(), dialog.note.text()
        assert dialog.preview.image not in images
        images.append(dialog.preview.image)
    assert len(images) >= 5


def test_one_table_goes_to_a_file_and_to_the_clipboard(solved, tmp_path):
    dialog = opened(solved)
    solved.choose(dialog.options.choices["format"], "CSV")
    solved.choose(dialog.options.choices["table"], "Chart: Load factors")
    solved.click_button("Copy", dialog)
    assert QApplication.clipboard().text().splitlines()[:2] == [
        "Curve\tMode\tLoad factor",
        "Local\t1.0\t71.1",
    ]
    exported(solved, dialog, tmp_path / "chart.csv")
    assert len(list(csv.reader((tmp_path / "chart.csv").read_text("utf-8-sig").splitlines()))) == 4
    assert solved.model.figure is None


def test_one_shortcut_copies_the_picture_at_its_size_on_paper(solved):
    QApplication.clipboard().clear()
    solved.press("Ctrl+Shift+C")
    solved.until(lambda: not solved.exporter.errands.running)
    image = QApplication.clipboard().image()
    assert 1000 * image.width() / image.dotsPerMeterX() == pytest.approx(170, abs=0.2)


def test_a_wrong_value_is_explained_and_nothing_is_exported(solved):
    dialog = opened(solved)
    typed(solved, dialog, "width", "-3")
    assert "at least 20" in dialog.options.fault.text()
    solved.click_button("Export…", dialog)
    assert QApplication.activeModalWidget() is dialog
    typed(solved, dialog, "width", "20")
    typed(solved, dialog, "font_size", "60")
    solved.until(lambda: dialog.preview.is_current)
    assert "no room" in dialog.note.text()


def test_a_full_disk_gets_a_message_and_the_dialog_stays(solved, tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    (folder := tmp_path / "figures").mkdir()
    monkeypatch.setattr("os.fsync", full)
    dialog = opened(solved)
    exported(solved, dialog, folder / "mode.png")
    assert "No space left" in solved.message()
    assert dialog.isVisible()
    assert not list(folder.iterdir())


@pytest.mark.parametrize("ending", ["stop", "quit"])
def test_a_long_export_shows_progress_and_ends_cleanly(solved, tmp_path, monkeypatch, ending):
    begun, moments = threading.Event(), animation.moments
    monkeypatch.setattr(animation, "moments", lambda subject: begun.set() or moments(subject) * 100)
    (folder := tmp_path / "figures").mkdir()
    dialog = opened(solved)
    solved.choose(dialog.options.choices["format"], "GIF")
    with solved.answering(folder / "mode.gif"):
        solved.click_button("Export…", dialog)
    solved.until(lambda: begun.is_set() and dialog.bar.progress.value() > 0)
    if ending == "stop":
        solved.click_button("Stop export", dialog)
        solved.until(lambda: "stopped" in solved.status)
    else:
        solved.exporter.shut_down()
    assert not list(folder.iterdir())


def test_an_outdated_result_is_flagged_and_a_report_solves_again(solved, tmp_path, monkeypatch):
    solved.document.edit(solved.model.edited({("structure", "length"): 4321}), "Length")
    solved.press("F3")
    dialog = opened(solved)
    assert any("Outdated" in label.text() for label in dialog.findChildren(type(dialog.note)))
    solved.click_button("Close", dialog)
    fresh = replace(buckling(), summary="Solved anew.")
    monkeypatch.setattr("bifurca_gui.panels.export.actions.results_of", lambda *_: [fresh])
    with solved.answering(tmp_path / "report.pdf"):
        solved.press("Ctrl+R")
    solved.until(lambda: "report.pdf" in solved.status)
    text = " ".join(page.extract_text() for page in PdfReader(tmp_path / "report.pdf").pages)
    assert "Solved anew." in text
    assert "4321 mm" in text


def test_an_unsolved_model_exports_its_picture(app, tmp_path):
    app.new("Box column")
    exported(app, opened(app), tmp_path / "model.png")
    assert np.asarray(Image.open(tmp_path / "model.png")).std() > 10
