"""The pictures of a flow show a moving body where it is."""
import re
import unittest
from xml.etree import ElementTree

import numpy as np
from numpy.testing import assert_allclose
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOXML import vtkXMLPolyDataReader

from harness import Run, column

FLOW = ("flow --kernel roma --stream 0 --dx 1/16 --levels 2 --domain -2,2,-2,2 --dt 0.025 "
        "--body circle:0.5 --move-x=-t --body plate:0.5 --shift 1,1 --turn 100*t --pivot 1,1 "
        "--fields-every 4 --animate 0.1")


class MovingPictures(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.first = Run(f"{FLOW} --steps 4")
        cls.moved = Run("flow --resume --steps 8", out=cls.first.out, ranks=2, figures="svg")

    def assert_placed(self, circle, plate, t):
        """Each holds x + i y."""
        assert_allclose(abs(circle + t), 0.5)
        assert_allclose(((plate - 1 - 1j) * np.exp(1j * np.radians(100 * t))).imag, 0, atol=1e-12)

    def assert_rows_placed(self, table, t, **wanted):
        self.assert_placed(*(np.array([complex(row["x"], row["y"])
                                       for row in self.moved.table(table, body=body, **wanted)])
                             for body in [0, 1]), t)

    def test_paraview_has_a_line_for_each_body_at_each_time(self):
        series = ElementTree.parse(self.moved.out / "bodies.pvd").findall(".//DataSet")
        assert_allclose([float(entry.get("timestep")) for entry in series], [0.1, 0.2])
        for entry in series:
            reader = vtkXMLPolyDataReader()
            reader.SetFileName(str(self.moved.out / entry.get("file")))
            reader.Update()
            circle, plate = (vtk_to_numpy(reader.GetOutput().GetCell(body).GetPoints().GetData())
                             @ [1, 1j, 0] for body in [0, 1])
            self.assert_placed(circle, plate, float(entry.get("timestep")))
            self.assertEqual((len(circle), circle[0]), (51, circle[-1]))
            assert_allclose(abs(plate[-1] - plate[0]), 0.5, atol=1 / 16)

    def test_the_animation_and_the_still_pictures_have_their_outlines(self):
        self.assertEqual(set(column(self.moved.table("outlines"), "step")), {4, 8})
        self.assert_rows_placed("outlines", 0.1, step=4)
        self.assert_rows_placed("outlines", 0.2, step=8)
        self.assert_rows_placed("stress", 0.2)
        self.assertNotIn("gnuplot", self.moved.stderr)

    def test_the_forces_figure_has_the_power(self):
        text = re.sub("<[^>]*>", "", (self.moved.out / "forces.svg").read_text())
        self.assertEqual(re.findall(r"\([a-z]\) (\w+)", text),
                         ["force", "force", "moment", "power"])
