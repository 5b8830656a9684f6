"""The lesson's page, in a browser."""
import re
import shlex
import subprocess
import sys
import unittest
from functools import lru_cache

from numpy.linalg import norm
from numpy.testing import assert_allclose

from browser import Browser, needs_browser
from harness import ROOT, Run, column

PHONE = 320
ODD_NAME = "</script><b>&amp;\"'`x`{{data}}<!--"


@lru_cache(maxsize=None)
def lesson(*words, ranks=1):
    run = Run("lesson", *words, ranks=ranks)
    assert run.status == 0, run.stderr
    return run


def odd_lesson():
    return lesson("--define-kernel", f"{ODD_NAME}:1:1-r", "--kernel", f"{ODD_NAME}-s1,peskin",
                  "--dx", "0.05, 1/30", "--spacing", "1.5", "--seed", "7", "--source", "2+(x<9)*y",
                  ranks=2)


@needs_browser
class Page(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.browser = Browser()
        cls.addClassCleanup(cls.browser.close)
        cls.addClassCleanup(lesson.cache_clear)

    def open(self, run, *size):
        self.path = run.out / "lesson.html"
        self.browser.open(self.path, *size)

    def tearDown(self):
        self.assertEqual(self.browser.console(), [])
        self.assertEqual([url for url in self.browser.requests() if not url.startswith("data:")],
                         [self.path.as_uri()])

    def repeat(self, lab):
        """Runs the command that a lab shows, as a shell reads it."""
        read = subprocess.check_output(["sh", "-c", f"printf '%s\\n' {self.browser.command(lab)}"],
                                       text=True)
        program, *rest = read.splitlines()
        self.assertEqual(program, "ibspec")
        return Run(shlex.join(rest))

    def assert_equals_regularize(self, lab, **sliders):
        """The page keeps singular vectors to seven digits. The filter starts from a plain
        solve, whose round-off grows with the condition number and differs from run to run."""
        self.browser.slide(lab, **sliders)
        run = self.repeat(lab)
        rows = run.table("errors")
        self.assertEqual(len(self.browser.numbers(lab)), len(rows))
        for shown, row in zip(self.browser.numbers(lab), rows):
            loss = 0
            if row["method"] == "filter":
                sigma = column(run.table("picard"), "sigma")
                loss = 4 * sys.float_info.epsilon * sigma[0] / sigma[-1]
            f = column(run.table("solutions", method=row["method"]), "f")
            message = f"{self.browser.command(lab)}: {row['method']}"
            assert_allclose(shown[0], row["err_f"], 1e-6 + loss, 1e-6 + loss, err_msg=message)
            assert_allclose(shown[2], norm(f), 1e-6 + loss, err_msg=message)
            if row["method"] != "none":  # whose residual is round-off alone
                assert_allclose(shown[1], row["residual"], 1e-6 + loss, err_msg=message)

    def test_the_classic_numbers_are_those_of_the_program(self):
        self.open(lesson())
        self.assert_equals_regularize("amplified", noise="1e-6")
        for lam, terms, noise in [("0.032", "10", "0.001"), ("1e-5", "20", "0"), ("1", "2", "0.1")]:
            self.assert_equals_regularize("regularized", lambda_=lam, terms=terms, noise=noise)
        self.browser.slide("singular", j="9")
        [sigma] = column(self.repeat("singular").table("spectrum", j=9), "sigma")
        assert_allclose(self.browser.numbers("singular"), [[9, sigma, 8]], 1e-12)

    def test_the_immersed_numbers_are_those_of_the_program(self):
        self.open(lesson())
        for kernel, grid, noise in [("hat", "1/80", "0"), ("cosine", "1/20", "0.01"),
                                    ("roma", "1/40", "0.001"), ("roma-s2", "1/20", "0"),
                                    ("gauss", "1/80", "0"), ("gauss", "1/40", "1e-6")]:
            self.assert_equals_regularize("mended", lambda_="0.01", kernel=kernel, grid=grid,
                                          terms="15", noise=noise)
        self.browser.slide("floor", kernel="roma-s1", grid="1/40")
        [[floor, _]] = self.browser.numbers("floor")
        assert_allclose(floor, self.repeat("floor").table("decay")[0]["tail_exact"], 1e-9)

    def test_a_ripple_fades_from_the_data(self):
        self.open(lesson())
        [before] = self.browser.numbers("smoothing")
        self.browser.slide("smoothing", waves="12")
        [after] = self.browser.numbers("smoothing")
        assert_allclose(after[0], before[0], 1e-6)
        self.assertLess(after[1], before[1] / 100)

    def test_the_page_is_small_and_has_the_colours_of_the_figures(self):
        self.open(lesson())
        self.assertLess(self.path.stat().st_size, 4e6)
        palette = re.findall("#[0-9A-F]{6}", (ROOT / "plots/figures/style.gp").read_text())
        drawn = self.browser.each("#floor figure:nth-child(2) li",
                                  "[e.textContent, e.querySelector('path').getAttribute('stroke')]")
        self.assertEqual(dict(drawn), dict(zip("hat roma cosine gauss roma-s1 roma-s2".split(),
                                               palette)))

    def test_the_keyboard_reaches_and_works_everything(self):
        self.open(lesson())
        stops = self.browser.each("a, input, summary", "e.tagName")
        self.assertEqual(stops.count("SUMMARY"), len(self.browser.each("section")))
        for stop, tag in enumerate(stops):
            self.browser.press("TAB")
            focused = self.browser.each("a, input, summary", "e === document.activeElement")
            self.assertEqual(focused.index(True), stop)
            if tag == "INPUT":
                self.assertTrue(self.browser.each("input:focus", "e.labels[0].textContent")[0])
                seen = []
                for key in ["END", "ARROW_LEFT", "HOME"]:
                    self.browser.press(key)
                    seen += self.browser.each(".lab:focus-within .charts", "e.innerHTML")
                    self.assertNotRegex(seen[-1], "NaN|Infinity|undefined")
                self.assertEqual(len(set(seen)), 3)
            if tag == "SUMMARY":
                answer = "details:focus-within p", "e.checkVisibility()"
                self.assertEqual(self.browser.each(*answer), [False])
                self.browser.press("ENTER")
                self.assertEqual(self.browser.each(*answer), [True])

    def assert_fits_a_phone(self):
        self.browser.each("details", "e.open = true")
        self.assertEqual(self.browser.each("html", "e.scrollWidth"), [PHONE])
        self.assertEqual(set(self.browser.each("table, pre, p, .equation",
                                               "e.scrollWidth - e.clientWidth")), {0})

    def test_it_works_on_a_phone(self):
        self.open(lesson(), PHONE, 640)
        self.assert_fits_a_phone()
        self.browser.tap("#mended-kernel", 0.97)
        self.assertIn("--kernel gauss", self.browser.command("mended"))
        self.browser.each("#mended figure:last-child", "e.scrollIntoView({block: 'end'})")
        self.assertEqual(self.browser.each("#mended .sliders", "e.getBoundingClientRect().top"),
                         [0])

    def test_a_users_text_stays_text_and_options_carry_over(self):
        self.open(odd_lesson(), PHONE, 640)
        for place in ["#floor td", "#floor .value", "#floor .legend li"]:
            self.assertIn(f"{ODD_NAME}-s1", self.browser.each(place))
        self.assertEqual(self.browser.each("b"), [])
        self.assert_fits_a_phone()
        for kernel, grid in [(f"{ODD_NAME}-s1", "0.05"), ("peskin", "1/30")]:
            self.assert_equals_regularize("mended", lambda_="0.001", kernel=kernel,
                                          grid=grid, noise="0.01")
