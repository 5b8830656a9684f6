"""Hansen's test problems, against their integral equations written out in NumPy."""
import unittest

import numpy as np
from numpy import cos, exp, pi, sin
from numpy.testing import assert_allclose

from harness import Run, column


def cosine_bump(x):
    return (1 + cos(pi * x / 3)) * (abs(x) < 3)


def heat_kernel(s, t):
    delay = np.maximum(s - t, 1e-9)  # by then the kernel has underflowed to zero
    return exp(-1 / (4 * delay)) / np.sqrt(4 * pi * delay**3)


def heat_pulse(t):
    T = 20 * t
    return np.select([T < 2, T < 3, T < 10],
                     [3 * T**2 / 16, 3 / 4 + (T - 2) * (3 - T), 3 / 4 * exp(6 - 2 * T)])


# The range of s, the range of t, the kernel K(s, t) and the solution f(t).
PROBLEMS = {
    "shaw": ((-pi / 2, pi / 2), (-pi / 2, pi / 2),
             lambda s, t: ((cos(s) + cos(t)) * np.sinc(sin(s) + sin(t)))**2,
             lambda t: 2 * exp(-6 * (t - 0.8)**2) + exp(-2 * (t + 0.5)**2)),
    "phillips": ((-6, 6), (-6, 6), lambda s, t: cosine_bump(s - t), cosine_bump),
    "baart": ((0, pi / 2), (0, pi), lambda s, t: exp(s * cos(t)), sin),
    "deriv2": ((0, 1), (0, 1), lambda s, t: np.where(s < t, s * (t - 1), t * (s - 1)), lambda t: t),
    "gravity": ((0, 1), (0, 1), lambda s, t: 0.25 / np.hypot(0.25, s - t)**3,
                lambda t: sin(pi * t) + sin(2 * pi * t) / 2),
    "foxgood": ((0, 1), (0, 1), np.hypot, lambda t: t),
    "heat": ((0, 1), (0, 1), heat_kernel, heat_pulse),
    "wing": ((0, 1), (0, 1), lambda s, t: t * exp(-s * t**2),
             lambda t: 1.0 * (abs(t - 1 / 2) < 1 / 6))}


class Classic(unittest.TestCase):
    def test_exact_and_regularized_solutions(self):
        """A regularized solution depends on every entry of the matrix."""
        count, weight = 40, 0.01
        for name, (s_range, t_range, kernel, solution) in PROBLEMS.items():
            s, t = (np.linspace(*ends, 2 * count + 1)[1::2] for ends in [s_range, t_range])
            A = np.sqrt((s[1] - s[0]) * (t[1] - t[0])) * kernel(s[:, None], t)
            expected = np.linalg.solve(A.T @ A + weight**2 * np.eye(count), A.T @ A @ solution(t))
            rows = Run(f"regularize --problem {name}:{count} --method tikhonov:{weight} "
                       "--no-diagnostics").table("solutions")
            with self.subTest(problem=name):
                assert_allclose(column(rows, "f_exact"), solution(t), atol=1e-13)
                assert_allclose(column(rows, "f"), expected, atol=1e-8)
