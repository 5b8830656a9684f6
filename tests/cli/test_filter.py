import io
import os
import re
import tempfile
import unittest

import numpy as np
from numpy.testing import assert_allclose

from harness import Run, column

H = 0.1
ANGLE = np.arange(30) * 2 * np.pi / 30
X, Y = 0.5 * np.cos(ANGLE) + 0.013, 0.45 * np.sin(ANGLE) - 0.021
F, G = np.random.default_rng(1).normal(size=(2, 30))
STEP = np.hypot(X - np.roll(X, 1), Y - np.roll(Y, 1))
DS = (STEP + np.roll(STEP, -1)) / 2


def hat_filter(f, ds=DS, origin=(0, 0), x=X, y=Y):
    """E (H f / H 1), from dense matrices."""
    wx, wy = (np.maximum(0, 1 - abs(np.arange(-30, 30) - (z[:, None] - at) / H))
              for z, at in zip((x, y), origin))
    E = np.einsum("ki,kj->kij", wx, wy).reshape(len(x), -1)
    return E @ ((f * ds) @ E / np.maximum(ds @ E, 1e-300))


def table(header, *columns, separator=","):
    text = io.StringIO()
    np.savetxt(text, np.transpose(columns), "%.17g", separator, header=header, comments="")
    return text.getvalue()


def run_on(content, line="", *words, **options):
    with tempfile.NamedTemporaryFile() as file:
        file.write(content if isinstance(content, bytes) else content.encode())
        file.flush()
        return Run(f"filter {file.name} --dx {H} --kernel hat {line}", *words, **options)


class Filter(unittest.TestCase):
    def expect(self, run, name, values):
        assert_allclose(column(run.table("filtered"), name + "_filtered"), values, atol=1e-13)

    def test_options_against_dense_matrices(self):
        text = table("x,y,f,g", X, Y, F, G)
        self.expect(run_on(text, ranks=2), "g", hat_filter(G))
        self.expect(run_on(text, "--passes 2"), "f", hat_filter(hat_filter(F)))
        self.expect(run_on(text, "--point-forces"), "f", hat_filter(F / DS) * DS)
        run = run_on(text, "--staggered --origin 0.03,-0.01")
        self.expect(run, "f", hat_filter(F, origin=(0.03, 0.04)))
        self.expect(run, "g", hat_filter(G, origin=(0.08, -0.01)))
        row, = run.table("integrals", column="f")
        assert_allclose([row["before"], row["after"]], F @ DS, rtol=1e-13)

    def test_order_and_other_columns_are_kept(self):
        order = np.random.default_rng(2).permutation(30)
        run = run_on(table("g,y,ds,x,f", *(c[order] for c in (G, Y, 2 + X, X, F))), "--columns F")
        self.expect(run, "f", hat_filter(F, 2 + X)[order])
        self.assertEqual(column(run.table("filtered"), "g"), list(G[order]))
        self.assertEqual(list(run.table("filtered")[0]), "g y ds x f f_filtered".split())

    def test_time_levels_and_bodies(self):
        x, y, ds = np.r_[X, X + 1.07], np.r_[Y, Y], np.r_[DS, DS]
        levels = [(0.5, np.r_[F, G], x), (1.5, np.r_[G, F], x), (2.5, np.r_[F, F], x + 0.02)]
        text = "t,body,x,y,f\n" + "".join(
            table("", np.full(60, t), np.arange(60) // 30, at, y, f) for t, f, at in levels)
        run = run_on(text)
        self.expect(run, "f", np.ravel([hat_filter(f, ds, x=at, y=y) for _, f, at in levels]))
        self.assertEqual(column(run.table("integrals"), "t"), [0.5, 1.5, 2.5])
        titled = "x y f\n" + "".join(table(f"Step {t}", X, Y, F, separator=" ") for t in (1, 2))
        self.expect(run_on(titled), "f", np.tile(hat_filter(F), 2))

    def test_every_spelling_gives_the_same_result(self):
        text = table("x,y,f", X, Y, F)
        european = "Essai d'été\n\n" + text.replace(",", ";").replace(".", ",").upper()
        for name, content in [
                ("f", text.replace("\n", "\r\n\r\n").encode("utf-8-sig")),
                ("f", text.replace(",", "\t").encode("utf-16")),
                ("f", text.replace("-", "\N{MINUS SIGN}")),
                ("f", "# " + text.replace(",", "  ")),
                ("f", table('VARIABLES = "X", "Y", "f"\nZONE I=30', X, Y, F, separator=" ")),
                ("F", european.encode("cp1252")),
                ("value1", table("", X, Y, F, separator=" "))]:
            with self.subTest(content=content[:40]):
                self.expect(run_on(content, env={**os.environ, "LC_ALL": "C"}), name, hat_filter(F))

    def test_it_reproduces_the_solvers(self):
        for line, source, words, names in [
                ("solve --dx 1/20,1/40 --body ellipse:0.5,0.3", "source", "--columns f", ["f"]),
                ("flow --dx 1/16 --levels 2 --steps 3 --kernel roma,gauss:1 --body naca:0024 "
                 "--angle 4", "stress", "--staggered", ["fx", "fy"])]:
            solver = Run(line)
            rows = Run(f"filter {words}", solver.out / f"{source}.csv").table("filtered")
            for name in (name + "_filtered" for name in names):
                assert_allclose(column(rows, name), column(solver.table(source), name), 0, 1e-10)

    def test_memory_does_not_grow_with_the_file(self):
        """glibc counts the heap. The resident size would add the libraries' pages, which vary by
        2 MB from run to run."""
        def peak(levels):
            text = "t x y f g p q\n" + "".join(
                f"{t} {k} {t} 1 2 3 4\n" for t in range(levels) for k in range(3))
            run = run_on(text, env={**os.environ, "LD_PRELOAD": "libmemusage.so"})
            self.assertEqual(len(run.table("filtered")), 3 * levels)
            return max(map(int, re.findall(r"heap peak: (\d+)", run.stderr)))
        self.assertLess(peak(20000) - peak(10), 2e6)  # in bytes; the cells alone would take 8e6

    def test_refusals(self):
        good = "0,0,1\n1,0,2\n1,1,3\n"
        for content, line, words in [
                ("x,y,f\n" + good + "0,1,nan\n", "", "line 5: 'nan' in column 3 is not finite"),
                ("x,y,f\n" + good + "0,1\n", "", "line 5: column 3 is empty or missing"),
                ("x,y,f,g\n?,?,1,2\n", "", "line 2: '?' in column 1 is not a number"),
                ("a,b,c\n" + good, "", "line 1: the header has no columns called x and y"),
                ("x,y,z,f\n0,0,0,1\n1,0,0,1\n1,1,1,1\n", "", "line 4: z changes"),
                ("x,y,f\n" + good + good, "", "line 5: the points start over"),
                ("x,y,f\n0,0,1\n1,1,1\n1,0,1\n0,1,1\n", "", "crosses itself"),
                ("x,y,h,f\n0,0,1,1\n1,0,2,1\n1,1,3,1\n", "", "line 3: 'h' changes from '1'"),
                ("x,y,ds,f\n0,0,1,1\n1,0,0,1\n1,1,1,1\n", "", "line 3: ds is 0"),
                ("x,y,f\n" + good, "--columns g", "has no column 'g'; use one of x, y, f"),
                ("x,y,drag\n" + good, "--columns darg", "no column 'darg'; did you mean 'drag'?"),
                ("x,y,f\n" + good, "--staggered", "needs two columns"),
                ("1," * 5000 + "\n", "", "over the limit of 4096 columns"),
                ("t,x,y,f\n0,0,0,1\n0,1,0,1\n0,1,1,1\n1,0,0,1\n1,1,0,x\n", "", "line 6: 'x'")]:
            with self.subTest(words=words):
                run = run_on(content, line)
                self.assertEqual(run.status, 2)
                self.assertIn(words, run.stderr.splitlines()[-1])
                self.assertEqual(list(run.out.glob("*")), [])
