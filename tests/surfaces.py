"""Points on surfaces in space, as tables for `filter`, and what ParaView reads of them."""
import io
import tempfile
from pathlib import Path

import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOXML import vtkXMLPolyDataReader

from harness import Run


def sphere(count, radius=0.5, centre=(0, 0, 0)):
    """Positions, normals and areas of Fibonacci points."""
    k = np.arange(count)
    z, turn = 1 - (2 * k + 1) / count, np.pi * (3 - np.sqrt(5)) * k
    normal = np.c_[np.sqrt(1 - z**2) * np.cos(turn), np.sqrt(1 - z**2) * np.sin(turn), z]
    return radius * normal + centre, normal, np.full(count, 4 * np.pi * radius**2 / count)


def plate(count):
    """The centres of the cells of the square from -1/2 to 1/2, at z = 0."""
    x, y = (np.mgrid[:count, :count].reshape(2, -1) + 0.5) / count - 0.5
    return np.c_[x, y, 0 * x], np.c_[0 * x, 0 * x, 1 + 0 * x], np.full(len(x), 1 / count**2)


def cube(count):
    position, normal, area = plate(count)
    faces = [(sign * np.roll(position + normal / 2, axis, 1), sign * np.roll(normal, axis, 1), area)
             for axis in range(3) for sign in (1, -1)]
    return join(*faces)


def join(*surfaces):
    return [np.concatenate(parts) for parts in zip(*surfaces)]


def table(header, *columns):
    text = io.StringIO()
    np.savetxt(text, np.column_stack(columns), "%.17g", ",", header=header, comments="")
    return text.getvalue()


def ply(vertices, faces, on_vertices=(), on_faces=()):
    """The last two are pairs of a name and its values."""
    def element(name, fixed, rows, values):
        head = f"element {name} {len(rows)}\n{fixed}"
        head += "".join(f"property double {key}\n" for key, _ in values)
        records = ([*row, *(v[k] for _, v in values)] for k, row in enumerate(rows))
        return head, "".join(" ".join(map(str, record)) + "\n" for record in records)
    parts = [element("vertex", "".join(f"property double {axis}\n" for axis in "xyz"), vertices,
                     on_vertices),
             element("face", "property list uchar int vertex_indices\n",
                     [[len(face), *face] for face in faces], on_faces)]
    return "ply\nformat ascii 1.0\n{}{}end_header\n{}{}".format(*np.transpose(parts).ravel())


def filter_file(content, line="", variable="", **options):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "stress.csv")
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return Run(f"filter {line}", f"{path}{variable}", **options)


class PolyData:
    """A .vtp file, as VTK's own reader has it."""

    def __init__(self, path):
        reader = vtkXMLPolyDataReader()
        reader.SetFileName(str(path))
        reader.Update()
        data = reader.GetOutput()
        self.cell_data, self.point_data = (
            {arrays.GetArrayName(i): vtk_to_numpy(arrays.GetArray(i))
             for i in range(arrays.GetNumberOfArrays())}
            for arrays in [data.GetCellData(), data.GetPointData()])
        self.vertices = vtk_to_numpy(data.GetPoints().GetData())
        self.polygons = np.split(vtk_to_numpy(data.GetPolys().GetConnectivityArray()),
                                 vtk_to_numpy(data.GetPolys().GetOffsetsArray())[1:-1])

    def vector_areas(self):
        corners = (self.vertices[polygon] for polygon in self.polygons)
        return np.array([np.cross(c, np.roll(c, -1, 0)).sum(0) / 2 for c in corners])
