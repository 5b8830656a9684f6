"""--own-side, in each study that filters."""
import tempfile
import unittest
from pathlib import Path

import numpy as np
from numpy.testing import assert_allclose

from harness import Run, column

THIN = "--body naca:0006 --kernel bspline:6 --dx 1/40"


def columns(rows, names):
    return np.array([column(rows, name) for name in names.split()])


def filtered(options, **data):
    with tempfile.TemporaryDirectory() as folder:
        np.savetxt(Path(folder, "in.csv"), np.transpose(list(data.values())), delimiter=",",
                   header=",".join(data), comments="")
        return Run(f"filter in.csv --kernel bspline:6 --dx 1/40 {options}", cwd=folder)


def values(run):
    return np.array(column(run.table("filtered"), "f_filtered"))


class OwnSide(unittest.TestCase):
    def test_the_sides_of_a_thin_wedge_stay_apart(self):
        """It is two cells thick at its base, and its points start half way along a side."""
        along = np.arange(40) / 40
        z = np.roll(np.r_[along * (1 - 0.025j), 1 - 0.025j, 1, (1 - along) * (1 + 0.025j)], 20)
        f = np.sign(z.imag)
        inner = (z.real > 0.14) & (z.real < 0.85)
        own, mixed = (filtered(options, x=z.real, y=z.imag, f=f + 2)
                      for options in ["--own-side", ""])
        assert_allclose(values(own)[inner], f[inner] + 2, atol=1e-12)
        self.assertGreater(abs(values(mixed) - f - 2)[inner].max(), 0.9)
        beside_the_tip = abs(abs(z) - 0.025) < 0.01
        self.assertGreater(np.ptp(values(own)[beside_the_tip]), 1.5)
        integral, = own.table("integrals")
        assert_allclose(integral["after"], integral["before"], rtol=1e-13)

    def test_on_a_circle_it_is_the_papers_even_with_the_rows_shuffled(self):
        chance = np.random.default_rng(1)
        z = chance.permutation(np.exp(2j * np.pi * np.arange(125) / 125) / 2)
        data = dict(x=z.real, y=z.imag, f=chance.normal(size=125))
        assert_allclose(values(filtered("--own-side", **data)), values(filtered("", **data)),
                        atol=1e-13)
        refused = filtered("--own-side", ds=np.full(125, np.pi / 125), **data)
        self.assertEqual(refused.status, 2)
        self.assertIn("put them in order", refused.stderr)

    def test_a_gauge_passes_through_if_that_is_asked_for(self):
        z = np.exp(-2j * np.pi * np.arange(30) / 30) / 8
        for options in ["", "--point-forces"]:
            run = filtered(f"--staggered --keep-gauge {options}", x=z.real, y=z.imag, f=z.real + 1,
                           g=z.imag)
            assert_allclose(values(run), z.real + 1, atol=1e-13)
        plain = filtered("--staggered", x=z.real, y=z.imag, f=z.real + 1, g=z.imag)
        self.assertGreater(abs(values(plain) - z.real - 1).max(), 1e-3)
        self.assertEqual(filtered("--keep-gauge", x=z.real, y=z.imag, f=z.real).status, 2)

    def test_solve_and_regularize_use_that_filter(self):
        rows = Run(f"solve {THIN} --own-side --domain -1,2,-1,1").table("source")
        x, y, ds, f, smooth = columns(rows, "x y ds f f_filtered")
        assert_allclose(smooth, values(filtered("--own-side", x=x, y=y, ds=ds, f=f)), atol=1e-9)
        self.assertGreater(abs(smooth - values(filtered("", x=x, y=y, ds=ds, f=f))).max(), 0.01)
        run = Run(f"regularize {THIN} --own-side --domain -1,2,-1,1 --method filter --source 1")
        assert_allclose(column(run.table("solutions"), "f"), smooth, atol=1e-6)
        self.assertEqual(Run("regularize --problem shaw --own-side").status, 2)

    def test_a_flow_that_filters_nothing_says_so(self):
        line = "flow --forcing corrected --dx 1/8 --levels 1 --steps 1 --own-side"
        self.assertIn("--own-side does nothing", Run(line).stderr)
        self.assertNotIn("--own-side", Run(line + " --regularize filter").stderr)

    def test_a_flow_uses_it_for_each_component(self):
        """Two plates, which have no gauge, a cell and a half apart."""
        first = Run("flow --kernel bspline:6 --dx 1/40 --steps 3 --levels 1 --domain -1,1,-1,1 "
                    "--body plate:1 --angle 10 --body plate:1 --angle 10 --shift 0,0.04")
        run = Run("flow --resume --own-side", out=first.out)
        for body in range(2):
            for name, origin in [("fx", "0,0.0125"), ("fy", "0.0125,0")]:
                x, y, ds, f, smooth = columns(run.table("stress", body=body),
                                              f"x y ds {name} {name}_filtered")
                alone = filtered(f"--origin {origin}", x=x, y=y, ds=ds, f=f)
                assert_allclose(smooth, values(alone), atol=1e-9 * abs(f).max())
