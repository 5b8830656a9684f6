"""Ranks whose threads and processors differ must give the answer of one rank."""
import os
import platform
import shlex
import subprocess
import tempfile
import unittest

import numpy as np
from numpy.testing import assert_allclose

from harness import PROGRAM, Run, column, launcher, read_table

# The second rank has more threads, and on x86 the BLAS and the C library of an old processor.
OLD = "OPENBLAS_CORETYPE=Nehalem GLIBC_TUNABLES=glibc.cpu.hwcaps=-AVX2,-FMA,-AVX512F"
UNEQUAL = f"""
if [ "${{OMPI_COMM_WORLD_RANK:-$PMI_RANK}}" = 1 ]; then
  exec env {OLD * (platform.machine() == "x86_64")} "$@" --threads 2
fi
exec "$@" --threads 1
"""


class Unequal(unittest.TestCase):
    def tables(self, line, name, ranks=2):
        """One table, from unequal ranks and from a single rank."""
        with tempfile.TemporaryDirectory() as folder:
            done = subprocess.run(
                [*launcher(ranks), "sh", "-c", UNEQUAL, "sh", PROGRAM, *shlex.split(line),
                 "--out", folder, "--format", "none"], capture_output=True, text=True, timeout=300,
                stdin=subprocess.DEVNULL, env={**os.environ, "OMP_WAIT_POLICY": "passive"})
            self.assertEqual(done.returncode, 0, done.stderr)
            return read_table(f"{folder}/{name}.csv"), Run(line + " --threads 1").table(name)

    def compare(self, line, name, columns, tolerance=1e-6, ranks=2):
        with self.subTest(line=line):
            unequal, single = self.tables(line, name, ranks)
            for title in columns:
                assert_allclose(np.array(column(unequal, title), float),
                                np.array(column(single, title), float), tolerance, err_msg=title)
            if "status" in single[0]:
                self.assertEqual(column(unequal, "status"), column(single, "status"))

    def test_dense_spectra(self):
        columns = ["sigma_first", "sigma_last", "in_span", "tail_exact"]
        self.compare("spectrum --kernel roma,hat,bspline:6 --dx 1/40", "decay", columns, 1e-4)
        self.compare("spectrum --kernel roma --dx 1/40 --operator ELinvH", "decay", columns[:3],
                     ranks=3)
        self.compare("spectrum --problem phillips:100", "decay", columns[:3])

    def test_krylov_spectra(self):
        """These points have four-fold symmetry, so the vectors of each pair are arbitrary."""
        for solver in ["trlanczos", "lanczos", "cross"]:
            line = f"spectrum --kernel roma --dx 1/20 --points 60 --count 13 -svd_type {solver}"
            with self.subTest(solver=solver):
                unequal, single = self.tables(line, "spectrum")
                assert_allclose(column(unequal, "sigma"), column(single, "sigma"), rtol=1e-9)
                assert_allclose(np.linalg.norm(column(unequal, "alpha")),
                                np.linalg.norm(column(single, "alpha")), rtol=1e-6)
                self.assertLess(max(column(unequal, "sigma_error")), 1e-7 * single[0]["sigma"])

    def test_the_krylov_triplets_are_one_ranks(self):
        """sigma_error is a measured residual, which slices of different vectors would raise."""
        unequal, single = self.tables("spectrum --kernel roma --dx 1/20 --points 60 --count 40",
                                      "spectrum")
        self.assertLess(max(column(unequal, "sigma_error")),
                        10 * max(column(single, "sigma_error")))

    def test_solves(self):
        """A is singular at this spacing, so slices of two solutions would not make a third."""
        self.compare("solve --kernel gauss --dx 1/20 --spacing 0.5", "errors",
                     ["err_F", "err_psi"], 1e-4)
        self.compare("solve --kernel roma,gauss --dx 1/20 --matrix-free", "errors",
                     ["err_F", "err_psi"], 1e-4, ranks=3)

    def test_regularizers(self):
        rules = "tikhonov:lcurve,tikhonov:ncp,tikhonov:discrepancy,cgls:quasiopt,cgls:gcv"
        rules += ",tikhonov:rgcv,cgls:upre"
        immersed = "filter:auto,tikhonov:auto,tikhonov:best,cgls:auto,corrected"
        for options, ranks in [
                (f"--problem shaw:100 --noise 1e-3 --method {rules},tsvd:gcv,tikhonov2:gcv", 3),
                (f"--problem shaw:100 --noise 1e-3 --method {rules} --matrix-free", 2),
                (f"--kernel roma --dx 1/20 --method {immersed},tikhonov1:auto", 2),
                (f"--kernel roma --dx 1/20 --method {immersed} --matrix-free", 2),
                ("--kernel gauss --dx 1/20 --spacing 0.5 --matrix-free "
                 "--method corrected,tikhonov:auto", 2)]:
            self.compare(f"regularize {options}", "errors", ["parameter", "err_f"], 1e-4, ranks)

    def test_an_ill_conditioned_solution_is_one_ranks(self):
        """Round-off decides much of these solutions, but each must still fit the data."""
        t = (np.arange(60) + 0.5) / 60
        A = (1 / 16 + np.subtract.outer(t, t) ** 2) ** -1.5 / 240
        b = A @ (np.sin(np.pi * t) + np.sin(2 * np.pi * t) / 2)
        for options in ["none,tikhonov:1e-13,cgls:45,tikhonov1:1e-13",
                        "none,tikhonov:1e-13,cgls:45 --matrix-free"]:
            line = f"regularize --problem gravity:60 --method {options}"
            rows, _ = self.tables(line, "solutions")
            for f in np.reshape(column(rows, "f"), (-1, 60)):
                assert_allclose(A @ f, b, rtol=1e-11)

    def test_flows(self):
        """Crowded points make the stress sensitive to rounding, and yet it must leave no slip."""
        line = "flow --kernel roma --dx 4/48 --steps 5 --spacing 0.4"
        unequal, single = self.tables(line, "forces")
        assert_allclose(column(unequal, "cd"), column(single, "cd"), rtol=1e-6)
        self.assertLess(max(column(unequal, "slip")), 10 * max(column(single, "slip")))
        self.compare(line + " --forcing explicit", "forces", ["cd"], ranks=3)
