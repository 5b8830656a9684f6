"""The corrected forcing, against the oracle and the spinning cylinder's exact stress."""
import unittest

import numpy as np
from numpy.testing import assert_allclose
from scipy.linalg import block_diag

from harness import Run, column
from oracle_import import CorrectedFlow, correction, smearing

CORRECTED = "flow --forcing corrected"
SMALL = "--domain -2,2,-2,2 --nest-about 0,0 --dx 4/40 --levels 2 --dt 0.01 --re 50"


def columns(rows, names):
    return np.array([column(rows, name) for name in names.split()])


def on_a_plate(c, nx, ny, ds, h, reynolds):
    """D / ds on an open body: no second difference is centred on an end, whose ds is halved."""
    one = np.eye(len(ds))
    tangents, normals = np.vstack([-ny * one, nx * one]), np.vstack([nx * one, ny * one])
    rough = np.diff(one, 2, axis=0) / ds @ normals.T
    return (c * h * reynolds * tangents / ds @ tangents.T
            + h / (1 / reynolds + h) * ds[1] * rough.T @ rough)


class Oracle(unittest.TestCase):
    def check_steps(self, run, extra, kernel, spin, stream):
        x, y, ds, fx, fy = columns(run.table("stress"), "x y ds fx fy")
        oracle = CorrectedFlow(extra, kernel, x, y, (-2, -2), 4, 40, 2, 50, 0.01)
        for step in range(1, 11):
            qx, qy = np.split(-oracle.step(spin * np.r_[-y, x], stream), 2)
            assert_allclose(columns(run.table("forces", step=step), "cd cl").sum(axis=1),
                            [2 * qx.sum(), 2 * qy.sum()], rtol=0, atol=1e-8)
        assert_allclose(np.r_[fx * ds, fy * ds], np.r_[qx, qy], rtol=0, atol=1e-8)

    def test_a_spinning_cylinder(self):
        run = Run(f"{CORRECTED} --case rotating {SMALL} --kernel bspline:6 --smearing 0.37 "
                  "--steps 10")
        nx, ny, ds = columns(run.table("stress"), "x y ds")
        self.check_steps(run, correction(0.37, nx, ny, 0.1, 50) / ds[0], "bspline:6", 1, 0)

    def test_an_ellipse_and_a_plate_in_a_stream(self):
        run = Run(f"{CORRECTED} {SMALL} --kernel roma --smearing 0.3 --steps 10 --body "
                  "ellipse:0.5,0.3 --angle 30 --shift -0.3,0.2 --body plate:0.7 --angle -20 "
                  "--shift 0.6,-0.3")
        nx, ny, ds = columns(run.table("surface", side="outer"), "nx ny ds")
        ellipse = correction(0.3, nx, ny, 0.1, 50) / ds[0]
        plate = on_a_plate(0.3, *columns(run.table("surface", side="right"), "nx ny ds"), 0.1, 50)
        is_y = np.r_[np.repeat([0, 1], len(ellipse) // 2), np.repeat([0, 1], len(plate) // 2)]
        order = np.argsort(is_y, kind="stable")
        self.check_steps(run, block_diag(ellipse, plate)[np.ix_(order, order)], "roma", 0, 1)

    def test_the_smearing_is_the_model_problems(self):
        """The program finds it from the kernel's transform, and the oracle from a solve."""
        run = Run(f"{CORRECTED} {SMALL} --kernel roma,bspline:6 --steps 1")
        assert_allclose([case["smearing"] for case in run.record()["parameters"]["cases"]],
                        [smearing("roma"), smearing("bspline:6")], atol=1e-3)

    def test_spectrum(self):
        line = f"spectrum --operator EBH-corrected --kernel roma --smearing 0.3 {SMALL} --steps 1"
        run = Run(line)
        theta = 2 * np.pi * np.arange(31) / 31
        nx, ny, ds = np.cos(theta), np.sin(theta), np.pi / 31
        extra = correction(0.3, nx, ny, 0.1, 50) / ds
        oracle = CorrectedFlow(extra, "roma", nx / 2, ny / 2, (-2, -2), 4, 40, 2, 50, 0.01)
        matrix = np.column_stack([oracle.respond(force) for force in ds * np.eye(62)])
        for name, expected in [("sigma", matrix), ("sigma_uncorrected", matrix - ds * extra)]:
            assert_allclose(column(run.table("spectrum"), name),
                            np.linalg.svd(expected, compute_uv=False), rtol=0, atol=1e-11)
        leading = Run(f"{line} --count 3 --values-only")
        assert_allclose(column(leading.table("spectrum"), "sigma")[0], np.linalg.norm(matrix, 2))


class Accuracy(unittest.TestCase):
    def test_the_raw_stress_of_the_spinning_cylinder(self):
        """Roma's kernel needs each point's own smearing for this."""
        for kernel in ["", "--kernel roma"]:
            run = Run(f"{CORRECTED} --case rotating --until 1 --dx 5/200 {kernel}")
            self.assertLess(run.table("errors")[0]["err_f"], 0.006)
            self.assertEqual(run.stderr, "")

    def test_each_direction_has_its_own_smearing(self):
        """With the mean alone, the stress varies at first order with four times the angle."""
        def fourth_wave(options):
            run = Run(f"{CORRECTED} --case rotating --dx 5/200 --re 1 --cfl 0.2 --until 0.25 "
                      f"--levels 1 --kernel bspline:6 {options}")
            stress = np.array(column(run.table("stress"), "ft"))
            return abs(np.fft.rfft(stress)[4].real / stress.sum())
        self.assertLess(fourth_wave(""), fourth_wave("--smearing 0.3745") / 2)


class Options(unittest.TestCase):
    def test_its_defaults_are_its_own(self):
        for forcing, kernel, method in [("corrected", "designed:4", "none"),
                                        ("projection", "gauss:1", "filter")]:
            run = Run(f"flow --forcing {forcing} --dx 4/40 --levels 1 --steps 1")
            self.assertEqual(column(run.table("final"), "kernel"), [kernel])
            self.assertEqual(run.record()["parameters"]["regularize"], method)
        run = Run(f"{CORRECTED} {SMALL} --steps 1 --define-kernel tent:2:2-r")
        self.assertEqual(column(run.table("final"), "kernel"), ["tent"])

    def test_refusals(self):
        for line, words in [("flow --smearing 0.3", "add --forcing corrected"),
                            (f"{CORRECTED} --smearing -1", "negative"),
                            (f"{CORRECTED} --smearing 11", "out of range"),
                            ("spectrum --operator EBH --smearing 0.3", "EBH-corrected")]:
            run = Run(line)
            self.assertEqual((run.status, run.stderr.count("\n")), (2, 1), line)
            self.assertIn(words, run.stderr)

    def test_a_checkpoint_keeps_its_smearing(self):
        for first, second, words in [("", "0.3", "was measured"), ("--smearing 0.2", "0.3", "0.2")]:
            run = Run(f"{CORRECTED} {SMALL} --steps 2 {first}")
            refused = Run(f"flow --resume --smearing {second}", out=run.out)
            self.assertEqual(refused.status, 2)
            self.assertIn(words, refused.stderr)
        resumed, unbroken = (Run("flow --resume --steps 5", out=run.out),
                             Run(f"{CORRECTED} {SMALL} --steps 5 --smearing 0.2"))
        self.assertEqual(resumed.table("surface"), unbroken.table("surface"))
