import csv
import re
import shutil
import tempfile
import unittest
import xml.etree.ElementTree as ElementTree
from pathlib import Path

import numpy as np
from numpy.testing import assert_allclose

from harness import ROOT, Run, column

CORNERS = "An L\n0 0\n1 0\n1 0\n1 .4\n.5 .4\n.5 .8\n0 .8\n"
AWKWARD = "a<b&\"c\" 'd' `touch made` $e_f^{g}@h"


class InFolder(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)
        self.write("L.dat", CORNERS)

    def write(self, name, text):
        (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
        (self.folder / name).write_text(text)

    def run_here(self, line, *words, **options):
        return Run(line, *words, cwd=self.folder, **options)

    def refused(self, run, words):
        self.assertEqual((run.status, len(run.stderr.splitlines())), (2, 1), run.stderr)
        self.assertRegex(run.stderr, words)


class Body(InFolder):
    def test_the_report(self):
        for ranks in (1, 2):
            run = self.run_here("body L.dat --scale 2 --dx 0.1 --spacing 2", ranks=ranks)
            self.assertEqual(list(run.table("body")[0].values()),
                             [0, 6, 1, 7.2, 0, 2, 0, 1.6, "counter-clockwise", 6, None, None, None])
            self.assertRegex(run.stdout, r"table of x and y, in UTF-8\n.*lines 1\n.* 1 dropped")
            assert_allclose(column(run.table("points"), "ds"), np.full(36, 0.2))
            self.assertIn("sparse", run.table("spacing", kernel="hat")[0]["verdict"])
            self.assertEqual(run.table("spacing", kernel="gauss")[0]["verdict"], "ok")

    def test_a_geometry_finds_its_raw_file_and_may_not_move(self):
        self.write("case/points", "3\n0 0\n1 0\n0 1\n")
        self.write("case/a.geom", "body A\n raw points\n motion PitchPlunge 0 0 1 1\nend\n")
        run = self.run_here("body case/a.geom")
        assert_allclose(run.table("body")[0]["perimeter"], 2 + 2 ** 0.5)
        self.assertIn("line 3: the motion is ignored", run.record()["warnings"][0])

    def test_the_advised_scale_does_not_depend_on_the_angle(self):
        self.write("chord", "100 0\n50 8\n0 0\n50 -4\n")
        for placement in ["", "--angle 30", "--angle 30 --scale 3"]:
            run = self.run_here(f"solve --body chord {placement} --dx 1e-6")
            self.refused(run, "--scale 0.01 after its --body")

    def test_limits_and_misplaced_options(self):
        with open(self.folder / "huge", "wb") as file:
            file.truncate(600_000_000)  # a hole, which takes no room
        self.write("long", "1" * 18_000_000)
        for line, words in [("body huge", "over the limit of 500 MB"),
                            ("body long", "line 1: it is over the limit of 16 MiB"),
                            ("body missing.dat", "cannot open missing.dat"),
                            ("solve --scale 2 --body L.dat", "put it after one"),
                            ("solve --body plate:1 --keep-points", "needs a body from a file"),
                            ("solve --body L.dat --body circle:0.2", "bodies 0 and 1 cross")]:
            self.refused(self.run_here(line), words)

    def test_published_files(self):
        files = ROOT.parent / "shared" / "files"
        if not files.is_dir():
            self.skipTest("the published files are not beside the project")
        with open(files / "SOURCES.tsv", newline="") as file:
            sources = csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE)
            expected = {Path(row["file"]).name: row["expected"] for row in sources}
        refusals = {"naca4412.dat": "line 38: .* stray outlier", "s1221.dat": "overlaps",
                    "petibm_flatplate3d.body": "3-D", "ibpm_naca0012_dx0.0200.geom": "missing",
                    "ibamr_cylinder2d_filled.vertex": "fill an area"}
        for path in sorted((files / "bodies").iterdir()):
            with self.subTest(path.name):
                run, reading = self.run_here("body --kernel hat", path), expected[path.name]
                if path.name in refusals:
                    self.assertRegex(reading, "REFUSE|refuse|missing-file")
                    self.refused(run, refusals[path.name])
                else:
                    self.compare(run, reading)
                    self.assertEqual(len(run.record()["warnings"]), "Plunge" in path.name)
        raw = files / "bodies" / "ibpm_naca0012_dx0.0200.txt"
        (self.folder / "SURF_test" / "geom").mkdir(parents=True)
        shutil.copy(raw, self.folder / "SURF_test" / "geom" / "naca0012_dx0.0200.txt")
        self.compare(self.run_here("body", raw.with_suffix(".geom")), expected[raw.name])

    def compare(self, run, reading):
        pattern = (r"points=(\d+) (\w+) bbox\S*=\((\S+)\) perimeter=(\S+)"
                   r"(?: last_to_first=(\S+) (\w+))?")
        bodies = re.findall(pattern, reading)
        self.assertEqual(len(run.table("body")), len(bodies))
        for row, (count, kind, box, perimeter, gap, turn) in zip(run.table("body"), bodies):
            repeats = gap not in ("", "repeat") and float(gap) < 1e-12
            self.assertEqual((row["points"], row["closed"], row["orientation"] == "clockwise"),
                             (int(count) - repeats, kind == "closed", turn == "cw"))
            assert_allclose([row[name] for name in "perimeter x_min x_max y_min y_max".split()],
                            np.array([perimeter, *box.split(",")], float), 1e-9, 1e-12)


class Solves(InFolder):
    def test_the_filtered_gaussian_converges_on_an_ellipse(self):
        rows = Run("solve --body ellipse:0.5,0.25 --kernel gauss --dx 1/80,1/160,1/320",
                   "--source", "exp(x)+y").table("errors")
        orders = -np.diff(np.log2(column(rows, "err_f_filtered")))
        assert_allclose(orders, 1, atol=0.2)

    def test_kept_points_have_results_per_body(self):
        x = np.linspace(0, 1, 15) ** 1.1
        self.write("plate", "".join(f"{at!r} 0\n" for at in x.tolist()))
        run = self.run_here("solve --kernel roma --dx 1/16 --keep-points --body plate "
                            "--body circle:0.25 --shift 0.5,1")
        assert_allclose(column(run.table("source", body=0), "x"), x, atol=1e-15)
        assert_allclose(column(run.table("source", body=0), "ds"),
                        np.convolve(np.diff(x), [0.5, 0.5]))
        self.assertEqual(len(run.table("source", body=1)), 25)
        self.assertEqual(run.record()["warnings"], [])
        run = self.run_here("solve --kernel roma --dx 1/8 --keep-points --body plate")
        self.assertIn("crowded", run.record()["warnings"][0])

    def test_auto_is_near_the_best_on_any_shape(self):
        for body in ["ellipse:0.5,0.25", "plate:1 --angle 20", "naca:0012 --angle 4", "L.dat",
                     "circle:0.25 --body ellipse:0.3,0.15 --shift 0.7,0.2"]:
            rows = self.run_here(f"regularize --body {body} --dx 1/60 --kernel hat,cosine,gauss",
                                 "--method", "tikhonov:auto,tikhonov:best", "--no-diagnostics",
                                 "--source", "exp(x)*(2+sin(4*y))").table("errors")
            auto, best = np.reshape(column(rows, "err_f"), (3, 2)).T
            self.assertLess((auto / best).max(), 2, body)  # the bound that holds on the circle
            self.assertEqual(set(column(rows, "status")), {"ok"})


class UserKernels(InFolder):
    def test_a_formula_equals_the_kernel_that_it_restates(self):
        run = Run("solve --dx 1/20 --kernel mine,cosine,mine-s1,cosine-s1 --define-kernel",
                  "mine:2:3+3*cos(pi*r/2)")
        f = np.reshape(column(run.table("source"), "f_filtered"), (4, -1))
        assert_allclose(f[::2], f[1::2], atol=1e-9)
        self.assertEqual(run.record()["warnings"],
                         ["the integral of kernel 'mine' is 12, not 1, so it has been normalised"])

    def test_smoothness_and_moments_are_measured(self):
        formulas = {"box:1:0.5": -1, "tent:1:1-r": 0, "wave:2:(1+cos(pi*r/2))/4": 1,
                    "wendland:3:(1-r/3)^4*(4*r/3+1)/2": 2, "bell:12:exp(-r^2/pi)/pi": np.inf}
        run = Run("kernels", *(word for text in formulas for word in ("--define-kernel", text)))
        rows = run.table("kernels")
        self.assertEqual(column(rows, "smoothness"), list(formulas.values()))
        self.assertEqual([list(row.values())[3] < 1e-12 for row in rows], [1, 1, 1, 0, 1])
        self.assertEqual(run.record()["warnings"], [])

    def test_refusals(self):
        for text, words in [("a:2", "NAME:RADIUS:EXPR"), ("a:99:1", "radius 99"),
                            ("a:2:2-x", '"x"'), ("a:2:sin(r)/r", "not finite at r = 0"),
                            ("a:3:cos(pi*r/3)", "must be positive"), ("hat:1:1-r", "built in"),
                            ("a-s1:1:1-r", "ends like a smoothed")]:
            self.refused(Run("kernels --define-kernel", text), words)


class Names(InFolder):
    def shows(self, run, figure, text):
        self.assertEqual(run.status, 0, run.stderr)
        lines = ("".join(element.itertext()) for element in ElementTree.parse(
            run.out / f"{figure}.svg").iter("{http://www.w3.org/2000/svg}text"))
        self.assertIn(text, "\n".join(lines))
        self.assertEqual([*self.folder.glob("made"), *run.out.glob("made")], [])

    def test_names_stay_text(self):
        self.write(AWKWARD, CORNERS)
        self.shows(self.run_here("body", AWKWARD, figures="svg"), "body", AWKWARD)
        run = self.run_here("kernels --define-kernel", AWKWARD + ":1:1-r", figures="svg")
        self.shows(run, "kernels", AWKWARD)
        self.assertEqual(run.table("kernels")[0]["kernel"], AWKWARD)
        with open(self.folder / "f.csv", "w", newline="") as file:
            csv.writer(file).writerows([["x", "y", AWKWARD, "note"],
                                        *([k, 0, k * k, AWKWARD] for k in range(4))])
        run = self.run_here("filter f.csv --define-kernel", f"k{AWKWARD}:1:1-r", figures="svg")
        self.shows(run, "profile", "\n" + AWKWARD)
        self.shows(run, "profile", "k" + AWKWARD)
        self.assertEqual(run.table("filtered")[3],
                         {"x": 3, "y": 0, AWKWARD: 9, "note": AWKWARD, AWKWARD + "_filtered": 9})
        self.assertEqual(run.table("integrals")[0]["column"], AWKWARD)
