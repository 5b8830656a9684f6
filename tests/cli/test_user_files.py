"""Files as users have them. tests/data/README.md says where each comes from."""
import csv
import gzip
import io
import tempfile
import unittest
from pathlib import Path

import numpy as np
from numpy.testing import assert_allclose
from scipy.io import savemat

from harness import DATA, Run, column
from test_filter import DS, F, G, X, Y, hat_filter, run_on, table

CASES, FORMATS = DATA / "cases", DATA / "formats"
K = np.array([[4, 1, 0, 0], [0, 3, -1, 0], [0, 0, 2.5, 0.5], [1, 0, 0, 1.5]])


def saved(save, *arrays, **named):
    file = io.BytesIO()
    save(file, *arrays, **named)
    return file.getvalue()


def block(*columns):
    """Tecplot's BLOCK packing, five numbers a line."""
    words = [f"{value:.17g}" for value in np.concatenate(columns)]
    return "".join(" ".join(words[k:k + 5]) + "\n" for k in range(0, len(words), 5))


def points(*columns):
    return table("", *columns, separator=" ")


class Cases(unittest.TestCase):
    def test_matrices(self):
        same = ["literal_1.txt", "matlab_1.mat", "no_banner_1.mtx", "numpy_1.npy", "npz_1.npz",
                "octave_sparse_1.txt", "octave_two_variables_1.txt:K", "petsc_matlab_1.m",
                "row_index_1.txt", "gzip_1.mtx.gz", "octave_v7_sparse_1.mat"]
        for name, matrix in [*((name, K) for name in same), ("unsigned_1.mtx", None),
                             ("octave_diagonal_1.txt", np.diag([5, 2, 0.5]))]:
            with self.subTest(name):
                sigma = column(Run("spectrum --matrix", CASES / name).table("spectrum"), "sigma")
                assert_allclose(sigma, [17.4757, 12.9112, 9.29498, 5.43189] if matrix is None
                                else np.linalg.svd(matrix)[1], 5e-6 if matrix is None else 1e-13)

    def test_two_variables_need_a_name(self):
        run = Run("spectrum --matrix", CASES / "octave_two_variables_1.txt")
        self.assertEqual((run.status, len(run.stderr.splitlines())), (2, 1))
        self.assertIn("K (4 x 4), g (1 x 4)", run.stderr)

    def test_bodies(self):
        for name, count, perimeter in [("flatback_1.dat", 80, 2.231851),
                                       ("footer_refused_1.dat", 24, 2.095158),
                                       ("footer_warning_1.dat", 24, 3.132629)]:
            with self.subTest(name):
                run = Run("body --kernel hat", CASES / name)
                row, = run.table("body")
                self.assertEqual((row["points"], row["closed"]), (count, 1))
                self.assertAlmostEqual(row["perimeter"], perimeter, 6)
                self.assertEqual(run.record()["warnings"], [])

    def test_stresses(self):
        for name in ["block_order_1.raw", "id_column_1.csv", "roundoff_z_1.raw", "sorted_1.csv",
                     "tecplot_names_1.dat", "tecplot_zone_1.dat"]:
            with self.subTest(name):
                run = Run("filter --dx 0.125 --kernel roma", CASES / name)
                self.assertEqual(column(run.table("integrals"), "column"),
                                 ["rho", "p"] if "names" in name else ["p"])
                self.assertAlmostEqual(run.table("integrals")[-1]["after"], 6.265259, 6)
                self.assertEqual(len(run.table("filtered")), 24)
                self.assertEqual(["out of order" in text for text in run.record()["warnings"]],
                                 [True] if name.startswith(("block", "sorted")) else [])


class Arrays(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def test_a_system_from_one_file_on_three_ranks(self):
        exact = np.array([1, -2, 3, 0.5])
        savemat(self.folder / "a:b.mat", {"K": K, "b": K @ exact})
        (self.folder / "f.gz").write_bytes(gzip.compress(saved(np.savetxt, exact)))
        run = Run("regularize --matrix a:b.mat:K --rhs a:b.mat:b --exact f.gz --method none",
                  cwd=self.folder, ranks=3)
        assert_allclose(column(run.table("solutions"), "f"), exact, 1e-12)
        self.assertLess(run.table("errors")[0]["err_f"], 1e-12)

    def test_bodies(self):
        for content in [saved(np.save, np.c_[X, Y]), saved(np.save, [X, Y]),
                        saved(savemat, {"x": X, "y": Y, "re": 200}),
                        gzip.compress(points(X, Y).encode())]:
            (self.folder / "body").write_bytes(content)
            row, = Run("body --kernel hat", self.folder / "body").table("body")
            assert_allclose([row["points"], row["perimeter"], row["x_max"]],
                            [30, DS.sum(), X.max()], 1e-14)

    def test_checkpoints_work_beside_a_mat_file_of_version_7_3(self):
        """matio brings a serial HDF5 into a program that writes with the parallel one."""
        line = f"flow --body {FORMATS}/matio_v73.mat:circle --dx 1/8 --levels 2 --kernel roma"
        whole = Run(f"{line} --steps 6", ranks=2)
        self.assertEqual(Run(f"{line} --steps 3", out=self.folder, ranks=2).status, 0)
        resumed = Run(f"{line} --steps 6 --resume", out=self.folder, ranks=2)
        self.assertEqual(len(resumed.table("forces")), 6)
        assert_allclose(column(resumed.table("forces"), "cd"), column(whole.table("forces"), "cd"))


class Stresses(unittest.TestCase):
    def expect(self, run, values, name="f"):
        assert_allclose(column(run.table("filtered"), name + "_filtered"), values, atol=1e-13)

    def test_arrays_and_gzip(self):
        for name, content in [("value1", saved(np.save, np.c_[X, Y, F])),
                              ("f", saved(np.savez_compressed, f=F, x=X, y=Y, dx=0.1)),
                              ("f", gzip.compress(table("x,y,f", X, Y, F).encode()))]:
            self.expect(run_on(content), hat_filter(F), name)

    def test_rows_keep_their_order_and_the_figure_follows_the_curve(self):
        order = np.random.default_rng(3).permutation(30)
        run = run_on(table("x,y,f", X[order], Y[order], F[order]), figures="svg")
        self.expect(run, hat_filter(F)[order])
        self.assertEqual(column(run.table("profile"), "raw"), list(F))

    def test_two_bodies_sorted_by_x(self):
        x, y, f = np.r_[X, X + 0.2], np.r_[Y, Y + 1.3], np.r_[F, G]
        order = np.argsort(x)
        self.expect(run_on(table("x,y,f", x[order], y[order], f[order])),
                    hat_filter(f, np.r_[DS, DS], x=x, y=y)[order])

    def test_tecplot_zones(self):
        head = 'TITLE = "t"\nVARIABLES = "X"\n"Y"\n"f"\n'
        both = np.r_[hat_filter(F), hat_filter(G)]
        first = "ZONE T=\"a, I=2\", I=30, DATAPACKING=BLOCK SOLUTIONTIME=0.5\n" + block(X, Y, F)
        run = run_on(head + first + "ZONE I=30 DATAPACKING=BLOCK\n SOLUTIONTIME=1.5\n"
                     " VARSHARELIST=([1-2]=1)\n" + block(G))
        self.expect(run, both)
        self.assertEqual(column(run.table("integrals"), "t"), [0.5, 1.5])
        self.expect(run_on(head + "".join("ZONE I=30\n" + points(X, Y, f) for f in (F, G))), both)
        halves = np.r_[15:30, 0:15][::-1], np.r_[0:15, 29:14:-1]
        for order in halves:
            self.expect(run_on(head + "".join("ZONE I=15, F=POINT\n" + points(X[k], Y[k], F[k])
                                              for k in np.split(order, 2))), hat_filter(F)[order])
        beside = np.r_[X, X + 1.07]
        self.expect(run_on(head + "ZONE\n" + points(X, Y, F) + "ZONE\n" + points(X + 1.07, Y, G)),
                    hat_filter(np.r_[F, G], np.r_[DS, DS], x=beside, y=np.r_[Y, Y]))

    def test_tecplot_segments_give_ds(self):
        order = np.random.default_rng(4).permutation(30)
        node = np.argsort(order) + 1
        run = run_on('VARIABLES = x y f\nZONE N=30 E=29 F=FEPOINT ET=LINESEG\n'
                     + points(X[order], Y[order], F[order]) + points(node[:-1], node[1:]))
        ds = DS.copy()
        ds[[0, -1]] -= np.hypot(X[0] - X[-1], Y[0] - Y[-1]) / 2  # no segment closes the curve
        self.expect(run, hat_filter(F, ds)[order])

    def test_numbers_of_points_are_copied(self):
        labels = 3 * np.arange(30) + 7
        names = ["Point ID", "nodenumber", "cell_id", "vtkOriginalPointIds", "Idx", "Unnamed: 0"]
        run = run_on(table(",".join(["Zeile", *names, "x,y,Mach Number,fluid"]), np.arange(30),
                           *[labels] * len(names), X, Y, F, G) + "03/04/2019,0.9995\n")
        self.assertEqual(column(run.table("integrals"), "column"), ["Mach Number", "fluid"])
        self.assertEqual(column(run.table("filtered"), "cell_id"), list(labels))
        rows = points(X, Y, F).splitlines()
        self.expect(run_on('"x" "y" "f"\n' + "".join(f'"{k + 1}" {row}\n'
                                                     for k, row in enumerate(rows))), hat_filter(F))

    def test_refusals(self):
        head = "VARIABLES = x y f\n"
        inside = np.argsort(np.r_[X, 0.1])
        turned = [0.5 * wave(np.arange(60) * np.pi / 15 + np.arange(60) // 30 * 0.1)
                  for wave in (np.cos, np.sin)]
        for content, words in [
                (head + "ZONE I=31\n" + points(X, Y, F), "line 2: the zone has 90 numbers"),
                ("VARIABLES = x y fx\nZONE\n" + points(X, Y, F) + head + "ZONE\n" + points(X, Y, G),
                 "line 33: the variables are not those above"),
                (head + "ZONE I=15, J=2\n" + points(X, Y, F), "is an area or a volume"),
                (head + "ZONE I=30\n" + block(X, Y, F), "add DATAPACKING=BLOCK"),
                (head + "ZONE I=30 VARLOCATION=([3]=CELLCENTERED)\n1\n", "centres of its cells"),
                (table("x,y,f", *(np.r_[c, 0.1][inside] for c in (X, Y, F))), "out of order"),
                (table("x,y,f", *turned, np.r_[F, G]), "add a ds, body or t column"),
                (table("x,y,f", np.r_[X, X + 0.6], np.r_[Y, Y], np.r_[F, G]), "or t column"),
                (points(np.arange(30), X, Y, F), "may be x, or number the points"),
                (saved(np.save, np.c_[X, Y]), "is 30 x 2, but stresses are"),
                (gzip.compress(table("x,y,f", X, Y, F).encode())[:-3], "cut short")]:
            with self.subTest(words):
                run = run_on(content)
                self.assertEqual((run.status, len(run.stderr.splitlines())), (2, 1))
                self.assertIn(words, run.stderr)


class Spreadsheets(unittest.TestCase):
    def cells(self, run, name):
        self.assertEqual(run.status, 0, run.stderr)
        with open(run.out / f"{name}.csv", newline="") as file:
            return list(csv.reader(file))

    def test_copied_cells_stay_text_however_often_they_are_filtered(self):
        notes = ["=1+1", "+A1", "-A1", "@SUM(A1)", "\t=1", "a;=1", "-2.5", "+3"]
        kept = ["'=1+1", "'+A1", "'-A1", "'@SUM(A1)", "'=1", "a;=1", "-2.5", "+3"]
        run = run_on("x,y,=f,note\n" + "".join(f'{k},0,1,"{text}"\n'
                                               for k, text in enumerate(notes)), "--columns =f")
        header, *rows = self.cells(run, "filtered")
        self.assertEqual(header, ["x", "y", "'=f", "note", "'=f_filtered"])
        self.assertEqual([row[3] for row in rows], kept)
        self.assertIn('"a;=1"', (run.out / "filtered.csv").read_text())
        self.assertEqual(self.cells(run, "integrals")[1][2], "'=f")
        again = run_on((run.out / "filtered.csv").read_text(), "--columns =f")
        self.assertEqual([row[3] for row in self.cells(again, "filtered")[1:]], kept)

    def test_names_stay_text_and_are_still_drawn(self):
        with tempfile.TemporaryDirectory() as folder:
            for name, cell in [("=K", "./=K"), ("\tK", "'\tK")]:
                np.savetxt(Path(folder, name), K)
                run = Run("spectrum --matrix", name, cwd=folder, figures="svg")
                self.assertEqual(self.cells(run, "spectrum")[1][0], cell)
                self.assertNotIn("gnuplot", run.stderr)
                self.assertIn("<path", (run.out / "sigma.svg").read_text())
