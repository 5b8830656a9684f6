"""The operators on images, by other means than the library's.

`images.py FOLDER NOISE` times SciPy's LSQR on the blurred image of a finished run. It stops at the
noise, and prints its seconds, its steps and its error in the 2-norm."""
import sys
import time

import numpy as np
from scipy import fft, ndimage
from scipy.sparse.linalg import LinearOperator, lsqr


def blur(image):
    return ndimage.gaussian_filter(image, max(image.shape) / 128, mode="reflect", truncate=12)


def transform(image):
    return fft.dctn(image, norm="ortho")


def eigenvalues(shape):
    corner = np.zeros(shape)
    corner[0, 0] = 1
    return transform(blur(corner)) / transform(corner)


def tikhonov(data, values, lam):
    return fft.idctn(values * transform(data) / (values**2 + lam**2), norm="ortho")


def tomography(width, height):
    """Clips each ray to each pixel. Two rays a hair apart share one that runs along an edge."""
    rays = int(np.ceil(np.hypot(width, height)))
    x, y = (v.ravel() for v in np.meshgrid(np.arange(width) - (width - 1) / 2,
                                           (height - 1) / 2 - np.arange(height)))
    A = np.zeros((180, rays, width * height))
    for angle in range(180):
        c, s = np.cos(np.radians(angle)), np.sin(np.radians(angle)) + 1e-30
        for hair in [-1e-11, 1e-11]:
            t = np.arange(rays)[:, None] - (rays - 1) / 2 + hair
            across = np.sort([(t * c - x + side) / s for side in [-0.5, 0.5]], axis=0)
            up = np.sort([(y - t * s + side) / c for side in [-0.5, 0.5]], axis=0)
            A[angle] += np.maximum(np.minimum(across[1], up[1])
                                   - np.maximum(across[0], up[0]), 0) / 2
    return A.reshape(180 * rays, -1)


def load(path, index):
    table = np.loadtxt(path, delimiter=",", skiprows=1, usecols=(0, index))
    return table[:, 1].reshape(int(table[-1, 0]) + 1, -1)


def main(folder, noise):
    exact, data = load(f"{folder}/images.csv", 2), load(f"{folder}/data.csv", 2)
    values = eigenvalues(data.shape)

    def product(x):
        return fft.idctn(values * transform(x.reshape(data.shape)), norm="ortho").ravel()
    A = LinearOperator((data.size,) * 2, product, product, dtype=float)
    start = time.perf_counter()
    f, _, steps, *_ = lsqr(A, data.ravel(), atol=0, btol=noise)
    print(time.perf_counter() - start, steps,
          np.linalg.norm(f - exact.ravel()) / np.linalg.norm(exact))


if __name__ == "__main__":
    main(sys.argv[1], float(sys.argv[2]))
