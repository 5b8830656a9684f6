"""The spectral law against the SVD, and the columns that rest on it."""
import unittest

import numpy as np
from numpy.testing import assert_allclose

from harness import Run, column, where
from oracle_import import Problem

KERNELS = "hat,roma,cosine,roma-s2,bspline:6,gauss"


def values(options, **more):
    return Run("spectrum --values-only " + options, **more)


def misses(rows):
    return abs(np.array(column(rows, "sigma_predicted")) / column(rows, "sigma") - 1)


class Law(unittest.TestCase):
    def check(self, options, tolerance, first=20):
        run = values(options)
        for case in run.table("decay"):
            miss = misses(run.table("spectrum", kernel=case["kernel"]))
            last = int(0.9 * len(miss))
            self.assertLess(miss[first - 1:last].max(), tolerance, f"{case['kernel']}: {options}")
            assert_allclose(case["law_miss"], miss[19:last].max(), rtol=1e-12)

    def test_within_five_percent_on_the_circle_and_a_tilted_ellipse(self):
        for body in ["", "--body ellipse:0.5,0.25 --angle 30"]:
            self.check(f"--kernel {KERNELS} --dx 1/160 --spacing 2 {body}", 0.05)

    def test_for_the_square_operator_and_a_users_kernel(self):
        self.check("--operator ELinvH --kernel roma,bump --define-kernel bump:2.7:(1-r^2/7.29)^3 "
                   "--dx 1/160 --spacing 2", 0.05)

    def test_for_an_open_body_and_for_two_that_are_spaced_differently(self):
        self.check("--kernel roma --dx 1/160 --spacing 2 --body plate:1 --angle 20", 0.05, 30)
        self.check("--kernel roma --dx 1/160 --points 110 --body circle:0.35 --body circle:0.2 "
                   "--shift 0.8,0", 0.05, 50)

    def test_it_follows_the_direction_of_the_body(self):
        """Short waves along a grid line differ from those along a diagonal. The ends of the plate
        shift j by a fraction, which the ratio cancels. The kernel is smoothed, as the law averages
        over the places in a cell, and a plate on a grid line keeps to one."""
        line = ("--operator ELinvH --define-kernel tent:3:3-r --kernel tent-s2 --dx 1/160 "
                "--spacing 2 --body plate:1 --angle ")
        late = [values(line + angle).table("spectrum")[74] for angle in ["0", "45", "90"]]
        measured, predicted = (np.array(column(late, name)) / late[0][name]
                               for name in ["sigma", "sigma_predicted"])
        assert_allclose(predicted, measured, rtol=0.05)
        self.assertGreater(abs(measured[1] - 1), 0.15)

    def test_rates_and_regimes(self):
        for operator, rate in [("ELinv", -1.55), ("ELinvH", -1.13)]:
            run = values(f"--kernel roma --dx 1/20,1/160 --operator {operator}")
            coarse, fine = run.table("decay")
            self.assertIsNone(coarse["rate"])
            self.assertIn("A rate is left out", run.stdout)
            rows = run.table("spectrum", h=1 / 160)
            window = where(rows, regime="power")[9:]
            slope = np.polyfit(np.log(column(window, "j")), np.log(column(window, "sigma")), 1)[0]
            assert_allclose(fine["rate"], slope, rtol=1e-10)
            assert_allclose(fine["rate"], rate, atol=0.02)
            self.assertEqual((fine["rate_first"], fine["rate_last"]), (10, window[-1]["j"]))
            regimes = column(rows, "regime")
            self.assertEqual(regimes, sorted(regimes, key=["power", "roll-off", "aliasing"].index))
            self.assertTrue(0.8 < regimes.index("aliasing") / len(rows) < 0.95)
            self.assertLess(misses(where(rows, regime="roll-off")).max(), 0.2)
            self.assertGreater(misses(where(rows, regime="aliasing")).max(), 1)

    def test_scaled_values_fall_on_one_curve(self):
        for operator in ["ELinv", "ELinvH", "corrected", "EH", "filter"]:
            run = values(f"--kernel roma --dx 1/60,1/120 --spacing 1,1.5 --operator {operator}")
            curves = [run.table("spectrum", h=case["h"], spacing=case["spacing"])
                      for case in run.table("decay")]
            at_one = [np.interp(1, column(rows, "wavenumber"), column(rows, "sigma_scaled"))
                      for rows in curves]
            assert_allclose(at_one, np.mean(at_one), rtol=0.03, err_msg=operator)
            if operator == "ELinv":  # the power law, which roma has lowered by some 15 % here
                assert_allclose(at_one, 0.85 / 2, rtol=0.05)

    def test_the_ripple_is_the_kernels_and_other_operators_have_no_law(self):
        run = values("--kernel hat,roma --dx 1/20 --spacing 1,2 --operator EH")
        hat, roma = column(Run("kernels --kernel hat,roma").table("kernels"), "ripple")
        self.assertEqual(column(run.table("decay"), "ripple"), [hat, hat, roma, roma])
        self.assertEqual(set(column(run.table("spectrum"), "sigma_predicted")), {None})

    def test_three_ranks(self):
        for operator, name in [("ELinv", "sigma_predicted"), ("corrected", "sigma")]:
            line = f"--kernel roma --dx 1/30 --operator {operator}"
            assert_allclose(column(values(line, ranks=3).table("spectrum"), name),
                            column(values(line).table("spectrum"), name), rtol=1e-10)


class SecondKind(unittest.TestCase):
    def test_against_scipy(self):
        unit, wavy = Problem("roma", 1 / 20), Problem("roma", 1 / 20, modes=[(3, 0.5, 0)])
        A = unit.schur()
        corrected = A + np.diag(unit.rhs - A.sum(axis=1))
        _, sigma, right = np.linalg.svd(corrected)
        line = "spectrum --operator corrected --kernel roma --dx 1/20 --source 1+cos(3*theta)/2"
        run = Run(line)
        rows = run.table("spectrum")
        assert_allclose(column(rows, "sigma"), sigma, rtol=1e-9)
        assert_allclose(column(rows, "sigma_uncorrected"), np.linalg.svd(A)[1], rtol=1e-9)
        assert_allclose(column(rows, "alpha"), abs(right @ np.linalg.solve(corrected, wavy.rhs)),
                        atol=1e-7)
        assert_allclose(run.table("decay")[0]["condition_uncorrected"], np.linalg.cond(A), 1e-8)
        leading = Run(line + " --count 6").table("spectrum")
        assert_allclose(column(leading, "sigma"), sigma[:6], rtol=1e-9)
