"""Every study frees what it takes. PETSc's own count sees PETSc's memory, and under
`make sanitize` LeakSanitizer sees the rest, and fails the run."""
import tempfile
import unittest
from pathlib import Path

from harness import DATA, Run
from surfaces import ply, sphere, table

LINES = [
    "kernels --define-kernel tent:2:2-r",
    "solve --dx 1/20,1/40 --body naca:0012 --kernel roma --spacing 0.5 --own-side",
    "solve --dx 1/20 --kernel roma --matrix-free",
    "spectrum --dx 1/20 --kernel hat --vectors 1,5",
    "spectrum --dx 1/20,1/30 --spacing 1,2 --kernel roma --operator corrected --values-only",
    "spectrum --dx 1/10,1/20 --spacing 1,1.3 --kernel hat,roma",
    "spectrum --problem baart:32 --vectors 2",
    "spectrum --dx 1/20 --count 1 --operator EH --kernel roma",
    "spectrum --dx 1/12 --operator EBH --kernel roma --steps 2",
    "spectrum --dx 1/12 --operator EBH-corrected --kernel roma --steps 2 --own-side",
    "flow --forcing corrected --kernel roma --dx 1/16 --steps 2 --body plate:1 --own-side",
    "flow --dx 1/8 --kernel roma-s1 --steps 3 --body ellipse:0.5,0.3 --turn 90*t --move-y t",
    "flow --case rotating --dx 5/24,5/48 --kernel hat,roma --until 0.1",
    "wiggle --kernel roma --dx 1/12 --steps 9",
    "regularize --dx 1/20,1/30 --kernel roma",
    "regularize --problem heat:32 --noise 0.01 --method cgls",
    "regularize --problem heat:16,wing:16 --noise 0.1,0.01 --method tikhonov1:rgcv,cgls:upre",
    "regularize --dx 1/20 --kernel roma --noise 0.01 --seeds 2",
    "regularize --problem heat:32 --noise 0.01 --method hybrid,nonneg,tv",
    "regularize --problem heat:16 --noise 0.01 --norm 2 --samples 5 --method hybrid:gcv,"
    "hybrid:best,nonneg:gcv,tv:gcv",
    "regularize --problem blur:12 --noise 0.01 --method hybrid,tv:0.01",
    "regularize --problem blur:64 --noise 0.05 --method hybrid:upre",
    "regularize --problem tomo:6 --noise 0.01",
    "lesson --kernel roma --dx 1/20",
    "export --as npz",
    "export --as mat",
    "solve --body sphere:0.5 --dx 1/6 --kernel roma --matrix-free",
    "spectrum --body sphere:0.5 --dx 1/6 --kernel roma --vectors 2",
    "regularize --body torus:0.4,0.2 --dx 1/6 --kernel hat --method tikhonov1:0.01,tikhonov2:0.01",
]


class Leaks(unittest.TestCase):
    def check(self, line, **options):
        run = Run(line + " -malloc_debug -malloc_dump", figures="svg", **options)
        self.assertEqual(run.status, 0, f"{line}\n{run.stderr}")
        self.assertNotIn(" bytes ", run.stdout, line)

    def test_each_study(self):
        for line in LINES:
            self.check(line)

    def test_spread_matrices(self):
        for line in ["spectrum --vectors 2", "regularize --method tikhonov1:0.01,tsvd:5"]:
            self.check(line + " --dx 1/8 --kernel roma -ibs_whole_order 16", ranks=2)

    def test_a_flow_that_resumes_and_the_studies_that_read_its_files(self):
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "points.txt").write_text("1 0.5\n")
            self.check("flow --dx 4/64 --steps 4 --fields-every 2 --animate 0.02 --probe "
                       f"{folder}/points.txt", out=folder)
            self.check("flow --resume --steps 6", out=folder)
            self.check("filter stress.csv --own-side --method filter,tikhonov2", cwd=folder)
            Path(folder, "kite.txt").write_text("0 0\n1 -0.2\n1.3 0\n1 0.2\n0 0\n")
            self.check("body kite.txt", cwd=folder)
            Path(folder, "blunt.txt").write_text(
                "1 .01\n.7 .05\n.3 .1\n0 0\n.3 -.1\n.7 -.05\n1 -.01\n")
            self.check("body blunt.txt --smooth", cwd=folder)
            Path(folder, "sail.ply").write_text(
                "ply\nformat ascii 1.0\nelement vertex 3\n"
                + "".join(f"property float {name}\n" for name in "xyzp")
                + "element face 1\nproperty list uchar int vertex_indices\nend_header\n"
                "0 0 0 1\n1 0 0 2\n0 1 1 3\n3 0 1 2\n")
            self.check("body sail.ply", cwd=folder)

    def test_a_surface_that_is_filtered(self):
        position, normal, area = sphere(80)
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "f.csv").write_text(table("x,y,z,area,fx,fy,fz", position, area, normal))
            self.check("filter f.csv --staggered --method filter,tikhonov2:0.1", cwd=folder)
            Path(folder, "f.ply").write_text(ply(position, [(0, 1, 2)], [("p", area)]))
            self.check("filter f.ply", cwd=folder)

    def test_plot_alone_overlaid_and_refused(self):
        old, new = DATA / "plot" / "first_release", DATA / "plot" / "described"
        self.check(f"plot {old} --figure errors --size column --font 8 --mono")
        self.check(f"plot {old} {new} --figure source")
        self.assertEqual(Run(f"plot {old} {new} --figure sauce").status, 2)
