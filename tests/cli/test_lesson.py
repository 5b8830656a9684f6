"""ibspec lesson: its options, and the truth of its text. test_lesson_page.py works the page."""
import html
import re
import unittest
from decimal import Decimal

from harness import ROOT, Run, column

SMALL = "lesson --kernel roma --dx 1/20"


def only(run, table, name, **wanted):
    [value] = column(run.table(table, **wanted), name)
    return value


def finer_is_harder(coarse, fine):
    assert abs(only(coarse, "decay", "sigma_first") - only(fine, "decay", "sigma_first")) < 0.005
    return [only(fine, "decay", "sigma_first"), only(coarse, "decay", "sigma_last"),
            only(fine, "decay", "sigma_last")]


def string_decay(run):
    return [only(run, "spectrum", "sigma", j=1) / only(run, "spectrum", "sigma", j=10)]


def terms_worth_keeping(*runs):
    return [only(run, "errors", "parameter") for run in runs]


def digits_needed(*runs):
    return [only(Run("spectrum --problem gravity:40"), "decay", "condition"),
            *[only(run, "errors", "err_f") for run in runs]]


def rules_compared(run):
    plain = Run("regularize --problem gravity:40 --noise 1e-3 --method none")
    return [*[only(run, "errors", name, method=f"tikhonov:{rule}")
              for rule in ["best", "discrepancy", "lcurve"] for name in ["parameter", "err_f"]],
            only(plain, "errors", "err_f")]


def floors(run):
    return [only(run, "decay", "tail_exact", kernel=kernel, h=1 / cells)
            for kernel, cells in [("roma", 40), ("roma", 80), ("roma-s1", 80), ("roma-s2", 80)]]


def orders(run):
    return [only(run, "orders", "err_f", kernel=kernel, method=method)
            for method in ["filter", "tikhonov:best"] for kernel in ["gauss", "roma"]]


# For each exercise, the numbers that its answer must quote, from the runs of its commands.
ANSWERS = [finer_is_harder, string_decay, terms_worth_keeping, digits_needed, rules_compared,
           floors, orders]


class Text(unittest.TestCase):
    def test_each_answer_is_what_its_commands_give(self):
        template = (ROOT / "plots/lesson/lesson.html").read_text(encoding="utf-8")
        steps = template.split("<section")[1:]
        self.assertEqual(len(steps), len(ANSWERS))
        for step, answer in zip(steps, ANSWERS):
            with self.subTest(answer.__name__):
                lines = re.findall("<pre>ibspec (.*?)</pre>", step)
                measured = answer(*[Run(html.unescape(line)) for line in lines])
                quoted = re.findall("<samp>(.*?)</samp>", step)
                self.assertEqual(len(quoted), len(measured))
                for text, value in zip(quoted, measured):  # right to the last digit shown
                    self.assertAlmostEqual(value, float(text),
                                           delta=0.5 * 10.0**Decimal(text).as_tuple().exponent)

    def test_the_claims_of_the_last_step(self):
        line = "regularize --dx 1/80 --no-diagnostics --method filter,tikhonov:best,tikhonov:lcurve"
        run, noisy = Run(line), Run(line, "--kernel", "gauss", "--noise", 0.001)
        for kernel in ["hat", "roma", "cosine", "gauss"]:
            filtered, best, corner = run.table("errors", kernel=kernel)
            self.assertLess(corner["parameter"], best["parameter"] / 10)
            self.assertLess(best["err_f"], filtered["err_f"] / (1 if kernel == "gauss" else 5))
        growth = [after["err_f"] / before["err_f"] for before, after
                  in zip(run.table("errors", kernel="gauss"), noisy.table("errors"))]
        self.assertTrue(growth[0] > 5 and growth[1] < 1.1, growth)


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
