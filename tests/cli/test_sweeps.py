"""A run with several spacings of the points holds what the runs with one would."""
import unittest

from numpy.testing import assert_allclose

from harness import Run, column

STUDIES = {
    "solve": "errors source orders",
    "regularize --method filter,tikhonov:gcv": "errors solutions orders curves picks picard",
    "spectrum --vectors 2": "spectrum decay vectors_u",
}


def untimed(rows):
    return [{name: cell for name, cell in row.items() if name != "seconds"} for row in rows]


class Spacings(unittest.TestCase):
    def test_each_spacing_keeps_its_own_rows_and_orders(self):
        for study, tables in STUDIES.items():
            line = f"{study} --kernel hat,roma --dx 1/10,1/20 --spacing "
            both = Run(line + "1.5,1")
            self.assertEqual(both.record()["parameters"]["spacing"], [1.5, 1])
            self.assertRegex(both.stdout, "kernel +spacing")
            for spacing in [1, 1.5]:
                one = Run(line + str(spacing))
                self.assertEqual(one.record()["parameters"]["spacing"], spacing)
                for name in tables.split():
                    self.assertEqual(untimed(both.table(name, spacing=spacing)),
                                     untimed(one.table(name)), f"{study}: {name}")
            if study == "solve":
                self.assertEqual(column(both.table("errors", kernel="roma"), "n_b"),
                                 [20, 41, 31, 62])

    def test_a_count_of_points_gives_its_mean_spacing(self):
        run = Run("solve --kernel roma --dx 1/10,1/20 --points 40")
        assert_allclose(column(run.table("errors"), "spacing"), [0.785398, 1.570796], rtol=1e-6)
        self.assertEqual(column(run.table("orders"), "spacing"), [None])

    def test_refusals(self):
        for line, words in {"solve --spacing 1,1.0": "listed twice",
                            "spectrum --spacing 1,0": "not a positive number",
                            "regularize --spacing 1,2 --points 40": "does not go with",
                            "regularize --dx 1/20 --spacing 1,1.5 --method tsvd:50": "--method",
                            "flow --spacing 1,2": "not a positive number",
                            "lesson --spacing 1,2": "not a positive number",
                            "spectrum --values-only --vectors 1": "does not go with"}.items():
            run = Run(line)
            self.assertEqual((run.status, run.stderr.count("\n")), (2, 1), line)
            self.assertIn(words, run.stderr)

    def test_values_only(self):
        line = "spectrum --kernel roma --dx 1/20"
        alone, full = Run(line + " --values-only").table("spectrum"), Run(line).table("spectrum")
        assert_allclose(column(alone, "sigma"), column(full, "sigma"), rtol=1e-11)
        self.assertEqual({row[name] for row in alone for name in ["alpha", "alpha_exact"]}, {None})
