import unittest

import numpy as np
from numpy.testing import assert_allclose, assert_array_less

from harness import DATA, Run, column, read_table, where
from oracle_import import Problem

TAILS = {"hat": 0.1344, "cosine": 0.0415, "roma": 0.03325, "roma-s1": 5.562e-3,
         "roma-s2": 8.929e-4, "gauss": 1.28e-7}


def compare_values(ours, reference):
    sigma, expected = np.array(column(ours, "sigma")), np.array(column(reference, "sigma"))
    assert_allclose(sigma, expected, rtol=1e-6)
    printing = 5e-12 * expected  # the oracle prints twelve digits
    assert_array_less(abs(sigma - expected), column(ours, "sigma_error") + printing)


class Spectrum(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.result = Run("spectrum --kernel " + ",".join(TAILS))
        cls.reference = read_table(DATA / "oracle_spectrum.csv")

    def test_values(self):
        compare_values(self.result.table("spectrum"), self.reference)

    def test_values_on_a_fine_grid(self):
        compare_values(Run("spectrum --dx 1/320").table("spectrum"),
                       read_table(DATA / "oracle_sigma_320.csv"))

    def test_tails(self):
        decay = self.result.table("decay")
        assert_allclose(column(decay, "tail_exact"), list(TAILS.values()), rtol=0.01)
        for row in decay:
            values = column(where(self.reference, kernel=row["kernel"]), "sigma")
            assert_allclose(row["condition"], values[0] / values[-1], rtol=1e-6)
            self.assertTrue(0.24 < row["in_span"] < 0.38)

    def test_the_tail_of_a_source_of_zero_mean(self):
        run = Run("spectrum --kernel roma --dx 1/40 --source 'sin(theta)'")
        alpha = np.array(column(run.table("spectrum"), "alpha_exact"))
        later = alpha[len(alpha) // 2:]
        assert_allclose(run.table("decay")[0]["tail_exact"],
                        np.sqrt(np.mean(later**2)) / max(alpha[1:3]))
        self.assertIn("no alpha_1", run.stdout)

    def test_coefficients_over_clusters(self):
        for kernel in TAILS:
            ours = self.result.table("spectrum", kernel=kernel)
            clusters = np.array(column(ours, "cluster"), int)
            floor = np.bincount(clusters, column(ours, "alpha_floor"))
            for name in ["alpha_exact", "alpha", "alpha_filtered"]:
                found, expected = (np.sqrt(np.bincount(clusters, np.square(column(rows, name))))
                                   for rows in (ours, where(self.reference, kernel=kernel)))
                assert_array_less(abs(found - expected), 1e-4 * expected + 10 * floor + 1e-8)

    def test_the_shell_route_keeps_every_pair(self):
        for options in ["--count 20", "--matrix-free"]:
            rows = Run(f"spectrum {options}").table("spectrum")
            for kernel in ["hat", "roma", "cosine", "gauss"]:
                assert_allclose(column(where(rows, kernel=kernel), "sigma"),
                                column(where(self.reference, kernel=kernel), "sigma")[:20], 1e-8)
        line = "spectrum --kernel roma --dx 1/40 --points 120"  # four-fold symmetry: exact pairs
        assert_allclose(column(Run(line + " --count 12").table("spectrum"), "sigma"),
                        column(Run(line).table("spectrum"), "sigma")[:12], 1e-10)

    def test_svd_options_are_honoured(self):
        run = Run("spectrum --kernel hat --dx 1/20 --count 3 -svd_type lanczos -svd_view")
        self.assertEqual((run.status, "type: lanczos" in run.stdout), (0, True))
        self.assertEqual(Run("spectrum --count 20 -svd_max_it 1 -svd_ncv 21").status, 1)

    def test_other_operators(self):
        p = Problem("roma", 1 / 20)
        filtered = np.column_stack([p.filtered(e) for e in np.eye(p.points)])
        for name, matrix in dict(ELinvH=p.schur(), EH=(p.E @ p.H).toarray(),
                                 filter=filtered).items():
            rows = Run(f"spectrum --kernel roma --dx 1/20 --operator {name}").table("spectrum")
            _, sigma, right = np.linalg.svd(matrix)
            assert_allclose(column(rows, "sigma"), sigma, rtol=1e-9)
            assert_allclose(rows[0]["alpha_exact"], abs(right[0].sum()), rtol=1e-8)

    def test_lost_values_are_reported(self):
        self.assertIn("not known", Run("spectrum --kernel gauss --dx 1/20 --spacing 0.5").stderr)
        self.assertIn("not known", Run("spectrum --problem shaw:64").stderr)
