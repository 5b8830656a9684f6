"""Deblurring and tomography, and the files that their images come from."""
import struct
import tempfile
import unittest
import zlib
from pathlib import Path

import numpy as np

from harness import Run, column
from oracle_import import convex, images

RANDOM = np.random.default_rng(2)
LUMA = np.array([0.299, 0.587, 0.114])


def chunk(kind, body):
    return struct.pack(">I", len(body)) + kind + body + struct.pack(">I", zlib.crc32(kind + body))


def png(samples, depth, colour, extra=b"", interlaced=False):
    def pack(row):
        if depth >= 8:
            return row.astype(f">u{depth // 8}").tobytes()
        return np.packbits(np.unpackbits(row.astype("u1")[:, None], axis=1)[:, -depth:]).tobytes()
    adam7 = [(0, 0, 8, 8), (0, 4, 8, 8), (4, 0, 8, 4), (0, 2, 4, 4), (2, 0, 4, 2), (0, 1, 2, 2),
             (1, 0, 2, 1)]
    parts = [samples[i::di, j::dj] for i, j, di, dj in adam7] if interlaced else [samples]
    rows = b"".join(b"\0" + pack(row) for part in parts if part.size for row in part)
    header = struct.pack(">IIBBBBB", *samples.shape[1::-1], depth, colour, 0, 0, interlaced)
    return (b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", header) + extra
            + chunk(b"IDAT", zlib.compress(rows)) + chunk(b"IEND", b""))


def levels(most, *channels, shape=(5, 7)):
    return RANDOM.integers(0, most + 1, (*shape, *channels))


def over_white(grey, opacity):
    return opacity * grey + 1 - opacity


def picture(run, index, table="images"):
    assert run.status == 0, run.stderr
    return images.load(run.out / f"{table}.csv", index)


def error(f, exact):
    return np.linalg.norm(f - exact) / np.linalg.norm(exact)


def best_tikhonov(run):
    exact, data = picture(run, 2), picture(run, 2, "data")
    values = images.eigenvalues(exact.shape)
    return min(error(images.tikhonov(data, values, lam), exact)
               for lam in np.geomspace(1e-3, 1, 60))


class Images(unittest.TestCase):
    def setUp(self):
        self.file = Path(self.enterContext(tempfile.TemporaryDirectory()), "picture")

    def run_on(self, content, line="--method cgls:1", **options):
        self.file.write_bytes(content)
        return Run(f"regularize {line} --image", self.file, **options)

    def test_every_kind_of_file(self):
        grey, deep, pair, bits = levels(255), levels(65535), levels(255, 2), levels(3)
        colour, clear, palette = levels(255, 3), levels(65535, 4), levels(255, 4, shape=(4,))
        indexed = (chunk(b"PLTE", palette[:, :3].astype("u1").tobytes())
                   + chunk(b"tRNS", palette[:, 3].astype("u1").tobytes()))
        text = " ".join(map(str, grey.ravel())).encode()
        for name, content, expected in [
                ("16 bits", png(deep, 16, 0), deep / 65535),
                ("2 bits", png(bits, 2, 0), bits / 3),
                ("interlaced colour", png(colour, 8, 2, interlaced=True), colour @ LUMA / 255),
                ("grey and alpha", png(pair, 8, 4), over_white(*np.moveaxis(pair, 2, 0) / 255)),
                ("colour and alpha", png(clear, 16, 6),
                 over_white(clear[..., :3] @ LUMA / 65535, clear[..., 3] / 65535)),
                ("palette", png(bits, 4, 3, indexed),
                 over_white(palette[:, :3] @ LUMA / 255, palette[:, 3] / 255)[bits]),
                ("text", b"P2\r\n# a note\r\n7 5\r\n300\r\n" + text, grey / 300),
                ("bytes", b"P5 7 5 255\n" + grey.astype("u1").tobytes(), grey / 255),
                ("words", b"P5 7 5 65535\n" + deep.astype(">u2").tobytes(), deep / 65535)]:
            np.testing.assert_allclose(picture(self.run_on(content), 2), expected, atol=1e-14,
                                       err_msg=name)

    def test_resampling_is_by_area(self):
        grey = levels(255, shape=(6, 9))
        run = self.run_on(png(grey, 8, 0), "--problem blur:6 --method cgls:1")
        expected = np.kron(grey, np.ones((2, 2))).reshape(4, 3, 6, 3).mean(axis=(1, 3)) / 255
        np.testing.assert_allclose(picture(run, 2), expected, atol=1e-14)

    def test_bad_input_gets_one_line(self):
        good = png(levels(255), 8, 0)
        for content, line, words in [
                (good[:-20], "", "ends too soon"),
                (good[:50] + bytes([good[50] ^ 1]) + good[51:], "", "damaged PNG"),
                (b"\xff\xd8\xff\xe0", "", "neither a PNG nor a PGM"),
                (b"P5 2 2 255\nabc", "", "has 3 bytes of pixels"),
                (b"P2 2 2 9 1 2 3 10", "", "white is 9"),
                (b"P2 2 2 9 1 2 3 4 5", "", "goes on"),
                (b"P2 99999 99999 9 1", "", "cannot hold"),
                (b"P2 2 2 9 0 0 0 0", "", "all black"),
                (b"P2 2 1 9 1 2", "", "from 2 to 4096"),
                (good, "--problem shaw", "belongs to blur or tomo"),
                (good, "--problem blur,tomo", "a run of its own"),
                (good, "--method tv:gcv", "degrees of freedom"),
                (good, "--method tsvd", "needs the whole matrix")]:
            run = self.run_on(content, line)
            self.assertEqual((run.status, run.stderr.count("\n")), (2, 1), words)
            self.assertIn(words, run.stderr)

    def test_blur_is_scipys_gaussian_filter(self):
        grey = levels(255, shape=(23, 200))
        run = self.run_on(png(grey, 8, 0), ranks=3)
        np.testing.assert_allclose(picture(run, 2, "data"), images.blur(grey / 255), atol=1e-13)

    def test_tomography_and_its_transpose_are_the_lengths_of_rays(self):
        for (height, width), ranks in [((6, 9), 3), ((4, 3), 1)]:
            grey = levels(255, shape=(height, width))
            run = self.run_on(png(grey, 8, 0), "--problem tomo --method cgls:1", ranks=ranks)
            A = images.tomography(width, height)
            b = A @ grey.ravel() / 255
            np.testing.assert_allclose(picture(run, 2, "data").ravel(), b, atol=1e-8)
            step = A.T @ b
            np.testing.assert_allclose(picture(run, 3).ravel(),
                                       step * (step @ step) / np.sum((A @ step)**2), atol=1e-8)

    def test_the_phantom_and_hybrid_beside_the_best_lambda(self):
        run = Run("regularize --problem blur --noise 0.01", figures="svg")
        exact, data, f = picture(run, 2), picture(run, 2, "data"), picture(run, 3)
        self.assertEqual(set(exact.ravel()), {0, 0.1, 0.2, 0.3, 0.4, 1})
        self.assertAlmostEqual(4 * exact.mean(), 0.4953, delta=0.005)  # the ellipses' own sum
        self.assertEqual([exact[41, 64], exact[86, 64], exact[42, 43], exact[42, 84]],
                         [0.3, 0.2, 0, 0.2])
        values = images.eigenvalues(exact.shape)
        row, = run.table("errors", method="hybrid", status="ok")
        self.assertLess(error(f, exact), 1.2 * best_tikhonov(run))
        self.assertLess(error(f, images.tikhonov(data, values, row["parameter"])), 0.01)
        self.assertTrue((run.out / "images.svg").exists())
        self.assertEqual(run.stderr, "")

    def test_hybrid_counts_the_degrees_of_freedom_outside_its_projection(self):
        run = Run("regularize --problem blur:128 --noise 0.03 --method hybrid:gcv,hybrid:rgcv")
        data = images.transform(picture(run, 2, "data")).ravel()
        lambdas = np.geomspace(0.01, 0.3, 200)
        phi = 1 / (1 + (lambdas[:, None] / images.eigenvalues((128, 128)).ravel())**2)
        gcv = np.sum(((1 - phi) * data)**2, axis=1) / np.sum(1 - phi, axis=1)**2
        for row, score in zip(run.table("errors"), [gcv, gcv * (0.1 + 0.9 * np.mean(phi**2, 1))]):
            self.assertEqual(row["status"], "ok")
            self.assertAlmostEqual(row["parameter"] / lambdas[score.argmin()], 1, delta=0.05)

    def test_with_no_noise_the_image_comes_back_or_a_hint_does(self):
        for problem in ["blur:2", "blur:32", "blur:64"]:
            run = Run(f"regularize --problem {problem}")
            np.testing.assert_allclose(picture(run, 3), picture(run, 2), atol=1e-9)
            self.assertEqual(run.stderr, "")
        run = Run("regularize --problem blur:32 --method hybrid")  # A is all but the identity
        self.assertIn("add --noise", run.stderr)
        self.assertLess(run.table("errors")[0]["err_f2"], 0.02)

    def test_lsqr_takes_no_steps_past_the_noise(self):
        run = Run("regularize --problem blur:128 --noise 0.01 --method lsqr -log_view")
        steps = int(run.table("errors", status="ok")[0]["parameter"])
        products, = (int(line.split()[1]) for line in run.stdout.splitlines()
                     if line.startswith("MatMult "))
        self.assertLess(products, 2 * steps + 10)
        given = Run("regularize --problem blur:128 --noise 0.01 "
                    f"--method lsqr:{steps - 1},lsqr:{steps}")
        before, at = column(given.table("errors"), "residual")
        self.assertTrue(before > 0.01 >= at)

    def test_tv_is_isotropic_and_stops_at_the_edges(self):
        grey = np.kron(levels(200, shape=(3, 4)), np.ones((3, 3), int)) + levels(40, shape=(9, 12))
        A, G = images.tomography(12, 9), convex.gradient(12, 9)
        run = self.run_on(png(grey, 8, 0), "--problem tomo --noise 0.05 --method tv:10", ranks=2)
        expected = convex.variation(A, picture(run, 2, "data").ravel(), 10, G, 2, rho=1000)
        self.assertEqual(column(run.table("errors"), "status"), ["ok"])
        self.assertLess(error(picture(run, 3).ravel(), expected), 1e-4)

    def test_tv_beats_the_best_tikhonov_on_the_phantom(self):
        run = Run("regularize --problem blur:64 --noise 0.05 --method tv")
        row, = run.table("errors", status="ok")
        self.assertLess(row["err_f2"], 0.8 * best_tikhonov(run))
        self.assertAlmostEqual(row["residual"], 0.05, delta=1e-4)
