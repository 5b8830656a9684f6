"""Ensembles and norms, against single runs and NumPy's statistics."""
import re
import tempfile
import unittest

import numpy as np
from numpy.linalg import norm
from numpy.testing import assert_allclose

from harness import Run, column, where

METHODS = ["none", "tikhonov:rgcv", "tikhonov2:upre", "tsvd:gcv", "cgls:discrepancy"]
LINE = f"regularize --norm 2 --no-diagnostics --method {','.join(METHODS)}"
LEVELS = [1e-2, 1e-3, 1e-4]


class Ensemble(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.draws = "--problem deriv2:24,phillips:20 --noise 1e-2,1e-3,1e-4 --seeds 4 --seed 3"
        cls.result = Run(f"{LINE} {cls.draws}", figures="svg")
        cls.errors, cls.rows = cls.result.table("errors"), cls.result.table("ensemble")

    def test_a_later_draw_is_the_single_run_of_its_seed(self):
        model = "--kernel roma --dx 1/20 --body circle:0.3 --body circle:0.1 --shift 0.7,0"
        model += " --method filter,corrected,tikhonov:auto,tikhonov2:gcv,tsvd:best"
        free = "--problem shaw:24 --matrix-free --method tikhonov:lcurve,cgls:3"
        for line, ranks in [(f"{LINE} --problem phillips:20", 3), (f"regularize {model}", 1),
                            (f"regularize {free}", 1)]:
            many = Run(f"{line} --noise 1e-2,1e-3 --seeds 2 --seed 4", ranks=ranks)
            single = Run(f"{line} --noise 1e-3 --seed 5").table("errors")
            later = many.table("errors", noise=1e-3, seed=5)
            self.assertEqual(column(later, "status"), column(single, "status"))
            for name in ["err_f", "err_f2"]:
                assert_allclose(column(later, name), column(single, name), rtol=1e-5, err_msg=line)

    def test_the_statistics_are_numpys(self):
        families = ",".join(f"{m.split(':')[0]}:best" for m in METHODS[1:])
        best = Run(f"regularize --norm 2 --no-diagnostics --method {families} {self.draws}")
        self.assertEqual(len(self.rows), (3 * 3 + 1) * len(METHODS))
        for row in self.rows:
            group = {k: row[k] for k in ["kernel", "noise"] if row[k] not in ["all", None]}
            runs = where(self.errors, method=row["method"], **group)
            samples = {"": np.array(column(runs, "err_f2"))}
            self.assertEqual(row["runs"], len(runs))
            assert_allclose(row["warned"], np.mean([run["status"] != "ok" for run in runs]))
            if row["method"] == "none":
                self.assertIsNone(row["ratio_median"])
            else:
                own = best.table("errors", method=row["method"].split(":")[0] + ":best", **group)
                samples["ratio_"] = samples[""] / column(own, "err_f2")
                assert_allclose(row["over_10"], np.mean(samples["ratio_"] > 10))
            for prefix, values in samples.items():
                names = ["p10", "p25", "median", "p75", "p90", "worst"]
                assert_allclose([row[prefix + name] for name in names],
                                np.quantile(values, [0.1, 0.25, 0.5, 0.75, 0.9, 1]), rtol=1e-9)

    def test_the_rate_is_the_slope_of_the_medians(self):
        for kernel in ["deriv2:24", "all"]:
            for method in METHODS:
                rows = where(self.rows, kernel=kernel, method=method)[:3]
                slope = np.polyfit(np.log(LEVELS), np.log(column(rows, "median")), 1)[0]
                assert_allclose(column(rows, "rate"), slope, rtol=1e-9)
        assert_allclose(where(self.rows, method="none")[0]["rate"], 1, rtol=1e-6)

    def test_the_ranking_follows_the_geometric_means(self):
        means = {m: np.exp(np.log(column(where(self.errors, method=m), "err_f2")).mean())
                 for m in METHODS}
        ranked = re.findall(r"^ +\d\. (\S+) ", self.result.stdout, re.M)
        self.assertEqual(ranked, sorted(METHODS, key=means.get))
        self.assertIn(f"has the least error, {min(means.values()):.3g}", self.result.stdout)
        self.assertIn(f"none has {means['none'] / min(means.values()):.3g} times",
                      self.result.stdout)

    def test_its_figures_name_the_methods_and_the_rates(self):
        for name in ["ensemble", "ratios", "noise"]:
            self.assertIn("tikhonov2:upre", (self.result.out / f"{name}.svg").read_text())
        rate = where(self.rows, kernel="all", method="tsvd:gcv")[0]["rate"]
        self.assertIn(f"{rate:.2f}", (self.result.out / "noise.svg").read_text())

    def test_robust_gcv_is_near_the_best_on_the_classic_problems(self):
        row, = Run("regularize --problem shaw,phillips,baart,deriv2,gravity,foxgood,heat,wing "
                   "--noise 1e-2,1e-3,1e-4 --seeds 30 --norm 2 --method tikhonov:rgcv "
                   "--no-diagnostics").table("ensemble", noise=None)
        self.assertEqual(row["runs"], 720)
        self.assertLess(row["ratio_median"], 1.15)
        self.assertLess(row["ratio_p90"], 1.7)
        self.assertLess(row["over_10"], 0.005)

    def test_refusals(self):
        with tempfile.TemporaryDirectory() as folder:
            np.savetxt(f"{folder}/A.txt", np.eye(3))
            np.savetxt(f"{folder}/b.txt", np.ones(3))
            for line, words in [
                    ("--problem shaw --seeds 3", "give a --noise"),
                    ("--problem shaw --noise 0.1,1e-1", "listed twice"),
                    ("--problem shaw --noise 0.1,-1", "out of range"),
                    ("--problem shaw --noise 0.1 --seeds 0", "whole number"),
                    ("--problem shaw --noise 0.1,0 --method tsvd:upre", "needs a noise level"),
                    ("--problem shaw,shawl", "shawl"),
                    ("--problem shaw,heat:8 --method tsvd:20", "from 1 to 8"),
                    ("--problem shaw --norm 1", "max"),
                    ("--matrix A.txt --rhs b.txt --noise 0.1,0.2", "--exact")]:
                run = Run(f"regularize {line}", cwd=folder)
                self.assertEqual((run.status, run.stderr.count("\n")), (2, 1), line)
                self.assertIn(words, run.stderr)


class Norms(unittest.TestCase):
    def test_best_minimizes_the_chosen_norm(self):
        line = "regularize --problem deriv2:32 --noise 1e-2 --method tikhonov:best --norm"
        picks = set()
        for name, error, order in [("max", "err_f", np.inf), ("2", "err_f2", 2)]:
            run = Run(f"{line} {name}")
            row, = run.table("errors")
            f, exact = (np.array(column(run.table("solutions"), c)) for c in ["f", "f_exact"])
            assert_allclose(row[error], norm(f - exact, order) / norm(exact, order))
            self.assertLessEqual(row[error], min(column(run.table("curves"), error)))
            assert_allclose(row[error], min(column(run.table("curves"), error)), rtol=0.02)
            assert_allclose(run.table("picks", method="tikhonov:best")[0][error], row[error])
            picks.add(row["parameter"])
        self.assertEqual(len(picks), 2)
