"""Actors that stay in the renderer while their geometry changes: adding them anew is much slower."""

from typing import Any, Literal

import numpy as np
import pyvista as pv
from vtkmodules.vtkCommonDataModel import vtkPlane
from vtkmodules.vtkRenderingCore import vtkPolyDataMapper

from bifurca.arrays import Floats, Indices
from bifurca_gui.scene.cuts import Cutaway

_NO_VALUE_COLOUR = "#9aa5b1"


class Layer:
    def __init__(self, renderer: Any, cells: Literal["faces", "lines", "verts"], **style: Any) -> None:
        self._cells = cells
        self._data = pv.PolyData()
        self._mapper = vtkPolyDataMapper()
        self._mapper.SetResolveCoincidentTopologyToPolygonOffset()  # Lines on a surface stay in sight.
        self._mapper.SetRelativeCoincidentTopologyPolygonOffsetParameters(1, 1)
        self._mapper.InterpolateScalarsBeforeMappingOn()
        self._mapper.UseLookupTableScalarRangeOn()
        self._legend: tuple[str, tuple[float, float]] | None = None
        self.actor = pv.Actor(mapper=self._mapper, prop=pv.Property(ambient=0.45, diffuse=0.68, **style))
        self.hide()
        renderer.AddActor(self.actor)

    def hide(self) -> None:
        self.is_filled = False
        self.actor.SetVisibility(False)

    def show(self, points: Floats, cells: Indices, colour: str | None = None) -> None:
        self.is_filled = len(cells) > 0
        self.actor.SetVisibility(self.is_filled)
        if not self.is_filled:
            return
        connectivity = pv.CellArray.from_regular_cells(np.ascontiguousarray(cells, np.int64), deep=True)
        self._data = pv.PolyData(np.array(points, np.float32), **{self._cells: connectivity})
        self._mapper.SetInputData(self._data)
        self._mapper.ScalarVisibilityOff()
        if colour:
            self.actor.prop.color = colour

    def show_segments(self, segments: Floats, colour: str) -> None:
        self.show(segments.reshape(-1, 3), np.arange(2 * len(segments)).reshape(-1, 2), colour)

    def move(self, points: Floats) -> None:
        if self.is_filled:
            self._data.points[:] = points.reshape(-1, 3)

    def paint(self, colours: Indices) -> None:
        """One RGB colour for each cell."""
        if self.is_filled:
            self._data.cell_data.set_scalars(colours, "colours")
            self._mapper.SetColorModeToDirectScalars()
            self._mapper.ScalarVisibilityOn()

    def shade(self, values: Floats, on_cells: bool, colour_map: Any, limits: tuple[float, float]) -> None:
        if not self.is_filled:
            return
        (self._data.cell_data if on_cells else self._data.point_data).set_scalars(values, "values")
        if self._legend != (colour_map.name, limits):
            self._legend = (colour_map.name, limits)
            table = pv.LookupTable(cmap=colour_map, scalar_range=limits, nan_color=_NO_VALUE_COLOUR)
            self._mapper.SetLookupTable(table)
        self._mapper.SetColorModeToMapScalars()
        self._mapper.ScalarVisibilityOn()

    def clip(self, cut: Cutaway | None) -> None:
        self._mapper.RemoveAllClippingPlanes()
        if cut:
            axis = np.eye(3)[cut.axis]
            plane = vtkPlane()
            plane.SetOrigin(*(cut.position * axis))
            plane.SetNormal(*(-cut.side * axis))
            self._mapper.AddClippingPlane(plane)
