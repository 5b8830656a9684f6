"""The command line itself: refusals, files, figures and ranks."""
import json
import os
import resource
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

from numpy.testing import assert_allclose

from harness import DATA, PROGRAM, Run, column, launcher

REFUSALS = {
    "slove": "did you mean 'solve'",
    "solve --kernal hat": "did you mean '--kernel'",
    "solve --banana": "unknown option '--banana'; 'ibspec solve --help' lists them",
    "banana": "unknown study 'banana'; 'ibspec --help' lists them",
    "flow --case swirl": "unknown value 'swirl'; use crossflow or rotating",
    "solve --count 3": "option of spectrum",
    "solve --kernel gaus": "--kernel: unknown kernel 'gaus'; did you mean 'gauss'",
    "solve --kernel hat,,roma": "empty item",
    "solve --kernel hat roma": "unexpected 'roma'",
    "solve --dx": "needs a value",
    "solve --dx 0": "--dx: '0'",
    "solve --dx -0.1": "--dx: '-0.1'",
    "solve --dx nan": "--dx: 'nan'",
    "solve --dx 1/0": "--dx: '1/0'",
    "solve --dx 0.03": "does not divide the domain's width 2; the nearest that does is 2/67",
    "solve --dx 1/80,0.0125": "twice",
    "solve --dx 1/80 --dx 1/40": "twice",
    "solve --dx 1e-7": "GB of memory",
    "solve --dx 1/20,1/22000": "GB",
    "solve --dx 2": "points",
    "solve --domain 1,-1,-1,1": "is empty",
    "solve --domain -1,1": "X0,X1,Y0,Y1",
    "solve --source 1+": "--source: cannot read '1+'",
    "solve --source z": "--source: cannot read 'z'",
    "solve --source 1,5": "comma",
    "solve --source x=1": "assigns",
    "solve --source sqrt(x)": "must be finite",
    "solve --source 0": "zero at every point",
    "solve --shift 0.6,0": "outside the domain",
    "solve --kernel gauss --dx 1/20 --shift 0.4,0": "of its weight past the domain's edge",
    "solve --body circle:-1": "positive",
    "solve --scale 2 --body circle:1": "before it",
    "solve --body circle:1 --body circle:1 --shift 1,0": "cross",
    "solve --points 20 --spacing 2": "does not go with",
    "solve --threads 0": "--threads",
    "solve -dx 1/40": "did you mean '--dx'",
    "solve -ksp_monitr --matrix-free": "nothing reads '-ksp_monitr'",
    "solve -ksp_rtol 1e-3": "need --matrix-free",
    "solve --matrix-free -ksp_rtol nan": "finite",
    "solve --matrix-free -ksp_type bogus": "bogus",
    "spectrum --operator ELnv": "did you mean 'ELinv'",
    "spectrum --count 2.5": "whole number",
    "spectrum --count 3 -svd_smallest": "cannot be trusted",
    "spectrum --vectors 252": "past the 251",
    "spectrum --problem shwa": "did you mean 'shaw'",
    "spectrum --problem shaw --dx 1/40": "does not go with",
    "spectrum --matrix absent.mtx": "cannot open absent.mtx",
    "regularize --method tikonov": "did you mean 'tikhonov'",
    "regularize --method tsvd:gvc": "did you mean 'gcv'",
    "regularize --method tikhonov:-1": "negative",
    "regularize --method tsvd:100": "from 1 to 62",
    "regularize --method tsvd --matrix-free": "needs the whole matrix",
    "regularize --method tikhonov:discrepancy": "needs a noise level",
    "regularize --problem shaw --method filter": "belongs to",
    "regularize --noise -1": "--noise",
    "flow --dx 4/100": "the nearest spacing that nests is 4/96 or 4/112",
    "flow --dx 4/32 --kernel gauss": "leaves the finest box",
    "flow --nest-about 9,0": "inside the finest box",
    "flow --dx 4/1048576": "GB",
    "flow --re 0": "--re: '0'",
    "flow --dt 0.01 --cfl 0.1": "does not go with",
    "flow --forcing implicit": "did you mean 'explicit'",
    "flow --regularize tikonov": "did you mean 'tikhonov'",
    "flow --case rotating --body plate:1": "not a circle",
}

FIGURES = {
    "kernels": "kernels",
    "solve --dx 1/20,1/40": "source source_filtered errors errors_filtered errors_operator",
    "spectrum --dx 1/20 --kernel hat --vectors 1,5":
        "sigma law collapse alpha alpha_exact vectors_hat vectors_1",
    "spectrum --problem baart:32 --vectors 2": "sigma alpha alpha_exact vectors_baart-32 vectors_1",
    "spectrum --dx 1/20 --count 1 --operator EH": "sigma collapse alpha alpha_exact",
    "flow --dx 4/64 --steps 20": "forces stress streamlines surface vorticity",
    "flow --case rotating --dx 5/24,5/48 --kernel hat,roma --until 0.5":
        "forces stress streamlines surface vorticity errors",
    "regularize --dx 1/20,1/40": "solutions errors parameter lcurve gcv picard factors",
    "regularize --problem heat --noise 0.01 --method cgls":
        "solutions parameter lcurve gcv picard factors",
}


def shape(value):
    """The keys and types in some JSON, as a set of paths."""
    if isinstance(value, dict):
        return {(key, *path) for key, item in value.items() for path in shape(item)}
    if isinstance(value, list):
        return {("[]", *path) for item in value for path in shape(item)}
    return {(type(value).__name__,)}


def svg_text(path):
    return "".join(ElementTree.parse(path).getroot().itertext())


class Program(unittest.TestCase):
    def test_bad_input_gets_one_line_and_leaves_nothing(self):
        for line, words in REFUSALS.items():
            with self.subTest(line):
                run = Run(line)
                self.assertEqual((run.status, run.stdout, run.stderr.count("\n")), (2, "", 1),
                                 run.stderr)
                self.assertIn(words, run.stderr)
                self.assertFalse(run.out.exists())

    def test_help_and_version(self):
        for words, expected in [("--version", "ibspec "), ("-h", "spectrum"),
                                ("regularize --help", "quasiopt"), ("help solve", "bspline:N")]:
            self.assertIn(expected, subprocess.check_output([PROGRAM, *words.split()], text=True))

    def test_a_stray_petscrc_is_ignored(self):
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, ".petscrc").write_text("-ksp_max_it 1\n")
            self.assertEqual(Run("solve --dx 1/20 --matrix-free", cwd=folder).status, 0)

    def test_run_json_keeps_everything_of_version_1(self):
        stored = json.loads((DATA / "run_v1.json").read_text())
        record = Run("solve --kernel gauss --dx 1/10").record()
        self.assertEqual(record["format_version"], 1)
        self.assertEqual(shape(stored) - shape(record), set())

    def test_a_failed_write_keeps_the_old_table(self):
        first = Run("solve --kernel hat --dx 1/20")
        before = (first.out / "source.csv").read_bytes()
        run = Run("solve --dx 1/160", out=first.out,
                  preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (50000, 50000)))
        self.assertEqual((run.status, run.stderr.count("\n")), (1, 1), run.stderr)
        self.assertEqual((first.out / "source.csv").read_bytes(), before)
        self.assertEqual(list(first.out.glob(".*")), [])

    def test_ranks_and_threads_agree(self):
        for line, table, name in [("solve --dx 1/50", "errors", "err_psi"),
                                  ("solve --dx 1/50 --matrix-free", "errors", "err_f_filtered"),
                                  ("spectrum --dx 1/30", "spectrum", "sigma"),
                                  ("regularize --dx 1/30 --kernel roma", "errors", "err_f")]:
            expected = column(Run(line + " --threads 1").table(table), name)
            for run in [Run(line + " --threads 2"), Run(line, ranks=2), Run(line, ranks=3)]:
                assert_allclose(column(run.table(table), name), expected, rtol=1e-7, err_msg=line)

    def test_ranks_fail_with_one_message(self):
        for line in ["solve --dx 0.03", "solve --kernal hat"]:
            run = Run(line, ranks=3)
            self.assertEqual((run.status, run.stderr.count("ibspec:")), (2, 1), run.stderr)

    def test_an_error_on_one_rank_ends_all(self):
        """The last rank runs in another folder, and so alone misses the file."""
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "A.txt").write_text("2 1\n1 3\n")
            job = [PROGRAM, "spectrum", "--matrix", "A.txt", "--out", folder]
            astray = '[ "$OMPI_COMM_WORLD_RANK" != 2 ] || cd /; exec "$@"'
            done = subprocess.run([*launcher(3), "sh", "-c", astray, "sh", *job],
                                  cwd=folder, capture_output=True, text=True, timeout=60,
                                  stdin=subprocess.DEVNULL)
        self.assertEqual((done.returncode, done.stderr.count("ibspec:")), (2, 1), done.stderr)


class Figures(unittest.TestCase):
    def test_each_is_drawn_and_can_be_redrawn(self):
        for line, names in FIGURES.items():
            with self.subTest(line):
                run = Run(line, figures="svg")
                self.assertNotIn("gnuplot", run.stderr)
                self.assertEqual({path.stem for path in run.out.glob("*.svg")}, set(names.split()))
                for name in names.split():
                    path = run.out / f"{name}.svg"
                    drawn = svg_text(path)
                    path.unlink()
                    again = subprocess.run(["gnuplot", f"{name}.gp"], cwd=run.out, check=True,
                                           capture_output=True, text=True)
                    self.assertEqual((svg_text(path), again.stderr), (drawn, ""))

    def test_a_logarithmic_axis_has_each_label_once_and_in_order(self):
        """gnuplot 6 puts linear tics on a short logarithmic axis, unless they are listed."""
        for spacings, labels in [("1/10,1/320", [f"1/{10 << k}" for k in range(5, -1, -1)]),
                                 ("1/20,1/40", ["1/40", "1/20"]),
                                 ("0.08,0.04,0.02", ["1/50", "1/25", "0.08"])]:
            run = Run(f"solve --kernel hat --dx {spacings}", figures="svg")
            groups = ElementTree.parse(run.out / "errors_operator.svg").findall(".//{*}g[{*}text]")
            centred = ["".join(group.itertext()).strip() for group in groups
                       if group.get("text-anchor") == "middle"]
            self.assertEqual([text for text in centred if text[:1].isdigit()], 2 * labels)

    def test_other_formats(self):
        run = Run("kernels", figures="png,pdf")
        self.assertEqual((run.out / "kernels.png").read_bytes()[1:4], b"PNG")
        self.assertEqual((run.out / "kernels.pdf").read_bytes()[1:4], b"PDF")

    def test_without_gnuplot_the_tables_are_written(self):
        with tempfile.TemporaryDirectory() as folder:
            run = Run("solve --dx 1/20", figures="svg", env={**os.environ, "PATH": folder})
        self.assertEqual(len(run.table("errors")), 4)
        self.assertRegex(run.stderr, "^ibspec: warning: gnuplot was not found.*gnuplot-nox.*\n$")

    def test_user_text_stays_text(self):
        name = "a`touch ran`'\";$(touch ran)<b>&@x_1.txt"
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, name).write_text("2 1\n1 3\n0 1\n")
            out = Path(folder, name + " out")
            run = Run("spectrum --matrix", name, figures="svg", cwd=folder, out=out)
            self.assertEqual(run.table("decay")[0]["kernel"], name)
            self.assertIn(name, svg_text(out / "sigma.svg"))
            self.assertEqual(list(Path(folder).rglob("ran")), [])
            shutil.rmtree(out)
