"""Airfoils as they are published: few points, and a thin, blunt base."""
import io
import tempfile
import unittest
import xml.etree.ElementTree as ElementTree
from pathlib import Path

import numpy as np
from numpy.testing import assert_allclose
from scipy.interpolate import CubicSpline
from scipy.spatial import KDTree

from harness import Run, column

STATIONS = np.array([0, 1.25, 2.5, 5, 7.5, 10, 15, 20, 25, 30, 40, 50, 60, 70, 80, 90, 95, 100])
FLOW = ("flow --re 500 --dx 1/48 --cfl 0.25 --until 0.5 --levels 2 --kick 0 "
        "--domain -0.5,1.5,-0.5,0.5")


def naca(camber, thickness=0.12, x=STATIONS / 100):
    """A four-digit section with its open tail, from there over the nose, as complex numbers."""
    half = 5 * thickness * (0.2969 * np.sqrt(x) - 0.126 * x - 0.3516 * x ** 2 + 0.2843 * x ** 3
                            - 0.1015 * x ** 4)
    bend = camber / np.where(x < 0.4, 0.4, 0.6) ** 2
    middle = x + 1j * (camber - bend * (x - 0.4) ** 2)
    across = 1j * half * np.exp(1j * np.arctan(2 * bend * (0.4 - x)))
    return np.r_[(middle + across)[::-1], (middle - across)[1:]]


def as_text(z):
    text = io.StringIO()
    np.savetxt(text, np.c_[z.real, z.imag])
    return text.getvalue()


def run_on(z, line, files=(), **options):
    """The file `points` holds z."""
    with tempfile.TemporaryDirectory() as folder:
        for name, text in [("points", as_text(z)), *files]:
            Path(folder, name).write_text(text)
        return Run(line, cwd=folder, **options)


def places(rows):
    return np.array(column(rows, "x")) + 1j * np.array(column(rows, "y"))


def spline(z, ends="natural"):
    s = np.r_[0, np.cumsum(abs(np.diff(z)))]
    return CubicSpline(s, z, bc_type=ends)(np.linspace(0, s[-1], 400001))


def distance(z, curve):
    return KDTree(np.c_[curve.real, curve.imag]).query(np.c_[z.real, z.imag])[0].max()


class Smooth(unittest.TestCase):
    def expect(self, z, options, curve, corners):
        """The outline lies on the curve, to the spacing of the curve's samples, and covers it."""
        run = run_on(z, f"body points --smooth {options}")
        self.assertLess(distance(places(run.table("outline")), curve), 1e-5)
        body, = run.table("body")
        assert_allclose(body["perimeter"], abs(np.diff(curve)).sum(), 1e-6)
        self.assertEqual(body["corners"], corners)

    def test_a_loop_with_no_corner_is_periodic(self):
        angle = 2 * np.pi * np.array([0, 1, 2.5, 3, 4, 5.5, 6, 7, 8.2]) / 9
        z = np.cos(angle) / 2 + 0.3j * np.sin(angle)
        self.expect(z, "--closed", spline(np.r_[z, z[0]], "periodic"), 0)

    def test_a_nose_is_rounded_and_a_base_is_kept(self):
        for z in [naca(0.02), naca(0, 0.06), naca(0.04, 0.24)]:
            curve = np.r_[spline(z), np.linspace(z[-1], z[0], 1001)]
            self.expect(z, "", curve, 2)
            self.expect(np.roll(z[::-1], 7), "--closed --scale 2 --angle 90 --shift 1,0",
                        1 - 2j * curve, 2)

    def test_an_open_curve_keeps_its_ends_and_its_corner(self):
        arc = np.exp(1j * np.linspace(0, 0.4, 9))
        z = np.r_[arc, arc[-1] - 0.1, arc[-1] - 0.2]
        self.expect(z, "--open", np.r_[spline(arc), np.linspace(arc[-1], z[-1], 100001)], 1)

    def test_it_is_nearer_to_the_true_section(self):
        true = naca(0.02, x=np.linspace(0, 1, 200001) ** 2)
        outlines = [places(run_on(naca(0.02), f"body points --dx 0.001 {option}").table("points"))
                    for option in ["", "--smooth"]]
        misses = [distance(z[z.real < 0.99], true) for z in outlines]
        self.assertTrue(misses[0] > 2e-3 and misses[1] < 3e-4, misses)

    def test_a_geometry_keeps_its_centre_and_its_motion(self):
        files = [("raw", "35\n" + as_text(naca(0))),
                 ("a.geom", "body a\nraw raw\ncenter 0.25 0\nmotion fixedvel 0 0.1 -0.5\nend\n")]
        line = "flow --dx 1/24 --steps 3 --levels 1 --dt 0.01 --domain -1,2,-1,1 --body"
        kept, given = (run_on(naca(0), f"{line} {body} --smooth", files).table("stress") for body
                       in ["a.geom", "points --pivot 0.25,0 --move-y 0.1*t --turn 90/pi*t"])
        assert_allclose(places(kept), places(given), atol=1e-12)
        assert_allclose(places(kept)[0], 0.25 + 0.003j + 0.75 * np.exp(-0.015j), atol=1e-12)

    def test_refusals(self):
        hook = np.array([0, 0.5, 1, 1 + 0.2j, 0.7 + 0.2j, 0.6 + 0.003j, 0.4 + 0.003j, 0.3 + 0.2j])
        for z, line, words in [(hook, "body points --open --smooth", "crosses itself near"),
                               (naca(0), "body points --smooth --keep-points", "--smooth"),
                               (naca(0), "solve --smooth --body points", "put it after one"),
                               (naca(0), "body sphere:1 --smooth", "only a 2-D outline"),
                               (naca(0), "body --body points", "drop --body"),
                               (naca(0), "spectrum points", "such as --body")]:
            run = run_on(z, line)
            self.assertEqual((run.status, len(run.stderr.splitlines())), (2, 1), line)
            self.assertIn(words, run.stderr)


class Base(unittest.TestCase):
    def test_its_one_point_faces_aft(self):
        for z in [naca(0), naca(0)[::-1], np.roll(naca(0), 10)]:
            rows = run_on(z, "body points --closed --dx 1/48 --angle 30").table("points")
            turn = np.exp(1j * np.pi / 6)  # back again
            k = (places(rows) * turn).real.argmax()
            assert_allclose(abs((places(rows)[k] * turn).imag), 0.00126)
            assert_allclose(complex(rows[k]["nx"], rows[k]["ny"]) * turn, 1)

    def test_a_symmetric_section_has_no_lift(self):
        fine = naca(0, x=np.sin(np.linspace(0, np.pi / 2, 66)) ** 2)
        for z, ranks in [(fine, 1), (np.roll(fine[::-1], 40), 1), (np.r_[1, fine], 3)]:
            run = run_on(z, f"{FLOW} --body points --closed --forcing corrected", ranks=ranks)
            self.assertLess(abs(run.table("final")[0]["cl"]), 1e-9)
            self.assertNotIn("kinks", run.stderr)

    def test_the_corrected_forcing_starts_mid_base_where_the_body_was_placed(self):
        run = run_on(naca(0), f"{FLOW} --forcing corrected --body points --scale 0.8 --angle 10 "
                     "--shift 0.1,0.05")
        assert_allclose(places(run.table("stress"))[0],
                        0.1 + 0.05j + 0.8 * np.exp(-1j * np.pi / 18))

    def test_a_slab_with_two_bases_starts_at_the_same_one_on_every_grid(self):
        slab = np.array([1, 0.5, 0, 0, 0.5, 1]) + 0.01j * np.repeat([1, -1], 3)
        run = run_on(slab, "flow --body points --closed --forcing corrected --dx 1/16,1/24,1/32 "
                     "--steps 2 --levels 1")
        assert_allclose(places(run.table("stress", k=0)), [1, 1, 1], atol=1e-12)

    def test_the_papers_forcing_starts_at_the_files_first_point(self):
        """Checkpoints of release 0.1.0 hold those points."""
        run = run_on(naca(0), f"{FLOW} --body points --kernel roma")
        assert_allclose(places(run.table("stress"))[0], naca(0)[0])
        self.assertIn("put --smooth after its --body", run.stderr)

    def test_a_smoothed_file_has_the_loads_of_its_section(self):
        ours, section = (run_on(naca(0.02), f"{FLOW} --forcing corrected --body {body} --angle 5")
                         for body in ["points --smooth", "naca:2412"])
        for name in ["cl", "cd"]:
            assert_allclose(ours.table("final")[0][name], section.table("final")[0][name], 0.01)
        trusted = sum(column(ours.table("surface"), "trusted"))
        self.assertIn(f"Of their {len(ours.table('surface'))} points, {trusted:.0f} can be trusted",
                      ours.stdout)
        self.assertNotIn("kinks", ours.stderr)

    def test_the_figure_has_the_stagnation_point_and_the_flows_conditions(self):
        """A coarse polygon leaves only a short, level stretch trusted."""
        run = run_on(naca(0.02), f"{FLOW} --forcing corrected --body points --angle 5",
                     figures="svg")
        labels = ["".join(text.itertext()).strip().replace("\N{MINUS SIGN}", "-")
                  for text in ElementTree.parse(run.out / "surface.svg").findall(".//{*}text")]
        self.assertGreater(max(column(run.table("surface"), "cp")), 1)
        self.assertIn("-1", labels)
        self.assertIn("Pressure and friction, Re = 500, t = 0.5, points at 5°", labels)
