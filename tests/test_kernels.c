#include "check.h"

static double phi(const char *name, double r) {
  IbsKernel kernel;
  double value;
  OK(IbsKernelCreate(WORLD, name, &kernel));
  OK(IbsKernelEvaluate(kernel, r, &value));
  OK(IbsKernelDestroy(&kernel));
  return value;
}

/* The Gaussian's third moment aliases at 7e-13, and the rest are at round-off. */
TEST(every_kernel_meets_the_conditions_that_it_claims) {
  for (int i = 0; every_kernel(i); i++) {
    const IbsKernelInfo *info;
    IbsKernel kernel;
    double value;
    OK(IbsKernelCreate(WORLD, every_kernel(i), &kernel));
    OK(IbsKernelGetInfo(kernel, &info));
    for (IbsMoment m = IBS_MOMENT_0; m <= IBS_MOMENT_SQUARES; m++) {
      if (!(info->conditions & 1U << m)) continue;
      OK(IbsKernelMeasureDefect(kernel, m, &value));
      NEAR(info->name, value, 0, 1e-12);
    }
    OK(IbsKernelTransform(kernel, 0, &value));
    NEAR(info->name, value, 1, 1e-14);
    NEAR(info->name, phi(info->name, -0.37), phi(info->name, 0.37), 0);
    NEAR(info->name, phi(info->name, info->width / 2 + 1e-9), 0, 0);
    OK(IbsKernelDestroy(&kernel));
  }
}

TEST(defects_are_found_where_they_exist) {
  IbsKernel kernel;
  double defect;
  OK(IbsKernelCreate(WORLD, "hat", &kernel));
  OK(IbsKernelMeasureDefect(kernel, IBS_MOMENT_2, &defect));
  NEAR("x (1 - x) runs from 0 to 1/4", defect, 0.125, 1e-15);
  OK(IbsKernelDestroy(&kernel));
  OK(IbsKernelCreate(WORLD, "gauss:1", &kernel));
  OK(IbsKernelMeasureDefect(kernel, IBS_MOMENT_0, &defect));
  NEAR("Poisson's summation", defect, 2 * exp(-2 * M_PI * M_PI), 1e-15);
  OK(IbsKernelDestroy(&kernel));
}

TEST(published_values) {
  NEAR("bao5", phi("bao5", 0), 0.540743419214, 1e-12);
  NEAR("bao6", phi("bao6", 0), 0.446481226756, 1e-12);
  NEAR("roma-s1", phi("roma-s1", 0), 0.618199929359, 1e-12);
  NEAR("roma-s2", phi("roma-s2", 0), 0.562644373804, 1e-12);
  NEAR("roma-s2", phi("roma-s2", 2), 1.0 / 216, 1e-15);
  NEAR("peskin", phi("peskin", 1), 0.25, 1e-15);
  NEAR("m4prime", phi("m4prime", 1.5), -1.0 / 16, 1e-15);
  NEAR("bspline:4", phi("bspline:4", 1), 1.0 / 6, 1e-15);
}

TEST(smoothing_matches_closed_forms) {
  for (int i = 0; i < 60; i++) {
    const double r = 0.0731 * i;
    NEAR("hat-s3", phi("hat-s3", r), phi("bspline:5", r), 1e-14);
    NEAR("twice", phi("bspline:1-s2-s4", r), phi("bspline:7", r), 1e-14);
    NEAR("gauss", phi("gauss:1-s1", r), (erf((r + 0.5) / M_SQRT2) - erf((r - 0.5) / M_SQRT2)) / 2,
         1e-14);
  }
}

TEST(transforms_match_closed_forms) {
  IbsKernel spline, gauss;
  OK(IbsKernelCreate(WORLD, "bspline:3-s2", &spline));
  OK(IbsKernelCreate(WORLD, "gauss:0.7", &gauss));
  for (int i = 1; i < 20; i++) {
    const double k = 0.77 * i;
    double value;
    OK(IbsKernelTransform(spline, k, &value));
    NEAR("spline", value, pow(sin(k / 2) / (k / 2), 5), 1e-14);
    OK(IbsKernelTransform(gauss, k, &value));
    NEAR("gauss", value, exp(-0.49 * k * k / 2), 1e-14);
  }
  OK(IbsKernelDestroy(&spline));
  OK(IbsKernelDestroy(&gauss));
}

/* A Gaussian's transform is exp(-(sigma k)^2 / 2). A row of points has a ripple of twice that at
 * k = 2 pi / ds, which may reach 1/4, and the wave between them has k = pi / ds, where it must
 * reach 1e-5. Each limit is the multiple of 0.05 just below the spacing at which that happens. */
TEST(the_spacings_that_suit_a_gaussian) {
  static const char *const names[] = {"gauss:1.5", "gauss:2", "gauss:3"};
  static const double sigmas[] = {1.5, 2, 3};
  for (int i = 0; i < LENGTH(names); i++) {
    const double least = M_PI * sigmas[i] / sqrt(2 * log(1e5));
    const double largest = 2 * M_PI * sigmas[i] / sqrt(2 * log(8));
    double limits[2];
    IbsKernel kernel;
    OK(IbsKernelCreate(WORLD, names[i], &kernel));
    OK(IbsKernelMeasureSpacing(kernel, limits));
    NEAR(names[i], limits[0], floor(20 * least) / 20, 1e-14);
    NEAR(names[i], limits[1], floor(20 * largest) / 20, 1e-14);
    OK(IbsKernelDestroy(&kernel));
  }
}

TEST(bad_names_are_refused) {
  static const char *const cases[][2] = {{"gaussian", "'gauss'"},
                                         {"rome-s1", "'roma'"},
                                         {"bspline", "'bspline:N'"},
                                         {"bspline:2.5", "whole"},
                                         {"gauss:nan", "SIGMA"},
                                         {"hat:2", "'hat'"},
                                         {"es:", "WIDTH"},
                                         {"hat-s99999999999999999999", "too often"},
                                         {"", "unknown"}};
  IbsKernel kernel;
  for (int i = 0; i < LENGTH(cases); i++)
    REFUSED(IbsKernelCreate(WORLD, cases[i][0], &kernel), cases[i][1]);
}

MAIN(T(every_kernel_meets_the_conditions_that_it_claims), T(defects_are_found_where_they_exist),
     T(published_values), T(smoothing_matches_closed_forms), T(transforms_match_closed_forms),
     T(the_spacings_that_suit_a_gaussian), T(bad_names_are_refused))
