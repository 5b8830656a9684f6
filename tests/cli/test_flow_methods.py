"""Several regularizers on one flow."""
import tempfile
import unittest

from numpy.testing import assert_allclose

from harness import Run, column

FLOW = "flow --case rotating --kernel roma --dx 5/48 --steps 4"


class FlowMethods(unittest.TestCase):
    def test_each_gives_what_it_gives_alone_without_running_again(self):
        with tempfile.TemporaryDirectory() as out:
            alone = Run(f"{FLOW} --regularize tikhonov:0.01", out=out)
            single, (errors,) = alone.table("stress"), alone.table("errors")
            self.assertFalse((alone.out / "methods.csv").exists())
            run = Run("flow --resume --regularize filter,tikhonov:0.01,none -malloc_dump", out=out,
                      figures="svg")
            stress = run.table("stress")
            for name in ["fx", "fy", "fn", "ft", "gauge"]:
                for method, expected in [("filter", column(stress, name + "_filtered")),
                                         ("tikhonov:0.01", column(single, name + "_filtered")),
                                         ("none", column(single, name))]:
                    assert_allclose(column(run.table("methods", method=method), name), expected,
                                    atol=1e-8)
            assert_allclose(column(run.table("choices"), "err_f")[1:],
                            [errors["err_f_filtered"], errors["err_f"]], rtol=1e-6)
            self.assertTrue((run.out / "methods.svg").exists())
            self.assertNotIn(" bytes ", run.stdout)

    def test_a_misspelt_one_is_refused_before_the_flow_starts(self):
        run = Run(f"{FLOW} --regularize filter,tikonov")
        self.assertEqual((run.status, run.out.exists()), (2, False))
        self.assertIn("did you mean 'tikhonov'", run.stderr)
