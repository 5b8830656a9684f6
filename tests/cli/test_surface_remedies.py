"""The spectral law, the derivative penalties and the exact data on 3-D surfaces."""
import tempfile
import unittest
from pathlib import Path

import numpy as np
from numpy.testing import assert_allclose

from harness import Run, column

SPHERE = "--body sphere:0.5"


class Law(unittest.TestCase):
    def test_it_follows_the_spheres_spectrum(self):
        """The values come in groups of 2 l + 1, so they are compared a fifth of them at a time."""
        for operator, spacing, power in [("ELinv", 1, -0.75), ("ELinvH", 2, -0.5)]:
            run = Run(f"spectrum {SPHERE} --operator {operator} --kernel roma --dx 1/16 "
                      f"--spacing {spacing} --values-only")
            rows, (decay,) = run.table("spectrum"), run.table("decay")
            misses = np.log(column(rows, "sigma_predicted")) - np.log(column(rows, "sigma"))
            means = [part.mean() for part in np.array_split(misses, 5)]
            assert_allclose(means[:3], 0, atol=0.03, err_msg=operator)
            assert_allclose(means[3:], 0, atol=0.2, err_msg=operator)
            self.assertEqual(decay["law_power"], power)
            if operator == "ELinv":  # the window takes in the start of the roll-off
                self.assertAlmostEqual(decay["rate"], power, delta=0.1)


class Penalties(unittest.TestCase):
    def errors(self, line, ranks=1):
        run = Run(f"regularize {line} --kernel roma --no-diagnostics", ranks=ranks)
        return column(run.table("errors"), "err_f")

    def test_they_mend_the_spheres_source_alike_on_any_ranks(self):
        line = f"{SPHERE} --source 1+(6*z^2-0.5)/2 --dx 1/10 --method "
        raw, *mended = self.errors(line + "none,tikhonov1:auto,tikhonov2:auto")
        self.assertGreater(raw, 5)
        self.assertLess(max(mended), 0.2)
        assert_allclose(self.errors(line + "tikhonov1:auto,tikhonov2:auto", 3), mended, rtol=1e-3)

    def test_they_mend_an_open_sheets(self):
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "sheet.obj")
            path.write_text("v 0 0 0\nv 1 0 0.2\nv 1 1 0.5\nv 0 1 0.3\nf 1 2 3 4\n")
            raw, *mended = self.errors(f"--body {path} --source 2+x*y+cos(3*z) --dx 1/16 "
                                       "--method none,tikhonov1:auto,tikhonov2:auto")
        self.assertLess(max(mended), raw / 10)

    def test_total_variation_keeps_a_jump_better(self):
        smoothed, kept = self.errors(f"{SPHERE} --source 1+(z>0.1) --dx 1/10 "
                                     "--method tikhonov1:best,tv:3e-4")
        self.assertLess(kept, 0.7 * smoothed)


class Data(unittest.TestCase):
    def test_the_corrected_source_converges_on_a_torus(self):
        run = Run("regularize --body torus:0.4,0.2 --source 2+x+z --kernel bspline:4 "
                  "--dx 1/10,1/20 --method corrected --no-diagnostics")
        coarse, fine = column(run.table("errors"), "err_f")
        self.assertLess(fine, 2e-3)
        self.assertGreater(np.log2(coarse / fine), 0.8)  # first order, as on the sphere
        self.assertNotIn("exact potential", run.stderr)

    def test_a_rough_source_is_reported(self):
        run = Run(f"solve {SPHERE} --source x>0.1 --kernel hat --dx 1/5")
        self.assertIn("the exact potential is good only to about", run.stderr)

    def test_the_trees_noise_counts_as_round_off(self):
        """A sphere's harmonics have none, and so it keeps more digits than a body just like it."""
        sphere, ellipsoid = (
            Run(f"solve --body {body} --kernel bspline:6 --dx 1/10").table("errors")[0]["roundoff"]
            for body in ["sphere:0.5", "ellipsoid:0.5,0.5,0.501"])
        self.assertGreater(ellipsoid, 100 * sphere)
