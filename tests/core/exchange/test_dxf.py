import contextlib

import ezdxf
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bifurca.errors import ModelError
from bifurca.exchange.assumptions import Choices
from bifurca.exchange.dxf import read_dxf
from bifurca.exchange.importing import read_import


def lines_of(wireframe):
    return {frozenset(map(tuple, ends)) for ends in wireframe.points[wireframe.members].round(3).tolist()}


def saved(drawing, folder, **options):
    drawing.saveas(folder / "roof.dxf", **options)
    return folder / "roof.dxf"


def pyramid(version="R2010"):
    """Four ribs, as copies of one block, on a square."""
    drawing = ezdxf.new(version)
    drawing.blocks.new("rib").add_line((0, 0, 1), (2, 0, 0))
    for angle in (0, 90, 180, 270):
        drawing.modelspace().add_blockref("rib", (0, 0), {"rotation": angle, "layer": "Ribs"})
    drawing.modelspace().add_polyline3d([(2, 0, 0), (0, 2, 0), (-2, 0, 0), (0, -2, 0)], close=True)
    return drawing


@pytest.mark.parametrize(("version", "form"), [("R12", "asc"), ("R2018", "asc"), ("R2010", "bin")])
def test_blocks_and_polylines_become_members_with_their_layers(tmp_path, version, form):
    wireframe = read_dxf(saved(pyramid(version), tmp_path, fmt=form))
    base = [(2, 0, 0), (0, 2, 0), (-2, 0, 0), (0, -2, 0)]
    ribs, ring = (
        {frozenset(((0, 0, 1), each)) for each in base},
        {frozenset((base[i - 1], base[i])) for i in range(4)},
    )
    assert lines_of(wireframe) == ribs | ring
    assert (len(wireframe.points), wireframe.groups) == (5, ["Ribs"] * 4 + ["0"] * 4)


def test_an_untidy_drawing_is_joined_up_and_what_is_left_out_is_named(tmp_path):
    drawing = ezdxf.new(units=ezdxf.units.MM)
    drawing.layers.add("Grid").off()
    space = drawing.modelspace()
    space.add_line((0, 0), (8000, 0))
    space.add_lwpolyline([(0, 0.001), (4000, 1500), (8000, 0)])
    space.add_line((4000, 1500), (4000, 0))
    space.add_line((4000, 0), (4000, 1500))
    space.add_line((-900, 0), (-900, 5000), {"layer": "Grid"})
    space.add_circle((0, 0), 100)
    model, notes = read_import([saved(drawing, tmp_path)]).model(Choices())
    assert model.structure.nodes == ((0, 0, 0), (8000, 0, 0), (4000, 0, 1500), (4000, 0, 0))
    assert {frozenset(each) for each in model.structure.members} == set(
        map(frozenset, [(1, 4), (4, 2), (1, 3), (3, 2), (3, 4)])
    )
    assert (model.units.length, model.structure.plane, model.structure.supports[0].nodes) == (
        "mm",
        "xz",
        (1, 2),
    )
    assert "1 on hidden layers, 1 CIRCLE" in " ".join(notes)


def test_blocks_that_multiply_or_contain_themselves_are_refused(tmp_path):
    drawing = pyramid()
    drawing.modelspace().add_blockref("rib", (0, 0)).grid((30_000, 30_000), (1, 1))
    with pytest.raises(ModelError, match="the limit is 200,000"):
        read_dxf(saved(drawing, tmp_path))
    drawing = pyramid()
    drawing.blocks["rib"].add_blockref("rib", (1, 0))
    with pytest.raises(ModelError, match="contains itself"):
        read_dxf(saved(drawing, tmp_path))


def test_a_drawing_that_is_cut_short_is_not_taken_for_a_smaller_one(tmp_path):
    path = saved(pyramid("R12"), tmp_path)
    content = path.read_bytes()
    path.write_bytes(content[: content.rindex(b"  0\nPOLYLINE")])
    with pytest.raises(ModelError, match="cut short"):
        read_dxf(path)


@settings(max_examples=60, deadline=None, derandomize=True, database=None)
@given(
    st.lists(
        st.tuples(st.integers(1, 220), st.sampled_from(["", "nan", "1e400", "0", "LINE", "-7", "é"])),
        max_size=4,
    )
)
def test_any_damage_gives_lines_or_a_clear_error(tmp_path_factory, damage):
    path = saved(pyramid("R12"), tmp_path_factory.getbasetemp())
    lines = path.read_text().split("\n")
    for from_the_end, text in damage:
        lines[-from_the_end] = text
    path.write_text("\n".join(lines), encoding="utf-8")
    with contextlib.suppress(ModelError):
        assert np.isfinite(read_dxf(path).points).all()
