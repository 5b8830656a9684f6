"""The studies on a sphere, against the oracle, and on other surfaces."""
import unittest
from functools import cache

import numpy as np
import scipy.io
from numpy.testing import assert_allclose

from harness import Run, column
from oracle_import import sphere

SOURCE = "--source 1+(6*z^2-0.5)/2"
SPHERE = f"--body sphere:0.5 {SOURCE}"
KERNELS = ["hat", "roma", "bspline:6"]
SPREAD = {1: "", 2: "", 3: "-ibs_whole_order 16"}  # three ranks divide even these small matrices


@cache
def oracle(job, kernel, cells):
    header, *rows = job(sphere.Sphere(kernel, 1 / cells))
    return dict(zip(header.split(","), np.array(rows).T))


class Oracle(unittest.TestCase):
    def check_errors(self, kernels, cells, options="", ranks=1):
        line = f"{SPHERE} --kernel {','.join(kernels)} --dx 1/{cells} {options}"
        solved = Run(f"solve {line}", ranks=ranks).table("errors")
        corrected = Run(f"regularize {line} --method corrected --no-diagnostics", ranks=ranks)
        for kernel, row, mended in zip(kernels, solved, corrected.table("errors"), strict=True):
            found = [row["n_b"], row["err_f"], row["err_f_filtered"], mended["err_f"]]
            assert_allclose(found, np.concatenate([*oracle(sphere.solve, kernel, cells).values()]),
                            rtol=1e-6, err_msg=f"{kernel} on {ranks} ranks")

    def test_errors_on_any_ranks(self):
        for ranks, option in SPREAD.items():
            self.check_errors(KERNELS, 10, option, ranks)

    def test_errors_on_a_finer_grid(self):
        self.check_errors(["roma"], 20)

    def test_errors_without_a_matrix(self):
        self.check_errors(KERNELS, 10, "--matrix-free", ranks=2)

    def test_every_singular_value_and_coefficient_on_any_ranks(self):
        for ranks, option in SPREAD.items():
            run = Run(f"spectrum {SPHERE} --dx 1/10 {option}", ranks=ranks)
            for kernel in KERNELS:
                rows = run.table("spectrum", kernel=kernel)
                expected = oracle(sphere.spectrum, kernel, 10)
                for name in ["sigma", "alpha_exact"]:
                    assert_allclose(column(rows, name), expected[name], rtol=1e-6, err_msg=kernel)

    def test_exported_matrices(self):
        run, expected = Run(f"export {SPHERE}", ranks=2), sphere.Sphere("roma", 0.1)
        self.assertEqual(run.table("grid"), [dict(nx=21, ny=21, nz=21, x0=-1, y0=-1, z0=-1, h=0.1)])
        E, H, A, b = (scipy.io.mmread(run.out / f"{name}.mtx") for name in "EHAb")
        ours = np.arange(21**3).reshape(21, 21, 21).T.ravel()  # the oracle's z varies fastest
        assert_allclose(E.toarray()[:, ours], expected.E.toarray(), atol=1e-12)
        assert_allclose(H.toarray()[ours], expected.H.toarray(), atol=1e-11)
        assert_allclose(A[:, 7], -expected.E @ expected.column(7), atol=1e-14)
        assert_allclose(b.ravel(), expected.rhs, atol=1e-12)
        points = run.table("points")
        assert_allclose(1 + (6 * np.array(column(points, "z"))**2 - 0.5) / 2, expected.f_exact)
        assert_allclose(column(points, "normal_z"), 2 * np.array(column(points, "z")))


class Elsewhere(unittest.TestCase):
    def test_two_spheres_in_an_oblong_box_converge(self):
        run = Run("solve --body sphere:0.3 --shift 0.1,0,0.5 --body sphere:0.25 --angle 50 "
                  "--axis 1,1,0 --shift -0.2,0.1,-0.3 --domain -0.9,0.8,-0.7,0.8,-1,1.4 "
                  "--source 2+x-y*z --kernel bspline:4 --dx 1/10,1/20", ranks=2)
        orders, = run.table("orders")
        self.assertAlmostEqual(orders["err_psi"], 1, delta=0.25)
        self.assertAlmostEqual(orders["err_F"], 1, delta=0.25)
        self.assertEqual(run.record()["parameters"]["cases"][0]["nodes"], [18, 16, 25])
        for row in run.table("source"):
            self.assertAlmostEqual(row["f_exact"], 2 + row["x"] - row["y"] * row["z"])

    def test_the_field_errs_as_the_oracles_does(self):
        run, p = Run(f"solve {SPHERE} --kernel roma --dx 1/10", ranks=3), sphere.Sphere("roma", 0.1)
        axis = np.linspace(-1.1, 1.1, 23)
        exact = sphere.potential(axis[:, None, None], axis[:, None], axis)
        outer = exact.copy()
        outer[1:-1, 1:-1, 1:-1] = 0
        b_L = -sum(np.roll(outer, s, a) for s in (1, -1) for a in range(3))[1:-1, 1:-1, 1:-1] / 0.01
        psi = p.inverse_laplacian(b_L.ravel() - p.H @ column(run.table("source"), "f"))
        exact = exact[1:-1, 1:-1, 1:-1].ravel()
        row, = run.table("errors")
        assert_allclose(row["err_psi"], abs(psi - exact).max() / exact.max(), rtol=1e-8)

    def test_scaled_values_follow_the_wavenumber_at_any_spacing(self):
        """With a point kernel, sigma^2 / h^4 is the integral of 1 / (k^2 + q^2)^2 dq / 2 pi across
        the surface, over a point's area in cells. A hat takes a little off."""
        run = Run("spectrum --body sphere:0.5 --kernel hat --dx 1/16 --spacing 1,2 --values-only")
        for spacing in [1, 2]:
            shell = run.table("spectrum", spacing=spacing)[9:16]  # the harmonics of degree 3
            k = np.mean(column(shell, "wavenumber"))
            assert_allclose(k, 3.5 / 8, rtol=0.02)
            assert_allclose(np.mean(column(shell, "sigma_scaled")), (4 * k**3)**-0.5, rtol=0.05)

    def test_a_box_is_fitted_to_any_other_body(self):
        run = Run("solve --body sphere:0.25 --shift 0,0,1 --kernel hat --dx 1/8")
        self.assertIn("--domain -0.5,0.5,-0.5,0.5,0.5,1.5", run.stdout)

    def test_what_suits_only_a_plane_is_refused(self):
        for line, words in [("solve --domain -1,1,-1,1", "X0,X1,Y0,Y1,Z0,Z1"),
                            ("solve --domain -1,1,-1,1,0,1", "outside the domain"),
                            ("solve --own-side", "only curves"),
                            ("solve --dx 1/1000 --kernel hat", "--dx"),
                            ("spectrum --operator EBH", "flows are 2-D")]:
            run = Run(f"{line} --body sphere:0.5")
            self.assertEqual((run.status, run.stderr.count("\n")), (2, 1), run.stderr)
            self.assertIn(words, run.stderr)
