"""The pressure, and the loads on each side of a body."""
import tempfile
import unittest
from pathlib import Path

import numpy as np
from numpy.testing import assert_allclose
from scipy.integrate import trapezoid
from scipy.ndimage import map_coordinates
from scipy.special import jn_zeros
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOXML import vtkXMLImageDataReader

from harness import Run, column
from oracle_import import interpolation

CORRECTED = "flow --forcing corrected --kick 0"
WING = ("--body naca:0012 --angle 4 --re 500 --until 1 --cfl 0.25 --domain -0.5,1.5,-0.5,0.5 "
        "--nest-about 0.5,0 --levels 3")
CYLINDER = "--domain -1,1,-1,1 --levels 3 --cfl 0.25 --until 1"


def columns(rows, names):
    return np.array([column(rows, name) for name in names.split()])


class Frame:
    """The fields on one level at one step. Arrays are [j, i]."""

    def __init__(self, run, step, level=0):
        reader = vtkXMLImageDataReader()
        reader.SetFileName(str(run.out / f"fields_{int(step):09d}_{level}.vti"))
        reader.Update()
        image = reader.GetOutput()
        nx, ny, _ = image.GetDimensions()
        (x0, y0, _), self.h = image.GetOrigin(), image.GetSpacing()[0]
        self.z = x0 + 1j * y0 + self.h * (np.arange(nx) + 1j * np.arange(ny)[:, None])
        self.p, self.omega, velocity = (
            vtk_to_numpy(image.GetPointData().GetArray(name)).reshape(ny, nx, -1).squeeze()
            for name in ["pressure", "vorticity", "velocity"])
        self.velocity = velocity[..., 0] + 1j * velocity[..., 1]

    def gradient(self, field):
        along_y, along_x = np.gradient(field, self.h)
        return along_x + 1j * along_y

    def at(self, field, z):
        cells = (z - self.z[0, 0]) / self.h
        return map_coordinates(field, [cells.imag, cells.real], order=1)


class Pressure(unittest.TestCase):
    def test_the_momentum_equation_holds_in_a_small_box_with_a_kick(self):
        """The walls are so near that a wrong condition on them would tilt the whole field."""
        first = Run("flow --forcing corrected --re 20 --dx 1/24 --levels 1 --domain -2,3,-2,2 "
                    "--kick 2 --dt 0.005 --steps 149 --body ellipse:0.5,0.3 --angle 30 "
                    "--fields-every 149")
        run = Run("flow --resume --steps 150", out=first.out, ranks=3)
        self.assertEqual(run.status, 0, run.stderr)
        before, now = Frame(run, 149), Frame(run, 150)
        kick = 2j * np.sin(np.pi * 0.7475 / (2 * 0.9165))**2 * np.exp(-abs(now.z / 0.4583 - 2)**2)
        head = now.gradient(now.p + abs(now.velocity)**2 / 2)
        forces = kick - 1j * now.omega * now.velocity + 1j * now.gradient(now.omega) / 20
        residual = (now.velocity - before.velocity) / 0.005 + head - forces
        away = (abs(now.z) > 1.2) & (abs(now.z.real - 0.5) < 2.2) & (abs(now.z.imag) < 1.7)
        self.assertGreater(abs(head[away]).max(), 0.5)
        self.assertLess(abs(residual[away]).max(), 0.015)  # it falls with h and dt

    def test_a_spinning_cylinder(self):
        """Outside it dp/dr = u^2 / r. Its outer shear is the exact stress less the inner one."""
        run = Run(f"{CORRECTED} --case rotating --dx 5/200 --until 1 --levels 1 --fields-every 400")
        cp, cf, trusted = columns(run.table("surface"), "cp cf trusted")
        inner = -2 * np.exp(-jn_zeros(1, 50)**2 / 10).sum() / 10
        assert_allclose(cf, 2 * (run.table("exact")[-1]["ft"] - inner), rtol=0.02)
        frame, r = Frame(run, 400), np.linspace(1.1, 2.45, 200)
        u = frame.at(frame.velocity.imag, r + 0j)
        assert_allclose(frame.at(frame.p, r[:1] + 0j), -trapezoid(u**2 / r, r), rtol=0.015)
        r, u = np.r_[1, r], np.r_[1, u]
        assert_allclose(cp, -2 * trapezoid(u**2 / r, r), rtol=0.03)
        self.assertTrue(trusted.all())
        self.assertEqual(run.table("separation"), [])


class Wing(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.result = Run(f"{CORRECTED} {WING} --dx 1/48,1/96")

    def test_the_integrals_are_the_forces(self):
        for final, tolerance in zip(self.result.table("final")[::-1], [0.02, 0.005]):
            rows = self.result.table("surface", h=final["h"])
            cp, cf, nx, ny, ds = columns(rows, "cp cf nx ny ds")
            normal = (nx + 1j * ny) * ds
            whole, pressure, friction = (complex(final["cd" + part], final["cl" + part])
                                         for part in ["", "_pressure", "_friction"])
            assert_allclose([friction, pressure + friction], [1j * cf @ normal, whole], rtol=1e-12)
            self.assertLess(abs(-cp @ normal - pressure), tolerance * abs(whole))

    def test_the_sides_meet_in_a_thin_tail(self):
        """There the stress alone says little of either: it is the jump to an unresolved inside."""
        rows = self.result.table("surface", h=1 / 96, trusted=1)
        tail = [row for row in rows if row["xc"] > 0.92]
        self.assertGreater(min(np.bincount(np.int_(column(tail, "upper")))), 1)
        self.assertLess(np.ptp(column(tail, "cp")), 0.04)
        self.assertGreater(min(column(tail, "cf_aft")), 0)
        xc, cp = columns(self.result.table("surface", h=1 / 96), "xc cp")
        self.assertLess(np.ptp(cp[(xc > 0.92) & (xc < 0.985)]), 0.05)  # under a cell thick

    def test_trusted_points_agree_with_a_finer_grid_and_the_nose_does_not(self):
        coarse = self.result.table("surface", h=1 / 48)
        s, cp, cf, xc, trusted = columns(coarse, "s cp cf xc trusted")
        fine_s, fine_cp, fine_cf = columns(self.result.table("surface", h=1 / 96), "s cp cf")
        miss = np.maximum(abs(cp - np.interp(s, fine_s, fine_cp)),
                          abs(cf - np.interp(s, fine_s, fine_cf)))
        self.assertLess(miss[trusted == 1].max(), 0.02)
        self.assertGreater(miss.max(), 0.1)
        self.assertTrue(trusted[(xc > 0.3) & (xc < 0.85)].all())
        self.assertFalse(trusted[(xc < 0.02) | (xc > 0.98)].any())

    def test_stations(self):
        x, y, xc, upper = columns(self.result.table("surface", h=1 / 96), "x y xc upper")
        own = (x + 1j * y) * np.exp(1j * np.radians(4))
        assert_allclose(xc, own.real, atol=0.002)
        middle = (xc > 0.05) & (xc < 0.95)
        assert_allclose(upper[middle], own.imag[middle] > 0)


class Sides(unittest.TestCase):
    def test_each_face_of_a_plate_continues_the_fields_beside_it(self):
        run = Run(f"{CORRECTED} --body plate:1 --angle 20 --re 40 --dx 1/64 --until 0.5 --cfl 0.25 "
                  "--domain -1,1,-0.75,0.75 --levels 2 --fields-every 128")
        frame = Frame(run, 128)
        for side, facing, upper in [("left", -1, 1), ("right", 1, 0)]:
            rows = [row for row in run.table("surface", side=side) if 0.4 < row["xc"] < 0.75]
            x, y, nx, ny, cp, cf = columns(rows, "x y nx ny cp cf")

            def on_the_wall(field):
                step = facing * (nx + 1j * ny) * 3 / 64
                near, middle, far = (frame.at(field, x + 1j * y + i * step) for i in [1, 2, 3])
                return 3 * near - 3 * middle + far

            assert_allclose(cp, 2 * on_the_wall(frame.p), atol=0.02)
            assert_allclose(cf, 2 * facing * on_the_wall(frame.omega) / 40, atol=0.02)
            self.assertEqual({(row["upper"], row["trusted"]) for row in rows}, {(upper, 1)})
            self.assertEqual(run.table("surface", side=side)[0]["trusted"], 0)
        self.assertGreater(cf.min(), 0.2)

    def test_a_cylinder_separates_alike_whichever_way_its_points_run(self):
        results = []
        with tempfile.TemporaryDirectory() as folder:
            for way in [1, -1]:
                z = np.exp(way * 2j * np.pi * (np.arange(101) + 0.5) / 100) / 2
                np.savetxt(Path(folder, "ring.txt"), np.c_[z.real, z.imag])
                run = Run(f"{CORRECTED} {CYLINDER} --re 40 --dx 1/32 --body ring.txt --keep-points",
                          cwd=folder)
                results.append(columns(run.table("surface")[::way], "cp cf cf_aft angle trusted"))
                places = {(round(row["x"], 2), round(row["y"], 2)): row["kind"]
                          for row in run.table("separation")}
                (x, y), = [place for place in places if place[1] > 0]
                self.assertEqual(places, {(-0.5, 0): "attachment", (0.5, 0): "attachment",
                                          (x, y): "separation", (x, -y): "separation"})
        assert_allclose(*results, atol=1e-8)
        angle, cf = columns(run.table("surface", upper=1), "angle cf_aft")
        found, = [row for row in run.table("separation") if row["y"] > 0.1]
        degrees = np.degrees(np.arctan2(found["y"], -found["x"]))
        self.assertLess(abs(np.interp(degrees, angle, cf)), 1e-4)
        self.assertGreater(cf[angle < 90].min(), 0)

    def test_a_separation_that_cannot_be_placed_is_reported(self):
        line = f"{CORRECTED} --body plate:1 --re 100 --dx 1/24 --cfl 0.25 --until 2"
        stalled, attached = Run(f"{line} --angle 35"), Run(line)
        self.assertNotIn("separation", column(stalled.table("separation"), "kind"))
        self.assertLess(min(column(stalled.table("surface", trusted=1), "cf_aft")), 0)
        self.assertIn("separation.csv lacks", stalled.stdout)
        self.assertGreater(min(column(attached.table("surface", trusted=1), "cf_aft")), 0)
        self.assertNotIn("separation.csv lacks", attached.stdout)

    def test_a_narrow_gap_and_an_enclosed_body_are_not_trusted(self):
        line = (f"{CORRECTED} --re 1 --dx 1/24 --steps 40 --levels 1 --domain -2,2,-2,2 "
                "--body circle:0.5")
        pair = Run(f"{line} --shift 0,0.55 --body circle:0.5 --shift 0,-0.55").table("surface")
        y, trusted = columns(pair, "y trusted")
        self.assertFalse(trusted[abs(y) < 0.06].any())
        self.assertTrue(trusted[abs(y) > 0.7].all())
        nested = Run(f"{line} --body circle:1")
        self.assertFalse(any(column(nested.table("surface", body=0), "trusted")))
        self.assertTrue(all(column(nested.table("surface", body=1), "trusted")))


class Warnings(unittest.TestCase):
    def test_noise_under_the_papers_forcing(self):
        noisy = Run(f"flow {CYLINDER} --kernel roma --re 40 --dx 1/48")
        self.assertRegex(noisy.stderr, "the stress is mostly noise.*--forcing corrected")
        self.assertLess(np.mean(column(noisy.table("surface"), "trusted")), 0.3)
        self.assertIn("raw stress is mostly noise", Run(f"flow {WING} --dx 1/48").stderr)
        for quiet in [f"{CORRECTED} {CYLINDER} --kernel roma --re 40 --dx 1/48",
                      "flow --case rotating --dx 5/100 --until 1"]:
            self.assertNotRegex(Run(quiet).stderr, "noise|under-resolved")

    def test_a_thin_boundary_layer(self):
        """At Re 200 the shear errs by 17 % at h = 1/24, and by 5 % at 1/48."""
        run = Run(f"{CORRECTED} {CYLINDER} --dx 1/24,1/48")
        self.assertRegex(run.stderr, "h = 1/24: the boundary layer is under-resolved")
        self.assertEqual(run.stderr.count("under-resolved"), 1)
        cf, trusted = columns(run.table("surface", h=1 / 24), "cf trusted")
        assert_allclose(trusted, abs(cf) / 2 * 200 / 24 < 1)


class Gauge(unittest.TestCase):
    def test_the_filter_leaves_it_alone(self):
        run = Run(f"flow {WING} --kernel roma --dx 1/48".replace("--until 1", "--steps 20"))
        x, y, ds, fx, fy, gauge = columns(run.table("stress"), "x y ds fx fy gauge")
        z, stress = x + 1j * y, fx + 1j * fy
        unit = -1j * (np.roll(z, -1) - np.roll(z, 1)) / (2 * ds)
        constant = unit * ((stress * unit.conj()).real @ ds) / (abs(unit)**2 @ ds)
        self.assertGreater(abs(gauge[0]), 0.1)
        for name, part, shift in [("fx", np.real, (0, 0.5)), ("fy", np.imag, (0.5, 0))]:
            E = interpolation("roma", x, y, np.add(shift, -48) / 48, 1 / 48, (144, 96))
            mean = E.T @ (part(stress - constant) * ds) / np.maximum(E.T @ ds, 1e-300)
            assert_allclose(column(run.table("stress"), name + "_filtered"),
                            E @ mean + part(constant), atol=1e-9)
