"""ibspec lesson: its options, and the data in its page against SciPy. These need no browser."""
import unittest

import numpy as np
from numpy.testing import assert_allclose

import plain_rules
from harness import Run
from lesson_page import lesson, read_data
from oracle_import import KERNELS, Problem, images

SMALL = "lesson --kernel roma --dx 1/20"


class Data(unittest.TestCase):
    """Doubles are held to 1e-9, which allows for condition numbers of 1e5. Floats have seven
    digits."""

    @classmethod
    def setUpClass(cls):
        cls.addClassCleanup(lesson.cache_clear)
        cls.data = read_data(lesson("--kernel", "hat,cosine", "--dx", "1/20", "--seed", "3"))

    def test_the_circle_that_crosses_a_cell(self):
        for kernel in self.data["kernels"]:
            phi, _ = KERNELS[kernel["name"]]
            assert_allclose(kernel["phi"], phi(np.arange(501) / kernel["perCell"]), atol=1e-7)
            stops = kernel["crossing"]["stops"]
            assert_allclose([stop["shift"] for stop in stops], np.linspace(0, 1, 21))
            for stop in stops:
                p = Problem(kernel["name"], 0.1, center=(0.1 * stop["shift"], 0))
                A = p.schur()
                assert_allclose(stop["f"], np.linalg.solve(A, p.rhs), atol=1e-8)
                assert_allclose(stop["d"], p.rhs - A @ p.f_exact, 1e-9)

    def test_both_kinds_of_equation(self):
        for kernel in self.data["kernels"]:
            [held] = kernel["problems"]
            p = Problem(kernel["name"], 0.05, modes=[(3, 0.5, 0), (7, 0, 0.25)])
            A = p.schur()
            d = Problem(kernel["name"], 0.05).rhs - A.sum(axis=1)
            second = held["corrected"]
            assert_allclose(held["sigma"], np.linalg.svd(A)[1], 1e-9)
            assert_allclose(second["sigma"], np.linalg.svd(A + np.diag(d))[1], 1e-9)
            assert_allclose(second["f"], np.linalg.solve(A + np.diag(d), p.rhs), 1e-9)
            assert_allclose(second["leastShortfall"], d.min(), 1e-9)

    def test_the_floors_of_the_three_sources(self):
        for kernel in self.data["kernels"]:
            p = Problem(kernel["name"], 0.05, modes=[(3, 0.5, 0), (7, 0, 0.25)])
            w = np.linalg.svd([p.column(k) for k in range(p.points)], full_matrices=False)[2]
            f = np.linalg.solve(p.schur(), p.rhs)
            for name, source in dict(exact=p.f_exact, computed=f, filtered=p.filtered(f)).items():
                alpha = abs(w @ (p.H @ source))
                assert_allclose(kernel["problems"][0]["projections"][name]["tail"],
                                np.sqrt(np.mean(alpha[p.points // 2:] ** 2)) / alpha[0], 1e-7)

    def test_each_draw_is_new_and_each_rule_takes_its_lowest_score(self):
        A, clean, _ = plain_rules.classic("gravity", 40, 40, 0, 0)
        draws = self.data["classic"]["draws"]
        self.assertEqual([draw["seed"] for draw in draws], list(range(3, 23)))
        self.assertEqual(len({draw["b"][0] for draw in draws}), 20)
        for draw in draws:
            assert_allclose(np.linalg.norm(draw["b"] - clean), 0.01 * np.linalg.norm(clean))
            plain = plain_rules.Tikhonov(A, draw["b"])
            for rule in ["gcv", "rgcv"]:
                score = getattr(plain, rule)
                # Below 1e-9, round-off spoils the scores that NumPy takes from whole solutions.
                lowest = min(score(x) for x in np.log(np.geomspace(1e-9, 5, 60)))
                self.assertLess(score(np.log(draw[rule])), 1.001 * lowest, (draw["seed"], rule))

    def test_the_blur(self):
        image = self.data["image"]
        corner = np.zeros((128, 128))
        corner[0, 0] = 1
        assert_allclose(image["response"], images.blur(corner)[0], atol=1e-12)
        blurred = images.blur(image["exact"].reshape(128, 128)).ravel()
        assert_allclose(np.linalg.norm(image["noisy"] - blurred), np.linalg.norm(blurred), 1e-6)


class Study(unittest.TestCase):
    def test_bad_input_gets_one_line(self):
        for line, words in {"lesson --dx 1/1000": "MB, and the limit is",
                            "lesson --kernel gaus": "did you mean 'gauss'",
                            "lesson --seed -1": "--seed",
                            "lesson --body circle:1": "not of lesson",
                            f"{SMALL} --spacing 0.1": "numerically singular"}.items():
            run = Run(line)
            self.assertRegex(run.stderr, rf"\Aibspec: .*{words}.*\n\Z")
            self.assertEqual((run.status, run.out.exists()), (2, False), line)

    def test_nothing_leaks(self):
        run = Run(f"{SMALL} -malloc_debug -malloc_dump")
        self.assertIn("lesson.html", run.record()["files"])
        self.assertNotIn(" bytes ", run.stdout)
