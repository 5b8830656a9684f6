"""Bodies that move: their forces, against the oracle, ibpm and exact solutions."""
import tempfile
import unittest
from pathlib import Path

import numpy as np
from numpy.testing import assert_allclose
from scipy.linalg import block_diag
from scipy.special import jn_zeros

from harness import DATA, Run, column, read_table
from oracle_import import CorrectedFlow, correction

STILL = "flow --forcing corrected --stream 0"
SMALL = "--domain -2,2,-2,2 --dx 4/40 --levels 2 --dt 0.01 --re 50"


def columns(rows, names):
    return np.array([column(rows, name) for name in names.split()], dtype=float)


def forces(run, names, **wanted):
    return columns(run.table("forces", **wanted), names)


class ExplicitFlow(CorrectedFlow):
    """q += M^-1 (r - S q), with M and S both where the points now are."""
    force = None

    def solve(self, slip):
        last = 0 * slip if self.force is None else self.force
        M = block_diag(*[(E @ E.T).toarray() for E in [self.Eu, self.Ev]]) * self.dt / self.h**2
        self.force = last + np.linalg.solve(M, slip - self.respond(last))
        return self.force


class Towing(unittest.TestCase):
    def test_a_towed_cylinder_feels_a_fixed_ones_force(self):
        offsets = []
        for k in [1, 2]:
            line = (f"flow --forcing corrected --kernel bspline:6 --re 40 --domain -2,2,-2,2 "
                    f"--dx 1/{24 * k} --dt {0.01 / k} --steps {60 * k} --kick 0")
            towed, = forces(Run(line + " --stream 0 --move-x=-t"), "cd")[:, 20 * k:]
            fixed, = forces(Run(line), "cd")[:, 20 * k:]
            self.assertLessEqual(abs(np.diff(towed, 3)).max() / 8, 2e-4)
            offsets.append(np.mean(towed - fixed) / np.mean(fixed))
        self.assertLess(abs(offsets[0]), 6e-3)
        assert_allclose(np.log2(offsets[0] / offsets[1]), 2, atol=0.15)

    def test_against_the_oracle(self):
        """The oracle has no inertia, which after the first step is zero. The slant takes the points
        to other rows, and near enough to the edge for the force to reach the next level."""
        area = 2048 * np.sin(2 * np.pi / 2048) / 8  # of the circle's fine polygon
        for kernel, forcing, c in [("bspline:6", "corrected --smearing 0.37", 0.37),
                                   ("roma", "projection", None), ("roma", "explicit", None)]:
            run = Run(f"flow {SMALL} --kernel {kernel} --forcing {forcing} --stream 0.5 --steps 30 "
                      "--move-x=-t --move-y 3*t")
            x, y, ds, fx, fy = columns(run.table("stress"), "x y ds fx fy")
            x, y = x + 0.3, y - 0.9
            extra = correction(c or 0, 2 * x, 2 * y, 0.1, 50) / ds[0] * bool(c)
            kind = ExplicitFlow if forcing == "explicit" else CorrectedFlow
            oracle = kind(extra, kernel, x, y, (-2, -2), 4, 40, 2, 50, 0.01)
            for step, ours in enumerate(forces(run, "cd cl").T, 1):
                oracle.move(x - 0.01 * step, y + 0.03 * step)
                q = -oracle.step(np.repeat([-1.0, 3.0], len(x)), 0.5).reshape(2, -1)
                inertia = 2 * area * np.array([-1, 3]) / 0.01 * (step == 1)
                assert_allclose(ours, 2 * q.sum(axis=1) + inertia, rtol=1e-6, atol=1e-6)
            assert_allclose([fx * ds, fy * ds], q, rtol=0, atol=1e-6)

    def test_a_motion_of_nothing_changes_nothing(self):
        for forcing in ["projection", "explicit", "direct", "corrected --smearing 0.3"]:
            line = (f"flow {SMALL} --kernel roma --steps 8 --forcing {forcing} --body "
                    "ellipse:0.5,0.2 --angle 20 --body plate:0.6 --shift 0,0.8")
            assert_allclose(forces(Run(line + " --turn 0"), "cd cl cm"),
                            forces(Run(line), "cd cl cm"), rtol=1e-6, atol=1e-6)

    def test_every_kernel_is_towed(self):
        """On this coarse grid a smooth kernel's offset is 0.4 %, and a rough one's up to 1 %."""
        kernels = ("hat roma cosine gauss gauss:1 peskin bao5 bao6 m4prime bspline:6 es:6 "
                   "designed:4 designed:6 roma-s1").split()
        for forcing in ["projection", "corrected"]:
            line = (f"flow --forcing {forcing} --kernel {','.join(kernels)} --regularize none "
                    "--re 20 --domain -2,2,-2,2 --levels 3 --dx 1/16 --dt 0.0125 --steps 40 "
                    "--kick 0")
            towed, fixed = ([forces(run, "cd", kernel=k)[0, 20:].mean() for k in kernels]
                            for run in [Run(line + " --stream 0 --move-x=-t"), Run(line)])
            assert_allclose(towed, fixed, rtol=0.012)

    def test_the_forcings_that_lag_follow_a_body_too(self):
        for forcing in ["explicit", "direct"]:
            line = (f"flow --forcing {forcing} --kernel bspline:6 --re 40 --domain -2,2,-2,2 "
                    "--dx 1/16 --dt 0.01 --steps 60 --kick 0")
            towed, = forces(Run(line + " --stream 0 --move-x=-t"), "cd")[:, 30:]
            fixed, = forces(Run(line), "cd")[:, 30:]
            assert_allclose(towed.mean(), fixed.mean(), rtol=0.03)


class Turning(unittest.TestCase):
    def test_a_circle_that_turns_has_the_spinning_cylinders_stress(self):
        """The stress has the inner fluid's part, and the moment and the friction do not."""
        case = "--body circle:1 --re 10 --domain -2.5,2.5,-2.5,2.5 --until 1"
        total = Run(f"flow {case} --case rotating --dx 5/20 --kernel hat").table("exact")[-1]["ft"]
        outer = total + 2 / 10 * np.exp(-jn_zeros(1, 20) ** 2 / 10).sum()
        for cells, of_stress, of_moment in [(48, 0.042, 0.012), (100, 0.014, 0.004)]:
            run = Run(f"{STILL} {case} --dx 5/{cells} --dt {0.5 / cells} --turn=-t*180/pi")
            assert_allclose(column(run.table("stress"), "ft"), total, rtol=of_stress)
            assert_allclose(column(run.table("surface"), "cf"), 2 * outer, rtol=of_stress)
            assert_allclose(forces(run, "cm power")[:, -1], 4 * np.pi * outer * np.array([1, -1]),
                            rtol=of_moment)

    def test_an_ellipse_has_its_added_inertia(self):
        """Potential flow gives pi (a^2 - b^2)^2 / 8 about the centre, and pi a^2 for the centre's
        own acceleration across the long axis. The fluid inside does not turn as a solid would."""
        a, b = 0.5, 0.3
        for arm in [0, 0.4]:
            run = Run(f"{STILL} --body ellipse:{a},{b} --turn=-t^2/2*180/pi --pivot={-arm},0 "
                      "--re 1e5 --dx 1/96 --dt 0.005 --steps 4 --levels 5")
            inertia = np.pi * (a**2 - b**2) ** 2 / 8 + np.pi * a**2 * arm**2
            assert_allclose(forces(run, "cm")[0, 1:], -2 * inertia, rtol=0.04, atol=0.003)

    def test_ibpms_pitching_and_plunging_plate(self):
        theirs = columns(read_table(DATA / "ibpm_pitch_plunge.csv"), "cd cl")
        line = "flow --kernel roma --re 100 --domain -2,2,-2,2 --dx 4/96 --dt 0.005"
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "plate.geom").write_text(
                "body plate\nline_n -0.5 0 0.5 0 25\ncenter -0.25 0\n"
                "motion pitchplunge 0.26 0.5 1.5707963267949 0.2 0.5 0\nend\n")
            run = Run(f"{line} --steps 400 --body plate.geom --keep-points", cwd=folder)
            Path(folder, "plate.geom").write_text("body plate\nline_n -0.5 0 0.5 0 25\nend\n")
            typed = Run(f"{line} --steps 20 --body plate.geom --keep-points --pivot -0.25,0 "
                        "--turn=-0.26*180/pi*cos(pi*t) --move-y 0.2*sin(pi*t)", cwd=folder)
        misses = abs(forces(run, "cd cl") - theirs)[:, 10:].max(axis=1)
        self.assertLess((misses / abs(theirs[:, 10:]).max(axis=1)).max(), 0.005)
        names = "cd cl cm power x y angle"
        assert_allclose(forces(typed, names), forces(run, names)[:, :20], rtol=1e-6, atol=1e-6)


class Accelerating(unittest.TestCase):
    def test_a_cylinder_has_the_added_mass_and_the_pressure_of_potential_flow(self):
        """With the first corrections for its Stokes layer, of the thickness sqrt(t / pi Re)."""
        run = Run(f"{STILL} --body circle:0.5 --move-y t^2/2 --re 1000 --dx 1/64 --dt 0.005 "
                  "--steps 20")
        t = 0.1 - 0.005 / 2
        layer = np.sqrt(t / np.pi / 1000)
        x, y, nx, ny, cp, cf = columns(run.table("surface"), "x y nx ny cp cf")
        assert_allclose([x, y], [nx / 2, ny / 2 + 0.1**2 / 2], atol=1e-12)
        assert_allclose(cp, (1 + 8 * layer) * ny + t**2 * (1 - 4 * nx**2), atol=0.01)
        # Advection adds a part of the friction that goes as nx ny, and has no share in this mean.
        assert_allclose(2 * np.mean(cf * nx), -8 * layer, rtol=0.04)
        lift, power = forces(run, "cl power")[:, -1]
        assert_allclose(lift, -np.pi / 2 * (1 + 16 * layer), rtol=0.01)
        assert_allclose(power, -lift * t, rtol=1e-9)

    def test_a_body_in_a_container_that_moves_with_it_feels_only_buoyancy(self):
        """The container's force has its added mass, and the mass of all that it holds. The kernel
        thickens the wall, which errs at first order, so two grids are extrapolated."""
        line = (f"{STILL} --body circle:0.8 --move-y t^2/2 --body circle:0.3 --move-y t^2/2 "
                "--kernel gauss --re 1e5 --dt 0.005 --steps 2 --levels 5 --dx 1/")
        coarse, fine = (forces(Run(f"{line}{n}"), "cl", step=2)[0] for n in [32, 64])
        assert_allclose(2 * fine - coarse, [-4 * np.pi * 0.8**2, 2 * np.pi * 0.3**2], rtol=0.03)

    def test_an_outline_may_run_either_way(self):
        angle = np.linspace(0, 2 * np.pi, 40, endpoint=False)
        outline, found = np.c_[0.5 * np.cos(angle), 0.3 * np.sin(angle)], []
        with tempfile.TemporaryDirectory() as folder:
            for way in [1, -1]:
                np.savetxt(Path(folder, "egg.txt"), outline[::way])
                run = Run(f"{STILL} {SMALL} --body egg.txt --keep-points --pivot 0.2,0 --steps 5 "
                          "--turn 200*t^2 --move-x t^2", cwd=folder)
                found.append(forces(run, "cd cl cm"))
        assert_allclose(*found, rtol=1e-6, atol=1e-8)

    def test_the_loads_sum_to_the_force_and_the_moment(self):
        """The loads come from the fields, and know nothing of the inner fluid's inertia."""
        run = Run(f"{STILL} --body ellipse:0.5,0.3 --angle 30 --pivot -0.3,0.1 --turn 90*t^2 "
                  "--move-x=-t^2 --re 100 --dx 1/48 --dt 0.004 --until 0.4")
        x, y, nx, ny, ds, cp, cf = columns(run.table("surface"), "x y nx ny ds cp cf")
        traction = (-cp + 1j * cf) * (nx + 1j * ny) * ds
        arm = x + 1j * y - (-0.3 - 0.4**2 + 0.1j)
        total = [traction.sum().real, traction.sum().imag, (arm.conj() * traction).sum().imag]
        assert_allclose(total, forces(run, "cd cl cm")[:, -1], rtol=0.02)
        for place in run.table("separation"):
            self.assertLess(np.hypot(x - place["x"], y - place["y"]).min(), 0.6 / 48)
        self.assertGreater(len(run.table("separation")), 1)
