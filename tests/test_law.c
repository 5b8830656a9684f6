/* The spectral law, the values alone, and the corrected operator. */
#include "check.h"

#include <math.h>

static IbsLaw predicted(IbsOperators operators, IbsOperator which, const IbsLawInfo **info) {
  IbsLaw law;
  OK(IbsLawCreate(operators, which, &law));
  OK(IbsLawGetInfo(law, info));
  OK(IbsOperatorsDestroy(&operators));
  return law;
}

/* On a circle of radius R, the single layer multiplies cos(m theta) by R / (2 m). That is the pair
 * j = 2 m and 2 m + 1, which the law passes between. The hat takes little from it on a fine grid.
 */
TEST(the_law_of_A_starts_as_the_circles_exact_spectrum) {
  const IbsLawInfo *info;
  IbsLaw law = predicted(paper_circle("hat", 1.0 / 2560), IBS_OPERATOR_A, &info);
  for (int m = 3; m <= 10; m++) {
    const double between = 2 / (1 / info->sigma[2 * m - 1] + 1 / info->sigma[2 * m]);
    NEAR("hat", between * 2 * m / 0.5, 1, 0.005);
  }
  NEAR("power", info->power, -1, 0);
  OK(IbsLawDestroy(&law));
}

/* A Gaussian of deviation s has the symbol erfc(s k) / (2 k), if the Laplacian is taken as
 * continuous. That has lost a fifth at s k = 0.1791. */
TEST(a_wide_gaussian_rolls_off_as_erfc) {
  const double h = 1.0 / 640, s = 4;
  const IbsLawInfo *info;
  IbsLaw law = predicted(paper_circle("gauss:4", h), IBS_OPERATOR_ELINVH, &info);
  for (PetscInt j = 0; j < info->count / 10; j++) {
    const double k = (j + 0.5) * h; /* the perimeter is pi */
    NEAR("gauss:4", info->sigma[j] / (h * erfc(s * k) / (2 * k)), 1, 0.015);
  }
  NEAR("roll-off", info->roll_off, 0.1791 / s / h, 1.5);
  OK(IbsLawDestroy(&law));
}

static IbsOperators sphere(const char *name, double h, double spacing) {
  IbsOperators operators;
  IbsSurface surface;
  IbsKernel kernel;
  IbsGrid3D grid;
  IbsBody body;
  OK(IbsKernelCreate(WORLD, name, &kernel));
  OK(IbsBodyCreate(WORLD, "sphere:0.5", &body));
  OK(IbsSurfaceCreate(WORLD, 1, &body, IBS_SAMPLE_SPACING, spacing * h, &surface));
  OK(IbsGridFit3D(WORLD, 1, &body, kernel, h, &grid));
  OK(IbsOperatorsCreate3D(WORLD, &grid, kernel, surface, &operators));
  OK(IbsSurfaceDestroy(&surface));
  OK(IbsBodyDestroy(&body));
  OK(IbsKernelDestroy(&kernel));
  return operators;
}

/* The same holds on a surface, where j - 1/2 = area k^2 / (4 pi). Its rate needs a longer window.
 */
TEST(on_a_sphere_too) {
  const double h = 1.0 / 80, s = 2;
  const IbsLawInfo *info;
  IbsLawFit fit;
  IbsLaw law = predicted(sphere("gauss:2", h, 2), IBS_OPERATOR_ELINVH, &info);
  for (PetscInt j = 0; j < info->count / 20; j++) {
    const double k = 2 * h * sqrt(j + 0.5);
    NEAR("gauss:2", info->sigma[j] / (h * erfc(s * k) / (2 * k)), 1, 0.03);
  }
  NEAR("roll-off", info->roll_off, pow(0.1791 / s / (2 * h), 2), 1.5);
  NEAR("power", info->power, -0.5, 0);
  OK(IbsLawDestroy(&law));

  law = predicted(sphere("roma", 1.0 / 30, 2), IBS_OPERATOR_ELINVH, &info);
  assert_in_range(info->roll_off, 20, 39);
  OK(IbsLawCompare(law, info->count, info->sigma, &fit));
  assert_true(isnan(fit.rate));
  OK(IbsLawDestroy(&law));
}

TEST(the_rate_is_fitted_inside_the_power_law_alone) {
  const IbsLawInfo *info;
  IbsLawFit fit;
  double sigma[251];
  IbsLaw law = predicted(paper_circle("roma", 1.0 / 80), IBS_OPERATOR_ELINV, &info);
  assert_int_equal(info->count, LENGTH(sigma));
  for (int j = 1; j <= info->count; j++)
    sigma[j - 1] = j >= 10 && j <= info->roll_off ? pow(j, -1.7) : 1;
  OK(IbsLawCompare(law, info->count, sigma, &fit));
  NEAR("rate", fit.rate, -1.7, 1e-12);
  assert_true(fit.first == 10 && fit.last == info->roll_off);
  OK(IbsLawCompare(law, 20, sigma, &fit));
  NEAR("an octave", fit.rate, -1.7, 1e-12);
  OK(IbsLawCompare(law, 19, sigma, &fit));
  assert_true(isnan(fit.rate) && isnan(fit.miss) && fit.first == 0 && fit.last == 0);
  REFUSED(IbsLawCompare(law, info->count + 1, sigma, &fit), "its own operator");
  OK(IbsLawDestroy(&law));
}

TEST(other_operators_have_no_law) {
  IbsOperators operators = two_circles("roma");
  IbsLaw law = NULL;
  REFUSED(IbsLawCreate(operators, IBS_OPERATOR_FILTER, &law), "no spectral law");
  OK(IbsLawDestroy(&law));
  OK(IbsOperatorsDestroy(&operators));
}

TEST(the_values_alone_are_those_of_the_full_svd) {
  static const IbsOperator shapes[] = {IBS_OPERATOR_ELINV, IBS_OPERATOR_A, IBS_OPERATOR_H};
  IbsOperators operators = two_circles("roma");
  for (int i = 0; i < LENGTH(shapes); i++) {
    const IbsSpectrumInfo *info[2];
    IbsSpectrum spectrum[2];
    Mat mat;
    OK(IbsOperatorsCreateMat(operators, shapes[i], &mat));
    for (int alone = 0; alone < 2; alone++) {
      OK(IbsSpectrumCreate(mat, &spectrum[alone]));
      if (alone) OK(IbsSpectrumSetValuesOnly(spectrum[alone]));
      OK(IbsSpectrumSolve(spectrum[alone]));
      OK(IbsSpectrumGetInfo(spectrum[alone], &info[alone]));
    }
    for (PetscInt j = 0; j < info[0]->count; j++)
      NEAR("sigma", info[1]->sigma[j], info[0]->sigma[j], info[0]->error[j]);
    REFUSED(IbsSpectrumGetVectors(spectrum[1], 0, NULL, NULL), "no vectors");
    for (int alone = 0; alone < 2; alone++) OK(IbsSpectrumDestroy(&spectrum[alone]));
    OK(MatDestroy(&mat));
  }
  OK(IbsOperatorsDestroy(&operators));
}

/* The two circles are spaced differently, so A is not symmetric. */
TEST(the_corrected_operator_is_exact_for_a_constant_and_has_its_transpose) {
  IbsOperators operators = two_circles("roma");
  IbsPoisson poisson;
  double forward, backward;
  Vec b, ones, x, image;
  Mat corrected;
  OK(IbsPoissonCreate(operators, "1", &poisson));
  OK(IbsPoissonGetSystem(poisson, NULL, &b, &ones));
  OK(IbsPoissonCreateCorrected(poisson, &corrected));
  OK(MatCreateVecs(corrected, &x, &image));
  OK(MatMult(corrected, ones, image));
  NEAR("constant", vec_distance(image, b), 0, 1e-13);
  OK(VecSetRandom(x, NULL));
  OK(VecDot(image, x, &forward));
  OK(MatMultTranspose(corrected, x, image));
  OK(VecDot(image, ones, &backward));
  NEAR("transpose", backward / forward, 1, 1e-12);
  OK(VecDestroy(&x));
  OK(VecDestroy(&image));
  OK(MatDestroy(&corrected));
  OK(IbsPoissonDestroy(&poisson));
  OK(IbsOperatorsDestroy(&operators));
}

MAIN(T(the_law_of_A_starts_as_the_circles_exact_spectrum), T(a_wide_gaussian_rolls_off_as_erfc),
     T(on_a_sphere_too), T(the_rate_is_fitted_inside_the_power_law_alone),
     T(other_operators_have_no_law), T(the_values_alone_are_those_of_the_full_svd),
     T(the_corrected_operator_is_exact_for_a_constant_and_has_its_transpose))
