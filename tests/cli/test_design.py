"""Ripple against the oracle, `ibspec design`, and the designed kernels on the model problem."""
import functools
import re
import runpy
import subprocess
import unittest
from unittest import mock
from xml.etree import ElementTree

import numpy as np
from numpy.testing import assert_allclose, assert_array_less

from harness import ROOT, Run, column
from oracle_import import Problem

ORACLE = runpy.run_path(ROOT / "tests" / "oracle" / "design.py")
WIDTHS = [3, 4, 5, 6]
H = 1 / 80

C_MAIN = r"""
#include <stdio.h>
int main(void) {
  for (double r; scanf("%lf", &r) == 1;) printf("%.17g\n", NAME(r));
}
"""

FORTRAN_MAIN = """
end module pasted
program main
  use pasted
  double precision :: r
  integer :: status
  do
    read (*, *, iostat=status) r
    if (status /= 0) exit
    write (*, '(es26.17e3)') NAME(r)
  end do
end program main
"""


@functools.cache
def design(width):
    return Run(f"design --width {width} -malloc_debug -malloc_dump", figures="svg")


def ripples(kernels, *words):
    return column(Run("kernels --kernel " + ",".join(kernels), *words).table("kernels"), "ripple")


def defect(problem):
    """d / h at each point."""
    return (problem.rhs + problem.E @ problem.inverse_laplacian(problem.H @ problem.f_exact)) / H


def moved_circles(kernel, steps):
    """The oracle's problem, with its centre on a square lattice over one cell."""
    places = H * (np.arange(steps) + 0.37) / steps
    return [Problem(kernel, H, (x, y)) for x in places for y in places]


class Measures(unittest.TestCase):
    def test_ripple_is_that_of_the_oracles_one_circle(self):
        kernels = ["hat", "roma", "roma-s2", "bspline:6", "bspline:8", "gauss:1"]
        assert_allclose(ripples(kernels), [ORACLE["ripple"](name).std() for name in kernels],
                        rtol=0.1)

    def test_ripple_is_the_deviation_over_the_places_in_a_cell(self):
        """The cosine fails the first moment condition, and the tent the zeroth. The oracle's box
        and its 25 places differ from the unbounded grid and its 13 by a few per cent."""
        kernels = ["roma", "cosine", "tent"]
        tent = (lambda r: np.maximum(0, 1.3 - abs(r)) / 1.69), 1.3
        with mock.patch.dict(ORACLE["KERNELS"], tent=tent):
            expected = [np.var([defect(p) for p in moved_circles(name, 5)], axis=0).mean() ** 0.5
                        for name in kernels]
        assert_allclose(ripples(kernels, "--define-kernel", "tent:1.3:1.3-r"), expected, rtol=0.04)

    def test_the_gaussians_ripple_is_found_under_the_effect_of_the_box(self):
        """Moving the circle towards a wall changes d / h by 2e-7, which is hundreds of times this
        ripple. That change is smooth, so a cubic in the centre takes it out."""
        x, y = np.random.default_rng(1).uniform(-2, 2, (2, 40))
        defects = [defect(Problem("gauss", H, centre)) for centre in zip(H * x, H * y)]
        cubic = np.column_stack([x**i * y**j for i in range(4) for j in range(4 - i)])
        squares = np.linalg.lstsq(cubic, defects, rcond=None)[1]
        assert_allclose(ripples(["gauss"]), (squares.mean() / (40 - 10)) ** 0.5, rtol=0.1)

    def test_smearing_and_noise_are_those_of_the_model_problem(self):
        """Four circles give a thousand samples of the noise, and so its size to some 10 %."""
        row, = design(6).table("comparison", kernel="bspline:6")
        problems = moved_circles("bspline:6", 2)
        filtered = np.array([p.filtered(np.linalg.solve(p.schur(), p.rhs)) for p in problems])
        waves = np.fft.rfft(filtered)
        waves[:, [0, 4]] = 0
        assert_allclose(row["smearing"], np.mean([defect(p) for p in problems]), rtol=0.01)
        assert_allclose(row["noise"], np.fft.irfft(waves, filtered.shape[1]).std(), rtol=0.1)


class Study(unittest.TestCase):
    def test_the_stored_designs_are_regenerated(self):
        """Other processors and compilers move a fit by about 1e-7."""
        for width in WIDTHS:
            run = design(width)
            fitted, stored = run.table("design"), run.table("shapes", kernel=f"designed:{width}")
            self.assertEqual((fitted[0]["r"], fitted[-1]["r"]), (-width / 2, width / 2))
            self.assertEqual(column(fitted, "r"), column(stored, "r"))
            assert_allclose(column(fitted, "phi"), column(stored, "phi"), atol=1e-5, rtol=0)
            self.assertEqual(run.stderr, "")
            self.assertNotIn(" bytes ", run.stdout)

    def test_negative_lobes_are_declared(self):
        for width in WIDTHS:
            run = design(width)
            self.assertEqual([min(column(run.table("design"), "phi")) < 0,
                              "negative lobes" in run.stdout,
                              "negative lobes" in (run.out / "design.f90").read_text()],
                             3 * [width > 4])

    def test_the_listings_give_the_kernel(self):
        for width in WIDTHS:
            run, name = design(width), f"designed{width}"
            r = column(run.table("design"), "r") + [-3.1, 1e30]
            phi = column(run.table("design"), "phi") + [0, 0]
            function = runpy.run_path(run.out / "design.py")[name]
            assert_allclose(function(np.array(r)), phi, atol=1e-15, rtol=0)
            assert_allclose(function(r[99]), phi[99], atol=1e-15, rtol=0)
            for compiler, suffix, before, after in [
                    ("mpicc -std=c99 -fsanitize=bounds -fsanitize-undefined-trap-on-error",
                     "c", "", C_MAIN),
                    ("mpif90 -std=f2003 -fcheck=bounds", "f90", "module pasted\ncontains\n",
                     FORTRAN_MAIN)]:
                listing = (run.out / f"design.{suffix}").read_text()
                source = run.out.parent / f"pasted.{suffix}"
                source.write_text(before + listing + after.replace("NAME", name))
                subprocess.run([*compiler.split(), "-Wall", "-Wextra", "-Werror", source, "-lm"],
                               cwd=source.parent, check=True)
                printed = subprocess.check_output([source.parent / "a.out"], text=True,
                                                  input="".join(f"{x!r}\n" for x in r))
                assert_allclose(np.array(printed.split(), float), phi, atol=1e-15, rtol=0)

    def test_the_figure_names_each_kernel_and_all_have_the_width(self):
        for width in WIDTHS:
            run = design(width)
            kernels = column(run.table("comparison"), "kernel")
            words = {text.strip() for text in
                     ElementTree.parse(run.out / "design.svg").getroot().itertext()}
            self.assertEqual(set(kernels) - words, set())
            rows = Run("kernels --kernel " + ",".join(kernels)).table("kernels")
            self.assertEqual(set(column(rows, "width")), {width})

    def test_three_ranks_agree_with_one(self):
        assert_allclose(column(Run("design --width 3", ranks=3).table("design"), "phi"),
                        column(design(3).table("design"), "phi"), atol=1e-5, rtol=0)

    def test_a_bad_width_is_refused(self):
        for width in ["2", "7", "4.5", "wide"]:
            run = Run("design --width", width)
            self.assertEqual((run.status, run.stderr.count("\n")), (2, 1), run.stderr)
            self.assertRegex(run.stderr, "--width.* 3 .* 6")
            self.assertFalse(run.out.exists())


class ModelProblem(unittest.TestCase):
    def test_four_cells_beat_the_papers_gaussian_on_its_finest_grid(self):
        """The Gaussian errs by 0.0105, and the oracle's own design by 0.0077."""
        run = Run("regularize --kernel designed:4 --method filter --dx 1/640 --no-diagnostics")
        self.assertLess(run.table("errors")[0]["err_f"], 0.0077)

    def test_each_design_beats_the_known_kernels_on_an_ellipse(self):
        for width in WIDTHS:
            kernels = column(design(width).table("comparison"), "kernel")
            run = Run("solve --body ellipse:0.45,0.25 --angle 37 --domain -1,1,-1,1 --dx 1/200 "
                      "--source exp(x)*(2+sin(4*y)) --kernel " + ",".join(kernels))
            designed, *known = column(run.table("errors"), "err_f_filtered")
            assert_array_less(designed, known)

    def test_points_too_near_for_negative_lobes_are_warned_of_with_a_remedy(self):
        line = "regularize --method filter --no-diagnostics --dx 1/80 --kernel designed:"
        crowded, positive = (Run(f"{line}{width} --spacing 0.7") for width in [5, 4])
        mended = Run(line + "5", *re.search("crowded.*use (.*)", crowded.stderr)[1].split())
        self.assertGreater(crowded.table("errors")[0]["err_f"], 1)
        for run in [mended, positive]:
            self.assertLess(run.table("errors")[0]["err_f"], 0.1)
            self.assertNotIn("crowded", run.stderr)
