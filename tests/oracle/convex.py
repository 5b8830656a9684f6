"""Nonnegative Tikhonov and total variation, by other algorithms than the library's."""
import numpy as np
from scipy import sparse
from scipy.optimize import nnls


def nonnegative(A, b, lam):
    n = A.shape[1]
    return nnls(np.vstack([A, lam * np.eye(n)]), np.r_[b, np.zeros(n)], maxiter=50 * n)[0]


def variation_1d(A, b, lam):
    """With f = c + cumsum(jumps) this is a lasso. Its dual is a least distance problem, which
    Lawson and Hanson's NNLS solves in finitely many steps."""
    steps = np.tril(np.ones((A.shape[1],) * 2))
    constant, M = A.sum(axis=1), (A @ steps)[:, 1:]
    remove = np.eye(len(b)) - np.outer(constant, constant) / (constant @ constant)
    size = np.linalg.norm(remove @ b)
    signed = np.hstack([remove @ M, -remove @ M])
    h = (signed.T @ b - lam) / size
    u = nnls(np.vstack([-signed, h]), np.r_[np.zeros(len(b)), 1], maxiter=100000)[0]
    up, down = np.split(size * u / (1 - h @ u), 2)
    f = steps[:, 1:] @ (up - down)
    return f + constant @ (b - A @ f) / (constant @ constant)


def gradient(width, height):
    def forward(n):
        return sparse.diags([np.r_[-np.ones(n - 1), 0], np.ones(n - 1)], [0, 1])
    return sparse.vstack([sparse.kron(sparse.eye(height), forward(width)),
                          sparse.kron(forward(height), sparse.eye(width))]).tocsr()


def variation(A, b, lam, G, components, rho, steps=20000):
    """ADMM with exact linear solves. G stacks the components of the differences."""
    inverse = np.linalg.inv(A.T @ A + rho * (G.T @ G).toarray())
    z, u, data, transposed = np.zeros(G.shape[0]), np.zeros(G.shape[0]), A.T @ b, G.T.tocsr()
    for _ in range(steps):
        f = inverse @ (data + rho * (transposed @ (z - u)))
        v = (G @ f + u).reshape(components, -1)
        length = np.maximum(np.linalg.norm(v, axis=0), 1e-300)
        last, z = z, (v * np.maximum(1 - lam / rho / length, 0)).ravel()
        moved, u = np.linalg.norm(v.ravel() - z - u), v.ravel() - z
        if moved + np.linalg.norm(z - last) < 1e-8 * np.linalg.norm(f):
            return f
    raise ArithmeticError("ADMM did not converge")
