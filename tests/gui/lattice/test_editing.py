import numpy as np
import pytest

from tests.core.lattice import templates
from tests.gui.lattice.acting import ends_in_space, frame, middle, node, open_model, selected
from tests.gui.user import CTRL, SHIFT

_NOWHERE = (-25, 0, 0)  # A click there gives the view the keyboard.


@pytest.fixture
def dome(app):
    """Seen from above, where no node hides another."""
    app.new("Dome")
    app.type("rings", 3)
    app.click_button("Top")
    app.click(_NOWHERE)
    return app


def test_every_pattern_can_be_chosen_and_stands(app):
    app.new("Dome")
    app.type("rings", 3)
    drawn = set()
    for pattern in ("Schwedler", "Lamella", "Three way", "Geodesic", "Ribbed"):
        app.choose("pattern", pattern)
        drawn.add(frozenset(ends_in_space(app.model.structure)))
    assert len(drawn) == 5
    assert (app.model.structure.joints, app.model.structure.sectors) == ("rigid", 16)


def test_a_node_of_a_dome_moves_only_once_it_is_selected(dome):
    before, start = dome.model, node(dome, 2)
    dome.drag(start, start + np.array([2, 1, 0]))
    assert dome.model == before
    dome.click_button("Top")
    dome.click(start)
    assert dome.properties.heading.text() == "Node 2"
    dome.drag(start, np.array([9.03, 0.05, start[2]]))
    assert dome.model.structure.kind == "lattice"
    assert node(dome, 2).tolist() == [9, 0, start[2]]  # A round x, in line with its neighbours, as high.
    dome.press("Ctrl+Z")
    assert dome.model == before


def test_deleting_a_node_takes_its_members_and_renumbers_the_rest(dome):
    dome.press("L")
    dome.click(node(dome, 9))
    dome.click(node(dome, 1))
    dome.press("Escape")
    before, loaded, crown = frame(dome), node(dome, 9), tuple(node(dome, 1).round(6))
    kept = {ends for ends in ends_in_space(dome.model.structure) if crown not in ends}
    dome.click(node(dome, 1))
    dome.press("Del")
    assert ends_in_space(dome.model.structure) == kept
    assert [load.kind for load in dome.model.loads] == ["snow", "nodal"]
    assert node(dome, *dome.model.loads[1].nodes) == pytest.approx(loaded)
    assert (frame(dome).fixed == before.fixed[1:]).all()


def test_a_ring_takes_a_load_and_a_support(dome):
    dome.press("R")
    dome.click(node(dome, 3))
    assert selected(dome, "nodes") == [2, 3, 4, 5, 6, 7]
    dome.click_button("Load the selected nodes")
    dome.type("force", "-2500 N", line=2)
    assert (dome.model.loads[1].nodes, dome.model.loads[1].force) == ((2, 3, 4, 5, 6, 7), (0, 0, -2.5))
    assert dome.model.structure.kind == "dome"
    dome.click(node(dome, 9))
    dome.click_button("Support the selected nodes")
    dome.click_button("x", dome.field("fix"))
    assert frame(dome).fixed[7:19].tolist() == [[False, True, True, False, False, False]] * 12


def test_a_ring_of_members_takes_a_section_of_its_own(dome):
    dome.press("R")
    dome.click(middle(dome, 2, 3))
    members = np.array(selected(dome, "members")) - 1
    assert sorted(set(frame(dome).members[members].ravel())) == [1, 2, 3, 4, 5, 6]
    dome.click_button("Give them a new section")
    dome.type("diameter", "300 mm")
    assert np.flatnonzero(frame(dome).by_member("diameter") == 0.3).tolist() == members.tolist()
    dome.click_button("Delete this section")
    assert set(frame(dome).by_member("diameter")) == {0.1652}


def test_a_box_and_ctrl_clicks_select(dome):
    dome.drag((-8, -8, 6), (8, 8, 6), SHIFT)
    assert selected(dome, "nodes") == [1, 2, 3, 4, 5, 6, 7]
    assert dome.properties.heading.text() == "7 nodes and 12 members"
    dome.click(node(dome, 1), CTRL)
    dome.click(node(dome, 10), CTRL)
    assert selected(dome, "nodes") == [2, 3, 4, 5, 6, 7, 10]


def test_a_frame_is_drawn_by_clicking_and_solved(app):
    app.new("Arch")
    app.click_button("Make it a free lattice")
    app.click_button("Front")
    app.click((0, 0, -2))
    app.drag((-10.5, 0, -0.7), (10.5, 0, 2.7), SHIFT)
    app.press("Del")
    assert app.model.structure.nodes == ()
    app.press("M")
    for corner in ((-4, 0, 0), (-4.02, 0, 3), (4, 0, 3.03), (3.97, 0, 0.02)):
        app.click(corner)
    assert app.model.structure.nodes == ((-4, 0, 0), (-4, 0, 3), (4, 0, 3), (4, 0, 0))
    app.press("N")
    app.click((0.03, 0, 3))
    assert app.model.structure.nodes[4] == (0, 0, 3)
    assert set(app.model.structure.members) == {(1, 2), (2, 5), (5, 3), (3, 4)}
    app.press("H")
    for number in (1, 2, 4, 2):
        app.click(node(app, number))
    assert np.flatnonzero(frame(app).fixed[:, 0]).tolist() == [0, 3]
    app.select("analyses", 0)
    app.press("Del")
    app.select("analyses")
    app.click_button("Add buckling")
    assert app.solve().load_factors[0] > 0


def test_a_second_member_between_two_nodes_is_refused(dome):
    before = dome.model
    dome.press("M")
    dome.click(node(dome, 1))
    dome.click(node(dome, 2))
    assert dome.model == before
    assert "joins nodes 1 and 2 already" in dome.status


def test_tidying_merges_coincident_nodes_and_keeps_their_loads(app, tmp_path):
    clean = templates.free_lattice()
    nodes, members = clean.structure.nodes, clean.structure.members
    untidy = clean.edited(
        {
            ("structure", "nodes"): [*nodes, nodes[0], (9, 9, 9)],
            ("structure", "members"): [*members, (6, 2), (1, 6)],
            ("loads", 0, "nodes"): [6],
        }
    )
    open_model(app, untidy, tmp_path)
    app.click_button("Tidy up")
    assert app.model == clean


@pytest.mark.parametrize("template", ["Dome", "Arch"])
def test_every_addition_is_one_step_that_can_be_undone(app, template):
    app.new(template)
    before = app.model
    for home in (("structure", "imperfections"), ("loads",), ("analyses",)):
        app.select(*home)
        names = [name for name in app.properties.buttons if not name.endswith("…")]
        for name in names:
            app.click_button(name)
        assert len(app.model.at(home)) == len(before.at(home)) + len(names) >= 4
        for _ in names:
            app.press("Ctrl+Z")
    assert app.model == before


def test_a_pipe_turned_into_a_general_section_keeps_its_stiffness(app):
    app.new("Dome")
    pipe = app.model.structure.section
    app.select("structure", "section")
    app.choose("section", "General")
    section = app.model.structure.section
    assert (section.area, section.Iy) == pytest.approx((pipe.area, pipe.Iy), rel=1e-3)
