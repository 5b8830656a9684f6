"""filter --passes auto, on the model problem's noisy source."""
import tempfile
import unittest
from pathlib import Path

import numpy as np

from harness import Run, column

SOURCE = "--source 1+cos(3*theta)/2+sin(7*theta)/4"


class AutomaticPasses(unittest.TestCase):
    def filter(self, levels, passes, **options):
        with tempfile.TemporaryDirectory() as folder:
            np.savetxt(Path(folder, "f.csv"), np.vstack(levels), delimiter=",", comments="",
                       header="t,x,y,f")
            return Run(f"filter f.csv --kernel hat --dx 1/80 --passes {passes} -malloc_dump",
                       cwd=folder, **options)

    def test_it_beats_one_pass_and_says_how_many_it_took(self):
        rows = Run(f"solve --kernel hat --dx 1/80 {SOURCE}").table("source")
        x, y, f, exact = (np.array(column(rows, name)) for name in ["x", "y", "f", "f_exact"])
        noisy, still = np.c_[0 * x, x, y, f], np.c_[0 * x + 1, x, y, 0 * f]
        run = self.filter([noisy, still], "auto", ranks=2)
        passes, for_zeros = column(run.table("integrals"), "passes")
        self.assertEqual(for_zeros, 1)
        self.assertNotIn(" bytes ", run.stdout)
        auto, given, once = (np.array(column(r.table("filtered", t=0), "f_filtered")) for r in
                             [run, self.filter([noisy], int(passes)), self.filter([noisy], 1)])
        np.testing.assert_allclose(auto, given, atol=1e-12)
        self.assertLess(np.linalg.norm(auto - exact), np.linalg.norm(once - exact) / 3)

    def test_with_no_noise_it_keeps_the_signal(self):
        angle = np.linspace(0, 2 * np.pi, 250, endpoint=False)
        f = 1 + np.cos(3 * angle)
        run = self.filter([np.c_[0 * f, np.cos(angle) / 2, np.sin(angle) / 2, f]], "auto")
        np.testing.assert_allclose(column(run.table("filtered"), "f_filtered"), f, atol=0.05)

    def test_on_a_small_body_the_dip_beats_the_passes_that_leave_only_the_mean(self):
        """The change is least at the last of 1024 passes here. A constant must not matter."""
        angle = np.linspace(0, 2 * np.pi, 36, endpoint=False)
        white = np.random.default_rng(1).normal(size=36)
        noise = (np.roll(white, 1) - 2 * white + np.roll(white, -1)) / 5
        for mean in [0, 1000]:
            exact = mean + np.cos(angle)
            run = self.filter([np.c_[0 * angle, np.cos(angle) / 18, np.sin(angle) / 18,
                                     exact + noise]], "auto")
            self.assertEqual(run.stderr, "")
            np.testing.assert_allclose(column(run.table("filtered"), "f_filtered"), exact, rtol=0,
                                       atol=0.15)
