"""filter --method: several regularizers on a user's own table."""
import tempfile
import unittest
from pathlib import Path

import numpy as np
from numpy.testing import assert_allclose

from harness import Run, column

COUNT = 48
ANGLE = 2 * np.pi * np.arange(COUNT) / COUNT
X, Y = np.cos(ANGLE) / 2, np.sin(ANGLE) / 2
CHORD = np.sin(np.pi / COUNT)


def run_filter(rows, header, line, dx="1/16", **options):
    with tempfile.TemporaryDirectory() as folder:
        np.savetxt(Path(folder, "f.csv"), rows, delimiter=",", comments="", header=header)
        return Run(f"filter f.csv --kernel hat --dx {dx} {line}", cwd=folder, **options)


def values(run, method, **wanted):
    """In the order of the user's rows."""
    rows = run.table("methods", method=method, **wanted)
    return np.array(column(sorted(rows, key=lambda row: row["row"]), "value"))


def filter_matrix(x, y, ds, origin=(0, 0)):
    """E~ H for the hat, with h = 1/16."""
    along_x, along_y = (np.maximum(0, 1 - abs(16 * (c - o)[:, None] - np.arange(-40, 41)))
                        for c, o in zip([x, y], origin))
    E = np.einsum("ka,kb->kab", along_x, along_y).reshape(len(x), -1)
    return E / np.maximum(ds @ E, 1e-300) @ E.T * ds


def tikhonov(raw, order, lam, size=1, origin=(0, 0)):
    """On the circle, whose points are evenly spaced."""
    F = filter_matrix(size * X, size * Y, np.ones(COUNT), origin)
    D = np.linalg.matrix_power((np.roll(np.eye(COUNT), 1, 1) - np.eye(COUNT)) / (size * CHORD),
                               order)
    return np.linalg.solve(F.T @ F + lam**2 * D.T @ D, F.T @ F @ raw)


class FilterMethods(unittest.TestCase):
    def test_each_solves_its_equation_on_shuffled_rows_of_a_body_that_grows(self):
        order = np.random.default_rng(1).permutation(COUNT)
        levels = [(0, 1, 3), (1, 1, 7), (2, 1.5, 7)]
        rows = np.vstack([np.c_[0 * X + t, size * X, size * Y, 2 + np.cos(k * ANGLE), 0 * X][order]
                          for t, size, k in levels])
        run = run_filter(rows, "t,x,y,f,still", "--method tikhonov2:0.01,tikhonov1:0.1,filter:2,"
                         "none -malloc_dump", ranks=2, figures="svg")
        passes = run_filter(rows, "t,x,y,f,still", "--passes 2")
        for t, size, k in levels:
            raw = 2 + np.cos(k * ANGLE)
            for method, expected in [("tikhonov2:0.01", tikhonov(raw, 2, 0.01, size)),
                                     ("tikhonov1:0.1", tikhonov(raw, 1, 0.1, size)), ("none", raw)]:
                assert_allclose(values(run, method, t=t, column="f"), expected[order], atol=1e-10)
            assert_allclose(values(run, "filter:2", t=t, column="f"),
                            column(passes.table("filtered", t=t), "f_filtered"), atol=1e-13)
            self.assertEqual(column(run.table("filtered", t=t), "f_filtered"),
                             list(values(run, "tikhonov2:0.01", t=t, column="f")))
        self.assertEqual(set(column(run.table("methods", column="still"), "value")), {0})
        self.assertIn("f, tikhonov1:0.1", (run.out / "methods.svg").read_text())
        self.assertNotIn(" bytes ", run.stdout)

    def test_staggered_components_have_their_own_filters(self):
        fx, fy = np.cos(9 * ANGLE), np.sin(11 * ANGLE)
        run = run_filter(np.c_[X, Y, fx, fy], "x,y,fx,fy", "--staggered --method tikhonov:0.1")
        for name, raw, origin in [("fx", fx, (0, 1 / 32)), ("fy", fy, (1 / 32, 0))]:
            assert_allclose(column(run.table("filtered"), name + "_filtered"),
                            tikhonov(raw, 0, 0.1, origin=origin), atol=1e-10)

    def test_two_uneven_plates_keep_their_own_lines_and_total_force(self):
        x = np.tile(np.linspace(1, 2, 20)**2 / 3, 2)
        y, ds = np.repeat([0, 1], 20), np.tile(np.gradient(x[:20]), 2)
        line, wiggle = (1 - 3 * y) * x + 5 * y, (-1.0)**np.arange(40)
        run = run_filter(np.c_[x, y, ds, line * ds, wiggle * ds], "x,y,ds,line,wiggle",
                         "--point-forces --method tikhonov2:1,tv:0.3")
        assert_allclose(values(run, "tikhonov2:1", column="line"), line * ds, atol=1e-10)
        for method in ["tikhonov2:1", "tv:0.3"]:
            forces = values(run, method, column="wiggle")
            self.assertAlmostEqual(sum(forces[:20]), sum((wiggle * ds)[:20]), 6)
            self.assertLess(max(abs(forces / ds)[1:19]), 0.5)

    def test_the_usual_rules_beat_one_pass_on_the_model_problem(self):
        source = Run("solve --kernel hat --dx 1/40 --source 1+cos(3*theta)/2").table("source")
        x, y, f, exact = (np.array(column(source, name)) for name in ["x", "y", "f", "f_exact"])
        run = run_filter(np.c_[x, y, f], "x,y,f", "--method filter,tikhonov1,tikhonov2", "1/40")
        once, *others = (np.linalg.norm(values(run, method) - exact)
                         for method in ["filter", "tikhonov1", "tikhonov2"])
        self.assertLess(max(others), once / 3)

    def test_what_does_not_suit_a_table_is_refused_before_any_output(self):
        for line, complaint in [("--method tikhonov2,filtre", "did you mean 'filter'"),
                                ("--method tv:discrepancy", "needs a noise level"),
                                ("--method none:2", "no parameter"),
                                ("--method filter:0", "--method"),
                                ("--method tv --passes 2", "--passes belongs to")]:
            run = run_filter(np.c_[X, Y, X], "x,y,f", line)
            self.assertEqual((run.status, run.out.exists()), (2, False), line)
            self.assertIn(complaint, run.stderr)
