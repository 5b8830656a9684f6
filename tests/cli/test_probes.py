"""What a flow samples as it goes: probes, and the frames of its animation."""
import re
import shutil
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

import mpmath
import numpy as np
from numpy.testing import assert_allclose
from scipy.integrate import quad

from harness import PROGRAM, Run, column

FLOW = "flow --kernel roma --dx 4/32 --levels 3 --threads 1"
POINTS = "x,y\n1,0.3\n3.1,-0.7\n-5.5,6\n"  # one on each level


def swirl(r, t, reynolds):
    """The exact speed at a radius over 1, about a unit circle that has spun since t = 0."""
    def transform(s):
        q = mpmath.sqrt(s * reynolds)
        return mpmath.besselk(1, q * r) / (s * mpmath.besselk(1, q))
    with mpmath.workdps(6):
        return float(mpmath.invertlaplace(transform, t, method="stehfest", degree=12))


def frames_of(folder):
    """x, and then each frame's rows of step, t, y and values."""
    header, text = (folder / "animation.csv").read_text().split("\n", 1)
    return (np.array(header.split(",")[3:], float),
            [np.loadtxt(block.splitlines(), delimiter=",") for block in text.split("\n\n\n")[:-1]])


def count_gif_frames(path):
    """Each has a block that gives its delay."""
    return len(re.findall(rb"\x21\xf9\x04.\x07\x00.\x00\x2c", path.read_bytes(), re.S))


class InAFolder(unittest.TestCase):
    def setUp(self):
        self.folder = Path(tempfile.mkdtemp(prefix="ibspec-"))
        self.addCleanup(shutil.rmtree, self.folder)
        self.out, self.points = self.folder / "out", self.folder / "points.csv"
        self.points.write_text(POINTS)

    def flow(self, line, **options):
        return Run(line, cwd=self.folder, **options)

    def assert_refused(self, run, words):
        self.assertEqual((run.status, run.stderr.count("\n")), (2, 1), run.stderr)
        self.assertIn(words, run.stderr)


class Probes(InAFolder):
    def test_the_spinning_cylinder_on_three_levels(self):
        """The finest box ends at 1.5, and the next at 3. The pressure falls inward by v^2 / r."""
        radii, angles = np.array([1.3, 1.49, 2.2, 3.2]), np.array([0.7, 0, 2.5, -1.5])
        np.savetxt(self.points, np.c_[radii * np.cos(angles), radii * np.sin(angles)])
        rows = self.flow("flow --case rotating --re 2 --until 1 --forcing corrected --dx 1/24 --dt "
                         "0.01 --domain -1.5,1.5,-1.5,1.5 --levels 5 --probe points.csv "
                         "--probe-every 50", ranks=2).table("probes")
        self.assertEqual([(row["step"], row["t"]) for row in rows],
                         [(50, 0.5)] * 4 + [(100, 1)] * 4)
        nodes = np.polynomial.chebyshev.chebpts1(12) * 2 + 3.25
        speed = np.polynomial.Chebyshev.fit(nodes, [swirl(r, 1, 2) for r in nodes], 11)
        assert_allclose(column(rows[4:], "u"), -speed(radii) * np.sin(angles), atol=1.5e-3)
        assert_allclose(column(rows[4:], "v"), speed(radii) * np.cos(angles), atol=1.5e-3)
        assert_allclose(column(rows[4:], "p"),
                        [-quad(lambda r: speed(r)**2 / r, r, 5.25)[0] for r in radii], atol=1e-3)

    def test_the_columns_go_by_their_names(self):
        self.points.write_text("A rake\nname;Y [m];X [m]\nA;0,3;1\nB;-0,7;3,1\nC;6;-5,5\n"
                               "Total;5,6;-1,4\nthe end\n")
        named = self.flow(f"{FLOW} --steps 1 --probe points.csv").table("probes")
        self.assertEqual([(row["x"], row["y"]) for row in named], [(1, .3), (3.1, -.7), (-5.5, 6)])
        np.save(self.folder / "points.npy", [(1, .3), (3.1, -.7), (-5.5, 6)])
        self.assertEqual(self.flow(f"{FLOW} --steps 1 --probe points.npy").table("probes"), named)

    def test_bad_points_get_one_line(self):
        for text, words in [("1 0\n10.1 0\n", "point 2, at (10.1, 0), lies outside the widest box"),
                            ("x,y\n1,0\n2,O.5\n", "line 3: 'O.5'"),
                            ("1 2 3\n", "it has 3 columns"),
                            ("1 0\nsee below\n2 0\n", "line 2: text interrupts"),
                            ("x,y\n", "holds no points")]:
            self.points.write_text(text)
            self.assert_refused(self.flow(f"{FLOW} --probe points.csv"), words)
        self.assert_refused(self.flow(f"{FLOW} --probe-every 2"), "add --probe")

    def test_the_points_are_not_replaced_by_the_results(self):
        path = self.points.rename(self.folder / "probes.csv")
        self.assert_refused(self.flow(f"{FLOW} --probe probes.csv", out=self.folder), "replace")
        self.assertEqual(path.read_text(), POINTS)


class Resuming(InAFolder):
    def assert_same(self, resumed, unbroken):
        for name in ["probes", "outlines"]:
            assert_allclose(*([list(row.values()) for row in run.table(name)]
                              for run in [resumed, unbroken]), atol=1e-10)
        assert_allclose(frames_of(resumed.out)[1], frames_of(unbroken.out)[1], 0.011, 1e-8)

    def test_a_killed_run_carries_on_from_another_folder_on_three_ranks(self):
        line = f"{FLOW} --probe points.csv --animate 0.5 --checkpoint-every 70"
        process = subprocess.Popen([PROGRAM, *line.split(), "--steps", "10000", "--out", self.out],
                                   cwd=self.folder, stdout=subprocess.DEVNULL)
        while not (self.out / "checkpoint.h5").exists() and process.poll() is None:
            time.sleep(0.002)
        process.kill()
        process.wait()
        table = self.out / "probes.csv"
        steps = int(table.read_text().splitlines()[-2].split(",")[0]) + 50
        table.write_text(table.read_text() + f"{steps - 49},0,0,0,0,0,0\n1")  # rows past the save
        self.assert_same(Run(f"flow --resume --steps {steps}", out=self.out, ranks=3),
                         self.flow(f"{line} --steps {steps}"))

    def test_samples_may_start_late_and_stop_early(self):
        line = FLOW.replace("roma", "roma,hat")
        self.flow(f"{line} --steps 2", out=self.out)
        late = self.flow("flow --resume --steps 4 --probe points.csv --animate 0.01", out=self.out)
        self.assertIn("probes.csv has no rows for the steps 1 to 2", late.stdout)
        stopped = self.flow(f"{line} --resume --steps 6", out=self.out)
        for name in ["probes", "probes-2"]:
            self.assertEqual(column(stopped.table(name), "step"), [3, 3, 3, 4, 4, 4])
        self.assertNotEqual(stopped.table("probes"), stopped.table("probes-2"))
        self.assertEqual([frame[0, 0] for frame in frames_of(self.out)[1]], [3, 4])
        self.flow(f"{line} --overwrite --steps 1", out=self.out)
        self.assertEqual([*self.out.glob("probes*"), *self.out.glob("animation*")], [])


class Animation(InAFolder):
    def test_the_last_frame_is_the_still_picture_and_plot_draws_them_again(self):
        run = self.flow(f"{FLOW} --steps 12 --animate 0.05", figures="svg")
        x, frames = frames_of(run.out)
        self.assertEqual([frame[0, 1] for frame in frames], [0.05, 0.1, 0.15])
        still = run.table("vorticity")
        assert_allclose(np.tile(x, len(frames[-1])), column(still, "x"))
        assert_allclose(np.repeat(frames[-1][:, 2], len(x)), column(still, "y"))
        assert_allclose(frames[-1][:, 3:].ravel(), column(still, "vorticity"), 0.005, 1e-9)
        self.assertEqual(count_gif_frames(run.out / "animation.gif"), 3)
        again = Run(f"plot {run.out} --figure animation --mono", figures="png")
        self.assertEqual(count_gif_frames(again.out / "animation.gif"), 3)

    def test_no_frames_or_too_many_are_refused(self):
        self.assert_refused(self.flow(f"{FLOW} --until 1 --animate 2"), "longer than the run")
        self.assert_refused(self.flow(f"{FLOW} --animate 0.05"), "makes 1200 frames")
