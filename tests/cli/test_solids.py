"""Pictures of surfaces in space, and the tiles that make them."""
import base64
import re
import unittest

import numpy as np
from numpy.testing import assert_allclose
from scipy.spatial import SphericalVoronoi, cKDTree
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOImage import vtkPNGReader

from harness import Run, column
from surfaces import PolyData, cube, filter_file, join, plate, sphere, table

PAPER, INK, MARGIN = 0, 1, 3


def show(surface, value, line="", normals=True, **options):
    position, normal, area = surface
    text = (table("x,y,z,area,p,nx,ny,nz", position, area, value, normal) if normals
            else table("x,y,z,area,p", position, area, value))
    run = filter_file(text, f"--3d --kernel hat --dx 0.05 {line}", **options)
    assert (run.status, run.stderr) == (0, ""), run.stderr
    return run


def pixels(run):
    """The first picture's tile at each pixel, as [row from the bottom, column]."""
    width = int(run.record()["figures"][0]["series"][0]["pixels_wide"])
    return np.loadtxt(run.out / "solid_pixels.csv", int, delimiter=",", skiprows=1)[:, :width]


def images(run, figure="profile"):
    """Each image of an SVG file as [row from the bottom, column, colour], and the figure's text."""
    text, found = (run.out / f"{figure}.svg").read_text(), []
    for encoded in re.findall("base64,([^']*)", text):
        (run.out / "image.png").write_bytes(base64.b64decode(encoded))
        reader = vtkPNGReader()
        reader.SetFileName(str(run.out / "image.png"))
        reader.Update()
        width, height, _ = reader.GetOutput().GetDimensions()
        colours = vtk_to_numpy(reader.GetOutput().GetPointData().GetScalars())
        found.append(colours.reshape(height, width, -1)[..., :3].astype(float))
    return found, text


class Tiles(unittest.TestCase):
    def tiles(self, surface, normals=True):
        run = show(surface, surface[2], normals=normals)
        return PolyData(run.out / "filtered.vtp")

    def test_a_sphere_has_its_voronoi_cells(self):
        surface = sphere(500)
        exact = SphericalVoronoi(surface[0], 0.5).calculate_areas()
        # A tangent tile exceeds its cell by about 3 pi / 500. A fitted normal has either sign.
        assert_allclose(self.tiles(surface).vector_areas(), exact[:, None] * surface[1],
                        atol=0.02 * exact.mean())
        fitted = self.tiles(surface, normals=False).vector_areas()
        assert_allclose(abs((fitted * surface[1]).sum(1)), exact, rtol=0.02)

    def test_tiles_end_at_sharp_edges_and_at_rims(self):
        for surface in [cube(7), plate(12)]:
            tiles = self.tiles(surface)
            assert_allclose(tiles.vector_areas(), surface[1] * surface[2][:, None], atol=2e-5)
            self.assertAlmostEqual(abs(tiles.vertices).max(), 0.5, places=9)

    def test_points_on_the_rim_itself(self):
        x, y = np.mgrid[:11, :11].reshape(2, -1) / 10
        area = np.where(x % 1, 1, 0.5) * np.where(y % 1, 1, 0.5) / 100
        tiles = self.tiles((np.c_[x, y, 0 * x], None, area), normals=False)
        sides = (x % 1 > 0) | (y % 1 > 0)
        assert_allclose(abs(tiles.vector_areas()[sides, 2]), area[sides], rtol=0.01)


class Pictures(unittest.TestCase):
    def test_each_pixel_sees_what_a_ray_meets_first(self):
        centres, radii = np.array([[0, 0, 0], [0.9, 0.5, 0.3]]), [0.5, 0.3]
        surface = join(sphere(1200), sphere(450, radii[1], centres[1]))
        for azimuth, elevation, normals in [(10, 5, True), (200, -35, False)]:
            run = show(surface, surface[0][:, 0], f"--view {azimuth},{elevation}", normals,
                       figures="svg")
            a, e = np.radians([azimuth, elevation])
            eye = np.array([np.cos(e) * np.cos(a), np.cos(e) * np.sin(a), np.sin(e)])
            right = np.array([-np.sin(a), np.cos(a), 0])
            page = np.array([right, np.cross(eye, right)])
            low = (centres @ page.T - np.c_[radii]).min(0)
            size = ((centres @ page.T + np.c_[radii]).max(0) - low).max()
            tile = pixels(run)
            row, across = np.nonzero(tile > INK)
            ray = (low + (np.c_[across, row] - MARGIN + 0.5) * size / (720 - 2 * MARGIN)) @ page
            depth = np.full(len(ray), -np.inf)
            for centre, radius in zip(centres, radii):
                squared = radius**2 - (((ray - centre) @ page.T)**2).sum(1)
                front = np.where(squared > 0, centre @ eye + abs(squared)**0.5, -np.inf)
                depth = np.maximum(depth, front)
            hit = np.isfinite(depth)
            self.assertGreater(hit.mean(), 0.99)
            nearest = cKDTree(surface[0]).query(ray[hit] + depth[hit, None] * eye)[1]
            rows = run.table("solid_patches")
            shown = np.array([entry["point"] or 0 for entry in rows], int)[tile[row, across]][hit]
            self.assertGreater((shown == nearest).mean(), 0.93)
            self.assertLess((tile == INK).mean(), 0.025)  # outlines, and no cracks
            for entry in rows[2:int(tile.max()) + 1]:
                self.assertEqual(entry["value"], surface[0][int(entry["point"]), 0])

    def test_the_colours_are_those_of_the_bar_and_plot_can_make_them_grey(self):
        surface = plate(9)
        run = show(surface, surface[0][:, 0], "--view -90,90", figures="svg")
        (raw, _), text = images(run)
        light = 1 - 0.6 * (1 - run.table("solid_patches")[2]["light"])
        viridis = np.array([[68, 1, 84], [33, 145, 140], [253, 231, 37]])
        assert_allclose(raw[360, [40, 360, 680]], light * viridis, atol=2)
        assert_allclose(raw[360, :3], [[255] * 3, [255] * 3, [51] * 3], atol=1)
        self.assertIn("(b) p, filtered, hat", text)
        again = Run(f"plot {run.out} --mono --size column", figures="svg,png,pdf,eps,tex")
        self.assertEqual((again.status, again.stderr), (0, ""))
        grey = images(again)[0][0]
        self.assertEqual(np.ptp(grey, axis=2).max(), 0)
        steps = np.diff(grey[360, 40::80, 0])
        self.assertTrue(steps.min() > 20 and np.ptp(steps) <= 2, steps)
        self.assertNotIn(b"/SMask", (again.out / "profile.pdf").read_bytes())

    def test_a_cube_has_three_shades_and_nine_edges(self):
        surface = cube(8)
        run = show(surface, 1 + 0 * surface[2], "--view 45,35.26", figures="svg")
        self.assertEqual(len(set(column(run.table("solid_patches"), "light")) - {0}), 3)
        inked = pixels(run) == INK
        crossings = (np.diff(inked.astype(int), axis=1) > 0).sum(1)
        self.assertEqual([crossings[row] for row in (90, 270, 450, 630)], [3, 3, 4, 2])
        self.assertIn(">1.1<", images(run)[1])  # a constant has a bar too

    def test_a_bad_view(self):
        for view in ["30", "30,91", "a,b"]:
            run = filter_file("x,y,f\n0,0,1\n1,0,1\n2,0,1\n", f"--view {view}")
            self.assertEqual((run.status, run.stderr.count("\n")), (2, 1))
            self.assertIn("--view", run.stderr)
