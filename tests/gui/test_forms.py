import pytest
from PySide6.QtWidgets import QAbstractButton, QLineEdit

import bifurca_resources
from bifurca import ModelError
from bifurca_gui.panels.forms.typed import split_list

LENGTH = ("structure", "length")


@pytest.fixture
def box(app):
    app.new("Box column")
    return app


@pytest.mark.parametrize(
    ("typed", "value"), [("12 m", 12000), ("2.05e3", 2050), ("1500,5", 1500.5), ("1000/3", 1000 / 3)]
)
def test_a_field_takes_units_and_arithmetic_and_keeps_what_was_typed(box, typed, value):
    box.type("length", typed)
    assert box.model.structure.length == value
    assert box.field("length").line.text() == typed


def test_a_wrong_value_is_flagged_in_place_and_the_model_keeps_the_last_good_one(box):
    box.type("length", "5 kN")
    complaint = box.properties.form.complaints[LENGTH]
    assert complaint.isVisible()
    assert "This is a length" in complaint.text()
    assert box.model.structure.length == 4000
    assert not box.window.isWindowModified()
    box.type("length", "5000")
    assert not complaint.isVisible()


def test_undo_puts_the_old_value_back_in_the_field(box):
    box.type("length", "12 m")
    box.press("Ctrl+Z")
    assert box.model.structure.length == 4000
    assert box.field("length").line.text() == "4000"


def test_a_value_typed_without_enter_is_solved(box):
    box.fill(box.field("length").line, "1000")
    box.solve()
    assert box.document.solution.model.structure.length == 1000


def test_changing_units_converts_the_values(box):
    box.select()
    box.choose("length", "m")
    assert (box.model.structure.length, box.model.material.E) == (4, 205e9)


@pytest.mark.parametrize("sample", bifurca_resources.templates(), ids=lambda sample: sample.title)
def test_every_form_fits_and_has_tooltips_and_every_command_works(app, sample):
    app.new(sample.title)
    for name in [command.name for command in app.editor.commands() if not command.name.endswith("…")]:
        if command := next((each for each in app.editor.commands() if each.name == name), None):
            app.editor.carry_out(command.run)
    assert app.document.history.count() > 1
    for place in list(app.tree.lines):
        app.select(*place)
        form, scroller = app.properties.form, app.properties.scroller
        assert form.entries or app.properties.advice.text()
        assert all(entry.help for entry in form.entries), [
            each.place for each in form.entries if not each.help
        ]
        assert all(button.toolTip() for button in app.properties.buttons.values())
        assert scroller.widget().minimumSizeHint().width() <= scroller.viewport().width(), place
        controls = [*form.findChildren(QLineEdit), *form.findChildren(QAbstractButton)]
        assert all(each.focusPolicy().value for each in controls if each.isVisible() and each.text())
    assert app.window.width() == 1366
    assert app.window.commands.toolbar.sizeHint().width() <= 1366


@pytest.mark.parametrize(
    ("text", "items"),
    [
        ("1; 2,5; 3 m", ["1", "2,5", "3 m"]),
        ("1, 2", ["1", "2"]),
        ("1 2 -3", ["1", "2", "-3"]),
        ("1,2,3", ["1", "2", "3"]),
    ],
)
def test_lists_are_split_as_people_type_them(text, items):
    assert split_list(text, whole=False) == items


def test_one_comma_in_a_list_is_ambiguous():
    with pytest.raises(ModelError, match="two numbers or one"):
        split_list("1000,2000", whole=False)


def test_short_words_are_capitalised_in_a_choice_but_units_are_not(box):
    def offered(name):
        choice = box.field(name).box
        return [choice.itemText(row) for row in range(choice.count())]

    box.select("structure", "stiffeners")
    box.click_button("Add evenly spaced stiffeners")
    assert offered("shape") == ["Flat", "Tee", "Angle"]
    box.select(*next(iter(box.tree.lines)))
    assert offered("force") == ["N", "kN", "kgf", "tf", "lbf", "kip"]
    assert offered("length") == ["mm", "cm", "m", "in", "ft"]
