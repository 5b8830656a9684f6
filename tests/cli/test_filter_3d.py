"""`filter` on surfaces in space."""
import io
import unittest
from xml.etree import ElementTree

import numpy as np
from numpy.testing import assert_allclose
from scipy.spatial import ConvexHull

from harness import Run, column
from oracle_import import KERNELS
from surfaces import PolyData, filter_file, plate, ply, sphere, table

H = 0.1
RANDOM = np.random.default_rng(2)
XYZ, NORMAL, AREA = sphere(150, 0.35, (0.013, -0.021, 0.034))
AREA = AREA * RANDOM.uniform(0.8, 1.2, len(AREA))
F = RANDOM.normal(size=XYZ.shape) + 1
TABLE = table("x,y,z,area,fx,fy,fz", XYZ, AREA, F)
GRID = f"--kernel roma --dx {H}"


def plain_filter(f, origin=(0, 0, 0), xyz=XYZ, area=AREA):
    """E (H f / H 1) for Roma's kernel, from a dense E."""
    lines = (KERNELS["roma"][0](np.arange(-9, 10) - (x[:, None] - at) / H)
             for x, at in zip(xyz.T, origin))
    E = np.einsum("pi,pj,pk->pijk", *lines).reshape(len(xyz), -1)
    return E @ ((f * area) @ E / np.maximum(area @ E, 1e-300))


def filtered(run, *names):
    return np.transpose([column(run.table("filtered"), f"{name}_filtered") for name in names])


class Tables(unittest.TestCase):
    def test_a_collocated_grid(self):
        origin = (0.01, 0.02, 0.07)
        run = filter_file(table("x,y,z,Area (m2),nx,ny,nz,p", XYZ, AREA, NORMAL, F[:, 0]),
                          f"{GRID} --origin 0.01,0.02,0.07 --passes 2")
        self.assertEqual(list(run.table("filtered")[0])[7:], ["p", "p_filtered"])
        assert_allclose(filtered(run, "p")[:, 0],
                        plain_filter(plain_filter(F[:, 0], origin), origin), atol=1e-13)
        self.assertEqual(run.stderr, "")

    def test_a_staggered_grid_keeps_the_total_force_on_any_ranks(self):
        exact = np.transpose([plain_filter(F[:, axis], H / 2 * (np.arange(3) != axis))
                              for axis in range(3)])
        for ranks in [1, 3]:
            run = filter_file(TABLE, f"{GRID} --staggered", ranks=ranks, figures="svg")
            assert_allclose(filtered(run, "fx", "fy", "fz"), exact, atol=1e-13)
            for name in ["before", "after"]:
                assert_allclose(column(run.table("integrals"), name), AREA @ F, rtol=1e-13)
            cells = PolyData(run.out / "filtered.vtp").cell_data
            for name, values in [("fxyz", F), ("fxyz_filtered", exact), ("fy", F[:, 1]),
                                 ("position", XYZ), ("ds", AREA)]:
                assert_allclose(cells[name], values, atol=1e-13)
            self.assertIn("(f) fz, filtered", (run.out / "profile.svg").read_text())

    def test_it_repeats_what_solve_makes_of_a_sphere(self):
        solved = Run(f"solve --body sphere:0.5 --source 1+x*z {GRID}")
        run = Run(f"filter {solved.out}/source.csv --columns f")
        assert_allclose(filtered(run, "f")[:, 0], column(solved.table("source"), "f_filtered"),
                        atol=1e-11)

    def test_point_forces_and_a_guessed_spacing(self):
        run = filter_file(table("x,y,z,ds,q", XYZ, AREA, F[:, 0] * AREA), f"{GRID} --point-forces")
        assert_allclose(filtered(run, "q")[:, 0], plain_filter(F[:, 0]) * AREA, atol=1e-14)
        self.assertIn(f"spacing, {np.sort(AREA)[75]**0.5:.4g}, stands", filter_file(TABLE).stderr)

    def test_a_body_that_moves_along_z_alone_makes_a_time_series(self):
        moved = XYZ + [0, 0, 0.04]
        times = np.repeat([0.5, 0.75], len(XYZ))
        run = filter_file(table("t,x,y,z,area,a<'b", times, np.r_[XYZ, moved], np.tile(AREA, 2),
                                np.tile(F[:, 0], 2)), GRID)
        frames = ElementTree.parse(run.out / "filtered.pvd").findall(".//DataSet")
        self.assertEqual([frame.get("timestep") for frame in frames], ["0.5", "0.75"])
        for frame, xyz in zip(frames, [XYZ, moved]):
            assert_allclose(PolyData(run.out / frame.get("file")).cell_data["a<'b_filtered"],
                            plain_filter(F[:, 0], xyz=xyz), atol=1e-13)

    def test_times_that_do_not_rise_are_counted_for_paraview(self):
        run = filter_file(table("t,x,y,z,area,p", np.repeat([0.5, 0.25], len(XYZ)), np.r_[XYZ, XYZ],
                                np.tile(AREA, 2), F[:, :2].T.ravel()), GRID)
        frames = ElementTree.parse(run.out / "filtered.pvd").findall(".//DataSet")
        self.assertEqual([frame.get("timestep") for frame in frames], ["0", "1"])

    def test_an_array_and_a_flat_sheet_are_said_to_be_3d(self):
        array = io.BytesIO()
        np.save(array, np.c_[XYZ, AREA, F[:, 0]])
        run = filter_file(array.getvalue(), f"{GRID} --3d")
        assert_allclose(filtered(run, "value1")[:, 0], plain_filter(F[:, 0]), atol=1e-13)
        xyz, _, area = plate(10)
        run = filter_file(table("x,y,z,area,p", xyz, area, F[:100, 0]), f"{GRID} --3d")
        assert_allclose(filtered(run, "p")[:, 0], plain_filter(F[:100, 0], xyz=xyz, area=area))

    def test_a_curve_with_constant_z_stays_2d_and_its_area_is_a_value(self):
        angle = np.arange(30) * np.pi / 15
        curve = np.c_[np.cos(angle) / 2, np.sin(angle) / 2, AREA[:30], F[:30, 0]]
        flat = filter_file(table("x,y,area,p", curve), GRID)
        run = filter_file(table("x,y,area,p,z", curve, np.full(30, 0.37)), GRID)
        assert_allclose(filtered(run, "area", "p"), filtered(flat, "area", "p"), rtol=0)
        self.assertIn("for a flat sheet in 3-D, add --3d", run.stderr)
        self.assertEqual(list(run.out.glob("*.vtp")), [])


class Meshes(unittest.TestCase):
    TRIANGLES = ConvexHull(XYZ).simplices
    CORNERS = XYZ[TRIANGLES]
    AREAS = np.linalg.norm(np.cross(*(CORNERS[:, 1:] - CORNERS[:, :1]).swapaxes(0, 1)), axis=1) / 2

    def test_values_on_the_vertices(self):
        vertices, f = np.r_[XYZ, [[0, 0, 0]]], np.r_[F[:, 0], 7]  # no face uses the last
        run = filter_file(ply(vertices, self.TRIANGLES, [("red", f), ("p", f), ("s", f), ("t", f)]),
                          GRID, figures="svg")
        area = np.bincount(self.TRIANGLES.ravel(), np.repeat(self.AREAS / 3, 3))
        self.assertEqual(list(run.table("filtered")[0]), ["x", "y", "z", "area", "p", "p_filtered"])
        assert_allclose(filtered(run, "p")[:-1, 0], plain_filter(F[:, 0], area=area), atol=1e-12)
        mesh = PolyData(run.out / "filtered.vtp")
        np.testing.assert_array_equal(np.sort(mesh.polygons), np.sort(self.TRIANGLES))
        assert_allclose(mesh.vertices, vertices)
        assert_allclose(mesh.point_data["p_filtered"], filtered(run, "p")[:, 0])
        seen = np.unique(column(run.table("solid_patches")[2:], "point")[:99]).astype(int)
        self.assertGreater((NORMAL[seen] @ [-0.433, -0.75, 0.5]).min(), -0.3)  # toward the eye

    def test_values_on_the_faces(self):
        f = np.cos(7 * self.CORNERS[:, 0, 0])
        text = ply(XYZ, self.TRIANGLES, [("q", F[:, 0])], [("p", f)])
        self.assertRegex(filter_file(text, GRID).stderr, "both .* choose with .*csv:vertex")
        run = filter_file(text, GRID, variable=":face")
        assert_allclose(filtered(run, "p")[:, 0],
                        plain_filter(f, xyz=self.CORNERS.mean(1), area=self.AREAS), atol=1e-12)

    def test_a_files_own_areas_replace_those_of_its_triangles(self):
        run = filter_file(ply(XYZ, self.TRIANGLES, [("area", AREA), ("p", F[:, 0])]), GRID)
        assert_allclose(filtered(run, "p")[:, 0], plain_filter(F[:, 0]), atol=1e-12)

    def test_a_concave_face_is_one_point(self):
        outline = [(2, 1, 0), (1, 1, 0), (1, 2, 0), (0, 2, 0), (0, 0, 0), (2, 0, 0), (2, 2, 0)]
        run = filter_file(ply(outline, [range(6), (0, 6, 1), (1, 6, 2)], [], [("p", [5, 6, 7])]),
                          "--kernel hat --dx 1")
        assert_allclose([run.table("filtered")[0][name] for name in ["x", "y", "area"]],
                        [5 / 6, 5 / 6, 3])
        self.assertEqual(list(PolyData(run.out / "filtered.vtp").cell_data["p"]), [5] * 4 + [6, 7])


class Methods(unittest.TestCase):
    def noisy(self, radius):
        """A sphere's table, with noise that the filter mostly takes out, as a solver's is."""
        xyz, normal, area = sphere(int(4 * np.pi * radius**2 / H**2), radius)
        white, exact = np.random.default_rng(3).normal(size=len(area)), 1 + 2 * normal[:, 2]
        smooth = filtered(filter_file(table("x,y,z,area,p", xyz, area, white), GRID), "p")[:, 0]
        return table("x,y,z,area,p", xyz, area, exact + 5 * (white - smooth)), exact

    def test_the_passes_are_chosen(self):
        text, exact = self.noisy(0.8)
        run = filter_file(text, f"{GRID} --passes auto")
        passes = int(run.table("integrals")[0]["passes"])
        auto, given, once = (filtered(r, "p")[:, 0] for r in [
            run, filter_file(text, f"{GRID} --passes {passes}"), filter_file(text, GRID)])
        assert_allclose(auto, given, atol=1e-12)
        self.assertLess(np.std(auto - exact), np.std(once - exact) / 5)

    def test_the_laplacian_damps_a_harmonic_as_it_should_in_any_order_of_rows(self):
        order = np.random.default_rng(4).permutation(500)
        xyz, normal, area = (part[order] for part in sphere(500))
        harmonic = normal[:, 0] * normal[:, 2]  # of degree 2, so -Laplacian is 6 / R^2
        run = filter_file(table("x,y,z,area,p", xyz, area, 3 + harmonic),
                          f"{GRID} --method tikhonov2:0.03,tikhonov1:0.2")
        F2 = (plain_filter(harmonic, xyz=xyz, area=area) @ harmonic / (harmonic @ harmonic))**2
        for method, penalty in [("tikhonov2:0.03", (0.03 * 24)**2), ("tikhonov1:0.2", 0.2**2 * 24)]:
            assert_allclose(column(run.table("methods", method=method), "value"),
                            3 + harmonic * F2 / (F2 + penalty), atol=0.01)

    def test_other_methods_are_tabulated_and_drawn(self):
        text, exact = self.noisy(0.5)
        run = filter_file(text, f"{GRID} --method none,tsvd:9", figures="svg")
        raw, rows = column(run.table("filtered"), "p"), run.table("methods", method="tsvd:9")
        self.assertEqual(column(rows, "z"), column(run.table("filtered"), "z"))
        self.assertLess(np.std(column(rows, "value") - exact), np.std(raw - exact) / 10)
        assert_allclose(PolyData(run.out / "filtered.vtp").cell_data["p_tsvd:9"],
                        column(rows, "value"))
        self.assertIn("(b) p, tsvd:9", (run.out / "methods.svg").read_text())


class Refusals(unittest.TestCase):
    def test_each_gets_one_line(self):
        flat = "t,x,y,z,ds,p\n" + "".join(f"{k // 3},{k % 3},0,{k // 5},1,1\n" for k in range(6))
        for content, line, cause in [
                (table("x,y,z,p", XYZ, AREA), "", "add a column with each point's area"),
                (table("x,y,z,p", XYZ, AREA), "--3d", "a 3-D table has x, y, z and"),
                (table("x,y,z,area", XYZ, AREA), "", "no column of values beside x, y, z"),
                (table("x,y,z,area,p", XYZ, AREA - AREA[7], AREA), "", "must be positive"),
                (table("x,y,z,area,p", XYZ, np.r_[AREA[:-1], np.nan], AREA), "", "line 151"),
                (TABLE.rsplit(",", 1)[0] + ",nan\n", "--staggered", "fz is not a finite number"),
                (TABLE, "--staggered --columns fx,fy", "needs three columns"),
                (TABLE, "--origin 0,0", "give X,Y,Z"),
                (ply(XYZ, [(0, 1, 2)]), "", "with no values"),
                (ply(XYZ, [(0, 1, 1)], [("p", AREA)]), "", "its faces have no area"),
                (ply(XYZ, [(0, 1, 2)], [("p", AREA), ("t", np.arange(150) // 9)]), "", "one time"),
                (ply(XYZ, [(0, 1, 2)], [("p", AREA * np.nan)]), "", "line 1"),
                (TABLE.split("\n", 1)[1], "", "x, y, z and area, add --3d"),
                (TABLE, "--own-side", "curves in a plane"),
                (TABLE, "--staggered --keep-gauge", "curves in a plane"),
                (flat, "--kernel hat --dx 1", "line 7: z changes, but it was constant")]:
            run = filter_file(content, line if "--dx" in line else f"{GRID} {line}")
            self.assertEqual((run.status, run.stderr.count("\n")), (2, 1), run.stderr)
            self.assertIn(cause, run.stderr)
