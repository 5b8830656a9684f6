import math
import statistics
import subprocess
import sys
import unittest

import mpmath
import numpy as np
from numpy.testing import assert_allclose

from harness import PUBLISHED, ROOT, Run, column, read_table, where
from oracle_import import interpolation


def oracle(*words):
    text = subprocess.check_output([sys.executable, "-B", ROOT / "tests/oracle/poisson.py", *words])
    names, values = (line.split(",") for line in text.decode().split())
    return dict(zip(names, map(float, values)))


class Paper(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.result = Run("solve --dx 1/10,1/20,1/40,1/80,1/160,1/320,1/640")
        cls.errors, cls.source = cls.result.table("errors"), cls.result.table("source")

    def test_errors(self):
        """All but the paper's slips: err_Hf, and the Gaussian's unfiltered f."""
        published = read_table(PUBLISHED / "paper_poisson_errors.csv")
        self.assertEqual((len(published), len(self.errors)), (28, 28))
        for paper in published:
            ours, = where(self.errors, kernel=paper["kernel"], h=paper["h"])
            ds = math.pi / ours["n_b"]  # the paper sums h f, not f ds
            ours = dict(ours, err_F=abs(ours["F"] * ours["h"] / ds / math.pi - 1))
            names = ["err_F", "err_f_filtered", "err_psi", "err_ELinvHf"]
            for name in names + ["err_f"] * (paper["kernel"] != "gauss"):
                with self.subTest(kernel=paper["kernel"], h=paper["h"], column=name):
                    assert_allclose(ours[name], paper[name], rtol=1e-5)

    def test_source(self):
        finest = {(row["kernel"], row["k"]): row for row in where(self.source, h=1 / 640)}
        for paper in read_table(PUBLISHED / "paper_poisson_source.csv"):
            for name in ["f_filtered"] + ["f"] * (paper["kernel"] != "gauss"):
                assert_allclose(finest[paper["kernel"], paper["k"]][name], paper[name], rtol=1e-4)

    def test_orders(self):
        for row in self.result.table("orders"):
            assert_allclose([row["err_F"], row["err_ELinvHf"]], 1, atol=0.05)
            self.assertEqual(row["err_f_filtered"] > 0.95, row["kernel"] == "gauss")

    def test_roundoff_estimate(self):
        """The problem is symmetric about the x axis, so any asymmetry of f is round-off. One
        case's may come from a single mode, and so be near zero by chance."""
        shares = []
        for row in self.errors:
            f = column(where(self.source, kernel=row["kernel"], h=row["h"]), "f")[1:]
            asymmetry = max(abs(a - b) for a, b in zip(f, f[::-1])) / 2
            self.assertLess(asymmetry, 10 * row["roundoff"], row)
            shares.append(asymmetry / row["roundoff"])
        self.assertGreater(statistics.median(shares), 1 / 30)
        self.assertEqual(self.errors[-1]["status"], "round-off")
        self.assertIn("gauss at h = 1/640: round-off", self.result.stderr)
        self.assertIn("gauss at h = 1/10 loses", self.result.stderr)


class Solve(unittest.TestCase):
    def test_another_circle_and_source_against_the_oracle(self):
        for kernel in ["hat", "roma-s1", "bspline:6"]:
            ours, = Run(f"solve --kernel {kernel} --dx 1/30 --body circle:0.2 --scale 1.5 "
                        "--shift 0.13,-0.07 --domain -1,1,-1,1 "
                        "--source '2+0.5*cos(2*theta)-sin(5*theta)'").table("errors")
            expected = oracle("solve", kernel, "1/30", "--center=0.13,-0.07", "--radius=0.3",
                              "--modes=2,2:0.5:0,5:0:-1")
            for name, value in expected.items():
                assert_allclose(ours[name], value, rtol=1e-8, err_msg=name)

    def test_a_turned_circle_against_the_oracle(self):
        """An eighth of a turn takes the 56 points onto each other, and theta does not turn."""
        ours, = Run("solve --kernel roma --dx 1/30 --body circle:0.3 --angle 45 --domain -1,1,-1,1 "
                    "--source '2+cos(theta)-sin(3*theta)'").table("errors")
        expected = oracle("solve", "roma", "1/30", "--radius=0.3", "--modes=2,1:1:0,3:0:-1")
        self.assertEqual(expected["n_b"], 56)
        for name, value in expected.items():
            assert_allclose(ours[name], value, rtol=1e-8, err_msg=name)

    def test_errors_with_uneven_ds_and_a_source_of_both_signs(self):
        run = Run("solve --kernel roma --dx 1/20 --points 36 --domain -1,2,-1,1 --body circle:0.5 "
                  "--body circle:0.3 --shift 1.1,0.1 --source '0.5+cos(theta)'")
        errors, = run.table("errors")
        x, y, f = (np.array(column(run.table("source"), name)) for name in ["x", "y", "f"])
        ds = np.repeat([0.5, 0.3], 36) * 2 * np.pi / 36
        exact = 0.5 + np.cos(np.arange(72) * 2 * np.pi / 36)
        spread = interpolation("roma", x, y, (-1, -1), 1 / 20, (61, 41)).T.toarray() * ds
        assert_allclose(errors["err_Hf"],
                        abs(spread @ (f - exact)).max() / abs(spread @ exact).max(), rtol=1e-10)
        # On a unit circle, the source integrates to pi, and its magnitude to pi / 3 + 2 sqrt(3).
        # The program sums the magnitude at 4096 points, to second order at its two kinks.
        radii = 0.5 + 0.3
        magnitude = radii * (np.pi / 3 + 2 * np.sqrt(3))
        assert_allclose(errors["err_F"], abs(f @ ds - radii * np.pi) / magnitude, rtol=1e-6)

    def test_two_turned_bodies_on_a_rectangle_converge(self):
        orders, = Run("solve --kernel gauss --dx 1/40,1/80,1/160 --domain -1,2,-1,0.75 "
                      "--body circle:0.3 --angle 40 --body circle:0.25 --shift 1,-0.2 "
                      "--source 'exp(x)*cos(y)+sin(theta)'").table("orders")
        for name in ["err_f_filtered", "err_psi", "err_F"]:
            self.assertGreater(orders[name], 0.9, name)

    def test_matrix_free_agrees(self):
        line = "solve --dx 1/50 --points 120 --body circle:0.5 --body circle:0.4 --shift 1.3,0"
        dense, free = Run(line), Run(line + " --matrix-free")
        assert_allclose(column(free.table("source"), "f"), column(dense.table("source"), "f"),
                        atol=1e-6)
        self.assertLess(max(column(free.table("errors"), "iterations")), 100)

    def test_a_singular_matrix_is_reported_and_the_filter_survives_it(self):
        line = "solve --kernel gauss --spacing 0.5 --dx 1/40"
        run = Run(line)
        row, = run.table("errors")
        self.assertEqual(row["status"], "singular")
        self.assertRegex(run.stderr, "singular.*--spacing")
        assert_allclose(row["err_f_filtered"], 0.05104, rtol=1e-3)  # as at --spacing 1
        self.assertRegex(Run(line + " --matrix-free").stderr, "singular.*larger spacing")

    def test_no_convergence_is_a_failure(self):
        run = Run("solve --kernel hat --dx 1/40 --matrix-free -ksp_max_it 2")
        self.assertEqual((run.status, run.stderr.count("\n")), (1, 1))
        self.assertEqual(list(run.out.iterdir()), [])

    def test_a_rough_source_is_reported(self):
        self.assertIn("not smooth", Run("solve --kernel hat --dx 1/20 --source theta").stderr)


class Kernels(unittest.TestCase):
    def test_smoothing_a_kernel_with_singular_ends(self):
        def shape(r):
            return mpmath.exp(4.6 * (mpmath.sqrt(1 - r * r) - 1))

        total = mpmath.quad(shape, [-1, 0, 1])
        for row in Run("kernels --kernel es:2-s1").table("shapes")[::23]:
            ends = [min(1, max(-1, row["r"] + side)) for side in (-0.5, 0.5)]
            assert_allclose(row["phi"], float(mpmath.quad(shape, ends) / total), atol=1e-13, rtol=0)

    def test_table(self):
        rows = Run("kernels").table("kernels")
        self.assertEqual(column(rows, "width"), [2, 3, 4, 28])
        self.assertEqual(column(rows, "smoothness"), [0, 1, 1, math.inf])
        self.assertEqual([row["defect_m1"] > 0.01 for row in rows], [False, False, True, False])
