#include "check.h"

#include "linalg/decompose.h"

static IbsSpectrum solved(Mat mat, PetscInt count, const IbsSpectrumInfo **info) {
  IbsSpectrum spectrum;
  OK(IbsSpectrumCreate(mat, &spectrum));
  if (count) OK(IbsSpectrumSetCount(spectrum, count));
  OK(IbsSpectrumSolve(spectrum));
  OK(IbsSpectrumGetInfo(spectrum, info));
  return spectrum;
}

/* A scaled shell has outlived its fast route, so it goes by columns and QR. */
static void compare_routes(const char *name, IbsOperators operators) {
  const IbsSpectrumInfo *fast, *slow;
  Mat mat;
  OK(IbsOperatorsCreateMat(operators, IBS_OPERATOR_ELINV, &mat));
  IbsSpectrum reduced = solved(mat, 0, &fast);
  OK(MatScale(mat, 2));
  IbsSpectrum plain = solved(mat, 0, &slow);
  for (PetscInt j = 0; j < fast->count; j++)
    NEAR(name, fast->sigma[j], slow->sigma[j] / 2, fast->error[j]);
  assert_true(fast->error[fast->count - 1] < 1e-6 * fast->sigma[fast->count - 1]);
  OK(IbsSpectrumDestroy(&reduced));
  OK(IbsSpectrumDestroy(&plain));
  OK(MatDestroy(&mat));
  OK(IbsOperatorsDestroy(&operators));
}

TEST(the_reduction_matches_dense_qr_within_its_own_estimate) {
  for (int i = 0; every_kernel(i); i++)
    compare_routes(every_kernel(i), two_circles(every_kernel(i)));
  compare_routes("gauss", paper_circle("gauss", 1.0 / 60));
}

TEST(vectors_are_singular_vectors_and_alpha_is_their_product) {
  for (PetscInt count = 0; count <= 8; count += 8) {
    IbsOperators operators = two_circles("roma");
    const IbsProjection *projection;
    const IbsSpectrumInfo *info;
    Vec u, v, x, image;
    Mat mat;
    OK(IbsOperatorsCreateMat(operators, IBS_OPERATOR_ELINV, &mat));
    OK(MatCreateVecs(mat, &v, &u));
    OK(MatCreateVecs(mat, &x, &image));
    OK(ibs_vec_random(x, 3));
    IbsSpectrum spectrum = solved(mat, count, &info);
    OK(IbsSpectrumProject(spectrum, x, &projection));
    for (PetscInt j = 0; j < info->count; j++) {
      double alpha;
      OK(IbsSpectrumGetVectors(spectrum, j, u, v));
      OK(MatMult(mat, v, image));
      OK(VecScale(u, info->sigma[j]));
      NEAR("M v = sigma u", vec_distance(image, u), 0, 1e-8);
      OK(VecDot(v, x, &alpha));
      NEAR("alpha", projection->alpha[j], fabs(alpha), 1e-8);
    }
    REFUSED(IbsSpectrumGetVectors(spectrum, info->count, u, v), "no vector");
    Vec all[] = {u, v, x, image};
    for (int i = 0; i < LENGTH(all); i++) OK(VecDestroy(&all[i]));
    OK(IbsSpectrumDestroy(&spectrum));
    OK(MatDestroy(&mat));
    OK(IbsOperatorsDestroy(&operators));
  }
}

/* Entries 1, 1, 1, 1, 1/2, 1/2, 1/2, 1/2, 1/3, ... on the diagonal. */
static Mat repeated_diagonal(PetscInt m, PetscInt n) {
  Mat mat;
  OK(MatCreateAIJ(WORLD, PETSC_DECIDE, PETSC_DECIDE, m, n, 1, NULL, 1, NULL, &mat));
  for (PetscInt i = 0; i < PetscMin(m, n); i++)
    OK(MatSetValue(mat, i, i, 1 / floor(1 + i / 4.0), INSERT_VALUES));
  OK(MatAssemblyBegin(mat, MAT_FINAL_ASSEMBLY));
  OK(MatAssemblyEnd(mat, MAT_FINAL_ASSEMBLY));
  return mat;
}

TEST(no_route_loses_a_repeated_value) {
  static const PetscInt shapes[][3] = {{300, 300, 10}, {200, 330, 7}, {330, 200, 1},
                                       {40, 50, 0},    {50, 40, 0},   {9, 9, 9}};
  for (int s = 0; s < LENGTH(shapes); s++) {
    Mat mat = repeated_diagonal(shapes[s][0], shapes[s][1]);
    const IbsSpectrumInfo *info;
    IbsSpectrum spectrum = solved(mat, shapes[s][2], &info);
    assert_int_equal(info->count, shapes[s][2] ? shapes[s][2] : 40);
    for (PetscInt j = 0; j < info->count; j++) {
      NEAR("sigma", info->sigma[j], 1 / floor(1 + j / 4.0), fmin(info->error[j], 1e-10));
      assert_int_equal(info->cluster[j], 1 + j / 4);
    }
    OK(IbsSpectrumDestroy(&spectrum));
    OK(MatDestroy(&mat));
  }
}

enum { DIAGONAL = 97, PERIOD = 8 };

/* On a falling diagonal v_j is the j-th unit vector, so alpha is x itself. Here x has a peak at
 * every eighth place, as on a circle, and a thousandth of that between. */
static void expect_envelope(const char *name, double (*peak)(double j), double (*line)(double j)) {
  const IbsProjection *projection;
  const IbsSpectrumInfo *info;
  double values[DIAGONAL], tail = 0;
  Mat mat;
  Vec x;
  OK(MatCreateAIJ(WORLD, PETSC_DECIDE, PETSC_DECIDE, DIAGONAL, DIAGONAL, 1, NULL, 0, NULL, &mat));
  for (PetscInt j = 0; j < DIAGONAL; j++) {
    OK(MatSetValue(mat, j, j, 1 / (1.0 + j), INSERT_VALUES));
    values[j] = peak(j) * (j % PERIOD ? -1e-3 : 1);
    if (j >= DIAGONAL / 2) tail += values[j] * values[j] / ceil(DIAGONAL / 2.0);
  }
  OK(MatAssemblyBegin(mat, MAT_FINAL_ASSEMBLY));
  OK(MatAssemblyEnd(mat, MAT_FINAL_ASSEMBLY));
  OK(MatCreateVecs(mat, &x, NULL));
  OK(IbsVecFill(x, values));
  IbsSpectrum spectrum = solved(mat, 0, &info);
  OK(IbsSpectrumProject(spectrum, x, &projection));
  for (PetscInt j = 0; j < DIAGONAL; j++) NEAR(name, projection->envelope[j] / line(j), 1, 1e-12);
  NEAR("tail", projection->tail, sqrt(tail) / values[0], 1e-12 * sqrt(tail));
  OK(IbsSpectrumDestroy(&spectrum));
  OK(VecDestroy(&x));
  OK(MatDestroy(&mat));
}

/* Peaks that fall to j = 40, and then rise as the floor of a rough kernel does. */
static double valley(double j) {
  return j <= 40 ? exp(-0.1 * j) : exp(-4 + 0.05 * (j - 40));
}

static double rising(double j) {
  return exp(0.02 * j);
}

/* One peak is far below both its neighbours, as one that symmetry nearly cancels is. */
static double rising_with_a_gap(double j) {
  return rising(j) * (j == 48 ? 0.1 : 1);
}

/* The lowest peak of the valley has larger ones close by on both sides, so the line bridges it. */
static double bridged_valley(double j) {
  return j > 32 && j < 48 ? valley(32) * pow(valley(48) / valley(32), (j - 32) / 16) : valley(j);
}

TEST(the_envelope_is_the_line_through_the_peaks) {
  expect_envelope("rising", rising, rising);
  expect_envelope("a gap", rising_with_a_gap, rising);
  expect_envelope("a valley", valley, bridged_valley);
}

/* The limits are where dgesdd's 3 n^2 + 7 n and dsyevd's 2 n^2 + 6 n + 1 pass 2^31 - 1. */
TEST(a_workspace_that_would_overflow_is_refused) {
  IbsSpectrum spectrum;
  OK(ibs_require_workspace(WORLD, IBS_SVD, 26753, "job", "remedy"));
  REFUSED(ibs_require_workspace(WORLD, IBS_SVD, 26754, "job", "remedy"), "past 26753; remedy");
  OK(ibs_require_workspace(WORLD, IBS_EIGEN, 32766, "job", "remedy"));
  REFUSED(ibs_require_workspace(WORLD, IBS_EIGEN, 32767, "job", "remedy"), "past 32766; remedy");
  Mat mat = repeated_diagonal(26754, 26754);
  OK(IbsSpectrumCreate(mat, &spectrum));
  OK(IbsSpectrumSetCount(spectrum, 14000)); /* its Lanczos basis is twice as large */
  REFUSED(IbsSpectrumSolve(spectrum), "32-bit workspace");
  OK(IbsSpectrumDestroy(&spectrum));
  OK(MatDestroy(&mat));
}

TEST(classic_problems_have_their_known_largest_values) {
  static const double known[] = {2.993303, 5.802945,  3.228681,  1 / (M_PI * M_PI),
                                 6.459196, 0.8108444, 0.3550451, 0.4469807};
  const char *name, *description;
  for (int i = 0; i < LENGTH(known); i++) {
    const IbsSpectrumInfo *info;
    char spec[32];
    Vec exact;
    Mat mat;
    OK(IbsClassicGetProblem(i, &name, &description));
    (void)snprintf(spec, sizeof spec, "%s:512", name);
    OK(IbsClassicCreate(WORLD, spec, &mat, &exact));
    IbsSpectrum spectrum = solved(mat, 1, &info);
    NEAR(name, info->sigma[0] / known[i], 1, 1e-3);
    OK(IbsSpectrumDestroy(&spectrum));
    OK(VecDestroy(&exact));
    OK(MatDestroy(&mat));
  }
  OK(IbsClassicGetProblem(LENGTH(known), &name, &description));
  assert_null(name);
}

MAIN(T(the_envelope_is_the_line_through_the_peaks), T(a_workspace_that_would_overflow_is_refused),
     T(the_reduction_matches_dense_qr_within_its_own_estimate),
     T(vectors_are_singular_vectors_and_alpha_is_their_product), T(no_route_loses_a_repeated_value),
     T(classic_problems_have_their_known_largest_values))
