"""Bodies that move: the options and files that say how, what is refused, and resuming."""
import re
import shutil
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

import h5py
import numpy as np
from numpy.testing import assert_allclose

from harness import DATA, PROGRAM, Run, column

COARSE = "flow --kernel roma --dx 1/8 --levels 2"
VERSION_2 = ("flow --forcing corrected --dx 1/4 --domain -2,2,-2,2 --levels 2 --dt 0.025 "
             "--body ellipse:0.6,0.4 --turn 90*t --move-y t/2")


class InFolder(unittest.TestCase):
    def setUp(self):
        self.folder = Path(tempfile.mkdtemp(prefix="ibspec-"))
        self.addCleanup(shutil.rmtree, self.folder)
        self.out = self.folder / "out"

    def run_here(self, line, **options):
        return Run(line, cwd=self.folder, timeout=120, **options)

    def assert_same(self, run, other, tolerance):
        for table, names in [("forces", "t cd cl cm power x y angle"), ("stress", "x y fx fy")]:
            for name in names.split():
                expected = np.array(column(other.table(table), name))
                assert_allclose(column(run.table(table), name), expected, rtol=0,
                                atol=tolerance * max(abs(expected).max(), 1), err_msg=name)

    def refused(self, line, words, **options):
        run = self.run_here(line, **options)
        self.assertEqual((run.status, run.stderr.count("ibspec:")), (2, 1), run.stderr)
        self.assertIn(words, run.stderr)
        return run.stderr


class Sources(InFolder):
    def test_a_table_equals_its_formulas_and_ends_the_run(self):
        t = np.array([0, 0.03, 0.1, 0.12, 0.2])
        np.savetxt(self.folder / "path.txt", np.c_[t, -t / 2, t**3, 100 * t**2])
        line = f"{COARSE} --stream 0 --body plate:1 --pivot 0.2,0"
        self.assert_same(self.run_here(f"{line} --motion path.txt"),
                         Run(f"{line} --move-x=-t/2 --move-y t^3 --turn 100*t^2 --until 0.2"), 1e-7)
        self.refused(f"{line} --motion path.txt --until 0.3", "table ends at t = 0.2")

    def test_a_table_that_ends_between_two_steps(self):
        (self.folder / "path.csv").write_text("t,y\n0,0\n0.2345,0.05\n")
        for end, last in [("", 23), ("--until 0.2345", 23), ("--until 0.215", 22)]:
            run = self.run_here(f"{COARSE} --motion path.csv --dt 0.01 {end}")
            self.assertEqual(run.table("forces")[-1]["step"], last)
        self.refused(f"{COARSE} --motion path.csv --dt 0.01 --until 0.236", "ends at t = 0.2345")
        self.refused(f"{COARSE} --motion path.csv --dt 0.001 --steps 235", "ends at t = 0.2345")

    def test_ibpms_motion_files(self):
        """They are interpolated linearly, and scaled with their body."""
        (self.folder / "case").mkdir()
        (self.folder / "case/saw").write_text("3\n0 0 0 0 0 1 2\n0.1 0 0.1 0.2 0 1 2\n"
                                              "0.2 0 0 0\n0 -1 -2\n")
        for kind, steps in [("motionfile saw", 9), ("motionfileperiodic saw 0.2", 35)]:
            (self.folder / "case/a.geom").write_text(f"body a\ncircle_n 0 0 1 40\nmotion {kind}\n")
            line = f"{COARSE} --body case/a.geom --scale 0.5 --dt 0.01 --steps {steps}"
            run = self.run_here(line)
            t, y, angle = (np.array(column(run.table("forces"), c)) for c in ["t", "y", "angle"])
            saw = 0.1 - abs(t % 0.2 - 0.1)
            assert_allclose([y, angle], [saw / 2, -np.degrees(2 * saw)], atol=1e-12)
        self.refused(line + " --turn t", "has a motion of its own")

    def test_a_scaled_body_has_a_scaled_velocity(self):
        (self.folder / "a.geom").write_text("body a\nline_n -1 0 1 0 9\nmotion fixedvel 0 2 0\n")
        (self.folder / "b.geom").write_text("body b\nline_n -1 0 1 0 9\n")
        line = f"{COARSE} --steps 3 --body"
        self.assert_same(self.run_here(f"{line} a.geom --scale 0.5"),
                         self.run_here(f"{line} b.geom --scale 0.5 --move-y t"), 1e-8)

    def test_each_body_has_its_own_motion(self):
        run = Run(f"{COARSE} --body circle:0.3 --move-y t --body plate:1 --shift 2,0 "
                  "--body circle:0.3 --shift 0,-1 --move-x=-t --dt 0.01 --steps 10")
        assert_allclose([[row["x"], row["y"]] for row in run.table("forces", step=10)],
                        [[0, 0.1], [0, 0], [-0.1, 0]], atol=1e-15)
        assert_allclose(np.mean(column(run.table("stress", body=2), "x")), -0.1)


class Planning(InFolder):
    def test_the_time_step_allows_for_the_speed(self):
        for options, speed in [("--move-x=-t", 2), ("--stream 3", 3), ("--stream 0.5", 1),
                               ("--stream 0 --body plate:2 --pivot 0,-3 --turn t*180/pi", None)]:
            run = Run(f"{COARSE} --steps 2 {options}")
            if not speed:
                ends = [complex(row["x"], row["y"] + 3) for row in run.table("stress")]
                speed = np.ceil(4 * max(map(abs, ends))) / 4
            assert_allclose(run.record()["parameters"]["cases"][0]["dt"], 0.1 / 8 / speed)

    def test_a_faster_stream_is_a_higher_reynolds_number(self):
        fast, slow = (Run(f"{COARSE} --steps 5 --kick 0 {options}").table("forces")[-1]
                      for options in ["--stream 2 --re 20", "--re 40"])
        assert_allclose([fast["cd"], fast["t"]], [4 * slow["cd"], slow["t"] / 2], rtol=1e-10)

    def test_a_body_that_travels_gets_an_early_end_and_a_box_that_holds_it(self):
        run = self.run_here("flow --kernel hat --dx 1/4 --levels 1 --cfl 0.2 --re 1 --move-y 4*t")
        last, box = run.table("forces")[-1], run.record()["parameters"]["cases"][0]["domain"]
        assert_allclose(last["t"], 60 / 32, rtol=0.01)
        assert_allclose(box[3], last["y"] + 0.5 + 1.5, atol=0.5)

    def test_a_speed_far_from_one_must_be_meant(self):
        self.refused("flow --move-y 100*t", "the speed would reach 100")
        run = Run(f"{COARSE} --move-y 100*t --steps 2")
        self.assertIn("the speed reaches 100", run.stderr)

    def test_a_long_path_is_refused_without_a_walk_through_its_steps(self):
        """There are 96 million of them. The box grows by the path, a margin and half the body."""
        message = self.refused("flow --move-y 100*t --until 2000 --domain -2,2,-2,2",
                               "to reach t = 2000, use the domain -2,2,-2,")
        assert_allclose(float(re.search(r"-2,2,-2,([\d.]+)", message)[1]), 2e5 + 1.2, atol=0.2)

    def test_the_box_that_a_refusal_names_will_do(self):
        line = f"{COARSE} --stream 0 --move-x=-t --move-y t/2 --until 2 --cfl 0.25"
        for ranks in [1, 2]:
            message = self.refused(line + " --domain -2,2,-1,1", "finest box at t = 0.275;",
                                   out=self.out, ranks=ranks)
        self.assertFalse(self.out.exists())
        run = self.run_here(line + " --domain " + re.search(r"domain (\S+)", message)[1])
        self.assertEqual(run.table("forces")[-1]["x"], -2)

    def test_bodies_that_would_touch(self):
        pair = f"{COARSE} --dt 0.01 --until 1 --body plate:1 --angle 90"
        self.refused(f"{pair} --move-x 3*t --body plate:0.5 --angle 90 --shift 1.515,0",
                     "bodies 0 and 1 would touch at t = 0.5;")
        self.refused(f"{pair} --move-x 1 --body circle:0.3 --shift 1,0", "cross at t = 0")
        as_one = self.run_here(f"{COARSE} --steps 3 --forcing corrected --body plate:1 --move-y t "
                               "--body plate:1 --shift 1.01,0 --move-y t")
        self.assertEqual(len(as_one.table("forces")), 6)

    def test_other_refusals(self):
        for options, words in [("--move-y t<0.1?0:1", "cross 8 cells in the step to t = 0.1"),
                               ("--move-y sqrt(0.1-t)", "not finite at t = 0.1"),
                               ("--move-y 1/(t-0.1)", "would reach a speed of"),
                               ("--move-y 2 --domain -2,2,-2,2", "at t = 0, body 0 and the kernel"),
                               ("--move-y sin(x)", "--move-y: cannot read"),
                               ("--turn t --turn 2*t", "given twice"),
                               ("--turn t --body plate:1", "acts on the --body before it"),
                               ("--turn t --motion m.csv", "does not go with --turn"),
                               ("--pivot 0,0", "does not move"),
                               ("--stream 0", "nothing would move"),
                               ("--stream=-1", "out of range"),
                               ("--case rotating --turn t", "both spin and have a motion"),
                               ("--body sphere:1 --turn t", "3-D body cannot move")]:
            self.refused(f"{COARSE} --until 0.3 {options}", words)


class Resuming(InFolder):
    BOX = "--dx 1/12 --levels 2 --re 50 --dt 0.01 --domain -2,2,-2,2"
    PAIR = (f"{BOX} --body ellipse:0.5,0.3 --turn 200*t --move-y=-t --body plate:0.6 "
            "--shift 0,0.9 --move-x 2*t^2")

    def test_a_resumed_run_equals_an_unbroken_one_on_any_ranks(self):
        for forcing in ["projection --kernel roma", "corrected", "explicit --kernel roma"]:
            line = f"flow {self.PAIR} --forcing {forcing}"
            self.run_here(f"{line} --steps 7 --overwrite", out=self.out, ranks=3)
            self.run_here("flow --resume --steps 20", out=self.out, ranks=2)
            self.assert_same(self.run_here("flow --resume --steps 40", out=self.out),
                             Run(f"{line} --steps 40"), 1e-8)

    def test_a_killed_run_repeats_every_digit_and_every_renewal(self):
        line = (f"flow {self.BOX} --body ellipse:0.5,0.3 --turn 200*t --move-y=-sin(t)/2 --body "
                "plate:0.6 --shift 0,1.3 --move-x sin(3*t)/2 --kernel roma --threads 1")
        process = subprocess.Popen([PROGRAM, *line.split(), "--steps=20000", "--out", self.out,
                                    "--checkpoint-every=100", "--format=none"],
                                   stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        while not (self.out / "checkpoint.h5").exists() and process.poll() is None:
            time.sleep(0.002)
        process.kill()
        process.wait()
        with h5py.File(self.out / "checkpoint.h5") as file:
            line += f" --steps {int(file.attrs['steps']) + 60}"
            factored_at = file["ledger"][0, 0]
        copy = shutil.copytree(self.out, self.folder / "copy")
        resumed, unbroken = self.run_here(line + " --resume", out=self.out), Run(line)
        self.assert_same(self.run_here(line + " --resume", out=copy, ranks=3), unbroken, 1e-8)
        self.assertGreater(factored_at, 0)
        self.assert_same(resumed, unbroken, 0)
        cases = [run.record()["parameters"]["cases"][0] for run in [resumed, unbroken]]
        self.assertEqual(*[(case["iterations"], case["renewals"]) for case in cases])

    def test_only_the_future_of_a_motion_may_change(self):
        line = f"{COARSE} --body circle:0.5 --domain -2,2,-2,2"
        self.run_here(f"{line} --move-y t^2 --stream 0 --steps 8", out=self.out)
        line += " --stream 0 --resume --steps 60"
        for options, words in [("--move-y 2*t^2", "another motion at t = 0.0125"),
                               ("--move-y t^2 --pivot 1,0", "has the pivot 0,0"),
                               ("--move-y 9*t^2", "in a new run, as --resume keeps the box"),
                               ("--kick 1", "its bodies move")]:
            self.refused(f"{line} {options}", words, out=self.out)
        run = self.run_here(f"{line} --move-y t^2+max(t-0.2,0)^2/4", out=self.out)
        assert_allclose(run.table("forces")[-1]["y"], 0.75**2 + 0.55**2 / 4)
        self.assertIn("stays the checkpoint's 0.0125", run.stdout)

    def test_version_2_opens(self):
        self.out.mkdir()
        shutil.copy(DATA / "checkpoint_v2.h5", self.out / "checkpoint.h5")
        line = f"{VERSION_2} --steps 9 --resume"
        resumed = self.run_here(line, out=self.out)
        self.assertNotIn("holds no checkpoint", resumed.stderr)
        self.assert_same(resumed, Run(line), 1e-8)
