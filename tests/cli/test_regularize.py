import re
import tempfile
import unittest
from fractions import Fraction
from pathlib import Path

import numpy as np
import scipy.io
import scipy.sparse.linalg
from numpy.testing import assert_allclose

from harness import DATA, ROOT, Run, column, read_table, where
from oracle_import import Problem

MODES = [(3, 0.5, 0), (7, 0, 0.25)]


def solution(run, method):
    return np.array(column(run.table("solutions", method=method), "f"))


class Immersed(unittest.TestCase):
    def test_the_oracle_table(self):
        reference = read_table(DATA / "oracle_tikhonov.csv")
        for dx in ["1/40", "1/80", "1/160"]:
            expected = where(reference, dx=dx)
            method = f"tikhonov:{0.1 * float(Fraction(dx)) ** 0.5!r}"
            run = Run(f"regularize --dx {dx} --method none,filter,{method} --no-diagnostics "
                      f"--kernel {','.join(column(expected, 'kernel'))}")
            for row in expected:
                first = row["kernel"] == "gauss"  # its unregularized f shows round-off
                assert_allclose(column(run.table("errors", kernel=row["kernel"]), "err_f")[first:],
                                [row["err_none"], row["err_filter"], row["err_tikhonov"]][first:],
                                rtol=1e-5)

    def test_each_method_against_numpy(self):
        p = Problem("roma", 1 / 20, modes=MODES)
        A, identity = p.schur(), np.eye(p.points)
        step = (np.roll(identity, 1, axis=1) - identity) / p.ds  # wraps around the circle
        u, sigma, vt = np.linalg.svd(A)
        unit = Problem("roma", 1 / 20).rhs
        expected = {
            "tikhonov1:1e-3": np.linalg.solve(A @ A + 1e-6 * step.T @ step, A @ p.rhs),
            "tikhonov2:1e-4": np.linalg.solve(
                A @ A + 1e-8 * (step @ step).T @ step @ step, A @ p.rhs),
            "tsvd:9": vt[:9].T @ (u[:, :9].T @ p.rhs / sigma[:9]),
            "cgls:4": scipy.sparse.linalg.lsqr(A, p.rhs, iter_lim=4, atol=0, btol=0)[0],
            "filter:2": p.filtered(p.filtered(np.linalg.solve(A, p.rhs))),
            "corrected": np.linalg.solve(A + np.diag(unit - A.sum(axis=1)), p.rhs)}
        run = Run(f"regularize --kernel roma --dx 1/20 --method {','.join(expected)}")
        for method, f in expected.items():
            assert_allclose(solution(run, method), f, atol=1e-8, err_msg=method)
            assert_allclose(run.table("errors", method=method)[0]["residual"],
                            np.linalg.norm(A @ f - p.rhs) / np.linalg.norm(p.rhs), rtol=1e-6)

    def test_uneven_ds_weights_both_norms(self):
        """With weights, lambda means the same however finely one of the bodies is sampled."""
        line = ("regularize --kernel gauss --dx 1/40 --source 1 --method tikhonov:0.1 "
                "--body circle:0.5 --body circle:0.2 --shift 1,0 --domain -1,2,-1,1")
        even, uneven = (Run(f"{line} {more}").table("errors")[0] for more in ["", "--points 90"])
        assert_allclose(uneven["F"], even["F"], rtol=1e-6)

    def test_auto_is_near_the_best(self):
        for source, circle in [("1", ""), ("cos(theta)", "--shift 0.1,0.03 --scale 0.6"),
                               ("exp(x)*(2+sin(4*y))", "--scale 0.6")]:
            rows = Run(f"regularize --dx 1/80,1/320 --method tikhonov:auto,tikhonov:best {circle}",
                       "--no-diagnostics", "--source", source).table("errors")
            errors = np.reshape(column(rows, "err_f"), (4, 2, 2))
            self.assertLess((errors[:, 1, 0] / errors[:, 1, 1]).max(), 2)
            self.assertLess((errors[:, 1, 0] / errors[:, 0, 0]).max(), 0.75)
            self.assertEqual(set(column(rows, "status")), {"ok"})

    def test_auto_does_not_depend_on_units(self):
        line = "regularize --kernel roma --method tikhonov:auto --no-diagnostics --source "
        small, = Run(line + "'2+cos(theta)' --dx 1/40").table("errors")
        large, = Run(line + "'14+7*cos(theta)' --dx 25 --body circle:500 "
                     "--domain -1000,1000,-1000,1000").table("errors")
        assert_allclose([large["parameter"] / 1000, large["err_f"]],
                        [small["parameter"], small["err_f"]], rtol=1e-6)

    def test_matrix_free_agrees(self):
        for problem, methods in [
                ("--dx 1/40", "tikhonov:0.01,tikhonov:auto,tikhonov:best,cgls:5"),
                ("--dx 1/20 --noise 0.01", "tikhonov:gcv,tikhonov:discrepancy"),
                ("--problem phillips:300 --noise 0.01", "tikhonov:1e-2,tikhonov:auto"),
                ("--problem shaw --noise 0.001", "tikhonov:lcurve,tikhonov:gcv")]:
            dense, free = (Run(f"regularize {problem} --method {methods} {route}")
                           for route in ["--no-diagnostics", "--matrix-free"])
            for method in methods.split(","):
                with self.subTest(problem=problem, method=method):
                    assert_allclose(solution(free, method), solution(dense, method), atol=1e-6)

    def test_doubts_become_warnings(self):
        run = Run("regularize --kernel hat --dx 1/40 --method tikhonov:gcv")
        self.assertEqual(run.table("errors")[0]["status"], "at-bound")
        self.assertIn("at-bound", run.record()["warnings"][0])
        self.assertIn("at-bound", run.stderr)


class Files(unittest.TestCase):
    def test_square_tall_and_wide(self):
        random = np.random.default_rng(1)
        for shape in [(12, 12), (20, 7), (7, 20)]:
            A, b = random.normal(size=shape), random.normal(size=shape[0])
            with tempfile.TemporaryDirectory() as folder:
                scipy.io.mmwrite(f"{folder}/A.mtx", scipy.sparse.coo_matrix(A), precision=17)
                np.savetxt(f"{folder}/A.csv", A, delimiter=",")
                np.savetxt(f"{folder}/b.txt", b)
                for words in ["A.mtx", "A.csv", "A.mtx --matrix-free"]:
                    run = Run(f"regularize --rhs b.txt --matrix {words} --method none,tikhonov:2",
                              cwd=folder)
                    assert_allclose(solution(run, "none"), np.linalg.pinv(A) @ b, atol=1e-10)
                    assert_allclose(solution(run, "tikhonov:2"), np.linalg.solve(
                        A.T @ A + 4 * np.eye(shape[1]), A.T @ b), atol=1e-10)
                rows = Run("spectrum --matrix A.mtx --rhs b.txt", cwd=folder).table("spectrum")
                u, sigma, _ = np.linalg.svd(A, full_matrices=False)
                assert_allclose(column(rows, "sigma"), sigma, rtol=1e-12)
                assert_allclose(column(rows, "alpha"), abs(u.T @ b) / sigma, rtol=1e-9)

    def test_noise_is_seeded_and_of_the_stated_size(self):
        line = "regularize --problem deriv2:30 --method none --noise 0.01 --seed "
        f, again, other = (solution(Run(line + seed), "none") for seed in "112")
        t = (np.arange(30) + 0.5) / 30
        A = np.minimum.outer(t, t) * (np.maximum.outer(t, t) - 1) / 30
        assert_allclose(np.linalg.norm(A @ (f - t)) / np.linalg.norm(A @ t), 0.01, rtol=1e-9)
        self.assertTrue((f == again).all() and (f != other).all())

    def test_published_matrices(self):
        files = Path(ROOT.parent / "shared" / "files")
        if not files.is_dir():
            self.skipTest("the published files are not beside the project")
        for line in (files / "SOURCES.tsv").read_text().splitlines():
            if line.startswith("matrices/"):
                rows = Run("spectrum --matrix", files / line.split("\t")[0]).table("spectrum")
                count, most, least = re.search(r"x(\d+) smax=(\S+) smin=(\S+)", line).groups()
                self.assertEqual(len(rows), int(count))
                assert_allclose(rows[0]["sigma"], float(most), rtol=1e-9)
                assert_allclose(rows[-1]["sigma"], float(least), rtol=5e-6)
