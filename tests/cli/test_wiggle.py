"""The wiggle in a towed cylinder's drag, and what predicts it."""
import unittest

import numpy as np
from numpy.testing import assert_allclose

from harness import Run, column

SMALL = "wiggle --kernel roma --dx 1/12 --steps 9 --forcing direct,corrected"


class Wiggle(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.towed = Run("wiggle --kernel roma,designed:6,bspline:6,gauss:1 --forcing corrected",
                        figures="svg")
        cls.rows = {row["kernel"]: row for row in cls.towed.table("wiggle")}

    def test_the_wiggles_are_those_of_the_drags(self):
        for kernel, row in self.rows.items():
            drags = self.towed.table("drag", kernel=kernel)[20:]
            towed = np.array(column(drags, "cd_towed"))
            net = towed - column(drags, "cd_fixed")
            assert_allclose([row["wiggle"], row["wiggle_net"], row["offset"]],
                            [abs(np.diff(towed, 3)).max() / 8, abs(np.diff(net, 3)).max() / 8,
                             net.mean()], rtol=1e-7)
        self.assertLess(self.rows["bspline:6"]["wiggle"], 2e-4)

    def test_the_leak_predicts_over_four_decades_where_ripple_has_the_order_wrong(self):
        rows = list(self.rows.values())
        assert_allclose(column(rows, "wiggle_net"), column(rows, "predicted"), rtol=0.25)
        self.assertGreater(rows[0]["wiggle_net"], 5000 * rows[-1]["wiggle_net"])
        self.assertLess(self.rows["designed:6"]["ripple"], self.rows["bspline:6"]["ripple"])
        self.assertGreater(self.rows["designed:6"]["wiggle"], 10 * self.rows["bspline:6"]["wiggle"])
        self.assertIn("by the leak", (self.towed.out / "wiggle.svg").read_text())

    def test_each_forcing_has_its_own_rows_on_any_ranks(self):
        one, three = Run(SMALL).table("wiggle"), Run(SMALL, ranks=3).table("wiggle")
        self.assertEqual(column(one, "forcing"), ["direct", "corrected"])
        self.assertGreater(abs(one[0]["wiggle_net"] / one[1]["wiggle_net"] - 1), 0.1)
        for name in ["wiggle", "wiggle_net", "predicted", "offset"]:
            assert_allclose(column(three, name), column(one, name), rtol=1e-5)

    def test_bad_options_get_one_line(self):
        for options, words in [("--steps 200", "finest box"), ("--forcing implicit", "--forcing")]:
            run = Run(f"wiggle {options}")
            self.assertEqual((run.status, run.stderr.count("\n")), (2, 1), run.stderr)
            self.assertIn(words, run.stderr)
        self.assertIn("less than a cell", Run(SMALL + " --cfl 0.1").stderr)
