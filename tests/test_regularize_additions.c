/* Methods and rules that are not in the table, with no more than a newcomer would write. */
#include "twin.h"

#include "regularize/decomposition.h"
#include "regularize/request.h"
#include "regularize/solve.h"

/* Tikhonov's solution by GSL, from the normal equations. */
static PetscErrorCode solve_normal_equations(PETSC_UNUSED IbsSolver *solver, double lambda,
                                             const double *b, double *x) {
  double normal[N * N] = {0};
  gsl_matrix_view matrix = gsl_matrix_view_array(normal, N, N);
  gsl_vector_view solution = gsl_vector_view_array(x, N);
  for (int j = 0; j < N; j++) {
    x[j] = 0;
    normal[j * N + j] = lambda * lambda;
    for (int i = 0; i < M; i++) {
      x[j] += blur(i, j) * b[i];
      for (int k = 0; k <= j; k++) normal[j * N + k] += blur(i, j) * blur(i, k);
    }
  }
  gsl_linalg_cholesky_decomp1(&matrix.matrix);
  return gsl_linalg_cholesky_svx(&matrix.matrix, &solution.vector) ? PETSC_ERR_LIB : 0;
}

/* Below this, the normal equations lose too many digits. */
static PetscErrorCode limit_lambda(IbsSolver *solver) {
  solver->limits = (IbsInterval){.least = 3e-5, .most = 1};
  return 0;
}

/* The damped SVD has the filter factors sigma / (sigma + lambda). */
static PetscErrorCode solve_damped(IbsSolver *solver, double lambda, const double *b, double *x) {
  const IbsStandardForm *svd;
  double coefficients[N];
  PetscCall(ibs_need_standard_form(solver->problem, 0, &svd));
  ibs_dense_dot_columns(svd->U, svd->count, b, coefficients);
  for (PetscInt j = 0; j < svd->count; j++) coefficients[j] /= svd->sigma[j] + lambda;
  PetscCall(PetscArrayzero(x, N));
  ibs_dense_add_columns(svd->X, svd->count, 1, coefficients, x);
  return 0;
}

/* Landweber's iteration x <- x + 4 A^T (b - A x), whose products are collective. */
static PetscErrorCode solve_landweber(IbsSolver *solver, double count, const double *b, double *x) {
  double residual[M], gradient[N];
  PetscCall(PetscArrayzero(x, N));
  for (int k = 0; k < count; k++) {
    PetscCall(ibs_problem_multiply(solver->problem, x, residual));
    ibs_array_axpy(M, -1, b, residual);
    PetscCall(ibs_problem_multiply_transpose(solver->problem, residual, gradient));
    ibs_array_axpy(N, -4, gradient, x);
  }
  return 0;
}

static IbsChoice solve_by(const Twin *t, const IbsMethod *method, const char *text) {
  IbsRequest request;
  OK(ibs_request_parse_choice(t->regularizer, method, text, &request));
  OK(ibs_solve_request(t->regularizer, &request, t->f));
  return t->regularizer->choice;
}

static Twin bump_twin(bool matrix_free) {
  Twin t = twin(M, N, blur, noisy_bump);
  double exact[N];
  for (int j = 0; j < N; j++) exact[j] = sin(M_PI * j / N);
  OK(IbsVecFill(t.f, exact));
  OK(IbsRegularizerSetExact(t.regularizer, t.f));
  OK(IbsRegularizerSetNoise(t.regularizer, 0.004));
  if (matrix_free) OK(IbsRegularizerSetMatrixFree(t.regularizer));
  return t;
}

/* The rules that need no derivative must agree closely, and those that take differences to about
 * the square of their step.  */
TEST(every_rule_works_from_a_solve_alone) {
  static const IbsMethod bare = {.name = "bare",
                                 .range = &ibs_range_lambda,
                                 .prepare = limit_lambda,
                                 .solve = solve_normal_equations};
  static const struct {
    const char *text;
    double tolerance;
  } cases[] = {{"tikhonov:discrepancy", 1e-6}, {"tikhonov:best", 1e-6},   {"tikhonov:ncp", 1e-4},
               {"tikhonov:quasiopt", 2e-3},    {"tikhonov:lcurve", 2e-3}, {"tikhonov:gcv", 1e-3},
               {"tikhonov:rgcv", 1e-3},        {"tikhonov:upre", 1e-3}};
  for (int matrix_free = 0; matrix_free < 2; matrix_free++) {
    Twin t = bump_twin(matrix_free), dense = bump_twin(false);
    for (int i = 0; i < LENGTH(cases); i++) {
      const IbsChoice expected = *solve(&dense, cases[i].text),
                      found = solve_by(&t, &bare, cases[i].text);
      NEAR(cases[i].text, found.parameter / expected.parameter, 1, cases[i].tolerance);
      assert_string_equal(found.status, expected.status);
    }
    release(&t);
    release(&dense);
  }
}

/* The trace of A dx/db that a result's GCV implies. */
static double trace_of(const IbsChoice *choice, int rows) {
  return rows - choice->residual / sqrt(choice->gcv);
}

static const IbsMethod damped = {
    .name = "damped", .range = &ibs_range_lambda, .needs = IBS_NEEDS_MATRIX, .solve = solve_damped};

/* The random estimate of a trace t has a standard deviation under sqrt(t / 8); three are allowed.
 */
TEST(the_trace_of_a_large_problem_is_estimated) {
  enum { ROWS = 100 };
  Twin t = twin(ROWS, N, blur, noisy_bump);
  const IbsChoice choice = solve_by(&t, &damped, "damped:1e-4");
  double trace = 0;
  for (size_t j = 0; j < N; j++) trace += 1 / (1 + 1e-4 / gsl_vector_get(t.work->S, j));
  NEAR("trace", trace_of(&choice, ROWS), trace, 3 * sqrt(trace / 8));
  release(&t);
}

TEST(a_method_with_a_lambda_need_not_be_tikhonovs) {
  Twin t = bump_twin(false);
  IbsRequest request;
  const IbsChoice choice = solve_by(&t, &damped, "damped:discrepancy");
  double trace = 0, f[N], expected[N] = {0};
  for (size_t j = 0; j < N; j++) { /* GSL's workspace holds U in A, and V in Q */
    const double sigma = gsl_vector_get(t.work->S, j);
    double beta = 0;
    for (size_t i = 0; i < M; i++) beta += gsl_matrix_get(t.work->A, i, j) * noisy_bump((double)i);
    for (size_t k = 0; k < N; k++)
      expected[k] += gsl_matrix_get(t.work->Q, k, j) * beta / (sigma + choice.parameter);
    trace += sigma / (sigma + choice.parameter);
  }
  OK(IbsVecGather(t.f, f));
  for (int k = 0; k < N; k++) NEAR("solution", f[k], expected[k], 1e-9);
  NEAR("residual", choice.residual, 0.004, 1e-8);
  NEAR("trace", trace_of(&choice, M), trace, 1e-6);
  release(&t);
  t = bump_twin(true);
  REFUSED(ibs_request_parse_choice(t.regularizer, &damped, "damped:1", &request), "whole matrix");
  release(&t);
}

static PetscErrorCode limit_iterations(IbsSolver *solver) {
  solver->limits.most = 200;
  return 0;
}

TEST(an_iteration_is_sampled_from_few_steps_to_many) {
  static const IbsMethod landweber = {.name = "landweber",
                                      .range = &ibs_range_iterations,
                                      .prepare = limit_iterations,
                                      .solve = solve_landweber};
  Twin t = bump_twin(false);
  const IbsChoice choice = solve_by(&t, &landweber, "landweber:discrepancy");
  double trace = 0;
  for (size_t j = 0; j < N; j++)
    trace += 1 - pow(1 - 4 * pow(gsl_vector_get(t.work->S, j), 2), choice.parameter);
  NEAR("trace", trace_of(&choice, M), trace, 1e-6);
  assert_string_equal(choice.status, "ok");
  OK(ibs_trace_curve(t.regularizer, &landweber));
  const IbsCurve *curve = &t.regularizer->curve;
  assert_true(curve->parameter[0] == 1 && curve->parameter[curve->count - 1] == 200);
  for (PetscInt i = 0; i < curve->count; i++)
    assert_true((curve->residual[i] <= 0.004) == (curve->parameter[i] >= choice.parameter));
  release(&t);
}

/* Reginska's rule minimizes |r| |x|. */
static PetscErrorCode score_product(PETSC_UNUSED const IbsSolver *solver, IbsSample *sample) {
  sample->score = sample->residual * sample->norm;
  return 0;
}

static const IbsRule product = {.name = "product", .score = score_product, .least_prominence = 0.1};

/* At a minimum of that product the L-curve has the slope -1, which is |r| = lambda |x|. */
TEST(a_rule_needs_only_its_score) {
  Twin t = bump_twin(false);
  IbsRequest request;
  OK(ibs_request_parse(t.regularizer, "tikhonov:gcv", &request));
  request.rule = &product;
  OK(ibs_solve_request(t.regularizer, &request, t.f));
  const double lambda = t.regularizer->choice.parameter;
  const Point at = gsl_point(&t, lambda);
  NEAR("slope", exp(at.log_residual - at.log_norm) / lambda, 1, 1e-5);
  release(&t);
}

/* With this much noise the product is least at the largest lambda, where x is all but zero. */
TEST(a_dip_is_found_from_the_over_regularized_end_too) {
  IbsRegularizer regularizer;
  IbsRequest request;
  Mat A;
  Vec b, f;
  double data;
  OK(IbsClassicCreate(WORLD, "shaw:64", &A, &f));
  OK(MatCreateVecs(A, NULL, &b));
  OK(MatMult(A, f, b));
  OK(IbsVecAddNoise(b, 0.01, 1));
  OK(VecNorm(b, NORM_2, &data));
  OK(IbsRegularizerCreate(A, b, &regularizer));
  OK(ibs_request_parse(regularizer, "tikhonov:gcv", &request));
  request.rule = &product;
  OK(ibs_solve_request(regularizer, &request, f));
  const IbsChoice choice = regularizer->choice;
  NEAR("slope", choice.residual * data / choice.norm / choice.parameter, 1, 1e-5);
  NEAR("residual", choice.residual, 0.01, 0.002);
  assert_string_equal(choice.status, "ok");
  OK(IbsRegularizerDestroy(&regularizer));
  OK(MatDestroy(&A));
  OK(VecDestroy(&b));
  OK(VecDestroy(&f));
}

static PetscErrorCode solve_then_diverge(IbsSolver *solver, double steps, const double *b,
                                         double *x) {
  PetscCall(solve_landweber(solver, steps, b, x));
  for (int k = 0; k < N && steps > 4; k++) x[k] = NAN;
  return 0;
}

TEST(a_solution_that_has_diverged_is_never_the_best) {
  static const IbsMethod diverging = {.name = "diverging",
                                      .range = &ibs_range_iterations,
                                      .prepare = limit_iterations,
                                      .solve = solve_then_diverge};
  Twin t = bump_twin(false);
  NEAR("steps", solve_by(&t, &diverging, "diverging:best").parameter, 4, 0);
  release(&t);
}

MAIN(T(every_rule_works_from_a_solve_alone), T(the_trace_of_a_large_problem_is_estimated),
     T(a_method_with_a_lambda_need_not_be_tikhonovs),
     T(an_iteration_is_sampled_from_few_steps_to_many), T(a_rule_needs_only_its_score),
     T(a_dip_is_found_from_the_over_regularized_end_too),
     T(a_solution_that_has_diverged_is_never_the_best))
