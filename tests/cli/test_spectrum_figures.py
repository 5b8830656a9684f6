"""What the figures of a spectrum show. gnuplot's `set table` gives the points that it draws."""
import functools
import re
import subprocess
import unittest
from xml.etree import ElementTree

import numpy as np
from numpy.testing import assert_allclose

from harness import Run, column


def drawn(options):
    run = Run("spectrum " + options, figures="svg")
    assert run.status == 0 and "gnuplot" not in run.stderr and "drawn" not in run.stderr, run.stderr
    return run


def text(run, name):
    """Without its blanks, which depend on how the mathematics is set."""
    words = "".join(ElementTree.parse(run.out / f"{name}.svg").getroot().itertext())
    return re.sub(r"[\s\u200b]", "", words)


@functools.cache
def curves(run, name):
    """The x and y of each curve or set of markers, in the order drawn."""
    script = (run.out / f"{name}.gp").read_text().replace("\neval close", "\n")
    script = script.replace("set format '%h'", "set format '%.9e'")
    subprocess.run(["gnuplot"], cwd=run.out, check=True, capture_output=True, text=True,
                   input="target = 'unused'; set table 'points.txt'\n" + script)
    blocks = (run.out / "points.txt").read_text().split("# Curve ")
    found = [re.findall(r"^ *(\S+) +(\S+) .*i$", block, re.M) for block in blocks]
    return [np.array(points, float).T for points in found if points]


class Sweep(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.result = drawn("--kernel roma,bspline:6 --dx 1/60,1/30 --spacing 1,1.5 "
                           "--body ellipse:0.5,0.4 --vectors 2")
        cls.cases = cls.result.table("decay")

    def assert_drawn(self, name, rows, x, y):
        wanted = np.array(sorted(zip(column(rows, x), column(rows, y)))).T
        self.assertTrue(any(curve.shape == wanted.shape and np.allclose(curve, wanted, 1e-6, 0)
                            for curve in curves(self.result, name)), f"{name}: {rows[0]}")

    def rows_of(self, case):
        return self.result.table("spectrum", kernel=case["kernel"], h=case["h"],
                                 spacing=case["spacing"])

    def test_files_are_named_by_kernel_and_titles_by_body(self):
        families = ["roma_ds1", "roma_ds1_5", "bspline-6_ds1", "bspline-6_ds1_5"]
        names = {"sigma", "law", "collapse", "condition_h", "condition_spacing", "alpha",
                 "alpha_exact", "floor",
                 *(f"{kind}_{family}" for kind in ["law", "vectors"] for family in families)}
        self.assertEqual({path.stem for path in self.result.out.glob("*.svg")}, names)
        for name in names:
            self.assertIn("ellipse:0.5,0.4", text(self.result, name), name)

    def test_every_case_is_drawn_and_keyed(self):
        for name, x, y in [("sigma", "j", "sigma"), ("collapse", "wavenumber", "sigma_scaled"),
                           ("alpha_exact", "j", "envelope_exact")]:
            for case in self.cases[0], self.cases[3], self.cases[-1]:
                self.assert_drawn(name, self.rows_of(case), x, y)
        for case in self.cases:
            self.assertIn(f"{case['kernel']},ds/h={case['spacing']:g},h=1/{1 / case['h']:.0f}",
                          text(self.result, "sigma"))

    def test_the_law_has_its_rate_and_regimes(self):
        case = self.cases[2]
        words = text(self.result, "law_roma_ds1_5")
        self.assertEqual(words.count(f"−{-case['rate']:.2f}"), 2)  # in the key, and on the triangle
        for regime in ["powerlaw", "roll-off", "aliasing"]:
            self.assertIn(regime, words)
        x, y = curves(self.result, "law_roma_ds1_5")[1]
        predicted = np.array(column(self.rows_of(case), "sigma_predicted"))
        assert_allclose(y, predicted[x.astype(int) - 1])
        self.assertGreater(len(x), 0.9 * case["count"])

    def test_the_condition_number_keeps_spacings_and_grids_apart(self):
        for kernel in ["roma", "bspline:6"]:
            for order in self.result.table("orders", kernel=kernel):
                rows = self.result.table("decay", kernel=kernel, spacing=order["spacing"])
                self.assert_drawn("condition_h", rows, "h", "condition")
                fine, coarse = column(rows, "condition")
                assert_allclose(order["condition"], np.log2(coarse / fine))
            rows = self.result.table("decay", kernel=kernel, h=1 / 30)
            self.assert_drawn("condition_spacing", rows, "spacing", "condition")

    def test_the_floor_stands_against_the_ripple(self):
        for case in self.result.table("decay", h=1 / 60):
            self.assert_drawn("floor", [case], "ripple", "tail_exact")


class Others(unittest.TestCase):
    def test_the_second_kind_stands_beside_the_first(self):
        run = drawn("--operator corrected --kernel roma --dx 1/20 --values-only")
        rows, found = run.table("spectrum"), curves(run, "corrected")
        assert_allclose(found[0][1], column(rows, "sigma_uncorrected"), rtol=1e-6)
        assert_allclose(found[-2][1], column(rows, "sigma"), rtol=1e-6)

    def test_a_blurred_condition_number_says_so_and_has_no_order(self):
        run = drawn("--kernel gauss --dx 1/20,1/30 --spacing 0.4,1 --values-only")
        self.assertEqual([row["condition"] is None for row in run.table("orders")], [True, False])
        self.assertEqual(text(run, "condition_h").count("round-off"), 1)

    def test_names_that_spell_alike_get_their_own_files(self):
        run = drawn("--kernel bspline:4,bspline-4 --define-kernel bspline-4:2:2-r --dx 1/10 "
                    "--values-only")
        self.assertEqual({path.stem for path in run.out.glob("law_*.svg")},
                         {"law_bspline-4", "law_bspline-4+2"})
