"""Hidden surfaces, judged against rays cast through the same scene."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.ndimage import binary_dilation

from bifurca.progress import UNWATCHED
from bifurca.results import Mesh
from bifurca_gui.figures.page import new_page
from bifurca_gui.figures.picture import page_bytes
from bifurca_gui.figures.solid.polygons import Polygons
from bifurca_gui.figures.solid.scenery import model_scenery
from bifurca_gui.figures.solid.view import Viewpoint, draw_view
from bifurca_gui.scene.camera import Camera
from bifurca_gui.scene.drawing import Piece, polyline, sheet, surface
from bifurca_gui.scene.palette import LIGHT

SIDE = 300
ROLES = ("wall", "stiffener", "diaphragm")
PRIMARIES = replace(LIGHT, roles=dict(zip((*ROLES, "bar"), ("#f00", "#0f0", "#00f", "#0f0"), strict=True)))
FRONT = Viewpoint(Camera(0, 0))


def drawn(pieces, viewpoint=FRONT):
    """RGBA, with rows counted upwards, of the cube from 0 to 1 as it fills the picture."""
    scenery = replace(model_scenery(pieces, PRIMARIES), extent=np.array([[0.0, 0, 0], [1, 1, 1]]))
    with new_page((SIDE, SIDE), 9, PRIMARIES, 72, UNWATCHED) as page:
        page.detail = 3
        draw_view(page, page.box.inset(-2.5), scenery, viewpoint)
        pixels = page_bytes(page, "rgba", transparent=True)
    return np.frombuffer(pixels, np.uint8).reshape(SIDE, SIDE, 4)[::-1]


def cast(triangles):
    """The nearest triangle at each pixel, or -1. The eye is towards -y."""
    z, x = (np.mgrid[:SIDE, :SIDE] + 0.5) / SIDE
    depths = [np.full(x.shape, 9.0)]
    for corners in triangles:
        weights = np.stack([x, z, np.ones_like(x)], -1) @ np.linalg.inv(np.c_[corners[:, ::2], np.ones(3)])
        depths.append(np.where((weights >= 0).all(axis=-1), weights @ corners[:, 1], np.inf))
    return np.argmin(depths, axis=0) - 1


def borders(triangles, truth):
    """Where one triangle gives way to another, and all their sides, since a sliver slips between the rays."""
    marked = (truth != np.roll(truth, 1, 0)) | (truth != np.roll(truth, 1, 1))
    x, _, z = (SIDE * np.linspace(triangles, np.roll(triangles, 1, 1), 2 * SIDE)).astype(int).T
    marked[z, x] = True
    return marked


@pytest.mark.parametrize("seed", range(4))
def test_triangles_that_pass_through_each_other_hide_the_right_parts(seed):
    triangles = np.random.default_rng(seed).random((18, 3, 3))
    pieces = [
        Piece((), ROLES[i % 3], Mesh(each, np.array([[0, 1, 2, 2]]))) for i, each in enumerate(triangles)
    ]
    pixels, truth = drawn(pieces), cast(triangles)
    inner = ~binary_dilation(borders(triangles, truth), np.ones((5, 5)))
    seen = np.where(pixels[..., 3] > 127, pixels[..., :3].argmax(axis=-1), -1)
    assert (inner & (truth >= 0)).sum() > 10_000
    assert np.array_equal(seen[inner], np.where(truth < 0, -1, truth % 3)[inner])


def test_a_fine_wavy_surface_has_no_seams():
    x, z = np.meshgrid(*[np.linspace(0, 1, 70)] * 2)
    pixels = drawn([Piece((), "wall", surface(np.dstack([x, 0.1 * np.sin(17 * x) * np.sin(11 * z), z])))])
    assert pixels[2:-2, 2:-2, 3].min() >= 245
    assert np.ptp(pixels[2:-2, 2:-2, 0]) > 30


def test_a_bar_is_hidden_only_where_it_is_behind_a_wall():
    wall = Piece((), "wall", sheet([[0.2, 0.5, 0.2], [0.8, 0.5, 0.2], [0.8, 0.5, 0.8], [0.2, 0.5, 0.8]]))
    bar = Piece((), "bar", polyline([[0, 0, 0.5], [1, 1, 0.5]]))
    row = drawn([wall, bar])[SIDE // 2]
    assert [row[int(share * SIDE), :3].argmax() for share in (0.1, 0.3, 0.48, 0.52, 0.78, 0.9)] == [
        1,
        1,
        1,
        0,
        0,
        1,
    ]


def test_the_cut_away_opens_the_near_side():
    walls = [
        Piece((), role, sheet([[0, y, 0], [1, y, 0], [1, y, 1], [0, y, 1]]))
        for y, role in enumerate(ROLES[:2])
    ]
    assert drawn(walls)[150, 150, :3].argmax() == 0
    assert drawn(walls, replace(FRONT, cutaway=0.3))[150, 150, :3].argmax() == 1


def test_bands_share_out_a_polygon_and_merge_with_their_neighbours():
    corners = np.array([[0, 0, 0], [8, 0, 3.999], [8, 8, 3.999], [0, 0, 0], [8, 8, 3.999], [0, 8, 0]], float)
    outlines = dict(Polygons(corners, np.array([3, 3]), np.zeros(2, int)).banded(2, 4).outlines())
    for band in range(4):
        (loop,) = outlines[band].to_polygons()
        x, y = loop.T
        assert (x[:-1] @ y[1:] - x[1:] @ y[:-1]) / 2 == pytest.approx(16, rel=1e-2)
        assert x.min() == pytest.approx(2 * band, abs=0.01)
