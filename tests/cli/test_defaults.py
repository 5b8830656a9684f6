"""What the program chooses for its user, what it warns of, and whether its remedies work."""
import os
import re
import shlex
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
from numpy.testing import assert_allclose

from harness import Run, column


def cases(run, name):
    return [case[name] for case in run.record()["parameters"]["cases"]]


def found(pattern, text):
    match = re.search(pattern, text)
    assert match, text
    return match[1]


class Kick(unittest.TestCase):
    def test_only_a_mirror_symmetric_set_up_is_kicked(self):
        kicks = {
            "circle:0.5": 1, "circle:0.5 --angle 17 --shift 0.3,0.41": 1, "naca:0012": 1,
            "plate:1 --angle 90": 1, "ellipse:0.5,0.2 --angle 180": 1,
            "circle:0.3 --body plate:1 --shift 1.2,0": 1,
            "naca:0012 --angle 5 --shift 0,0.5 --body naca:0012 --angle -5 --shift 0,-0.5": 1,
            "naca:0012 --angle 4": 0, "naca:0012 --angle 0.1": 0, "naca:2412": 0,
            "plate:1 --angle 45": 0, "circle:0.3 --body circle:0.3 --shift 1,0.1": 0,
            "circle:0.3 --shift 0,0.5 --body circle:0.28 --shift 0,-0.52": 0,
            "naca:0012 --angle 5 --shift 0,0.5 --body naca:0012 --angle 5 --shift 0,-0.5": 0}
        for body, kick in kicks.items():
            run = Run(f"flow --kernel roma --dx 1/12 --steps 1 --body {body}")
            self.assertEqual((cases(run, "kick"), "kick" in run.stdout), ([kick], bool(kick)), body)

    def test_a_file_of_four_decimals_counts_as_symmetric(self):
        theta = 0.3 + np.linspace(0, 2 * np.pi, 101)[:-1]
        with tempfile.NamedTemporaryFile("w") as file:
            np.savetxt(file, np.c_[np.cos(theta), np.sin(theta)] / 2, "%.4f")
            file.flush()
            run = Run("flow --kernel roma --dx 1/12 --steps 1 --body", file.name)
        self.assertEqual(cases(run, "kick"), [1])

    def test_a_wing_has_its_own_lift(self):
        run = Run("flow --body naca:0012 --angle 4 --re 500 --dx 1/64 --cfl 0.25 --until 1")
        assert_allclose(run.table("final")[0]["cl"], 0.288, atol=5e-4)

    def test_the_figure_shades_the_kick(self):
        for option, end in [("", 2), ("--kick 0", 0), ("--body circle:1", 4)]:
            run = Run(f"flow --kernel roma --dx 1/8 --until 5 {option}", figures="svg")
            self.assertIn(f"kick_end = {end}\n", (run.out / "forces.gp").read_text())
            words = ElementTree.parse(run.out / "forces.svg").getroot().itertext()
            self.assertEqual("kick" in words, end > 0)


class Steadiness(unittest.TestCase):
    def status(self, options):
        return Run(f"flow --kernel roma {options}").table("shedding")[0]["status"]

    def test_a_moment_is_not_a_steady_state(self):
        for options in ["--dx 1/16 --dt 1e-4 --steps 100",
                        "--dx 1/8 --dt 1e-6 --steps 2000 --kick 0",
                        "--body circle:50 --dx 12.5 --re 0.2 --dt 0.01 --until 6 --kick 0"]:
            self.assertEqual(self.status(options), "not-settled", options)

    def test_a_viscous_wake_is_steady(self):
        run = Run("flow --kernel roma --dx 1/8 --re 10 --until 80")
        self.assertEqual(run.table("shedding")[0]["status"], "steady")
        self.assertIn("compare a run with --levels 8", run.stdout)

    def test_a_wake_whose_lift_is_growing_is_not(self):
        run = Run("flow --kernel roma --dx 1/8 --re 70 --cfl 0.2 --kick 1e-9 --until 160")
        drag, lift = (np.array(column(run.table("forces"), name)) for name in ["cd", "cl"])
        self.assertLess(max(np.ptp(drag[-1280:]), np.ptp(lift[-1280:])), 1e-3 * drag[-1])
        self.assertGreater(np.ptp(lift[-1280:]), 2 * np.ptp(lift[-2560:-1280]))
        self.assertEqual(run.table("shedding")[0]["status"], "not-settled")


class Spacing(unittest.TestCase):
    def test_every_study_warns_and_its_remedy_works(self):
        for study in ["flow --steps 2", "solve", "spectrum", "regularize --method none",
                      "spectrum --operator EBH --steps 1"]:
            for option, fault in [("--spacing 0.5", "crowded"), ("--spacing 4", "sparse"),
                                  ("--points 110", "crowded")]:
                line = f"{study} --kernel roma --dx 1/16"
                warning = found(f"(.*{fault}.*)", Run(f"{line} {option}").stderr)
                self.assertRegex(warning, "roma tolerates 0.7 to 1.85: .*use --spacing 1$")
            self.assertNotIn("tolerates", Run(line + " --spacing 1").stderr)

    def test_the_remedy_suits_a_wide_kernel_on_a_body_with_corners(self):
        line = "solve --kernel gauss:2 --dx 1/20 --body naca:0012"
        remedy = found(r"crowded.*use (--spacing \S+)", Run(line).stderr)
        self.assertNotIn("tolerates", Run(f"{line} {remedy}").stderr)

    def test_a_blow_up_blames_crowded_points(self):
        """Whether the first flow blows up is up to round-off. The second always does."""
        run = Run("flow --dx 1/16 --steps 100 --spacing 0.5")
        self.assertIn("crowded", run.stderr.splitlines()[-1 if run.status else 0])
        self.assertNotIn("time step", run.stderr)
        run = Run("flow --kernel roma --dx 1/16 --spacing 0.5 --cfl 1.5 --re 1e4")
        self.assertEqual(run.status, 1)
        self.assertRegex(run.stderr.splitlines()[-1],
                         "its points are crowded, 0.5 cells apart.*a shorter time step too")


class Box(unittest.TestCase):
    def test_one_box_serves_a_whole_run_and_is_printed(self):
        for line, table, name in [
                ("spectrum --kernel hat,gauss --dx 1/20,1/30 --body ellipse:0.33,0.2", "decay",
                 "sigma_first"),
                ("flow --kernel roma,hat --dx 1/8,1/12 --body naca:4412 --shift 3,1 --steps 2",
                 "final", "cd")]:
            run = Run(line)
            boxes = cases(run, "domain")
            assert_allclose(boxes, [boxes[0]] * 4, atol=1e-12)
            again = Run(line + " " + found("fitted to the bodies: (.*)", run.stdout))
            assert_allclose(column(again.table(table), name), column(run.table(table), name), 1e-8)

    def test_the_first_singular_value_does_not_depend_on_the_kernel(self):
        run = Run("spectrum --kernel hat,gauss --dx 1/20 --body circle:0.25")
        assert_allclose(*column(run.table("decay"), "sigma_first"), rtol=0.03)

    def test_spacings_that_share_no_box_say_so(self):
        run = Run("solve --kernel roma --dx 0.05,0.0317 --body naca:0012")
        self.assertIn("cannot share one box", run.stderr)
        assert_allclose(*cases(run, "domain"), atol=0.05)


class Orders(unittest.TestCase):
    def test_errors_against_a_grid_give_an_order_only_with_a_trend(self):
        run = Run("flow --kernel hat,gauss:1 --reference gauss:1 --dx 4/48,4/96,4/192 --until 0.5")
        left_out = 0
        for orders in run.table("orders"):
            coarse, fine = run.table("errors", kernel=orders["kernel"])[:2]
            for name in ["err_f", "err_f_filtered", "err_F", "err_u"]:
                slope = np.log2(coarse[name] / fine[name])
                left_out += slope < 0
                if slope < 0:
                    self.assertIsNone(orders[name])
                else:
                    assert_allclose(orders[name], slope)
        self.assertTrue(0 < left_out < 8)


class Remedies(unittest.TestCase):
    def follow(self, line, option, pattern):
        """Every value that the refusal suggests for `option` must then be accepted."""
        refused = Run(line)
        self.assertEqual(refused.status, 2, line)
        for value in found(pattern, refused.stderr).split(" or "):
            words = shlex.split(re.sub(rf"{option} \S+", "", line))
            run = Run(shlex.join([*words, option, value]))
            self.assertEqual(run.status, 0, f"{line}: {refused.stderr}{run.stderr}")

    def test_a_suggested_spacing_is_accepted(self):
        for line in ["flow --dx 0.03", "flow --dx 0.11 --case rotating", "flow --dx 3",
                     "flow --dx 0.07 --domain -1.2,3,-1.5,1.5", "flow --dx 0.07 --levels 1",
                     "flow --dx 1/10 --nest-about 0.25,0.25"]:
            self.follow(line + " --kernel hat --steps 1", "--dx", "nearest .* is (.*)")
        for line in ["solve --dx 0.03 --domain -1,1,-1,0.7", "solve --dx 1/8 --domain -1,1,-1,0.7",
                     "solve --dx 0.03 --domain -1.2345678,1.2345678,-1.2345678,1.2345678"]:
            self.follow(line + " --kernel hat", "--dx", "nearest .* is (.*)")

    def test_a_suggested_domain_is_accepted(self):
        for line in ["flow --dx 4/32 --kernel gauss --steps 1",
                     "flow --dx 1/12 --kernel gauss --steps 1 --body plate:0.7 --shift 4,3",
                     "flow --dx 1/12 --kernel hat --steps 1 --nest-about 0.1234567,0",
                     "solve --dx 1/20 --kernel hat --domain -1,1,-1,0.7654321"]:
            self.follow(line, "--domain", r"the domain (\S+)$")

    def test_a_flow_is_not_refused_for_a_matrix_that_it_never_forms(self):
        line = "flow --kernel hat --dx 4/32 --points 100000 --steps 1 --forcing direct"
        self.assertEqual(Run(line).table("final")[0]["n_b"], 100000)
        self.assertRegex(Run(line + " --regularize tikhonov:1").stderr, "tikhonov:1 needs")

    def test_a_body_in_other_units_is_told_of_scale(self):
        kite = np.array([[0, 0], [0.8, -0.2], [1, 0], [0.8, 0.2], [0, 0]])
        with tempfile.TemporaryDirectory() as folder:
            for size in [1000, 0.001]:
                np.savetxt(path := Path(folder, "kite.txt"), size * kite)
                for study in ["flow --steps 1", "solve", "spectrum", "regularize"]:
                    self.follow(f"{study} --kernel hat --body {path}", "--scale",
                                r"--scale (\S+) after its --body")


class Threads(unittest.TestCase):
    def counts(self, options="", **variables):
        plain = {name: value for name, value in os.environ.items() if "NUM_THREADS" not in name}
        record = Run(f"kernels --kernel hat {options}", env={**plain, **variables}).record()
        return record["parameters"]["threads"], record["parameters"]["blas_threads"]

    def test_the_environment_is_honoured_and_the_option_wins(self):
        self.assertEqual(self.counts(OMP_NUM_THREADS="1"), (1, 1))
        self.assertEqual(self.counts(OMP_NUM_THREADS="3"), (3, 3))
        self.assertEqual(self.counts(OMP_NUM_THREADS="2", OPENBLAS_NUM_THREADS="1"), (2, 1))
        self.assertEqual(self.counts(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="2"), (1, 2))
        self.assertEqual(self.counts(OPENBLAS_NUM_THREADS="1")[1], 1)
        self.assertEqual(self.counts("--threads 2", OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1"),
                         (2, 2))
