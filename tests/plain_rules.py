"""The parameter-choice rules from their definitions, in NumPy: a check on src/regularize.

Every score is taken from explicit solutions, and every derivative by differences, where ibspec has
closed forms. A score is a function of log(lambda), or an array over the counts 1, 2, ..."""
import numpy as np
import scipy.linalg
import scipy.optimize
from numpy.linalg import norm

STEP = 1e-2  # a second difference balances truncation and round-off near here


def bump(x):
    return (abs(x) < 3) * (1 + np.cos(np.pi * x / 3))


def heat(s, t):
    x = np.maximum(s - t, 1e-9)
    return x ** -1.5 * np.exp(-1 / (4 * x)) / (2 * np.sqrt(np.pi))


# The ranges of s and t, and the kernel.
PROBLEMS = {
    "shaw": ((-np.pi / 2, np.pi / 2), (-np.pi / 2, np.pi / 2),
             lambda s, t: ((np.cos(s) + np.cos(t)) * np.sinc(np.sin(s) + np.sin(t))) ** 2),
    "phillips": ((-6, 6), (-6, 6), lambda s, t: bump(s - t)),
    "baart": ((0, np.pi / 2), (0, np.pi), lambda s, t: np.exp(s * np.cos(t))),
    "deriv2": ((0, 1), (0, 1), lambda s, t: np.minimum(s, t) * (np.maximum(s, t) - 1)),
    "gravity": ((0, 1), (0, 1), lambda s, t: (1 / 16 + (s - t) ** 2) ** -1.5 / 4),
    "foxgood": ((0, 1), (0, 1), np.hypot),
    "heat": ((0, 1), (0, 1), heat),
    "wing": ((0, 1), (0, 1), lambda s, t: t * np.exp(-s * t * t))}


def classic(name, m, n, noise, seed):
    """A classic matrix of any shape, a smooth solution, and its data with white noise."""
    (s0, s1), (t0, t1), kernel = PROBLEMS[name]
    rows, columns = (np.arange(m) + 0.5) / m, (np.arange(n) + 0.5) / n
    A = kernel(s0 + (s1 - s0) * rows[:, None], t0 + (t1 - t0) * columns)
    A *= np.sqrt((s1 - s0) / m * (t1 - t0) / n)
    exact = np.sin(np.pi * columns) + np.sin(2 * np.pi * columns) / 2
    white = np.random.RandomState(seed).normal(size=m)
    return A, A @ exact + noise * norm(A @ exact) * white / norm(white), exact


def whiteness(residual):
    power = abs(np.fft.rfft(residual)[1:]) ** 2
    return norm(np.cumsum(power) / power.sum() - np.arange(1, len(power) + 1) / len(power))


class Tikhonov:
    """min |A f - b|^2 + lambda^2 |D f|^2, where D takes differences of the given order."""

    def __init__(self, A, b, order=0, noise=None):
        self.A, self.b, self.noise = A, b, noise
        self.D = np.diff(np.eye(A.shape[1]), order, axis=0)
        self.u, self.sigma, self.vt = np.linalg.svd(A, full_matrices=False)
        self.order = order

    def inverse(self, x):
        if not self.order:  # one SVD for all lambda keeps round-off out of the differences
            return self.vt.T * (self.sigma / (self.sigma ** 2 + np.exp(2 * x))) @ self.u.T
        q, r = np.linalg.qr(np.vstack([self.A, np.exp(x) * self.D]))
        return scipy.linalg.solve_triangular(r, q[:len(self.b)].T)

    def solution(self, x):
        return self.inverse(x) @ self.b

    def residual(self, x):
        if not self.order:
            factors = self.sigma ** 2 / (self.sigma ** 2 + np.exp(2 * x))
            return self.b - self.u @ (factors * (self.u.T @ self.b))
        return self.b - self.A @ self.solution(x)

    def gcv(self, x):
        return (norm(self.residual(x)) / (len(self.b) - np.trace(self.A @ self.inverse(x)))) ** 2

    def rgcv(self, x):
        return self.gcv(x) * (0.1 + 0.9 * norm(self.A @ self.inverse(x)) ** 2 / len(self.b))

    def upre(self, x):
        variance = (self.noise * norm(self.b)) ** 2 / len(self.b)
        return norm(self.residual(x)) ** 2 + 2 * variance * np.trace(self.A @ self.inverse(x))

    def ncp(self, x):
        return whiteness(self.residual(x))

    def quasiopt(self, x):
        return norm(self.D @ (self.solution(x + STEP) - self.solution(x - STEP))) / (2 * STEP)

    def lcurve(self, x):
        """Minus the curvature; NaN where the curve stands too still for differences."""
        below, at, above = (np.log([norm(self.residual(y)), norm(self.D @ self.solution(y))])
                            for y in (x - STEP, x, x + STEP))
        first, second = (above - below) / (2 * STEP), (above - 2 * at + below) / STEP ** 2
        if norm(first) < 1e-4:
            return np.nan
        return (first[1] * second[0] - first[0] * second[1]) / norm(first) ** 3

    def optimum(self, rule, least=None, most=None):
        """The lambda of the deepest interior minimum. By default the range is Hansen's, but not so
        low that differences drown in round-off."""
        score = getattr(self, rule)
        smallest = self.sigma[np.linalg.matrix_rank(self.A) - 1]
        grid = np.log(np.geomspace(least or max(smallest, 1e-7 * self.sigma[0]),
                                   most or self.sigma[0], 80))
        values = np.array([score(x) for x in grid])
        dips = 1 + np.flatnonzero((values[1:-1] < values[:-2]) & (values[1:-1] < values[2:]))
        found = [scipy.optimize.minimize_scalar(score, bounds=grid[[i - 1, i + 1]],
                                                method="bounded") for i in dips]
        return np.exp(min(found, key=lambda result: result.fun).x)


def truncated_solutions(A, b):
    u, sigma, vt = np.linalg.svd(A, full_matrices=False)
    rank = np.linalg.matrix_rank(A)
    return np.cumsum((u.T @ b / sigma)[:rank, None] * vt[:rank], axis=0)


def krylov_solutions(A, b):
    """The least-squares solutions in the Krylov spaces of the normal equations."""
    basis, solutions, vector = np.empty((A.shape[1], 0)), [], A.T @ b
    for _ in range(min(A.shape)):
        basis = np.linalg.qr(np.column_stack([basis, vector]))[0]
        solutions.append(basis @ np.linalg.lstsq(A @ basis, b, rcond=None)[0])
        vector = A.T @ (A @ basis[:, -1])
    return np.array(solutions)


def best_count(score):
    """The count with the least score; if that is the last, the best of the first half."""
    return 1 + (score if score.argmin() + 1 < len(score) else score[:len(score) // 2]).argmin()


def filter_factors(A, b, solutions):
    """Those of each solution, read from its expansion. Above the smallest singular value of A on
    the span of the solutions so far, they count as 1."""
    u, sigma, vt = np.linalg.svd(A, full_matrices=False)
    factors = solutions @ vt.T * sigma / (u.T @ b)
    for k, row in enumerate(factors, 1):
        basis = np.linalg.qr(np.diff(solutions[:k], axis=0, prepend=0).T)[0]
        row[sigma >= np.linalg.svd(A @ basis, compute_uv=False)[-1]] = 1
    return factors


def count_scores(A, b, solutions, noise):
    """Each rule's score for the counts 1, 2, ..., as docs/regularization.md defines them."""
    counts = np.arange(1, len(solutions) + 1)
    residuals = b - solutions @ A.T
    misfit, steps = norm(residuals, axis=1), norm(np.diff(solutions, axis=0), axis=1)
    windows = [steps[i:i + 2 + i // 4] for i in counts - 1 if i + 2 + i // 4 <= len(steps)]
    curve = np.log(np.column_stack([misfit, norm(solutions, axis=1)]))
    chord, offsets = curve[-1] - curve[0], curve - curve[0]
    factors, m = filter_factors(A, b, solutions), len(b)
    gcv = (misfit / (m - factors.sum(axis=1))) ** 2
    return {"gcv": gcv,
            "rgcv": gcv * (0.1 + 0.9 * (factors ** 2).sum(axis=1) / m),
            "upre": misfit ** 2 + 2 * (noise * norm(b)) ** 2 / m * factors.sum(axis=1),
            "ncp": np.array([whiteness(r) for r in residuals]),
            "quasiopt": np.array([norm(window) for window in windows]),
            "lcurve": (chord[1] * offsets[:, 0] - chord[0] * offsets[:, 1]) / norm(chord),
            "discrepancy": np.where(misfit <= noise * norm(b), counts, np.inf)}
