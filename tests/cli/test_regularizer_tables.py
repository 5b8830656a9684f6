"""The numbers behind the regularizers' figures, against their definitions in NumPy."""
import tempfile
import unittest

import numpy as np
from numpy.testing import assert_allclose
from scipy.optimize import minimize_scalar

from harness import Run, column
from oracle_import import Problem

# Off the centre of the grid no two singular values are equal, so each vector is well defined.
CIRCLE = dict(kernel="roma", h=1 / 20, center=(0.13, -0.07), radius=0.3)
MODEL = ("regularize --kernel roma --dx 1/20 --body circle:0.3 --shift 0.13,-0.07 "
         "--domain -1,1,-1,1 --source '1+cos(3*theta)/2+sin(2*theta)/4' --method tikhonov:auto")


class ModelProblem(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.result = Run(MODEL)
        cls.problem = Problem(**CIRCLE, modes=[(3, 0.5, 0), (2, 0, 0.25)])
        cls.A = cls.problem.schur()
        cls.filter = np.column_stack([cls.problem.filtered(e) for e in np.eye(len(cls.A))])

    def test_the_picard_plot_and_the_filter_factors(self):
        left, sigma, right = np.linalg.svd(self.A)
        data, plain = left.T @ self.problem.rhs, np.linalg.solve(self.A, self.problem.rhs)
        weight = self.result.table("errors")[0]["parameter"]
        expected = {"sigma": sigma,
                    "data": abs(data),
                    "solution": abs(right @ plain),
                    "exact": abs(right @ self.problem.f_exact),
                    "tikhonov": sigma**2 / (sigma**2 + weight**2),
                    "filter_ratio": (right @ self.filter @ plain) / (right @ plain),
                    "filter_diagonal": np.diag(right @ self.filter @ right.T)}
        for name, values in expected.items():
            assert_allclose(column(self.result.table("picard"), name), values, rtol=1e-6,
                            err_msg=name)

    def test_gcv_at_each_pick_counts_both_of_two_equal_singular_values(self):
        """A centred circle has such pairs, and the projection that `auto` works on finds one."""
        sigma = np.linalg.svd(Problem(kernel="roma", h=1 / 40).schur(), compute_uv=False)
        picks = Run("regularize --kernel roma --dx 1/40 --method tikhonov:auto").table("picks")
        self.assertIn("tikhonov:auto", column(picks, "method"))
        for pick in picks:
            freedom = np.sum(1 / (1 + (sigma / pick["parameter"])**2))
            assert_allclose(pick["gcv"], (pick["residual"] / freedom)**2, rtol=1e-7)

    def test_auto_is_nearest_to_the_smoothed_corrected_solution(self):
        """The smoothing is 2 F - F^2, where F is the filter, and the norm is the maximum."""
        A, b, F = self.A, self.problem.rhs, self.filter
        defect = Problem(**CIRCLE).rhs - A.sum(axis=1)
        target = (2 * F - F @ F) @ np.linalg.solve(A + np.diag(defect), b)

        def distance(weight):
            return abs(np.linalg.solve(A @ A + weight**2 * np.eye(len(A)), A @ b) - target).max()

        weights = np.geomspace(1e-5, 1, 200)
        best = np.argmin([distance(weight) for weight in weights])
        expected = minimize_scalar(distance, bracket=tuple(weights[best - 1:best + 2])).x
        assert_allclose(self.result.table("errors")[0]["parameter"], expected, rtol=1e-5)


class TallMatrix(unittest.TestCase):
    def test_curves_count_the_rows_as_the_degrees_of_freedom(self):
        """GCV is (|r| / |b|)^2 over the square of the rows less the trace of the fit."""
        random = np.random.default_rng(4)
        A, b = random.normal(size=(15, 6)) * 0.5**np.arange(6), random.normal(size=15)
        left, sigma, right = np.linalg.svd(A, full_matrices=False)
        filter_factors = {"tsvd": lambda terms: 1.0 * (np.arange(6) < terms),
                          "tikhonov": lambda weight: sigma**2 / (sigma**2 + weight**2)}
        for method, factors_at in filter_factors.items():
            with tempfile.TemporaryDirectory() as folder:
                np.savetxt(f"{folder}/A.txt", A)
                np.savetxt(f"{folder}/b.txt", b)
                rows = Run(f"regularize --matrix A.txt --rhs b.txt --method {method}:1",
                           cwd=folder).table("curves")
            self.assertGreaterEqual(len(rows), 6)
            for row in rows:
                factors = factors_at(row["parameter"])
                f = right.T @ (factors * (left.T @ b) / sigma)
                residual = np.linalg.norm(A @ f - b) / np.linalg.norm(b)
                assert_allclose([row["residual"], row["norm"], row["gcv"]],
                                [residual, np.linalg.norm(f), (residual / (15 - factors.sum()))**2],
                                rtol=1e-10, err_msg=method)
