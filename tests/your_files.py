"""Stand-ins for the files that the manual asks readers to bring."""
import shutil
import struct
import zlib

import numpy as np

from harness import ROOT


def sample(path):
    shutil.copy(ROOT / "docs/examples" / path.name, path)


def blur():
    """A Gaussian blur A, a smooth x, and b = A x with 1 % of noise."""
    t = (np.arange(64) + 0.5) / 64
    A = np.exp(-0.5 * ((t[:, None] - t) / 0.04) ** 2) / 6.4
    x = np.sin(np.pi * t) ** 2 + 0.5 * np.exp(-((t - 0.75) / 0.08) ** 2)
    noise = np.random.default_rng(1).standard_normal(64)
    return {"A": A, "x": x, "b": A @ x + 0.01 * np.linalg.norm(A @ x) * noise / 8}


def blur_array(path):
    np.save(path, blur()[path.stem])


def photo(path):
    """A disc on a ramp, as a grey PNG file."""
    row, column = np.indices((96, 128))
    grey = np.where(np.hypot(row - 48, column - 60) < 25, 255, column).astype(np.uint8)
    chunks = [b"IHDR" + struct.pack(">IIBBBBB", 128, 96, 8, 0, 0, 0, 0),
              b"IDAT" + zlib.compress(np.pad(grey, [(0, 0), (1, 0)]).tobytes()), b"IEND"]
    path.write_bytes(b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk))
        for chunk in chunks))


FILES = {"wing.dat": sample, "stresses.csv": sample, "photo.png": photo,
         "A.npy": blur_array, "b.npy": blur_array, "x.npy": blur_array}


def supply(folder, commands):
    for name, write in FILES.items():
        if name in commands:
            write(folder / name)
