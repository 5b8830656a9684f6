"""The refusals of spectra and regularizers: each names a remedy, and the remedy works."""
import re
import tempfile
import unittest
from pathlib import Path

from numpy.testing import assert_allclose

from harness import ROOT, Run, column

LARGE = 26754  # the least order at which LAPACK's SVD overflows its workspace count


class Remedies(unittest.TestCase):
    def refusal(self, line, status=2, **options):
        run = Run(line, **options)
        self.assertEqual(run.status, status, run.stderr)
        return run.stderr.splitlines()[-1]

    def test_the_library_still_makes_each_complaint_that_has_a_remedy(self):
        """A study knows a complaint by its words, so rewording one would lose its remedy."""
        def sources(folder):
            text = "".join(path.read_text() for path in (ROOT / folder).rglob("*.c"))
            return re.sub(r'"\s+"', "", text)

        complaints = re.findall(r'\.complaint = "(.*?)"', sources("studies"))
        library = sources("src")
        self.assertTrue(complaints)
        self.assertEqual([words for words in complaints if words not in library], [])

    def test_the_filtered_source_is_offered_only_where_it_is_good(self):
        run = Run("solve --spacing 0.4 --dx 1/40 --kernel hat,gauss")
        hat, gauss = (line for line in run.stderr.splitlines() if "numerically singular" in line)
        bad, good = column(run.table("errors"), "err_f_filtered")
        self.assertTrue(good < 0.1 and bad > 1)
        self.assertIn(f"the filtered one still errs by {bad:.2g},", hat)
        self.assertIn("use the filtered one", gauss)

    def test_lsqr_is_cgls(self):
        rows = Run("regularize --problem shaw:32 --noise 1e-2 --no-diagnostics "
                   "--method lsqr,cgls,lsqr:3,cgls:3").table("errors")
        self.assertEqual(column(rows[::2], "err_f"), column(rows[1::2], "err_f"))
        self.assertEqual(rows[2]["parameter"], 3)

    def test_a_word_that_is_near_nothing_draws_the_choices(self):
        for line, choice in [("regularize --method landweber", "tikhonov"),
                             ("regularize --method tikhonov:bayes", "gcv"),
                             ("regularize --problem radon", "shaw"),
                             ("regularize --problem radon", "tomo"),
                             ("solve --kernel lanczos", "roma"),
                             ("solve --body square:1", "circle:R"),
                             ("solve --body wing", "check the path")]:
            message = self.refusal(line)
            self.assertNotIn("did you mean", message)
            self.assertIn(choice, message)

    def test_every_method_that_is_offered_works(self):
        for problem in ["--problem shaw:16", "--problem shaw:16 --matrix-free",
                        "--kernel roma --dx 1/10 --matrix-free"]:
            line = f"regularize {problem} --no-diagnostics --method "
            offered = self.refusal(line + "landweber").split("use one of ")[1].split(", ")
            rows = Run(line + ",".join(offered)).table("errors")
            self.assertEqual(column(rows, "method"), offered)
        self.assertNotIn("tsvd", self.refusal("regularize --problem shaw --matrix-free "
                                              "--method filter"))

    def test_a_flow_is_not_sent_to_options_that_it_lacks(self):
        line = "flow --kernel roma --dx 1/16 --steps 1 --regularize tikhonov:"
        for rule in ["discrepancy", "best"]:
            self.assertRegex(self.refusal(line + rule), "needs [a-z ]*; use another rule$")

    def test_a_rule_that_lacks_something_names_the_option_that_gives_it(self):
        with tempfile.TemporaryDirectory() as folder:
            for name, text in {"A.txt": "2 0\n0 1\n", "b.txt": "2\n3\n", "f.txt": "1\n3\n"}.items():
                Path(folder, name).write_text(text)
            line = "regularize --matrix A.txt --rhs b.txt --method tsvd:"
            for rule, option, value in [("best", "--exact", "f.txt"),
                                        ("discrepancy", "--assume-noise", 1e-3)]:
                self.assertIn(option, self.refusal(line + rule, cwd=folder))
                rows = Run(line + rule, option, value, cwd=folder).table("errors")
                self.assertEqual(column(rows, "parameter"), [2])

    def test_a_dense_svd_that_would_overflow(self):
        with tempfile.TemporaryDirectory() as folder:
            entries = "".join(f"{i} {i} {max(1, 5 - i)}\n" for i in range(1, LARGE + 1))
            Path(folder, "A.mtx").write_text("%%MatrixMarket matrix coordinate real general\n"
                                             f"{LARGE} {LARGE} {LARGE}\n{entries}")
            for line, remedy in [("spectrum --count 2 -svd_type lapack", "drop -svd_type"),
                                 (f"spectrum --count 2 -svd_ncv {LARGE}", "lower -svd_ncv"),
                                 *((f"regularize --method {method}", "with --matrix-free")
                                   for method in ["none", "tsvd:3", "tikhonov2:1"])]:
                message = self.refusal(line + " --matrix A.mtx", cwd=folder)
                self.assertIn("32-bit workspace", message)
                self.assertIn(remedy, message)
            rows = Run("spectrum --matrix A.mtx --count 2", cwd=folder).table("spectrum")
            assert_allclose(column(rows, "sigma"), [4, 3])
            rows = Run("regularize --matrix A.mtx --matrix-free --method tikhonov:1e-5,cgls:4",
                       cwd=folder).table("errors")
            assert_allclose(column(rows, "err_f"), 0, atol=1e-9)
