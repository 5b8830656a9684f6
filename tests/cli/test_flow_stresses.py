"""What a flow reports of its surface stress, against the bodies' geometry and the oracle.

An ellipse and an open plate, both turned and off the axes, leave no symmetry for a slip to hide in.
"""
import unittest

import numpy as np
from numpy.testing import assert_allclose

from harness import Run, column
from oracle_import import Flow

# Points are complex numbers x + iy here, so that a product turns them.
CENTRES = [-0.3 + 0.2j, 0.6 - 0.3j]
TURNS = np.exp(-1j * np.radians([30, -20]))
SEMI_AXES = 0.5, 0.3
ELLIPSE = "--body ellipse:0.5,0.3 --angle 30 --shift -0.3,0.2"
PLATE = "--body plate:0.7 --angle -20 --shift 0.6,-0.3"
CELLS, LEVELS, REYNOLDS, DT = 40, 2, 50, 0.01
SETTINGS = (f"flow --kernel roma --domain -2,2,-2,2 --nest-about 0,0 --levels {LEVELS} "
            f"--re {REYNOLDS} --dt {DT}")
TWO_BODIES = f"{SETTINGS} --dx 4/{CELLS} --steps 5 --kick 0 {ELLIPSE} {PLATE}"


def columns(rows, names):
    return np.array([column(rows, name) for name in names.split()])


def oracle_on(rows):
    x, y = columns(rows, "x y")
    return Flow("roma", x, y, (-2, -2), 4, CELLS, LEVELS, REYNOLDS, DT)


def normals(body, points):
    """Outward on the ellipse, and to the right of the plate as it runs along its own x."""
    if body == 1:
        return np.full(len(points), -1j * TURNS[1])
    own = (points - CENTRES[0]) / TURNS[0]
    gradient = own.real / SEMI_AXES[0]**2 + 1j * own.imag / SEMI_AXES[1]**2
    return TURNS[0] * gradient / abs(gradient)


class Stress(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.result = Run(TWO_BODIES)

    def test_normal_and_tangential_parts_and_the_gauge(self):
        for body in range(2):
            rows = self.result.table("stress", body=body)
            x, y, ds = columns(rows, "x y ds")
            for kind in ["", "_filtered"]:
                fx, fy, fn, ft, gauge = (np.array(column(rows, name + kind))
                                         for name in ["fx", "fy", "fn", "ft", "gauge"])
                parts = (fx + 1j * fy) / normals(body, x + 1j * y)
                assert_allclose(fn + 1j * ft, parts, atol=1e-10)
                closed = body == 0
                assert_allclose(gauge, closed * np.average(parts.real, weights=ds), atol=1e-10)

    def test_each_moment_is_about_its_own_body(self):
        for body, centre in enumerate(CENTRES):
            x, y, ds, fx, fy = columns(self.result.table("stress", body=body), "x y ds fx fy")
            final, = self.result.table("final", body=body)
            torque = (x - centre.real) * fy - (y - centre.imag) * fx
            assert_allclose([final["cd"], final["cl"], final["cm"]],
                            2 * np.array([fx, fy, torque]) @ ds, atol=1e-10)

    def test_regularized_stresses_against_the_oracle(self):
        """The data are the velocity that the raw stress gives, and both norms are weighted by ds.
        The cheaper forcings have a stress of their own, which is regularized in the same way."""
        oracle = oracle_on(self.result.table("stress"))
        ds = np.tile(column(self.result.table("stress"), "ds"), 2)
        response = np.column_stack([oracle.surface_velocity(oracle.poisson(oracle.forced(force)))
                                    for force in np.diag(ds)])
        root = np.sqrt(ds)
        _, sigma, right = np.linalg.svd(root[:, None] * response / root)
        tikhonov = sigma**2 / (sigma**2 + 0.01**2)
        for options, factors in [("--regularize tikhonov:0.01", tikhonov),
                                 ("--regularize tikhonov:0.01 --forcing explicit", tikhonov),
                                 ("--regularize tsvd:20", np.arange(len(ds)) < 20)]:
            rows = Run(f"{TWO_BODIES} {options}").table("stress")
            raw = columns(rows, "fx fy").ravel()
            expected = right.T @ (factors * (right @ (root * raw))) / root
            assert_allclose(columns(rows, "fx_filtered fy_filtered").ravel(), expected, atol=1e-8,
                            err_msg=options)


class Errors(unittest.TestCase):
    def test_two_bodies(self):
        self.check_against_the_finest_grid([ELLIPSE, PLATE])

    def test_a_closed_body_alone(self):
        """Beside a plate, whose ends have the largest errors, its gauge would never show."""
        self.check_against_the_finest_grid([ELLIPSE])

    def check_against_the_finest_grid(self, bodies):
        """Both stresses are measured from the finest filtered one, and all without their gauge."""
        run = Run(f"{SETTINGS} --dx 0.1,0.05 --steps 5 --kick 0 {' '.join(bodies)}")
        errors, = run.table("errors")

        def parts(h, body, kind):
            rows = run.table("stress", h=h, body=body)
            s, ds, fn, ft, gauge = columns(rows, f"s ds fn{kind} ft{kind} gauge{kind}")
            return s, ds.sum() if body == 0 else None, [fn - gauge, ft]

        for kind in ["", "_filtered"]:
            ours, reference = [], []
            for body in range(len(bodies)):
                s, _, coarse = parts(0.1, body, kind)
                fine_s, period, fine = parts(0.05, body, "_filtered")
                ours += coarse
                reference += [np.interp(s, fine_s, part, period=period) for part in fine]
            ours, reference = np.concatenate(ours), np.concatenate(reference)
            assert_allclose(errors["err_f" + kind],
                            abs(ours - reference).max() / abs(reference).max(), rtol=1e-9)
        coarse, fine = (columns(run.table("final", h=h), "cd cl").sum(axis=1) for h in [0.1, 0.05])
        assert_allclose(errors["err_F"], abs(coarse - fine).max() / abs(fine).max(), rtol=1e-9)


class Kick(unittest.TestCase):
    def test_forces_against_the_oracle(self):
        """The kick is the force A sin^2(pi t / 2 D) exp(-(2 r / D)^2) along y until t = 2 D. Here D
        is the body's size, and r is the distance from a point D / 2 behind it."""
        strength, size, behind, steps = 3, 0.6, 0.4 + 0.1j, 130
        run = Run(f"{SETTINGS} --dx 4/{CELLS} --steps {steps} --kick {strength} "
                  "--body circle:0.3 --shift -0.2,0.1")
        oracle = oracle_on(run.table("stress"))
        axis = np.linspace(-2, 2, CELLS + 1)
        offsets = np.array([2**level * (axis[:, None] + 1j * axis) - behind
                            for level in range(LEVELS)])
        curl = -8 * offsets.real / size**2 * np.exp(-abs(2 * offsets / size)**2)
        expected = []
        for t in (np.arange(steps) + 0.5) * DT:
            pulse = strength * np.sin(np.pi * t / (2 * size))**2 * (t < 2 * size)
            expected.append(-2 * oracle.step(0, 1, pulse * curl).reshape(2, -1).sum(axis=1))
        assert_allclose(columns(run.table("forces"), "cd cl").T, expected, atol=1e-8)
