#include "check.h"

#include "base/dense.h"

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
      assert_true(projection->envelope[j] >= projection->alpha[j]);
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

MAIN(T(the_reduction_matches_dense_qr_within_its_own_estimate),
     T(vectors_are_singular_vectors_and_alpha_is_their_product), T(no_route_loses_a_repeated_value),
     T(classic_problems_have_their_known_largest_values))
