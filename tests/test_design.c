/* The lattice Green's function, the measures of a kernel and the designer's interface. The stored
 * designs are regenerated, and the measures checked against the oracle, in cli/test_design.py. */
#include "check.h"

#include "kernel/unbounded.h"

enum { SIZE = 140 }; /* past the smallest Gauss rule */

TEST(the_greens_function_has_its_known_values) {
  static double impulse[SIZE * SIZE] = {1}, g[SIZE * SIZE];
  OK(ibs_unbounded_solve(SIZE, impulse, g));
  NEAR("(1, 0)", g[0] - g[SIZE], 0.25, 1e-12);
  NEAR("(0, 1)", g[0] - g[1], 0.25, 1e-12);
  NEAR("(1, 1)", g[0] - g[SIZE + 1], 1 / M_PI, 1e-12);
  NEAR("(2, 0)", g[0] - g[2 * SIZE], 1 - 2 / M_PI, 1e-12);
  /* The next term is at most 1 / (24 pi r^2). */
  NEAR("far", g[139 * SIZE + 30], log(IBS_WALL_DISTANCE / hypot(139, 30)) / (2 * M_PI), 1e-6);
}

TEST(the_potential_satisfies_the_five_point_equation) {
  static double source[SIZE * SIZE], u[SIZE * SIZE];
  for (int node = 0; node < SIZE * SIZE; node++) source[node] = sin(1.0 * node * node);
  OK(ibs_unbounded_solve(SIZE, source, u));
  for (int i = 1; i < SIZE - 1; i++) {
    for (int j = 1; j < SIZE - 1; j++) {
      const int at = i * SIZE + j;
      const double around = u[at - 1] + u[at + 1] + u[at - SIZE] + u[at + SIZE];
      NEAR("-L u", 4 * u[at] - around, source[at], 1e-10);
    }
  }
}

TEST(a_formula_measures_as_the_kernel_that_it_spells) {
  IbsKernel kernel[2];
  double ripple[2], smearing[2], noise[2];
  OK(IbsKernelCreate(WORLD, "hat", &kernel[0]));
  OK(IbsKernelCreateFromFormula(WORLD, "padded", 2.3, "3*max(0,1-r)", &kernel[1]));
  for (int i = 0; i < 2; i++) {
    OK(IbsKernelMeasureRipple(kernel[i], &ripple[i]));
    OK(IbsKernelMeasureErrors(kernel[i], &smearing[i], &noise[i]));
    OK(IbsKernelDestroy(&kernel[i]));
  }
  NEAR("ripple", ripple[1], ripple[0], 1e-9);
  NEAR("smearing", smearing[1], smearing[0], 1e-9);
  NEAR("noise", noise[1], noise[0], 1e-9);
}

/* Most points reach no node with this kernel, so their rows of A are zero. */
TEST(a_singular_trial_has_no_noise) {
  IbsKernel kernel;
  double smearing, noise;
  OK(IbsKernelCreateFromFormula(WORLD, "spike", 0.5, "max(0,0.25-r)", &kernel));
  OK(IbsKernelMeasureErrors(kernel, &smearing, &noise));
  assert_true(isnan(noise));
  OK(IbsKernelDestroy(&kernel));
}

TEST(designs_meet_the_moment_conditions) {
  static const char *const names[] = {"designed:3", "designed:4", "designed:5", "designed:6"};
  for (int i = 0; i < LENGTH(names); i++) {
    IbsKernel kernel;
    OK(IbsKernelCreate(WORLD, names[i], &kernel));
    for (IbsMoment moment = IBS_MOMENT_0; moment <= IBS_MOMENT_1; moment++) {
      double defect;
      OK(IbsKernelMeasureDefect(kernel, moment, &defect));
      NEAR(names[i], defect, 0, 1e-14);
    }
    OK(IbsKernelDestroy(&kernel));
  }
}

/* At a knot, a quadratic spline is the mean of two coefficients. */
TEST(a_design_is_the_spline_that_it_describes) {
  const IbsDesignInfo *info;
  IbsDesign design;
  OK(IbsDesignCreate(WORLD, 3, &design));
  OK(IbsDesignGetInfo(design, &info));
  assert_int_equal(info->count, info->pieces * 3 / 2 + 2);
  for (PetscInt i = 0; i + 1 < info->count; i++) {
    double phi;
    OK(IbsDesignEvaluate(design, -(double)i / info->pieces, &phi));
    NEAR("knot", phi, (info->a[i] + info->a[i + 1]) / 2, 1e-15);
  }
  OK(IbsDesignDestroy(&design));
  assert_null(design);
}

TEST(bad_input_is_refused) {
  const IbsDesignInfo *info;
  IbsDesign design;
  IbsKernel kernel;
  double value;
  REFUSED(IbsDesignCreate(WORLD, 2, &design), "3 to 6");
  REFUSED(IbsDesignCreate(WORLD, 7, &design), "3 to 6");
  REFUSED(IbsKernelCreate(WORLD, "designed:7", &kernel), "3 to 6");
  REFUSED(IbsKernelCreate(WORLD, "designed:4.5", &kernel), "whole");
  REFUSED(IbsKernelMeasureRipple(NULL, &value), "NULL");
  REFUSED(IbsKernelMeasureErrors(NULL, &value, &value), "NULL");
  REFUSED(IbsDesignGetInfo(NULL, &info), "NULL");
  REFUSED(IbsDesignEvaluate(NULL, 0, &value), "NULL");
}

MAIN(T(the_greens_function_has_its_known_values),
     T(the_potential_satisfies_the_five_point_equation),
     T(a_formula_measures_as_the_kernel_that_it_spells), T(a_singular_trial_has_no_noise),
     T(designs_meet_the_moment_conditions), T(a_design_is_the_spline_that_it_describes),
     T(bad_input_is_refused))
