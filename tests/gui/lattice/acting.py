"""What the tests of lattices do in the window."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from bifurca import files
from bifurca.lattice.geometry import frame_of
from tests.gui.user import LEFT, NO_KEYS


def frame(app):
    return frame_of(app.model.structure)


def node(app, number):
    return frame(app).points[number - 1]


def middle(app, start, end):
    return (node(app, start) + node(app, end)) / 2


def selected(app, folder):
    return sorted(place[2] + 1 for place in app.document.selection if place[1:-1] == (folder,))


def open_model(app, model, folder):
    files.save(model, folder / "lattice.toml")
    with app.answering(folder / "lattice.toml"):
        app.press("Ctrl+O")


def click_cell(app, table, row, column, keys=NO_KEYS):
    view = app.field(table).view
    index = view.model().index(row, column)
    view.scrollTo(index)
    app.activate()
    view.setFocus()
    QTest.mouseClick(view.viewport(), LEFT, keys, view.visualRect(index).center())
    return view


def type_cell(app, table, row, column, text):
    QTest.keyClicks(click_cell(app, table, row, column), text[0])
    QTest.keyClicks(QApplication.focusWidget(), text[1:])
    QTest.keyClick(QApplication.focusWidget(), Qt.Key.Key_Return)
    app.wait()


def paste(app, table, text, row=0, column=0):
    QApplication.clipboard().setText(text)
    click_cell(app, table, row, column)
    app.press("Ctrl+V")


def complaint(app, table):
    return app.properties.form.complaints["structure", table].text()


def ends_in_space(structure):
    """Its members, whatever the numbers of their nodes."""
    whole = frame_of(structure)
    return {frozenset(map(tuple, ends)) for ends in np.round(whole.points[whole.members], 6).tolist()}
