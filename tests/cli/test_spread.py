"""Dense matrices that are spread over the ranks must give the answer of one rank."""
import resource
import unittest

import numpy as np
from numpy.testing import assert_allclose

from harness import Run, column

# Matrices of more than 16 x 16 entries are spread, in blocks of 8. Four ranks make a 2 x 2 grid.
SPREAD = " -ibs_whole_order 16"


class Spread(unittest.TestCase):
    def compare(self, line, ranks, tables, tolerance=1e-8):
        """Each of the named columns, relative to its largest entry."""
        spread, single = Run(line + SPREAD, ranks=ranks), Run(line)
        for name, titles in tables.items():
            for title in titles.split():
                found, expected = (column(run.table(name), title) for run in (spread, single))
                with self.subTest(line=line, table=name, column=title):
                    if title == "status":
                        self.assertEqual(found, expected)
                        continue
                    expected = np.array(expected, float)
                    assert_allclose(np.array(found, float), expected, rtol=0,
                                    atol=tolerance * np.nanmax(abs(expected)))
        return spread, single

    def test_solves(self):
        self.compare("solve --kernel roma,hat --dx 1/20", 2, {"source": "f", "errors": "err_f"})
        self.compare("solve --body sphere:0.5 --kernel roma --dx 1/6", 4, {"errors": "err_f err_F"})

    def test_a_singular_matrix_is_reported(self):
        self.compare("solve --kernel gauss --dx 1/20 --spacing 0.5", 3,
                     {"errors": "status err_psi"}, 1e-4)

    def test_spectra(self):
        """This body and source have no symmetry, so each alpha_j is unique."""
        case = "--body naca:4412 --kernel roma --dx 1/20 --source 1+x+y^2"
        for operator, ranks in [("ELinv", 4), ("ELinvH", 3), ("filter", 2)]:
            runs = self.compare(f"spectrum {case} --operator {operator}", ranks,
                                {"spectrum": "alpha_exact"}, 1e-6)
            assert_allclose(*(column(run.table("spectrum"), "sigma") for run in runs), rtol=1e-8)

    def test_regularizers(self):
        methods = "none,tsvd:gcv,tikhonov:lcurve,tikhonov1:1e-3,tikhonov:auto,corrected"
        self.compare(f"regularize --kernel roma --dx 1/12 --samples 12 --method {methods}", 4,
                     {"errors": "parameter err_f status", "picard": "sigma"}, 1e-5)
        self.compare("regularize --problem shaw:30 --noise 1e-3 --no-diagnostics "
                     "--method tsvd:6,tikhonov2:1e-2,cgls:5", 3, {"solutions": "f"})

    def test_flows(self):
        line = "flow --kernel roma --dx 4/32 --levels 2 --steps 3 --forcing "
        for forcing, ranks in [("projection", 2), ("explicit", 3), ("corrected", 4)]:
            self.compare(line + forcing, ranks, {"forces": "cd"})

    def test_an_export(self):
        line = "export --kernel roma --dx 1/10 --as npy"
        runs = Run(line + SPREAD, ranks=3), Run(line)
        spread, single = (np.load(next(run.out.glob("A*.npy"))) for run in runs)
        assert_allclose(spread, single, rtol=1e-13)

    def test_a_job_too_large_says_how_many_ranks_it_needs(self):
        """The matrix takes 20 GB, and a rank may have 3 GB, of which the table takes 32 MB."""
        run = Run("solve --kernel roma --dx 1/1000 --points 50000",
                  preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (3 * 10**9,) * 2))
        self.assertEqual(run.status, 2)
        self.assertIn("run on 7 ranks that have that much each", run.stderr.splitlines()[-1])
