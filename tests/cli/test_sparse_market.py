"""Matrix Market's coordinate files, as SciPy writes them, seen through the solution of A f = b."""
import tempfile
import unittest

import numpy as np
import scipy.io
from numpy.testing import assert_allclose
from scipy.sparse import coo_matrix

from harness import Run, column

ENTRIES = np.random.default_rng(3).normal(size=(6, 6))
DATA = np.array([1, 0, -2, 0.5, 0, 3])


def solve(matrix, symmetry, data):
    with tempfile.TemporaryDirectory() as folder:
        scipy.io.mmwrite(f"{folder}/A.mtx", coo_matrix(matrix), precision=17, symmetry=symmetry)
        scipy.io.mmwrite(f"{folder}/b.mtx", coo_matrix(data), precision=17)
        run = Run("regularize --matrix A.mtx --rhs b.mtx --method none", cwd=folder)
    return column(run.table("solutions"), "f")


class Coordinates(unittest.TestCase):
    def test_one_triangle_gives_the_other(self):
        for symmetry, sign in [("symmetric", 1), ("skew-symmetric", -1)]:
            matrix = ENTRIES + sign * ENTRIES.T
            assert_allclose(solve(matrix, symmetry, DATA[:, None]), np.linalg.solve(matrix, DATA),
                            atol=1e-11, err_msg=symmetry)

    def test_a_vector_in_a_row(self):
        assert_allclose(solve(ENTRIES, "general", DATA[None, :]), np.linalg.solve(ENTRIES, DATA),
                        atol=1e-11)
