"""Each of PETSc's and SLEPc's solvers reads the options of its own prefix, and no others."""
import re
import unittest

from harness import Run


class Prefixes(unittest.TestCase):
    def types(self, line):
        """The types of the solvers that the options ask to be shown."""
        run = Run(line)
        self.assertEqual(run.status, 0, run.stderr)
        return set(re.findall(r"(?:KSP|SVD) Object:.*\n\s*type: (\w+)", run.stdout))

    def test_the_two_linear_solvers_of_one_run_are_set_apart(self):
        line = "regularize --kernel roma --dx 1/20 --matrix-free --method none,corrected "
        self.assertEqual(self.types(line + "-ksp_type fcg -ksp_view"), {"fcg"})
        self.assertEqual(self.types(line + "-ksp_type fcg -corrected_ksp_view"), {"gmres"})
        line += "-corrected_ksp_type lgmres "
        self.assertEqual(self.types(line + "-corrected_ksp_view"), {"lgmres"})
        self.assertEqual(self.types(line + "-ksp_view"), {"cg"})

    def test_the_krylov_svd_keeps_its_type_when_it_deflates(self):
        line = "spectrum --kernel roma --dx 1/20 --count 4 -svd_view "
        self.assertEqual(self.types(line), {"trlanczos"})
        self.assertEqual(self.types(line + "-svd_type lanczos"), {"lanczos"})
