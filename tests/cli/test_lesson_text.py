"""The lesson in a browser: its numbers are the program's, and its words are true of them."""
import sys

import numpy as np
from numpy.linalg import norm
from numpy.testing import assert_allclose

import plain_rules
from browser import needs_browser
from harness import Run, column
from lesson_page import ODD_NAME, LessonCase, lesson, odd_lesson, read_data
from oracle_import import Problem, images


@needs_browser
class Text(LessonCase):
    def assert_equals_regularize(self, lab, **sliders):
        """The page keeps singular vectors to seven digits. The filter starts from a plain
        solve, whose round-off grows with the condition number and differs from run to run."""
        table = self.slide(lab, **sliders)
        run = self.repeat(lab)
        rows = run.table("errors")
        self.assertEqual(len(table), len(rows))
        for shown, row in zip(table, rows):
            loss = 0
            if row["method"] == "filter":
                sigma = column(run.table("picard"), "sigma")
                loss = 4 * sys.float_info.epsilon * sigma[0] / sigma[-1]
            f = column(run.table("solutions", method=row["method"]), "f")
            message = f"{self.command(lab)}: {row['method']}"
            assert_allclose(shown[0], row["err_f"], 1e-6 + loss, 1e-6 + loss, err_msg=message)
            assert_allclose(shown[2], norm(f), 1e-6 + loss, err_msg=message)
            if row["method"] != "none":  # whose residual is round-off alone
                assert_allclose(shown[1], row["residual"], 1e-6 + loss, err_msg=message)

    def assert_errors_repeat(self, lab, table):
        rows = self.repeat(lab).table("errors")
        assert_allclose([row[-1] for row in table], column(rows, "err_f"), 1e-5)

    def assert_solves(self, step, right, *wrong):
        for reply in wrong:
            self.assertRegex(self.answer(step, reply), r"^(Too small|Too large|No)\. \w")
        self.assertEqual(self.answer(step, right), "Right.")

    def test_steps_1_to_4(self):
        self.share(lesson())
        A, b, exact = plain_rules.classic("gravity", 40, 40, 0, 0)
        u, sigma, _ = np.linalg.svd(A)
        t = (np.arange(40) + 0.5) / 40
        changes = self.sweep("smoothing", "waves")
        for waves, [shown] in changes.items():
            wiggle = np.sin(np.pi * t) * np.sin(2 * np.pi * int(waves) * t) / 2
            assert_allclose(shown, [norm(wiggle) / norm(exact), norm(A @ wiggle) / norm(b)],
                            atol=1e-7)
        hidden = min(int(waves) for waves, [[_, change]] in changes.items() if change < 0.001)
        self.assert_solves(1, hidden, hidden - 1, hidden + 1)

        gains = np.array(list(self.sweep("singular", "j").values()))[:, 0]
        assert_allclose(gains[:, 1], sigma, atol=1e-14)
        assert_allclose(gains[:, 2], np.arange(40))
        assert_allclose(sigma[1:] / sigma[:-1], 0.5, atol=0.15)  # "about half"
        self.assertRegex(self.answer(2, sigma[29]), "^Near enough")
        self.assert_solves(2, f"{sigma[19] ** 2 / sigma[9]:.1e}".replace("e", " × 10^"),
                           sigma[29] * 10, sigma[29] / 10)

        counts = {level: self.slide("picard", noise=level) for level in ["0.01", "1e-6"]}
        for level in counts:
            floor = float(level) * norm(b) / np.sqrt(40)
            assert_allclose(counts[level], [[floor, sum(abs(u.T @ b) > floor)]])
        self.assertTrue(2 <= (counts["1e-6"][0][1] - counts["0.01"][0][1]) / 4 <= 3)  # a digit
        self.assert_solves(3, counts["1e-6"][0][1], counts["0.01"][0][1], 40)

        [[error, residual, _]] = self.slide("amplified", noise="1e-11")
        self.assertEqual(residual, 0)
        self.assertRegex(self.answer(4, 1e-11 / error), "^(Right|Near enough)")
        self.assertGreater(self.fact("ruinousNoise"), sigma[-1] / sigma[0])
        self.assert_equals_regularize("amplified", noise="1e-6")

    def test_step_5_starts_far_up_the_upright_leg(self):
        self.share(lesson())
        [cut, start] = self.slide("regularized")
        trials = {stop: rows[1] for stop, rows in self.sweep("regularized", "lambda").items()}
        best = min(trials, key=lambda stop: trials[stop][0])
        self.assertGreater(start[2], 10 * trials[best][2])
        self.assertGreater(min(start[0], cut[0]), 10 * trials[best][0])
        self.assert_solves(5, best, "5e-5", "1")
        self.assertEqual(self.fact("discrepancyLambda"),
                         max(float(stop) for stop, row in trials.items() if row[1] <= 0.001))
        for lam, terms, noise in [("0.032", "10", "0.001"), ("1e-5", "20", "0")]:
            self.assert_equals_regularize("regularized", lambda_=lam, terms=terms, noise=noise)

    def test_gcv_fails_on_a_new_draw_where_robust_gcv_holds(self):
        self.share(lesson())
        [[_, plain], [_, robust]] = self.slide("draws")
        self.assertTrue(0.5 < plain / robust < 2)
        plain, robust = np.array(list(self.sweep("draws", "draw").values()))[:, :, 1].T
        self.assertTrue(plain.max() > 1e3 and robust.max() < 0.2)
        self.assertEqual([self.fact("gcvWorst"), self.fact("robustWorst")],
                         [plain.max(), robust.max()])
        self.assert_solves(6, sum(plain > 1), 0, 20)
        self.assert_errors_repeat("draws", self.slide("draws", draw="6"))

        A, _, _ = plain_rules.classic("gravity", 40, 40, 0, 0)
        rules = plain_rules.Tikhonov(A, read_data(lesson())["classic"]["draws"][0]["b"])
        drawn = self.browser.script("""const rod = lesson.classic;
            return crossValidate(rod, analyse(rod.left, rod.draws[0].b), 0.01)""")
        x = np.log(0.01)
        assert_allclose([drawn["gcv"], drawn["rgcv"]], [rules.gcv(x), rules.rgcv(x)], 1e-5)

    def test_the_restored_picture_is_scipys(self):
        self.share(lesson())
        exact, noisy = (read_data(lesson())["image"][key].reshape(128, 128)
                        for key in ["exact", "noisy"])
        b = 0.99 * images.blur(exact) + 0.01 * noisy
        gains = images.eigenvalues(b.shape)
        f, quiet = (images.tikhonov(data, gains, 0.032) for data in [b, images.blur(exact)])
        [shown] = self.slide("image", lambda_="0.032")
        assert_allclose(shown, norm([f - exact, quiet - exact, f - quiet], axis=(1, 2))
                        / norm(exact), 1e-6)
        greys = self.browser.each("canvas", "e.getContext('2d').getImageData(0, 0, 128, 128).data"
                                  ".filter((_, i) => i % 4 === 0).join()")
        for drawn, picture in zip(greys, [b, f, exact], strict=True):  # to the nearest grey level
            assert_allclose(np.array(drawn.split(","), int), 255 * picture.clip(0, 1).ravel(),
                            atol=0.501)
        assert_allclose(self.fact("imageBlurredError"), norm(b - exact) / norm(exact), 1e-6)
        self.assertLess(self.fact("imageNoisyError"), self.fact("imageBlurredError"))
        self.slide("image", noise="0.001")
        errors = self.sweep("image", "lambda")
        self.assert_solves(7, min(errors, key=errors.get), "0.032")

    def test_steps_8_and_9(self):
        self.share(lesson())
        sources = np.array(list(self.sweep("circle", "shift").values()))[:, 0]
        self.assertTrue(np.ptp(sources[:, 0]) > 1 and np.ptp(sources[:, 3]) < 0.01)
        assert_allclose(sources[0], sources[-1], atol=0.01)  # "very nearly" the same after a cell
        [shown] = self.slide("circle", shift="0.35")
        f = column(self.repeat("circle").table("source"), "f")
        assert_allclose(shown, [f[3], min(f), max(f), np.mean(f)], 1e-9)
        row = Problem("hat", 0.1, center=(0.035, 0)).E[3].toarray().reshape(21, 21).T
        self.assertEqual(self.browser.each("#circle .weight"), [f"{w:.2f}" for w in row[row > 0]])
        self.assert_solves(8, "Each point's", "The true source", "The computer's")

        kernels = {name: row for name, [row] in self.sweep("ripple", "kernel").items()}
        assert_allclose([kernels["hat"][3], self.fact("roughestSwing")], np.ptp(sources[:, 0]))
        for row in Run("kernels --kernel", ",".join(kernels)).table("kernels"):
            assert_allclose(kernels[row["kernel"]][::2], [row["width"], row["ripple"]], 1e-6)
        self.assertIn("cosine has less ripple than hat, and yet a larger swing",
                      self.browser.text("#step-9"))
        self.assertGreater(kernels["cosine"][3], kernels["hat"][3])
        self.assertEqual(self.fact("designedGain"),
                         round(kernels["roma"][2] / kernels["designed:4"][2]))
        self.assert_solves(9, kernels["designed:4"][2], kernels["roma-s2"][2], kernels["gauss"][2])

    def test_the_filter_raises_the_later_alphas(self):
        self.share(lesson())
        self.assertEqual(self.browser.text("#floor .value, #filter .value"), "hat 1/20 hat 1/20")
        [[_, coarse_floor, condition, _]] = self.slide("floor")
        assert_allclose(condition, np.linalg.cond(Problem("hat", 1 / 20).schur()), 1e-5)
        [[_, floor, _, _]] = self.slide("floor", grid="1/80")
        [row] = self.repeat("floor").table("decay")
        self.assert_solves(10, coarse_floor / floor, 4, floor)

        coarse = self.sweep("filter", "kernel")
        self.slide("filter", grid="1/80")
        fine = self.sweep("filter", "kernel")
        assert_allclose([floor, *np.array(fine["hat"])[:, 0]],
                        [row[key] for key in ["tail_exact", "tail", "tail_filtered", "tail_exact"]])
        for name, [[plain, _], [filtered, _], [exact, _]] in fine.items():
            self.assertEqual(filtered > plain, name != "cosine")
            self.assertLess(abs(filtered - exact), abs(plain - exact))
        self.assert_solves(11, "It raises", "It lowers", "It leaves")
        halved = [name for name in fine if fine[name][1][1] <= coarse[name][1][1] / 2]
        for words in [f"at least as fast as √h for {', '.join(halved)}.", "for hat, cosine, roma.",
                      "Their floor goes up", "That is toward the floor of the exact source",
                      "With cosine, the plain solve adds wrinkles"]:
            self.assertIn(words, self.browser.text("#step-11"))
        self.assert_errors_repeat("filter", self.slide("filter", kernel="designed:4")[:2])

    def test_steps_12_and_13(self):
        self.share(lesson())
        trials = self.sweep("mended", "lambda")
        self.assert_solves(12, min(trials, key=lambda stop: trials[stop][1][0]), "0.1", "0.001")
        self.assertIn("so for this kernel it is too weak", self.browser.text("#step-12"))
        p = Problem("hat", 1 / 20)
        _, sigma, vt = np.linalg.svd(p.schur())
        left = [v @ p.filtered(v) for v in vt]
        self.assertEqual(self.fact("matchingLambda"), min(
            map(float, trials), key=lambda lam: norm(sigma ** 2 / (sigma ** 2 + lam ** 2) - left)))
        for kernel, grid, noise in [("cosine", "1/40", "0"), ("gauss", "1/20", "0.01")]:
            self.assert_equals_regularize("mended", lambda_="0.01", kernel=kernel, grid=grid,
                                          noise=noise)
        self.assertEqual(self.fact("fragileFilterNoisy"), self.slide("mended")[0][0])

        first, second = self.slide("kinds", grid="1/80")
        self.assert_solves(13, first[0] / second[0], first[0], 1)
        self.assert_errors_repeat("kinds", [first, second])
        for name, [first, second] in self.sweep("kinds", "kernel").items():
            self.assertTrue(second[0] < first[0] / 10 and second[1] < first[1] / 10, name)

    def test_the_words_follow_the_kernels(self):
        self.open(lesson("--kernel", "cosine,designed:6", "--dx", "1/20"))
        text = " ".join(" ".join(self.browser.each("body > :not(script)")).split())
        self.assertNotRegex(text, r"\b(hat|roma|gauss|designed:4|NaN|undefined|false)\b")
        for words in ["Our first kernel, cosine, is one arch", "It is 6 cells wide",
                      "Some of its weights are negative", "their absolute values",
                      "Their floor goes down"]:
            self.assertIn(words, text)
        for words in ["Can a finer grid", "iron those wrinkles out", "√h"]:
            self.assertNotIn(words, text)
        self.assertNotIn("", self.browser.each("[data-fact]"))
        self.assert_solves(11, "It lowers", "It raises")

    def test_the_options_carry_over_to_the_commands(self):
        self.open(odd_lesson())
        self.assertEqual(self.browser.text("#floor .value").split()[-1], "0.05")
        self.assertIn("x is the distance to the right", self.browser.text("#step-10"))
        self.assertNotIn("theta", self.browser.text("#step-10"))
        for kernel, grid in [(f"{ODD_NAME}-s1", "0.05"), ("peskin", "1/30")]:
            self.assert_equals_regularize("mended", lambda_="0.001", kernel=kernel,
                                          grid=grid, noise="0.01")
        [shown] = self.slide("circle", shift="0.5")
        assert_allclose(shown[2], max(column(self.repeat("circle").table("source"), "f")), 1e-9)
