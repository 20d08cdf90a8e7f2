from dataclasses import replace

import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

from bifurca.exchange.vtu import write_vtu
from bifurca.results import Field, Mesh, Shape


def test_vtk_reads_back_the_cells_and_the_fields(tmp_path):
    points, motion = np.random.default_rng(0).random((2, 5, 3))
    mesh = Mesh(points, np.array([[0, 1, 2, 3], [1, 4, 2, 2]]), np.array([[0, 4]]))
    fields = (Field('σ <"x">', np.arange(5.0), "MPa"), Field("Force", np.array([7.0]), on_bars=True))
    shape = Shape("Mode 1", "", mesh, motion, fields=fields)
    elsewhere = replace(shape, label="Mode 3", mesh=Mesh(points + 1))
    write_vtu(tmp_path / "a.vtu", shape, [replace(shape, label="Mode 2", displacement=-motion), elsewhere])

    reader = vtkXMLUnstructuredGridReader()
    reader.SetFileName(str(tmp_path / "a.vtu"))
    reader.Update()
    grid = reader.GetOutput()
    at_points = grid.GetPointData()
    assert np.array_equal(vtk_to_numpy(grid.GetPoints().GetData()), points)
    assert [grid.GetCellType(index) for index in range(3)] == [9, 5, 3]
    assert vtk_to_numpy(grid.GetCells().GetConnectivityArray()).tolist() == [0, 1, 2, 3, 1, 4, 2, 0, 4]
    assert np.array_equal(vtk_to_numpy(at_points.GetVectors()), motion)
    assert np.array_equal(vtk_to_numpy(at_points.GetArray("Mode 2")), -motion)
    assert at_points.GetArray("Mode 3") is None
    assert vtk_to_numpy(at_points.GetArray('σ <"x"> (MPa)')).tolist() == [0, 1, 2, 3, 4]
    assert np.array_equal(
        vtk_to_numpy(grid.GetCellData().GetArray("Force")), [np.nan, np.nan, 7], equal_nan=True
    )
