import pytest
from PySide6.QtWidgets import QApplication

from tests.core.lattice import templates
from tests.gui.lattice.acting import click_cell, complaint, ends_in_space, node, open_model, paste, type_cell


@pytest.fixture
def pyramid(app, tmp_path):
    open_model(app, templates.free_lattice(), tmp_path)
    app.select("structure", "nodes")
    return app


def test_tables_are_pasted_with_headings_numbers_units_and_decimal_commas(pyramid):
    paste(
        pyramid,
        "nodes",
        "Roof\r\nNode\tZ [mm]\tX [mm]\tY [mm]\r\n2\t0\t1500,5\t0\r\n1\t300\t0\t0\r\n3\t0\t0\t2000\r\n",
    )
    assert pyramid.model.structure.nodes == ((0, 0, 0.3), (1.5005, 0, 0), (0, 2, 0))
    pyramid.select("structure", "members")
    paste(pyramid, "members", "1\t1\t2\trib\n2\t2\t3\t\n3\t3\t1\trib\n")
    assert pyramid.model.structure.members == ((1, 2, "rib"), (2, 3), (3, 1, "rib"))
    assert list(pyramid.model.structure.sections) == ["rib"]


def test_a_column_is_pasted_where_the_cursor_is(pyramid):
    paste(pyramid, "nodes", "0,5\n0,25\n", row=1, column=2)
    assert [z for *_, z in pyramid.model.structure.nodes] == [0.3, 0.5, 0.25, 0, 0]


def test_a_paste_that_does_not_fit_says_why_and_changes_nothing(pyramid):
    before = pyramid.model
    paste(pyramid, "nodes", "101\t0\t0\t0\n102\t1\t0\t0\n")
    assert "File > Import" in complaint(pyramid, "nodes")
    paste(pyramid, "nodes", "0\t0\t0\n1\tabc\t0\n")
    assert complaint(pyramid, "nodes").startswith("Row 2: ")
    assert pyramid.model == before


def test_what_is_copied_can_be_pasted_back(pyramid):
    before = pyramid.model
    click_cell(pyramid, "nodes", 0, 0)
    pyramid.press("Ctrl+A")
    pyramid.press("Ctrl+C")
    copied = QApplication.clipboard().text()
    type_cell(pyramid, "nodes", 0, 2, "7/2")
    assert node(pyramid, 1)[2] == 3.5
    paste(pyramid, "nodes", copied)
    assert pyramid.model == before


def test_a_member_is_typed_into_the_last_row(pyramid):
    pyramid.select("structure", "members")
    type_cell(pyramid, "members", 4, 0, "2")
    type_cell(pyramid, "members", 4, 1, "3")
    assert pyramid.model.structure.members[4:] == ((2, 3),)


def test_deleting_a_row_of_nodes_leaves_the_other_members_in_place(pyramid):
    kept = {ends for ends in ends_in_space(pyramid.model.structure) if (3, 0, 0) not in ends}
    click_cell(pyramid, "nodes", 1, 0)
    pyramid.press("Del")
    assert ends_in_space(pyramid.model.structure) == kept
    assert pyramid.model.structure.supports[0].nodes == (2, 3, 4)


def test_a_clicked_node_is_marked_in_the_table(pyramid):
    pyramid.click(node(pyramid, 5))
    assert pyramid.field("nodes").rows.marked == {4}
