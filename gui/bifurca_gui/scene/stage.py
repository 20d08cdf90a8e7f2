"""Puts a model's pieces or a result's shape into a PyVista renderer."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pyvista as pv

from bifurca.arrays import Floats, Indices
from bifurca.results import Mesh
from bifurca_gui.scene.camera import Camera
from bifurca_gui.scene.cuts import Crossings, Cutaway, contour_lines
from bifurca_gui.scene.drawing import SYMBOLS, Piece, Selection, all_points, joined
from bifurca_gui.scene.layers import Layer
from bifurca_gui.scene.palette import LIGHT, Palette
from bifurca_gui.scene.portrait import Portrait
from bifurca_gui.scene.strokes import riding_on

_MANY_BARS = 1500  # Past this, bars are too thin to be shaded as tubes.
_BAR_INK = 75  # Their width in pixels times the root of their number: more would merge into a blot.
_EDGE_SHADE = 0.55
_FADED = 0.6


class Stage:
    def __init__(self, renderer: Any, pixel_ratio: float) -> None:
        self._renderer = renderer
        self._pixel_ratio = pixel_ratio
        self.palette: Palette = LIGHT
        self.points: Floats = np.empty((0, 3))  # All that is in view, for fitting it.
        self.body: Floats = np.empty((0, 3))  # The structure alone, for cutting it.
        self._portrait: Portrait | None = None
        self._contours: Crossings | None = None

        def lines(width: float, **style: Any) -> Layer:
            return Layer(renderer, "lines", line_width=width * pixel_ratio, **style)

        self._surfaces, self._symbols = Layer(renderer, "faces"), Layer(renderer, "faces")
        self._bars = lines(3, render_lines_as_tubes=True)
        self._dots = Layer(renderer, "verts", render_points_as_spheres=True)
        self._chosen_dots = Layer(
            renderer, "verts", render_points_as_spheres=True, point_size=11 * pixel_ratio
        )
        self._edges, self._outline = lines(1, lighting=False), lines(1, lighting=False)
        self._contour_lines, self._strokes = lines(1, lighting=False), lines(1, lighting=False)
        self._removed = Layer(renderer, "faces", opacity=0.22)  # The walls that the cut-away takes.
        self._ghost_surfaces = Layer(renderer, "faces")
        self._ghost_lines = lines(5, render_lines_as_tubes=True)  # Thicker than a bar that it lies on.
        self._ghost_dots = Layer(
            renderer, "verts", render_points_as_spheres=True, point_size=14 * pixel_ratio
        )
        self._cuttable = (
            self._surfaces,
            self._bars,
            self._dots,
            self._chosen_dots,
            self._edges,
            self._contour_lines,
        )

    def show_model(self, pieces: Sequence[Piece], selection: Selection) -> None:
        self._begin(None)
        body = [piece for piece in pieces if piece.role not in SYMBOLS]
        self.points, self.body = all_points(pieces), all_points(body)
        symbols = [piece for piece in pieces if piece.role in SYMBOLS]
        self._show_cells(self._surfaces, body, "quads", selection)
        self._show_cells(self._symbols, symbols, "quads", selection)
        self._show_cells(self._bars, pieces, "bars", selection)
        self._show_cells(self._edges, pieces, "edges", selection)
        if dots := [piece for piece in pieces if piece.is_dots]:
            points = all_points(dots)
            self._dots.show(points, np.arange(len(points))[:, None])
            self._dots.paint(
                np.vstack([self._colours(each, len(each.mesh.points), selection) for each in dots])
            )
            chosen = points[
                np.concatenate([each.selected(selection, len(each.mesh.points)) for each in dots])
            ]
            if len(chosen) <= _MANY_BARS:  # Large enough to be found among thousands.
                self._chosen_dots.show(
                    chosen, np.arange(len(chosen))[:, None], self.palette.roles["selected"]
                )
        walls = joined(piece.mesh for piece in pieces if piece.role == "wall")
        self._outline.show(walls.points, walls.edges, self.palette.faint)
        self._removed.show(walls.points, walls.quads, self.palette.roles["wall"])
        self._size_bars(sum(len(piece.mesh.bars) for piece in pieces))

    def show_portrait(self, portrait: Portrait, outline: bool) -> None:
        self._begin(portrait)
        mesh, field, points = portrait.shape.mesh, portrait.field, portrait.points()
        self.points = self.body = portrait.envelope()
        self._surfaces.show(points, mesh.quads, self.palette.roles["wall"])
        self._bars.show(points, mesh.bars, self.palette.roles["bar"])
        self._edges.show(points, mesh.edges, LIGHT.ink)
        for layer in (self._bars,) if field.on_bars else (self._bars, self._surfaces):
            layer.shade(field.values, field.on_bars, portrait.colour_map, portrait.limits)
        if outline:
            self._outline.show(mesh.points, np.vstack([mesh.bars, mesh.edges]), self.palette.faint)
        if field.contours and not field.on_bars:
            self._contours = contour_lines(mesh, field, portrait.limits)
            self._contour_lines.show_segments(self._contours.of(points), LIGHT.ink)
        if field.strokes is not None:
            self._strokes.show_segments(riding_on(field.strokes, mesh.points, points), LIGHT.ink)
        self._size_bars(len(mesh.bars))

    def swing(self, amount: float) -> None:
        if self._portrait:
            points = self._portrait.points(amount)
            for layer in (self._surfaces, self._bars, self._edges):
                layer.move(points)
            if self._contours:
                self._contour_lines.move(self._contours.of(points))

    def show_ghost(self, mesh: Mesh | None) -> None:
        mesh, colour = mesh or joined(()), self.palette.roles["ghost"]
        lines = np.vstack([mesh.bars, mesh.edges])
        dots = 0 if len(mesh.quads) or len(lines) else len(mesh.points)
        # A preview may lie inside the structure, so that fades while there is one.
        self._surfaces.actor.prop.opacity = _FADED if len(mesh.points) and self._portrait is None else 1.0
        self._ghost_surfaces.show(mesh.points, mesh.quads, colour)
        self._ghost_lines.show(mesh.points, lines, colour)
        self._ghost_dots.show(mesh.points, np.arange(dots)[:, None], colour)

    def mark(self, segments: Floats) -> None:
        self._ghost_lines.show_segments(segments, self.palette.roles["ghost"])

    def look(self, camera: Camera, cut: Cutaway | None) -> None:
        _, up, towards = camera.axes
        corners = np.array([self.points.min(0), self.points.max(0)]) if len(self.points) else np.eye(3)
        reach = 2 * float(np.linalg.norm(np.abs(corners - camera.target).max(axis=0))) or 1.0
        lens = self._renderer.GetActiveCamera()
        lens.ParallelProjectionOn()
        lens.SetParallelScale(camera.half_height)
        lens.SetFocalPoint(*camera.target)
        lens.SetPosition(*(camera.target + 2 * reach * towards))
        lens.SetViewUp(*up)
        lens.SetClippingRange(reach, 3 * reach)
        for layer in self._cuttable:
            layer.clip(cut)
        self._removed.clip(cut and replace(cut, side=-cut.side))
        self._removed.actor.SetVisibility(cut is not None and self._removed.is_filled)

    def _begin(self, portrait: Portrait | None) -> None:
        self._portrait, self._contours = portrait, None
        self._renderer.SetBackground(*pv.Color(self.palette.ground).float_rgb)
        for layer in (*self._cuttable, self._symbols, self._outline, self._strokes, self._removed):
            layer.hide()
        self.show_ghost(None)

    def _show_cells(self, layer: Layer, pieces: Sequence[Piece], cells: str, selection: Selection) -> None:
        pieces = [piece for piece in pieces if len(getattr(piece.mesh, cells))]
        if pieces:
            mesh = joined(piece.mesh for piece in pieces)
            layer.show(mesh.points, getattr(mesh, cells))
            colours = np.vstack(
                [self._colours(each, len(getattr(each.mesh, cells)), selection) for each in pieces]
            )
            layer.paint((colours * _EDGE_SHADE).astype(np.uint8) if cells == "edges" else colours)

    def _colours(self, piece: Piece, count: int, selection: Selection) -> Indices:
        choices = np.array([pv.Color(self.palette.roles[role]).int_rgb for role in (piece.role, "selected")])
        return choices.astype(np.uint8)[piece.selected(selection, count).astype(int)]

    def _size_bars(self, count: int) -> None:
        crowded = count > _MANY_BARS
        width = float(np.clip(_BAR_INK / np.sqrt(count or 1), 1.5, 4)) * self._pixel_ratio
        self._bars.actor.prop.line_width = width
        self._bars.actor.prop.render_lines_as_tubes = not crowded
        self._bars.actor.prop.lighting = not crowded
        self._dots.actor.prop.point_size = 3 * self._pixel_ratio if crowded else 2.5 * width
