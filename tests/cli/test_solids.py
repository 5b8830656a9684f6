"""Pictures of surfaces in space, and the tiles that make them."""
import base64
import re
import unittest

import numpy as np
from numpy.testing import assert_allclose
from scipy.spatial import SphericalVoronoi, cKDTree
from scipy.spatial.transform import Rotation
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOImage import vtkPNGReader

from harness import Run, column
from surfaces import PolyData, cube, filter_file, join, plate, ply, sphere, table

PAPER, INK, MARGIN = 0, 1, 3


def show(surface, value, line="", normals=True, **options):
    position, normal, area = surface
    text = (table("x,y,z,area,p,nx,ny,nz", position, area, value, normal) if normals
            else table("x,y,z,area,p", position, area, value))
    run = filter_file(text, f"--3d --kernel hat --dx 0.05 {line}", **options)
    assert (run.status, run.stderr) == (0, ""), run.stderr
    return run


def pixels(run):
    """The first picture's patch at each pixel, as [row from the bottom, column]."""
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

    def test_sharp_edges_are_found_without_normals(self):
        turn = Rotation.from_rotvec([0.3, -0.5, 0.4])
        position, normal, area = (part[np.random.default_rng(1).permutation(384)]
                                  for part in cube(8))
        tiles = self.tiles((turn.apply(position), None, area), normals=False)
        assert_allclose(abs(turn.inv().apply(tiles.vector_areas())), abs(normal) * area[:, None],
                        atol=2e-5)
        self.assertAlmostEqual(abs(turn.inv().apply(tiles.vertices)).max(), 0.5, places=9)

    def test_points_on_the_edges_themselves(self):
        position = np.mgrid[-4:5, -4:5, -4:5].reshape(3, -1).T / 8
        position = position[abs(position).max(1) == 0.5]
        tiles = self.tiles((position, None, np.full(len(position), 1 / 64)), normals=False)
        self.assertLess(abs(tiles.vertices).max(), 0.51)
        assert_allclose(np.linalg.norm(tiles.vector_areas(), axis=1).sum(), 6, rtol=0.03)

    def test_the_two_sides_of_a_thin_body_are_told_apart_without_normals(self):
        position, _, area = join(plate(12), plate(12))
        position[144:] += [0.03, 0.02, 1.5 / 12]
        inner = abs(position[:, :2]).max(1) < 0.4
        tiles = self.tiles((position, None, area), normals=False)
        assert_allclose(abs(tiles.vector_areas()[inner]), [[0, 0, 1 / 144]] * inner.sum(),
                        atol=1e-9)

    def test_a_close_set_ring_of_points_is_not_taken_for_the_surface(self):
        angle, z = np.mgrid[:120, :5].reshape(2, -1) * [[np.pi / 60], [0.1]]
        normal = np.c_[np.cos(angle), np.sin(angle), 0 * z]
        area = np.full(len(z), np.pi / 1200)
        tiles = self.tiles((normal / 2 + np.outer(z, [0, 0, 1]), None, area), normals=False)
        assert_allclose(abs((tiles.vector_areas() * normal).sum(1)), area, rtol=0.05)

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
            patch = pixels(run)
            row, across = np.nonzero(patch > INK)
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
            shown = np.array([entry["point"] or 0 for entry in rows], int)[patch[row, across]][hit]
            self.assertGreater((shown == nearest).mean(), 0.93)
            self.assertLess((patch == INK).mean(), 0.025)  # outlines, and no cracks
            for entry in rows[2:int(patch.max()) + 1]:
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

    def test_a_vertex_colours_its_own_corner_raw_and_filtered(self):
        corners = np.array([[0, 0, 0], [1, 0, 0], [0, 1, 0]])
        run = filter_file(ply(corners, [(0, 1, 2)], [("p", [1, 2, 6])]),
                          "--kernel roma --dx 1 --view -90,90", figures="svg")
        patches = pixels(run)[[50, 50, 600], [50, 600, 50]] - 2
        for (_, _, shown), name in zip(panels(run, "profile"), ["p", "p_filtered"], strict=True):
            np.testing.assert_array_equal(np.array(shown)[patches],
                                          column(run.table("filtered"), name))

    def test_a_bad_view(self):
        position, _, area = plate(4)
        run = filter_file(table("x,y,z,area,p", position, area, area), "--3d --view 0,0",
                          figures="svg")
        self.assertIn("seen edge on", run.stderr)
        for view in ["30", "30,91", "a,b"]:
            run = filter_file("x,y,f\n0,0,1\n1,0,1\n2,0,1\n", f"--view {view}")
            self.assertEqual((run.status, run.stderr.count("\n")), (2, 1))
            self.assertIn("--view", run.stderr)


def panels(run, figure):
    """Each panel's title, the points that it shows, and their values."""
    described = next(entry for entry in run.record()["figures"] if entry["name"] == figure)
    rows = run.table("solid_patches")
    for series in described["series"]:
        own = rows[series["first"] + 2:series["last"] + 1]
        yield (f"{series['symbol']} {series['name']}".strip(),
               np.array(column(own, "point"), int), column(own, "value"))


class Studies(unittest.TestCase):
    def check(self, run, figure, file, expected):
        """`expected` has each panel's title, its field in the file, and its values."""
        cells = PolyData(run.out / file).cell_data
        found = list(panels(run, figure))
        self.assertEqual([title for title, _, _ in found], [title for title, _, _ in expected])
        for (_, points, shown), (_, field, values) in zip(found, expected):
            np.testing.assert_array_equal(cells[field], values)
            np.testing.assert_array_equal(shown, np.array(values)[points])
        self.assertFalse([f for f in run.record()["figures"] if "along" in f["variables"]])

    def test_solve_on_two_bodies_and_two_ranks(self):
        run = Run("solve --body sphere:0.3 --body sphere:0.2 --shift 0,0.8,0 --kernel roma "
                  "--dx 1/8,1/10 --source 1+x --view 0,0", ranks=2)
        rows = run.table("source", h=0.1)
        cells = PolyData(run.out / "source_roma.vtp").cell_data
        first = np.array(column(rows, "body")) == 0
        assert_allclose(cells["normal"][first], cells["position"][first] / 0.3, atol=1e-14)
        exact = ("f exact", "f_exact", column(rows, "f_exact"))
        for figure, symbol, name in [("source", "f", "f"), ("source_filtered", "f̃", "f_filtered")]:
            self.check(run, figure, "source_roma.vtp",
                       [exact, (f"{symbol} roma, h = 1/10", name, column(rows, name))])

        # Seen along x, the spheres span y from -0.3 to 1 and z from -0.3 to 0.3.
        patch = pixels(run)
        row, across = np.nonzero(patch > INK)
        y, z = (np.array([across, row]) - MARGIN + 0.5) * 1.3 / (720 - 2 * MARGIN) - 0.3
        squared = np.maximum(0.09 - y**2, 0.04 - (y - 0.8)**2) - z**2
        self.assertGreater(squared.min(), 0)
        self.assertAlmostEqual((patch >= INK).sum() * (1.3 / 714)**2, 0.13 * np.pi, delta=0.01)
        tree = cKDTree(np.transpose([column(rows, axis) for axis in "xyz"]))
        shown = next(panels(run, "source"))[1][patch[row, across] - 2]
        self.assertGreater((shown == tree.query(np.c_[squared**0.5, y, z])[1]).mean(), 0.95)

    def test_each_spacing_of_the_points_has_its_own_picture(self):
        run = Run("solve --body sphere:0.5 --kernel hat --dx 1/6 --spacing 1,1.5 --mono",
                  figures="svg")
        patch = pixels(run)[720:]
        *_, (_, points, values) = panels(run, "source")
        self.assertLess(points.max(), len(run.table("source", spacing=1.5)))
        series = run.record()["figures"][0]["series"][2]
        light = np.array(column(run.table("solid_patches"), "light"))[series["first"] + patch]
        level = (np.r_[0, 0, values][patch] - series["least"]) / (series["most"] - series["least"])
        assert_allclose(images(run, "source")[0][2][..., 0][patch > INK],
                        (255 * (0.15 + 0.85 * level) * (0.75 + 0.25 * light))[patch > INK], atol=2)

    def test_singular_vectors(self):
        line = "spectrum --body sphere:0.5 --dx 1/6 --kernel roma --vectors 2,3,4"
        run = Run(f"{line} --operator ELinvH")
        self.check(run, "vectors_roma", "vectors_roma.vtp",
                   [(f"{w}_{{{j}}}", f"{w}_{j}", column(run.table(f"vectors_{w}", j=j), w))
                    for j in (2, 3, 4) for w in "uv"])
        figure, = (entry for entry in run.record()["figures"] if entry["name"] == "vectors_roma")
        self.assertTrue(all(series["about_zero"] for series in figure["series"]))
        run = Run(f"{line} --operator ELinv")
        peaks = [max(abs(row["v"]) for row in run.table("vectors_v", j=j)) for j in (2, 3, 4)]
        self.assertGreater(min(peaks), max(peaks) / 2)  # though one of the three is odd in z
        drawn = Run(f"plot {run.out} --figure planes_roma", figures="svg")
        self.assertEqual(len(images(drawn, "planes_roma")[0]), 3)

    def test_each_regularizer(self):
        run = Run("regularize --body sphere:0.5 --dx 1/6 --kernel hat,roma --no-diagnostics "
                  "--method none,tikhonov:0.01")
        rows = {method: run.table("solutions", kernel="roma", method=method)
                for method in ["none", "tikhonov:0.01"]}
        self.check(run, "solutions_roma", "solutions_roma.vtp",
                   [("exact", "exact", column(rows["none"], "f_exact")),
                    *((method, method, column(rows[method], "f")) for method in rows)])
