"""Dense matrices that are spread over the ranks must give the answer of one rank."""
import math
import re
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

    def test_a_greens_table_that_is_passed_round_in_pieces(self):
        self.compare("solve --kernel roma --dx 1/400 --points 100", 2, {"source": "f"})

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

    def test_slepcs_own_dense_solvers(self):
        line = "spectrum --problem shaw:30 --count 3"
        found, expected = Run(line + " -svd_type scalapack", ranks=2), Run(line)
        assert_allclose(*(column(run.table("spectrum"), "sigma") for run in (found, expected)))
        refused = Run(line + " -svd_type lapack", ranks=2)
        self.assertEqual(refused.status, 2)
        self.assertIn("is for one rank; drop -svd_type lapack", refused.stderr)

    def test_regularizers(self):
        methods = "none,tsvd:gcv,tikhonov:lcurve,tikhonov1:1e-3,tikhonov:auto,corrected"
        self.compare(f"regularize --kernel roma --dx 1/12 --samples 12 --method {methods}", 4,
                     {"errors": "parameter err_f status", "picard": "sigma"}, 1e-5)
        self.compare("regularize --body sphere:0.5 --kernel roma --dx 1/4 --no-diagnostics "
                     "--method tikhonov1:1e-3,tv:1e-4", 2, {"errors": "err_f"}, 1e-5)
        self.compare("regularize --problem shaw:30 --noise 1e-3 --no-diagnostics "
                     "--method tsvd:6,tikhonov2:1e-2,cgls:5", 3, {"solutions": "f"})

    def test_flows(self):
        line = "flow --kernel roma --dx 4/32 --levels 2 --steps 3 --forcing "
        for forcing, ranks in [("projection", 2), ("explicit", 3), ("corrected", 4)]:
            self.compare(line + forcing, ranks, {"forces": "cd"})

    def test_a_moving_body(self):
        """The model only preconditions, so the forces would survive wrong factors. The count of
        iterations would not."""
        runs = self.compare("flow --kernel roma --dx 4/32 --levels 2 --steps 3 --move-y 0.2*sin(t)",
                            3, {"forces": "cd cl"}, 1e-7)
        spread, single = (run.record()["parameters"]["cases"][0]["iterations"] for run in runs)
        self.assertAlmostEqual(spread / single, 1, delta=0.1)

    def test_an_export(self):
        line = "export --kernel roma --dx 1/10 --as npy"
        runs = Run(line + SPREAD, ranks=3), Run(line)
        spread, single = (np.load(next(run.out.glob("A*.npy"))) for run in runs)
        assert_allclose(spread, single, rtol=1e-13)


class TooLarge(unittest.TestCase):
    def check(self, line, divided, repeated=0, ranks=1):
        """The job's ranks divide that many reals, and each also holds `repeated`. The advice must
        be enough for those, and not a fifth more. A rank may have 2 GB, less its libraries."""
        run = Run(line + " --threads 1", ranks=ranks,
                  preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (2 * 10**9,) * 2))
        with self.subTest(line=line):
            self.assertEqual(run.status, 2, run.stderr)
            advice = re.search(r"at least (\d+) ranks that have ([\d.]+) GB each", run.stderr)
            self.assertTrue(advice, run.stderr)
            self.assertLess(float(advice[2]), 1.95)
            least = divided / (float(advice[2]) * 1e9 / 8 - repeated)
            self.assertTrue(least <= int(advice[1]) <= math.ceil(1.2 * least), (least, run.stderr))

    def test_curves(self):
        """An export holds A twice, and a flow has two unknowns a point."""
        self.check("solve --kernel roma --dx 1/1000 --points 50000", 50000**2)
        self.check("solve --kernel roma --dx 1/1000 --points 50000", 50000**2, ranks=2)
        self.check("export --kernel roma --dx 1/100 --points 30000", 2 * 30000**2)
        self.check("flow --kernel roma --dx 4/64 --points 20000", 40000**2)

    def test_surfaces(self):
        """The gradient has a row for each of 3 n links. It is held twice, beside A and a triangle.
        Every rank holds the Green's table, of 160^3 entries."""
        n = 20106
        case = " --body sphere:0.5 --kernel roma --dx 1/80"
        for line, matrices in [("solve", 1), ("spectrum", 3), ("regularize --method tsvd:9", 3),
                               ("regularize --method tikhonov1:1", 8)]:
            self.check(line + case, matrices * n**2, 160**3)

    def test_jobs_with_no_dense_matrix(self):
        """Two fields; and 80 vectors of a basis, 40 that were found and 20 of work."""
        self.check("solve --kernel roma --dx 1/6000 --points 100 --matrix-free", 2 * 12000**2)
        self.check("spectrum --kernel roma --dx 1/1000 --count 40", 140 * 2000**2)

    def test_lapacks_limit_names_the_ranks_too(self):
        self.check("regularize --kernel roma --dx 1/100 --points 33000 --method tsvd:9",
                   3 * 33000**2)
