"""hybrid, nonneg, tv and --penalty, against other algorithms for the same minima."""
import tempfile
import unittest
from pathlib import Path

import numpy as np

from harness import Run, column
from oracle_import import convex

N = 96
T = (np.arange(N) + 0.5) / N
WING = T * np.exp(-T[:, None] * T * T) / N, 1.0 * (abs(T - 0.5) < 1 / 6)
GRAVITY = 0.25 * (0.0625 + (T[::2, None] - T)**2)**-1.5 / N, np.maximum(np.sin(9 * T), 0)
SUMS = np.tril(np.ones((N, N))) / N, T * (T > 0.4)
WAYS = [("", 1), ("--matrix-free", 3)]


def distance(f, g):
    return abs(f - g).max() / abs(g).max()


class Methods(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def pose(self, A, exact, scale=1):
        noise = np.random.default_rng(1).normal(size=len(A))
        b = scale * A @ exact
        b += 1e-3 * np.linalg.norm(b) / np.linalg.norm(noise) * noise
        np.savez(self.folder / "p.npz", A=A, b=b, f=scale * exact)
        return A, b, np.linalg.norm(A, 2)

    def run_on_files(self, line, **options):
        return Run(f"regularize --matrix p.npz:A --rhs p.npz:b {line}", cwd=self.folder, **options)

    def solve(self, methods, line="", **options):
        run = self.run_on_files(f"--method {','.join(methods)} {line}", **options)
        rows = run.table("errors")
        self.assertEqual(column(rows, "status"), ["ok"] * len(methods))
        return [(row, np.array(column(run.table("solutions", method=row["method"]), "f")))
                for row in rows]

    def test_nonneg_is_scipys_nnls(self):
        for problem, scale, (line, ranks) in [(WING, 1e-9, WAYS[0]), (GRAVITY, 1e7, WAYS[0]),
                                              (SUMS, 1, WAYS[0]), (GRAVITY, 1, WAYS[1])]:
            A, b, norm = self.pose(*problem, scale)
            shares = [1e-1, 1e-3, 1e-4, 1e-5] if ranks == 1 else [1e-1]
            for row, f in self.solve([f"nonneg:{s * norm}" for s in shares], line, ranks=ranks):
                expected = convex.nonnegative(A, b, row["parameter"])
                self.assertLess(distance(f, expected), 1e-6)
                self.assertGreaterEqual(f.min(), 0)

    def test_tv_is_the_lassos_solution(self):
        for problem, scale, (line, ranks) in [(WING, 1e-9, WAYS[0]), (GRAVITY, 1e7, WAYS[0]),
                                              (SUMS, 1, WAYS[0]), (GRAVITY, 1, WAYS[1])]:
            A, b, norm = self.pose(*problem, scale)
            shares = [1e-2, 1e-4, 1e-6] if ranks == 1 else [1e-2]
            methods = [f"tv:{s * scale * norm**2}" for s in shares]
            for row, f in self.solve(methods, line, ranks=ranks):
                self.assertLess(distance(f, convex.variation_1d(A, b, row["parameter"])), 1e-4)

    def test_hybrid_is_within_a_hundredth_of_tikhonov(self):
        A, b, _ = self.pose(*SUMS)
        for line, ranks in WAYS:
            methods = ["hybrid", "hybrid:0.02", "hybrid:best", "tikhonov"]
            results = self.solve(methods, f"--assume-noise 1e-3 --exact p.npz:f --no-diagnostics "
                                 f"{line}", ranks=ranks)
            for row, f in results:
                expected = np.linalg.solve(A.T @ A + row["parameter"]**2 * np.eye(N), A.T @ b)
                self.assertLess(np.linalg.norm(f - expected), 1e-2 * np.linalg.norm(expected))
            self.assertAlmostEqual(results[0][0]["parameter"] / results[3][0]["parameter"], 1,
                                   delta=0.02)

    def test_hybrid_does_not_take_a_pause_for_convergence(self):
        """The iterates stand still for a while between two clusters of singular values."""
        sigma = np.r_[np.linspace(1, 0.5, 40), np.linspace(1e-3, 5e-4, 20)]
        np.savez(self.folder / "p.npz", A=np.diag(sigma), b=sigma)
        (_, f), = self.solve(["hybrid:1e-5"])
        self.assertLess(distance(f, sigma**2 / (sigma**2 + 1e-10)), 1e-2)

    def test_hybrid_grows_until_the_corner_appears(self):
        """With so little noise, the first projections' L-curves have none."""
        ours, whole = Run("regularize --problem shaw:32 --noise 1e-9 --no-diagnostics "
                          "--method hybrid:lcurve,tikhonov:lcurve").table("errors")
        self.assertEqual(ours["status"], "ok")
        self.assertAlmostEqual(ours["parameter"] / whole["parameter"], 1, delta=0.02)

    def test_nonneg_takes_tikhonovs_lambda_if_the_bound_is_idle(self):
        """Many filter factors are near a half here, so their squares count."""
        sigma = np.geomspace(1, 1e-2, 24)
        np.savez(self.folder / "p.npz", A=np.diag(sigma), b=sigma**2 + 0.05)
        ours, free = (row["parameter"] for row, _ in self.solve(
            ["nonneg:rgcv", "tikhonov:rgcv"], "--range 0.01,1 --samples 60 --no-diagnostics"))
        self.assertAlmostEqual(ours / free, 1)

    def test_hybrid_counts_as_tikhonov_does(self):
        for problem, (line, ranks) in zip([GRAVITY, WING], WAYS):
            self.pose(*problem)
            for rule in ["rgcv", "upre", "best"]:
                options = "--assume-noise 1e-3 --exact p.npz:f --norm 2 --no-diagnostics"
                (ours, _), = self.solve([f"hybrid:{rule}"], f"{options} {line}", ranks=ranks)
                (whole, _), = self.solve([f"tikhonov:{rule}"], options)
                self.assertAlmostEqual(ours["parameter"] / whole["parameter"], 1, delta=0.02)

    def test_nonneg_counts_its_free_columns_and_tv_its_pieces(self):
        def nonneg(lam):
            f = convex.nonnegative(A, b, lam)
            sigma = np.linalg.svd(A[:, f > 0], compute_uv=False)
            return f, sigma**2 / (sigma**2 + lam**2)

        def tv(lam):
            f = convex.variation_1d(A, b, lam)
            return f, np.ones(1 + np.sum(abs(np.diff(f)) > 1e-9))

        def robust_gcv(f, phi):
            m = len(b)
            return np.sum((A @ f - b)**2) / (m - phi.sum())**2 * (0.1 + 0.9 * phi @ phi / m)
        for method, problem, lambdas, ranks in [(nonneg, GRAVITY, np.geomspace(1e-3, 1, 13), 2),
                                                (tv, (GRAVITY[0], WING[1]),
                                                 np.geomspace(1e-4, 1, 9), 1)]:
            A, b, _ = self.pose(*problem)
            (row, _), = self.solve([f"{method.__name__}:rgcv"], f"--samples {len(lambdas)} "
                                   f"--range {lambdas[0]},{lambdas[-1]}", ranks=ranks)
            best = np.argmin([robust_gcv(*method(lam)) for lam in lambdas])
            self.assertAlmostEqual(row["parameter"] / lambdas[best], 1)

    def test_with_no_exact_solution_the_summary_says_what_a_ranking_needs(self):
        self.pose(*GRAVITY)
        line = "--method tsvd:3,tsvd:4 --no-diagnostics"
        self.assertIn("add --exact", self.run_on_files(line).stdout)
        self.assertIn("From best to worst", self.run_on_files(f"{line} --exact p.npz:f").stdout)

    def test_each_meets_the_noise(self):
        A, b, _ = self.pose(*GRAVITY)
        for _, f in self.solve(["hybrid", "nonneg", "tv"], "--assume-noise 1e-3"):
            self.assertAlmostEqual(np.linalg.norm(A @ f - b) / np.linalg.norm(b), 1e-3, delta=2e-6)

    def test_a_noise_that_cannot_be_met_is_at_bound(self):
        self.pose(*GRAVITY)
        run = self.run_on_files("--method nonneg,tv --assume-noise 1e-3 --range 1,10")
        self.assertEqual(column(run.table("errors"), "status"), ["at-bound"] * 2)

    def test_stopping_short_is_reported(self):
        self.pose(*GRAVITY)
        run = self.run_on_files("--method nonneg:1e-3,tv:1e-3 -nonneg_tao_bnk_ksp_max_it 1 "
                                "-tv_tao_nls_ksp_max_it 1")
        self.assertEqual(column(run.table("errors"), "status"), ["not-converged"] * 2)
        run = Run("regularize --problem blur:128 --noise 0.01 --method hybrid:1e-9")
        self.assertEqual(column(run.table("errors"), "status"), ["not-converged"])

    def test_tv_with_a_weak_penalty(self):
        A, b, norm = self.pose(*WING)
        for row, f in self.solve([f"tv:{s * norm**2}" for s in [1e-8, 1e-9, 3e-10, 1e-10]]):
            self.assertLess(distance(f, convex.variation_1d(A, b, row["parameter"])), 1e-4)

    def test_tv_beats_tikhonov_on_wing(self):
        run = Run("regularize --problem wing --noise 1e-4 --norm 2 --no-diagnostics "
                  "--method tv,tikhonov:best")
        tv, tikhonov = column(run.table("errors"), "err_f2")
        self.assertLess(tv, tikhonov)

    def test_tv_wraps_on_a_closed_body_and_jumps_between_two(self):
        """A source that is odd in y gives an odd answer only if the ends at y = 0 are joined."""
        line = "regularize --kernel roma --dx 1/20 --body circle:0.3 --shift -0.4,0 --body " \
               "circle:0.3 --shift 0.4,0 --points 32 --method tv:10,tv:1e-3 --source "
        run = Run(line + "x+y*y")
        f = np.reshape(column(run.table("solutions", method="tv:10"), "f"), (2, -1))
        self.assertLess(np.ptp(f, axis=1).max(), 1e-5)
        self.assertGreater(f[1, 0] - f[0, 0], 0.7)
        rows = Run(line + "y").table("solutions", method="tv:1e-3")[:32]
        f, exact = np.array(column(rows, "f")), column(rows, "f_exact")
        self.assertGreater(f.max(), 0.1)
        np.testing.assert_allclose(f[np.argsort(exact)][[0, -1]].sum(), 0, atol=1e-5)

    def test_a_penalty_of_ones_own(self):
        A, b, _ = self.pose(*GRAVITY)
        D = np.diff(np.eye(N), 3, axis=0) * (1 + T[3:, None])
        np.save(self.folder / "D.npy", D)
        expected = np.linalg.lstsq(np.vstack([A, 20 * D]), np.r_[b, np.zeros(N - 3)], rcond=None)[0]
        for ranks, figures in [(1, "svg"), (3, "none")]:
            (_, f), (_, plain) = self.solve(["tikhonov:20", "tsvd:5"], "--penalty D.npy",
                                            ranks=ranks, figures=figures)
            self.assertLess(distance(f, expected), 1e-8)
            U, sigma, Vt = np.linalg.svd(A)
            self.assertLess(distance(plain, Vt[:5].T @ (U[:, :5].T @ b / sigma[:5])), 1e-10)

    def test_refusals(self):
        self.pose(*GRAVITY)
        np.save(self.folder / "D.npy", np.eye(N))
        for line, words in [("--method tv:lcurve", "has kinks"),
                            ("--method tv:0", "above 0"),
                            ("--method nonneg:gcv --matrix-free", "degrees of freedom"),
                            ("--method tsvd --penalty D.npy", "belongs to 'tikhonov'"),
                            ("--penalty p.npz:b", "columns"),
                            ("--penalty D.npy --matrix-free", "needs the whole matrix")]:
            run = self.run_on_files(line)
            self.assertEqual((run.status, run.stderr.count("\n")), (2, 1), line)
            self.assertIn(words, run.stderr)
