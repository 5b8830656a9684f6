/* What the model problem and its spectrum refuse, and that their solvers read their options. */
#include "check.h"

#include "operators/operators.h"

TEST(the_points_cannot_be_set_while_a_problem_holds_their_data) {
  IbsOperators operators = two_circles("roma");
  IbsPoisson poisson;
  REFUSED(IbsPoissonCreate(operators, "0", &poisson), "zero at every point");
  OK(IbsOperatorsSetSurface(operators, operators->surface));
  OK(IbsPoissonCreate(operators, "1", &poisson));
  REFUSED(IbsOperatorsSetSurface(operators, operators->surface), "destroy it first");
  OK(IbsPoissonDestroy(&poisson));
  OK(IbsOperatorsSetSurface(operators, operators->surface));
  OK(IbsOperatorsDestroy(&operators));
}

static double error_of_psi(IbsPoisson poisson) {
  double error;
  Vec exact;
  OK(IbsPoissonGetSystem(poisson, NULL, NULL, &exact));
  OK(IbsPoissonMeasure(poisson, exact, IBS_MEASURE_ERROR_PSI, &error));
  return error;
}

/* On the same grid, and on one that differs only in its place. */
TEST(a_problem_like_another_is_the_same_as_its_own_and_outlives_it) {
  IbsOperators first = paper_circle("roma", 0.1), apart = paper_circle("roma", 0.1), second;
  IbsPoisson like, own, shared;
  IbsKernel hat;
  OK(IbsKernelCreate(WORLD, "hat", &hat));
  for (int shifted = 0; shifted < 2; shifted++) {
    IbsGrid grid = first->info.grid;
    grid.y0 += 0.03 * shifted;
    OK(IbsOperatorsCreate(WORLD, &grid, hat, first->surface, &second));
    OK(IbsPoissonCreate(first, "2+x*y", &like));
    OK(IbsPoissonCreate(second, "2+x*y", &own));
    REFUSED(IbsPoissonCreateLike(apart, like, &shared), "different bodies");
    OK(IbsPoissonCreateLike(second, like, &shared));
    assert_true(error_of_psi(like) != error_of_psi(own));
    OK(IbsPoissonDestroy(&like));
    NEAR("psi", error_of_psi(shared), error_of_psi(own), 1e-14);
    OK(IbsPoissonDestroy(&own));
    OK(IbsPoissonDestroy(&shared));
    OK(IbsOperatorsDestroy(&second));
  }
  OK(IbsKernelDestroy(&hat));
  OK(IbsOperatorsDestroy(&apart));
  OK(IbsOperatorsDestroy(&first));
}

TEST(a_vector_of_the_wrong_size_is_refused) {
  IbsOperators operators = two_circles("roma");
  const IbsProjection *projection;
  IbsSpectrum spectrum;
  IbsPoisson poisson;
  Vec field, source;
  double value;
  Mat mat;
  OK(IbsOperatorsCreateMat(operators, IBS_OPERATOR_ELINV, &mat));
  OK(MatCreateVecs(mat, &field, &source));
  OK(IbsPoissonCreate(operators, "1", &poisson));
  REFUSED(IbsPoissonSolve(poisson, field), "wrong size");
  REFUSED(IbsPoissonComputeField(poisson, field, field), "wrong size");
  REFUSED(IbsPoissonMeasure(poisson, field, IBS_MEASURE_INTEGRAL, &value), "wrong size");
  OK(IbsSpectrumCreate(mat, &spectrum));
  REFUSED(IbsSpectrumProject(spectrum, field, &projection), "IbsSpectrumSolve() first");
  OK(IbsSpectrumSolve(spectrum));
  REFUSED(IbsSpectrumProject(spectrum, source, &projection), "wrong size");
  REFUSED(IbsSpectrumProjectSolution(spectrum, field, &projection), "wrong size");
  REFUSED(IbsSpectrumGetVectors(spectrum, 0, field, NULL), "wrong size");
  REFUSED(IbsSpectrumGetVectors(spectrum, 0, NULL, source), "wrong size");
  OK(IbsSpectrumDestroy(&spectrum));
  OK(IbsPoissonDestroy(&poisson));
  OK(VecDestroy(&field));
  OK(VecDestroy(&source));
  OK(MatDestroy(&mat));
  OK(IbsOperatorsDestroy(&operators));
}

static PetscInt iterations_of_a_solve(IbsOperators operators) {
  const IbsPoissonInfo *info;
  IbsPoisson poisson;
  Vec f;
  Mat A;
  OK(IbsPoissonCreate(operators, "1", &poisson));
  OK(IbsPoissonSetMatrixFree(poisson));
  OK(IbsPoissonGetSystem(poisson, &A, NULL, NULL));
  OK(MatCreateVecs(A, &f, NULL));
  OK(IbsPoissonSolve(poisson, f));
  OK(IbsPoissonGetInfo(poisson, &info));
  const PetscInt iterations = info->iterations;
  OK(VecDestroy(&f));
  OK(IbsPoissonDestroy(&poisson));
  return iterations;
}

TEST(the_krylov_solve_reads_the_ksp_and_pc_options) {
  IbsOperators operators = paper_circle("roma", 1.0 / 20);
  const PetscInt usual = iterations_of_a_solve(operators);
  OK(PetscOptionsSetValue(NULL, "-ksp_rtol", "1e-3"));
  assert_true(iterations_of_a_solve(operators) < usual);
  OK(PetscOptionsClearValue(NULL, "-ksp_rtol"));
  OK(PetscOptionsSetValue(NULL, "-pc_type", "none"));
  assert_true(iterations_of_a_solve(operators) > usual);
  OK(PetscOptionsClearValue(NULL, "-pc_type"));
  OK(IbsOperatorsDestroy(&operators));
}

TEST(the_krylov_svd_alone_reads_the_svd_options) {
  IbsOperators operators = paper_circle("roma", 1.0 / 20);
  const IbsSpectrumInfo *info;
  IbsSpectrum spectrum;
  Mat A;
  OK(IbsOperatorsCreateMat(operators, IBS_OPERATOR_A, &A));
  OK(IbsSpectrumCreate(A, &spectrum));
  OK(IbsSpectrumGetInfo(spectrum, &info));
  OK(PetscOptionsSetValue(NULL, "-svd_nsv", "5"));
  OK(IbsSpectrumSolve(spectrum));
  assert_int_equal(info->count, info->total);
  const double fifth = info->sigma[4];
  OK(IbsSpectrumSetCount(spectrum, 2));
  OK(IbsSpectrumSolve(spectrum));
  assert_int_equal(info->count, 5);
  NEAR("sigma", info->sigma[4], fifth, 1e-11 * fifth);
  OK(PetscOptionsClearValue(NULL, "-svd_nsv"));
  OK(IbsSpectrumDestroy(&spectrum));
  OK(MatDestroy(&A));
  OK(IbsOperatorsDestroy(&operators));
}

MAIN(T(the_points_cannot_be_set_while_a_problem_holds_their_data),
     T(a_problem_like_another_is_the_same_as_its_own_and_outlives_it),
     T(a_vector_of_the_wrong_size_is_refused), T(the_krylov_solve_reads_the_ksp_and_pc_options),
     T(the_krylov_svd_alone_reads_the_svd_options))
