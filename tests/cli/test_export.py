"""`ibspec export`: its files against SciPy and the oracle, and the examples of docs/export.md."""
import functools
import os
import re
import resource
import shutil
import subprocess
import sys
import unittest

import numpy as np
import scipy.io
import scipy.sparse as sparse
from numpy.testing import assert_allclose, assert_array_equal
from scipy.sparse.linalg import splu

from harness import ALONE, ROOT, Run, column
from oracle_import import Problem

NAMES = ["E", "H", "L", "A", "b", "f_exact"]

# Two bodies with different ds, on a grid that is not square, so that no transpose can pass.
UNEVEN = ("--body naca:2412 --angle 10 --body circle:0.2 --shift 0.4,0.6 --points 31 --dx 1/16 "
          "--domain -0.5,1.5,-0.625,1.125 --source exp(x)+y --kernel peskin")


def load_npz(path):
    with np.load(path) as archive:
        return archive[path.stem] if path.stem in archive else sparse.load_npz(path)


def load_petsc(path):
    """The layout that PETSc's manual gives. Manual.test_petsc() tries MatLoad() itself."""
    with open(path, "rb") as file:
        kind, m = np.fromfile(file, ">i4", 2)
        if kind == 1211214:
            return np.fromfile(file, ">f8").astype(float)
        n, count = np.fromfile(file, ">i4", 2)
        starts = np.cumsum([0, *np.fromfile(file, ">i4", m)])
        columns = np.fromfile(file, ">i4", count).astype(int)
        values = np.fromfile(file, ">f8", count).astype(float)
        return sparse.csr_matrix((values, columns, starts), (m, n))


LOADERS = {"mtx": lambda path: scipy.io.mmread(str(path)), "npy": np.load, "npz": load_npz,
           "mat": lambda path: scipy.io.loadmat(path)[path.stem], "petsc": load_petsc}


@functools.cache
def export(extension, options=UNEVEN, ranks=1):
    run = Run(f"export --as {extension} {options}", ranks=ranks)
    assert run.status == 0, run.stderr
    return run


def load(extension, *arguments):
    folder = export(extension, *arguments).out
    return [LOADERS[extension](folder / f"{name}.{extension}") for name in NAMES]


def dense(array):
    return np.squeeze(array.toarray() if sparse.issparse(array) else array)


def distance(value, expected):
    return abs(dense(value) - dense(expected)).max() / abs(expected).max()


def rebuilt(E, H, L):
    return -(E @ splu(sparse.csc_matrix(L)).solve(dense(H)))


class Files(unittest.TestCase):
    def test_scipy_rebuilds_A_from_every_format_and_all_hold_the_same_bits(self):
        offered = Run("export --as none").stderr
        self.assertRegex(offered, ".*".join(LOADERS) + "$")
        for extension in LOADERS:
            E, H, L, A, *_ = arrays = load(extension)
            self.assertLess(distance(rebuilt(E, H, L), A), 1e-11, extension)
            self.assertEqual(list(map(sparse.issparse, [E, H, L])), 3 * [extension != "npy"])
            for array, expected in zip(arrays, load("npz")):
                assert_array_equal(dense(array), dense(expected))

    def test_kernels_that_are_wide_clipped_signed_or_the_users_own(self):
        for options in ["--kernel gauss --dx 1/40", "--kernel gauss --dx 1/12",
                        "--kernel designed:5 --body plate:1 --angle 20 --spacing 1.5",
                        "--define-kernel box:1.5:1 --body ellipse:0.5,0.2"]:
            E, H, L, A, *_ = load("npz", options)
            self.assertLess(distance(rebuilt(E, H, L), A), 1e-11, options)
            self.assertTrue(E.data.all())

    def test_the_arrays_are_the_oracles(self):
        """The oracle's fields have y varying fastest."""
        p = Problem("roma", 1 / 20, (0.11, -0.07), modes=[(3, 0.5, 0)])
        E, H, L, A, b, f = load("npz", "--body circle:0.5 --shift 0.11,-0.07 --domain -1,1,-1,1 "
                                       "--source 1+cos(3*theta)/2")
        order = np.arange(p.n**2).reshape(p.n, p.n).T.ravel()
        field = np.random.default_rng(1).normal(size=p.n**2)
        for value, expected in [(E, p.E[:, order]), (H, p.H[order]), (A, p.schur()), (b, p.rhs),
                                (f, p.f_exact), (L @ p.inverse_laplacian(field), field)]:
            self.assertLess(distance(value, expected), 1e-12)

    def test_the_tables_place_the_rows_and_the_columns(self):
        """Peskin's kernel interpolates a linear field exactly."""
        E, H, _, _, _, f = load("npz")
        grid, = export("npz").table("grid")
        x, y, ds = (np.array(column(export("npz").table("points"), name))
                    for name in ["x", "y", "ds"])
        j, i = np.divmod(np.arange(grid["nx"] * grid["ny"]), grid["nx"])
        assert_allclose(E @ (grid["x0"] + i * grid["h"]), x, atol=1e-14)
        assert_allclose(E @ (grid["y0"] + j * grid["h"]), y, atol=1e-14)
        assert_allclose(dense(H), dense(E).T * ds / grid["h"]**2, rtol=1e-14)
        assert_allclose(f, np.exp(x) + y, rtol=1e-14)

    def test_three_ranks_write_what_one_does(self):
        for extension in ["mat", "petsc"]:
            for array, expected in zip(load(extension, UNEVEN, 3), load(extension)):
                self.assertLess(distance(array, expected), 1e-13)

    def test_regularize_reads_them_back(self):
        expected, = column(Run("solve " + UNEVEN).table("errors"), "err_f")
        for extension in LOADERS:
            run = Run(f"regularize --method none --matrix A.{extension} --rhs b.{extension} "
                      f"--exact f_exact.{extension}", cwd=export(extension).out)
            assert_allclose(column(run.table("errors"), "err_f"), expected, rtol=1e-6)

    def test_a_folder_used_again_holds_only_the_new_files(self):
        first = Run("export")
        second = Run("export --as mat --matrix-free", out=first.out)
        listed = column(second.table("contents"), "file")
        self.assertEqual(listed, [f"{name}.mat" for name in NAMES if name != "A"])
        self.assertCountEqual(os.listdir(first.out),
                              listed + ["points.csv", "grid.csv", "contents.csv", "run.json"])


class Refusals(unittest.TestCase):
    def refused(self, line, pattern, **options):
        run = Run(line, **options)
        lines = run.stderr.count("ibspec:" if "ranks" in options else "\n")  # mpiexec adds its own
        self.assertEqual((run.status, lines), (2, 1), run.stderr)
        self.assertFalse(run.out.exists())
        return re.search(pattern, run.stderr)[1]

    def test_a_grid_too_fine_for_npy_is_sent_to_a_format_that_holds_it(self):
        remedy = self.refused("export --as npy --dx 1/53", r"1\.05 GB; use (\w+)", ranks=2)
        self.assertEqual(load(remedy, "--dx 1/53")[2].shape, (107**2, 107**2))

    def test_lists_and_mat_view(self):
        self.refused("export --kernel hat,roma", "(--out)")
        self.refused("export --dx 1/20,1/40", "(--out)")
        run = Run("spectrum --kernel hat --dx 1/10 -mat_view ::ascii_info")
        self.assertIn("use 'ibspec export'", run.record()["warnings"][0])

    def test_a_full_disk_fails_and_leaves_the_earlier_files(self):
        """The limit lets E and H through, except as npy."""
        first = Run("export --kernel hat")
        before = {path: path.read_bytes() for path in first.out.iterdir()}
        limit = functools.partial(resource.setrlimit, resource.RLIMIT_FSIZE, (50000, 50000))
        for extension in LOADERS:
            run = Run("export --as", extension, out=first.out, preexec_fn=limit)
            self.assertEqual(run.status, 1, extension)
            self.assertRegex(run.stderr, r"\Aibspec: cannot write .*: File too large\n\Z")
            self.assertEqual({path: path.read_bytes() for path in first.out.iterdir()}, before)


def example(language):
    page = (ROOT / "docs" / "export.md").read_text()
    return re.search(rf"^```{language}\n(.*?)^```", page, re.S | re.M)[1]


class Manual(unittest.TestCase):
    def check(self, extension, *command):
        """The command prints the example's difference, and then the last entry of f."""
        *_, A, b, _ = load("npz")
        printed = subprocess.check_output(command, cwd=export(extension).out, text=True)
        difference, last = map(float, printed.split())
        self.assertLess(difference, 1e-11)
        assert_allclose(last, np.linalg.solve(A, b)[-1], rtol=1e-6)

    def test_scipy(self):
        self.check("npz", sys.executable, "-c", example("python") + "print(f[-1])")

    @unittest.skipUnless(shutil.which("octave"), "there is no octave to load the exported files")
    def test_octave(self):
        self.check("mat", "octave", "-qfHW", "--eval", example("matlab") + "printf('%.9g', f(end))")

    @unittest.skipUnless(shutil.which("julia"), "there is no julia to load the exported files")
    def test_julia(self):
        self.check("mtx", "julia", "--startup-file=no", "-e", example("julia") + "print(f[end])")

    def test_petsc(self):
        """PETSc loads each file and saves it again, to the same bytes."""
        run = export("petsc")
        blocks = "".join(
            "{ %s L; %s PetscCall(%sView(L, PETSC_VIEWER_BINARY_WORLD)); }" % (
                kind, example("c").replace("L.petsc", f"{run.out}/{name}.petsc").replace(
                    "MatCreate", kind + "Create").replace("MatLoad", kind + "Load"), kind)
            for name, kind in zip(NAMES, 4 * ["Mat"] + 2 * ["Vec"]))
        folder = run.out.parent
        (folder / "load.c").write_text(
            "#include <petscmat.h>\nint main(void) { PetscCall(PetscInitializeNoArguments());"
            + blocks + "return PetscFinalize(); }\n")
        flags = subprocess.check_output(["pkg-config", "--cflags", "--libs", "PETSc"], text=True)
        subprocess.run(["mpicc", "load.c", *flags.split()], cwd=folder, check=True)
        subprocess.run(["./a.out"], cwd=folder, check=True, env={**os.environ, **ALONE})
        self.assertEqual((folder / "binaryoutput").read_bytes(),
                         b"".join((run.out / f"{name}.petsc").read_bytes() for name in NAMES))

    def test_a_solvers_shell_is_saved_by_petscs_own_option(self):
        run = Run(f"solve --matrix-free -ksp_view_mat binary:G.bin {UNEVEN}")
        self.assertEqual(run.status, 0, run.stderr)
        G = load("npz")[3] / column(export("npz").table("points"), "ds")
        self.assertLess(distance(load_petsc(run.out.parent / "G.bin"), G), 1e-13)
