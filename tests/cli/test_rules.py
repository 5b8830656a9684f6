"""What the rules pick, against NumPy, and which results are called ok."""
import tempfile
import unittest

import numpy as np
from numpy.testing import assert_allclose

import plain_rules
from harness import DATA, Run, column
from oracle_import import Problem
from plain_rules import Tikhonov, classic

ROUTES = ["", "--matrix-free"]


def regularize(options, methods, **keywords):
    """The rows of errors.csv, by method."""
    run = Run(f"regularize --no-diagnostics --method {','.join(methods)} {options}", **keywords)
    return {row["method"]: row for row in run.table("errors")}


def on_files(A, b, exact, methods, options=""):
    with tempfile.TemporaryDirectory() as folder:
        for name, values in dict(A=A, b=b, f=exact).items():
            np.savetxt(f"{folder}/{name}.txt", values)
        files = "--matrix A.txt --rhs b.txt --exact f.txt"
        return regularize(f"{files} {options}", methods, cwd=folder)


def statuses(rows):
    return column(rows.values(), "status")


class Picks(unittest.TestCase):
    def expect(self, row, parameter, status="ok", tolerance=1e-3):
        assert_allclose(row["parameter"], parameter, rtol=tolerance, err_msg=row["method"])
        self.assertEqual(row["status"], status, row["method"])

    def test_the_corner_of_every_classic_problem(self):
        for seed, name in enumerate(plain_rules.PROBLEMS):
            A, b, exact = classic(name, 48, 48, [1e-2, 1e-3][seed % 2], seed)
            corner = Tikhonov(A, b).optimum("lcurve")
            for route in ROUTES:
                with self.subTest(name=name, route=route):
                    rows = on_files(A, b, exact, ["tikhonov:lcurve"], route)
                    self.expect(rows["tikhonov:lcurve"], corner)

    def test_every_rule_for_lambda(self):
        A, b, exact = classic("phillips", 60, 40, 1e-2, 1)
        for order, method in enumerate(["tikhonov", "tikhonov1", "tikhonov2"]):
            plain = Tikhonov(A, b, order, noise=1e-2)
            rules = ["gcv", "rgcv", "upre", "lcurve", "quasiopt", "ncp"]
            expected = {rule: plain.optimum(rule, 1e-3, 5 * 10 ** order) for rule in rules}
            for route in ROUTES[:1 if order else 2]:
                rows = on_files(A, b, exact, [f"{method}:{r}" for r in [*rules, "discrepancy"]],
                                f"--assume-noise 1e-2 {route}")
                for rule in rules:
                    with self.subTest(method=method, rule=rule, route=route):
                        self.expect(rows[f"{method}:{rule}"], expected[rule])
                residual = plain.residual(np.log(rows[f"{method}:discrepancy"]["parameter"]))
                assert_allclose(np.linalg.norm(residual), 1e-2 * np.linalg.norm(b), rtol=1e-6)

    def test_every_rule_for_a_count(self):
        for name, seed in [("phillips", 1), ("deriv2", 2), ("phillips", 3)]:
            A, b, exact = classic(name, 60, 30, 1e-2, seed)
            for method, solutions in [("tsvd", plain_rules.truncated_solutions(A, b)),
                                      ("cgls", plain_rules.krylov_solutions(A, b))]:
                scores = plain_rules.count_scores(A, b, solutions, 1e-2)
                rows = on_files(A, b, exact, [f"{method}:{rule}" for rule in scores],
                                "--assume-noise 1e-2")
                for rule, score in scores.items():
                    with self.subTest(name=name, method=method, rule=rule):
                        self.assertEqual(rows[f"{method}:{rule}"]["parameter"],
                                         plain_rules.best_count(score))

    def test_cgls_counts_its_filter_factors_or_warns(self):
        A, b, _ = classic("deriv2", 40, 30, 1e-2, 2)
        gcv = plain_rules.count_scores(A, b, plain_rules.krylov_solutions(A, b), 1e-2)["gcv"]
        with tempfile.TemporaryDirectory() as folder:
            np.savetxt(f"{folder}/A.txt", A)
            np.savetxt(f"{folder}/b.txt", b)
            curve = Run("regularize --matrix A.txt --rhs b.txt --method cgls:3", cwd=folder)
        assert_allclose(column(curve.table("curves"), "gcv")[:12], gcv[:12] / (b @ b), rtol=1e-6)
        methods = ["cgls:gcv", "cgls:rgcv", "cgls:upre", "cgls:discrepancy"]
        rows = regularize("--problem shaw:32 --noise 1e-2 --matrix-free", methods)
        self.assertEqual(statuses(rows), ["biased"] * 3 + ["ok"])

    def test_no_corner_below_the_smallest_singular_value(self):
        for route in ROUTES:
            row, = regularize(f"--matrix lcurve_floor_1.txt --noise 1e-2 --seed 1 {route}",
                              ["tikhonov:lcurve"], cwd=DATA / "rules").values()
            self.expect(row, 0.00672)
            assert_allclose(row["err_f"], 0.32, atol=0.005)
        A, b = 1 / (np.arange(10)[:, None] + np.arange(8) + 1), (-1.0) ** np.arange(10)
        for options in [*ROUTES, "--range 1e-14,10"]:
            row, = on_files(A, b, np.ones(8), ["tikhonov:lcurve"], options).values()
            self.expect(row, Tikhonov(A, b).optimum("lcurve"))

    def test_a_corner_outside_the_range_is_not_ok(self):
        for route in ROUTES:
            for limits, parameter, status in [("1e-9,1e-6", 1e-6, "at-bound"),
                                              ("0.02,1", 0.02, "at-bound"),
                                              ("1e-20,1e-18", 1e-18, "at-bound"),
                                              ("1e-9,1", 0.00416, "ok")]:
                row, = regularize(f"--matrix lcurve_range_1.txt --noise 1e-2 --range {limits} "
                                  + route, ["tikhonov:lcurve"], cwd=DATA / "rules").values()
                self.expect(row, parameter, status, 2e-3)

    def test_an_optimum_at_a_bound_yields_to_an_interior_one(self):
        for rule, name, size, seed in [("gcv", "gravity", 16, 10), ("ncp", "heat", 16, 1)]:
            A, b, exact = classic(name, size, size, 1e-2, seed)
            plain = Tikhonov(A, b)
            interior, score = plain.optimum(rule), getattr(plain, rule)
            lowest = plain.sigma[plain.sigma > 1e-15 * plain.sigma[0]][-1]
            self.assertLess(score(np.log(lowest / 10)), score(np.log(interior)))
            for route in ROUTES:
                with self.subTest(rule=rule, route=route):
                    row, = on_files(A, b, exact, [f"tikhonov:{rule}"], route).values()
                    self.expect(row, interior)
                    self.assertLess(row["err_f"], 1)

    def test_a_dip_below_round_off_yields_too(self):
        """In these draws the least score lies among singular values that are only round-off."""
        for name, size, seed in [("baart", 12, 4), ("baart", 12, 26), ("baart", 12, 27),
                                 ("shaw", 20, 2), ("shaw", 20, 34), ("shaw", 24, 11)]:
            with self.subTest(name=name, seed=seed):
                A, b, exact = classic(name, size, size, 1e-2, seed)
                row, = on_files(A, b, exact, ["tikhonov:rgcv"]).values()
                self.expect(row, Tikhonov(A, b).optimum("rgcv"))

    def test_a_second_best_optimum_warns_unless_it_is_plainly_better(self):
        """On aliasing noise GCV's end is not much larger a solution than its interior dip's."""
        p = Problem("hat", 1 / 40, modes=[(3, 0.5, 0), (7, 0, 0.25)])
        row, = regularize("--kernel hat --dx 1/40", ["tikhonov:gcv"]).values()
        self.expect(row, Tikhonov(p.schur(), p.rhs).optimum("gcv"), "at-bound")

    def test_no_dip_stands_in_for_an_optimum_that_the_range_cuts_off(self):
        A, b, exact = classic("shaw", 48, 48, 1e-3, 1)
        plain = Tikhonov(A, b)
        most = plain.optimum("quasiopt") / 1.1
        lesser = plain.optimum("quasiopt", 1e-7, most)
        self.assertGreater(plain.quasiopt(np.log(lesser)), plain.quasiopt(np.log(most)))
        row, = on_files(A, b, exact, ["tikhonov:quasiopt"], f"--range 1e-7,{most}").values()
        self.expect(row, most, "at-bound")

    def test_counts_and_corners_at_a_bound_yield_too(self):
        rows = regularize("--problem shaw:16 --noise 1e-2", ["tsvd:gcv", "cgls:gcv"])
        rows |= regularize("--problem heat:16 --noise 1e-2", ["tsvd:ncp", "cgls:ncp"])
        rows |= regularize("--problem heat:64 --noise 1e-2 --seed 5",
                           ["tikhonov:lcurve", "tikhonov1:lcurve", "cgls:quasiopt"])
        self.assertEqual(statuses(rows), ["ok"] * 7)
        self.assertLess(max(column(rows.values(), "err_f")), 0.3)

    def test_a_curve_with_no_corner_is_regularized_least(self):
        A, b, exact = classic("deriv2", 16, 16, 1e-5, 1)
        row, = on_files(A, b, exact, ["tikhonov:lcurve"]).values()
        self.expect(row, np.linalg.svd(A)[1][-1] / 10, "flat")

    def test_a_gentle_bend_with_no_upright_leg_is_no_corner(self):
        """The noise is far below every singular value, but the gaps between them bend the curve."""
        A = np.vstack([np.diag([1, 1e-1, 1e-2, 1e-3]), np.zeros((4, 4))])
        exact = np.array([1, 0.7, 0.5, 0.3])
        b = A @ exact + 1e-8
        plain = Tikhonov(A, b)
        self.assertLess(plain.lcurve(np.log(plain.optimum("lcurve"))), 0)
        for route in ROUTES:
            row, = on_files(A, b, exact, ["tikhonov:lcurve"], route).values()
            self.assertEqual(row["status"], "flat")
        A, b, exact = classic("heat", 24, 24, 1e-2, 6)  # its only sharp turn is below sigma_min
        row, = on_files(A, b, exact, ["tikhonov:lcurve"]).values()
        self.expect(row, Tikhonov(A, b).optimum("lcurve"), "flat")


class Trust(unittest.TestCase):
    def test_round_off_is_not_ok(self):
        """No noise level is given, so only the matrix can tell."""
        methods = ["none", "tikhonov:0", "tikhonov:1e-18", "cgls:60"]
        for name in ["shaw", "baart", "gravity", "foxgood", "wing"]:
            for route in ROUTES:
                with self.subTest(name=name, route=route):
                    rows = on_files(*classic(name, 64, 64, 1e-3, 1), methods, route)
                    self.assertEqual(statuses(rows), ["singular"] * len(methods))

    def test_an_iterate_is_as_good_as_its_projection(self):
        random = np.random.RandomState(1)
        A = np.diag(np.geomspace(1, 4e-14, 12))
        tall = np.vstack([A, np.zeros((388, 12))])  # round-off grows with the size
        for matrix, status in [(A, "ok"), (tall, "singular")]:
            rows = on_files(matrix, random.normal(size=len(matrix)), np.ones(12),
                            ["none", "cgls:12", "cgls:6"], "--matrix-free")
            self.assertEqual(statuses(rows), [status, status, "ok"])

    def test_products_alone_tell_a_null_space_from_repeated_values(self):
        """In both, the Krylov space of b closes after two steps."""
        methods = ["none", "tikhonov:0", "cgls:5"]
        for shape in [(9, 9), (12, 9), (9, 12)]:
            for last, status in [(2, "ok"), (0, "singular")]:
                A = np.zeros(shape)
                np.fill_diagonal(A, [1, 1, 1, 1, 2, 2, 2, 2, last])
                exact = np.ones(shape[1])
                for route in ROUTES:
                    with self.subTest(shape=shape, last=last, route=route):
                        rows = on_files(A, A @ exact, exact, methods, route)
                        self.assertEqual(statuses(rows), [status] * 3)

    def test_a_small_lambda_magnifies_singular_values_that_are_round_off(self):
        A = np.diag([1, 0.5] + [3e-15] * 38)
        rows = on_files(A, np.ones(40), np.ones(40), ["tikhonov:1e-9", "tikhonov:1e-3"])
        self.assertEqual(statuses(rows), ["singular", "ok"])

    def test_magnified_noise_is_not_ok(self):
        methods = ["none", *(f"tikhonov:1e-{k}" for k in range(1, 12, 2)),
                   *(f"cgls:{k}" for k in (2, 4, 8, 16, 32))]
        for name in ["shaw", "phillips", "deriv2", "gravity"]:
            for route in ROUTES:
                rows = regularize(f"--problem {name}:64 --noise 0.001 {route}", methods)
                for row in rows.values():
                    with self.subTest(name=name, route=route, method=row["method"]):
                        if row["status"] == "ok":
                            self.assertLess(row["err_f"], 2)
                        else:
                            self.assertGreater(row["err_f"], 0.5)

    def test_crowded_points(self):
        methods = ["none", "filter", "filter:3", "tikhonov:0", "tikhonov:auto", "corrected"]
        for kernel, trusted in [("hat", methods[-2:]), ("bspline:6", methods[1:3] + methods[-2:])]:
            rows = regularize(f"--kernel {kernel} --dx 1/20 --spacing 0.4", methods)
            self.assertEqual([m for m in methods if rows[m]["status"] == "ok"], trusted)
            self.assertEqual([m for m in methods if rows[m]["err_f"] < 1], trusted)
