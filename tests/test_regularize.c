#include "check.h"

#include "regularize/decomposition.h"
#include "regularize/request.h"
#include "regularize/sample.h"
#include "regularize/solve.h"
#include "regularize/table.h"

#include <complex.h>
#include <gsl/gsl_linalg.h>
#include <gsl/gsl_multifit.h>

enum { M = 40, N = 24 };

/* A problem held twice: by a regularizer, and by GSL. */
typedef struct {
  Mat A;
  Vec b, f;
  IbsRegularizer regularizer;
  gsl_matrix *X;
  gsl_vector *y, *c;
  gsl_multifit_linear_workspace *work;
} Twin;

static Twin twin(size_t m, size_t n, double (*entry)(double i, double j),
                 double (*data)(double i)) {
  Twin t = {.X = gsl_matrix_alloc(m, n),
            gsl_vector_alloc(m),
            gsl_vector_alloc(n),
            gsl_multifit_linear_alloc(m, n)};
  OK(MatCreateDense(WORLD, PETSC_DECIDE, PETSC_DECIDE, (PetscInt)m, (PetscInt)n, NULL, &t.A));
  for (size_t i = 0; i < m; i++) {
    gsl_vector_set(t.y, i, data((double)i));
    for (size_t j = 0; j < n; j++) {
      gsl_matrix_set(t.X, i, j, entry((double)i, (double)j));
      OK(MatSetValue(t.A, (PetscInt)i, (PetscInt)j, gsl_matrix_get(t.X, i, j), INSERT_VALUES));
    }
  }
  OK(MatAssemblyBegin(t.A, MAT_FINAL_ASSEMBLY));
  OK(MatAssemblyEnd(t.A, MAT_FINAL_ASSEMBLY));
  OK(MatCreateVecs(t.A, &t.f, &t.b));
  OK(IbsVecFill(t.b, t.y->data));
  OK(IbsRegularizerCreate(t.A, t.b, &t.regularizer));
  gsl_multifit_linear_svd(t.X, t.work);
  return t;
}

static void release(Twin *t) {
  OK(IbsRegularizerDestroy(&t->regularizer));
  OK(VecDestroy(&t->b));
  OK(VecDestroy(&t->f));
  OK(MatDestroy(&t->A));
  gsl_matrix_free(t->X);
  gsl_vector_free(t->y);
  gsl_vector_free(t->c);
  gsl_multifit_linear_free(t->work);
}

static const IbsChoice *solve(const Twin *t, const char *method) {
  const IbsChoice *choice;
  OK(IbsRegularizerSolve(t->regularizer, method, t->f, &choice));
  return choice;
}

static void expect_gsl_solution(const Twin *t, const char *method, double tolerance) {
  double f[N];
  solve(t, method);
  OK(IbsVecGather(t->f, f));
  for (size_t j = 0; j < t->c->size; j++) NEAR(method, f[j], gsl_vector_get(t->c, j), tolerance);
}

static double hilbert(double i, double j) {
  return 1 / (i + j + 1);
}

static double alternating(double i) {
  return cos(M_PI * i);
}

static double blur(double i, double j) {
  return 1 / (1 + pow((i / M - j / N) * 6, 2)) / N;
}

static double noisy_bump(double i) {
  double sum = 1e-3 * sin(i * i * 12.9898);
  for (int j = 0; j < N; j++) sum += blur(i, j) * sin(M_PI * j / N);
  return sum;
}

/* The example of GSL's manual, whose GCV value is only the end of its range. */
TEST(gsl_hilbert_example) {
  Twin t = twin(10, 8, hilbert, alternating);
  OK(IbsRegularizerSetSearch(t.regularizer, gsl_vector_get(t.work->S, 7),
                             gsl_vector_get(t.work->S, 0), 200));
  const IbsChoice *choice = solve(&t, "tikhonov:lcurve");
  NEAR("L-curve", choice->parameter / 7.11407e-7, 1, 1e-5);
  assert_string_equal(choice->status, "ok");
  choice = solve(&t, "tikhonov:gcv");
  NEAR("GCV", choice->parameter / 1.72278, 1, 1e-5);
  assert_string_equal(choice->status, "at-bound");
  release(&t);
  t = twin(10, 8, hilbert, alternating);
  choice = solve(&t, "tikhonov:lcurve"); /* GSL's 200 values of lambda are 12 % apart */
  NEAR("L-curve over the default range", choice->parameter / 7.11407e-7, 1, 0.06);
  assert_string_equal(choice->status, "ok");
  assert_string_equal(solve(&t, "tikhonov:gcv")->status, "at-bound");
  release(&t);
}

TEST(tikhonov_and_gcv_agree_with_gsl) {
  for (int matrix_free = 0; matrix_free < 2; matrix_free++) {
    Twin t = twin(M, N, blur, noisy_bump);
    gsl_vector *lambdas = gsl_vector_alloc(200), *values = gsl_vector_alloc(200);
    double residual, norm, lambda, least;
    if (matrix_free) OK(IbsRegularizerSetMatrixFree(t.regularizer));
    gsl_multifit_linear_solve(0.003, t.X, t.y, t.c, &residual, &norm, t.work);
    expect_gsl_solution(&t, "tikhonov:0.003", 1e-9);
    NEAR("norm", solve(&t, "tikhonov:0.003")->norm, norm, 1e-9);
    gsl_multifit_linear_gcv(t.y, lambdas, values, &lambda, &least, t.work);
    const IbsChoice *choice = solve(&t, "tikhonov:gcv");
    NEAR("GCV", choice->parameter / lambda, 1, 1e-2); /* GSL stops its search early */
    assert_string_equal(choice->status, "ok");
    gsl_vector_free(lambdas);
    gsl_vector_free(values);
    release(&t);
  }
}

/* GSL's solution for one lambda, with the logarithms of its two norms. */
typedef struct {
  double f[N], log_residual, log_norm;
} Point;

static Point gsl_point(const Twin *t, double lambda) {
  double residual, norm;
  Point p;
  gsl_multifit_linear_solve(lambda, t->X, t->y, t->c, &residual, &norm, t->work);
  for (size_t j = 0; j < N; j++) p.f[j] = gsl_vector_get(t->c, j);
  p.log_residual = log(residual);
  p.log_norm = log(norm);
  return p;
}

/* The distance of the cumulative periodogram from a line, by the sums that define it. */
static double plain_ncp(const double f[N]) {
  enum { BINS = M / 2 };
  double cumulative[BINS + 1] = {0}, distance = 0;
  for (int k = 1; k <= BINS; k++) {
    double complex wave = 0;
    for (int i = 0; i < M; i++) {
      double residual = noisy_bump(i);
      for (int j = 0; j < N; j++) residual -= blur(i, j) * f[j];
      wave += residual * cexp(-2 * M_PI * I * i * k / M);
    }
    cumulative[k] = cumulative[k - 1] + pow(cabs(wave), 2);
  }
  for (int k = 1; k <= BINS; k++)
    distance = hypot(distance, cumulative[k] / cumulative[BINS] - (double)k / BINS);
  return distance;
}

static IbsSample score_of(const Twin *twin, const char *text, double lambda) {
  double x[N], residual[M];
  IbsSample sample;
  IbsSolver solver = {
      .problem = twin->regularizer, .x = x, .r = residual, .active = {.most = INFINITY}};
  OK(ibs_request_parse(twin->regularizer, text, &solver.request));
  OK(solver.request.method->prepare(&solver));
  OK(ibs_sample_score(&solver, solver.request.rule, lambda, &sample));
  return sample;
}

/* Derivatives are central differences in log lambda, whose error is near the step's square. */
TEST(every_score_has_the_value_of_its_definition) {
  static const double lambdas[] = {1e-4, 3e-3, 0.05};
  const double step = 1e-3, tolerance = 1e-4;
  Twin t = twin(M, N, blur, noisy_bump);
  for (int i = 0; i < LENGTH(lambdas); i++) {
    const double lambda = lambdas[i];
    const Point below = gsl_point(&t, lambda * exp(-step)),
                above = gsl_point(&t, lambda * exp(step));
    const Point at = gsl_point(&t, lambda);
    double change = 0;

    for (int j = 0; j < N; j++) change = hypot(change, (above.f[j] - below.f[j]) / (2 * step));
    NEAR("quasi-optimality", score_of(&t, "tikhonov:quasiopt", lambda).score / change, 1,
         tolerance);
    NEAR("NCP", score_of(&t, "tikhonov:ncp", lambda).score / plain_ncp(at.f), 1, 1e-8);

    const double dx = (above.log_residual - below.log_residual) / (2 * step);
    const double dy = (above.log_norm - below.log_norm) / (2 * step);
    const double ddx =
        (above.log_residual - 2 * at.log_residual + below.log_residual) / (step * step);
    const double ddy = (above.log_norm - 2 * at.log_norm + below.log_norm) / (step * step);
    const double curvature = (dx * ddy - ddx * dy) / pow(hypot(dx, dy), 3);
    NEAR("curvature", score_of(&t, "tikhonov:lcurve", lambda).curvature / curvature, 1, tolerance);
    NEAR("L-curve", score_of(&t, "tikhonov:lcurve", lambda).score / curvature, -1, tolerance);

    double trace = 0, data = 0;
    for (size_t j = 0; j < N; j++) trace += 1 / (1 + pow(lambda / gsl_vector_get(t.work->S, j), 2));
    for (int k = 0; k < M; k++) data = hypot(data, noisy_bump(k));
    const double residual = exp(at.log_residual) / data;
    NEAR("residual", score_of(&t, "tikhonov:gcv", lambda).residual / residual, 1, 1e-8);
    NEAR("GCV", score_of(&t, "tikhonov:gcv", lambda).score / pow(residual / (M - trace), 2), 1,
         1e-8);
  }
  release(&t);
}

TEST(derivative_penalties_agree_with_gsl) {
  for (size_t order = 1; order <= 2; order++) {
    Twin t = twin(M, N, blur, noisy_bump);
    const size_t rows = M - order, columns = N - order;
    gsl_matrix *D = gsl_matrix_alloc(columns, N), *Xs = gsl_matrix_alloc(rows, columns),
               *saved = gsl_matrix_alloc(M, N);
    gsl_vector *tau = gsl_vector_alloc(columns), *ys = gsl_vector_alloc(rows),
               *cs = gsl_vector_alloc(columns);
    double residual, norm;
    gsl_multifit_linear_Lk(N, order, D);
    gsl_multifit_linear_L_decomp(D, tau);
    gsl_multifit_linear_stdform2(D, tau, t.X, t.y, Xs, ys, saved, t.work);
    gsl_multifit_linear_svd(Xs, t.work);
    gsl_multifit_linear_solve(0.05, Xs, ys, cs, &residual, &norm, t.work);
    gsl_multifit_linear_genform2(D, tau, t.X, t.y, cs, saved, t.c, t.work);
    const char *method = order == 1 ? "tikhonov1:0.05" : "tikhonov2:0.05";
    expect_gsl_solution(&t, method, 1e-10);
    NEAR("norm", solve(&t, method)->norm, norm, 1e-10);
    gsl_matrix *matrices[] = {D, Xs, saved};
    gsl_vector *vectors[] = {tau, ys, cs};
    for (int i = 0; i < 3; i++) {
      gsl_matrix_free(matrices[i]);
      gsl_vector_free(vectors[i]);
    }
    release(&t);
  }
}

TEST(the_shorter_list_of_rules_lacks_only_upre) {
  const char *rule = "", *listed, *description;
  for (int r = 0, place = 0; rule; r++) {
    OK(IbsRegularizerGetAnyRule(r, &rule, &description));
    if (rule && strcmp(rule, "upre") == 0) continue;
    OK(IbsRegularizerGetRule(place++, &listed, &description));
    assert_ptr_equal(listed, rule);
  }
}

TEST(every_method_takes_every_rule) {
  const char *method, *rule, *description;
  for (int matrix_free = 0; matrix_free < 2; matrix_free++) {
    IbsOperators operators = two_circles("roma");
    IbsRegularizer regularizer;
    IbsPoisson poisson;
    int refused = 0, solved = 0;
    Vec f, exact;
    OK(IbsPoissonCreate(operators, "2+x", &poisson));
    if (matrix_free) OK(IbsPoissonSetMatrixFree(poisson));
    OK(IbsPoissonGetSystem(poisson, NULL, NULL, &exact));
    OK(VecDuplicate(exact, &f));
    OK(IbsPoissonCreateRegularizer(poisson, &regularizer));
    OK(IbsRegularizerSetNoise(regularizer, 0.01));
    for (int m = 0; !IbsRegularizerGetMethod(m, &method, &description) && method; m++) {
      double least = INFINITY, best = INFINITY;
      for (int r = 0; !IbsRegularizerGetAnyRule(r, &rule, &description) && rule; r++) {
        const IbsChoice *choice;
        char spec[64];
        (void)snprintf(spec, sizeof spec, "%s:%s", method, rule);
        if (!ibs_methods[m]->range || (matrix_free && (ibs_methods[m]->needs & IBS_NEEDS_MATRIX)))
          continue;
        /* These stop at a tolerance, so test_methods.py compares them with other algorithms. */
        if (ibs_methods[m]->costly || strcmp(method, "hybrid") == 0) continue;
        if (strcmp(method, "filter") == 0 && (ibs_rules[r]->reads & IBS_FREEDOM)) {
          REFUSED(IbsRegularizerCheck(regularizer, spec), "no degrees of freedom");
          refused++;
          continue;
        }
        OK(IbsRegularizerSolve(regularizer, spec, f, &choice));
        NEAR(spec, choice->error, vec_distance(f, exact), 1e-12);
        least = fmin(least, choice->error);
        if (strcmp(rule, "best") == 0) best = choice->error;
        solved++;
      }
      if (isfinite(least)) NEAR(method, best, least, 1e-7);
    }
    assert_true(refused >= 1 && solved + refused >= (matrix_free ? 3 : 6) * 7);
    OK(VecDestroy(&f));
    OK(IbsPoissonDestroy(&poisson));
    OK(IbsOperatorsDestroy(&operators));
    OK(IbsRegularizerDestroy(&regularizer));
  }
}

TEST(discrepancy_meets_the_noise_or_says_that_it_cannot) {
  static const double levels[] = {0.01, 1e-6, 2};
  for (int i = 0; i < LENGTH(levels); i++) {
    Twin t = twin(M, N, blur, noisy_bump);
    REFUSED(IbsRegularizerCheck(t.regularizer, "tsvd:discrepancy"), "needs a noise level");
    OK(IbsRegularizerSetNoise(t.regularizer, levels[i]));
    const IbsChoice *choice = solve(&t, "tikhonov:discrepancy");
    assert_string_equal(choice->status, i ? "at-bound" : "ok");
    if (i == 0) NEAR("residual", choice->residual, 0.01, 1e-8);
    release(&t);
  }
}

static double identity(double i, double j) {
  return i == j;
}

TEST(a_flat_curve_is_no_success) {
  Twin t = twin(N, N, identity, noisy_bump);
  assert_string_equal(solve(&t, "tikhonov:gcv")->status, "flat");
  assert_string_equal(solve(&t, "tikhonov:lcurve")->status, "flat");
  release(&t);
}

static double rank_one(double i, PETSC_UNUSED double j) {
  return i == 0;
}

static double zero(PETSC_UNUSED double i, PETSC_UNUSED double j) {
  return 0;
}

TEST(singular_matrices_give_the_shortest_solution_or_a_message) {
  Twin t = twin(6, 4, rank_one, alternating);
  gsl_vector_set_all(t.c, 0.25);
  expect_gsl_solution(&t, "none", 1e-15);
  expect_gsl_solution(&t, "cgls:3", 1e-15);
  expect_gsl_solution(&t, "tikhonov1:1", 1e-14);
  assert_string_equal(solve(&t, "none")->status, "singular");
  assert_string_equal(solve(&t, "tsvd:3")->status, "singular");
  release(&t);
  t = twin(6, 4, zero, alternating);
  REFUSED(IbsRegularizerSolve(t.regularizer, "tikhonov:gcv", t.f, NULL), "matrix is zero");
  REFUSED(IbsRegularizerSolve(t.regularizer, "cgls", t.f, NULL), "says nothing");
  release(&t);
}

/* Methods and rules that are not in the table, with no more than a newcomer would write. */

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

TEST(the_diagnostics_follow_the_table) {
  static const char *const methods[] = {"none",     "filter:3",  "lsqr",
                                        "tsvd:gcv", "tikhonov2", "tikhonov"};
  static const PetscInt picks[] = {-1, -1, 2, 3, 4, 4};
  for (PetscInt count = 1; count <= LENGTH(methods); count++) {
    PetscInt index;
    OK(IbsRegularizerPickCurve(count, methods, &index));
    assert_int_equal(index, picks[count - 1]);
  }
}

/* The setters, on a user's own square problem. */

typedef double Entry(double i, double j);

static Mat user_matrix(PetscInt rows, Entry *entry) {
  PetscInt low, high;
  Mat mat;
  OK(MatCreateAIJ(WORLD, PETSC_DECIDE, PETSC_DECIDE, rows, N, N, NULL, N, NULL, &mat));
  OK(MatGetOwnershipRange(mat, &low, &high));
  for (PetscInt i = low; i < high; i++)
    for (PetscInt j = 0; j < N; j++) OK(MatSetValue(mat, i, j, entry(i, j), INSERT_VALUES));
  OK(MatAssemblyBegin(mat, MAT_FINAL_ASSEMBLY));
  OK(MatAssemblyEnd(mat, MAT_FINAL_ASSEMBLY));
  return mat;
}

static double weight(double i) {
  return 2 + sin(i);
}

/* A symmetric positive kernel under a quadrature rule. */
static double quadrature(double i, double j) {
  return exp(-fabs(i - j) / 4) * weight(j) / N;
}

static double wavy(double i) {
  return 1 + cos(i * i);
}

static void set_weights(const Twin *t) {
  double weights[N];
  for (int i = 0; i < N; i++) weights[i] = weight(i);
  OK(IbsVecFill(t->f, weights));
  OK(IbsRegularizerSetWeights(t->regularizer, t->f));
}

static double mean_weight(void) {
  double mean = 0;
  for (int i = 0; i < N; i++) mean += weight(i) / N;
  return mean;
}

/* Overwrites t->c with the solution of matrix c = t->c. */
static void solve_by_gsl(const Twin *t, double matrix[N * N]) {
  gsl_matrix_view view = gsl_matrix_view_array(matrix, N, N);
  assert_int_equal(gsl_linalg_HH_svx(&view.matrix, t->c), 0);
}

/* Leaves in t->c the solution of (A^T W A + lambda^2 D^T D) f = A^T W b, where W = w / mean w. */
static void solve_weighted(const Twin *t, double lambda, int rows, Entry *D) {
  double normal[N * N] = {0};
  const double mean = mean_weight();
  gsl_vector_set_zero(t->c);
  for (int j = 0; j < N; j++) {
    for (int i = 0; i < N; i++) t->c->data[j] += quadrature(i, j) * weight(i) / mean * wavy(i);
    for (int k = 0; k < N; k++) {
      for (int i = 0; i < N; i++)
        normal[j * N + k] += quadrature(i, j) * weight(i) / mean * quadrature(i, k);
      for (int i = 0; i < rows; i++) normal[j * N + k] += lambda * lambda * D(i, j) * D(i, k);
    }
  }
  solve_by_gsl(t, normal);
}

static double root_of_weight(double i, double j) {
  return i == j ? sqrt(weight(i) / mean_weight()) : 0;
}

TEST(weights_and_symmetry_give_the_weighted_solution) {
  for (int variant = 0; variant < 4; variant++) {
    Twin t = twin(N, N, quadrature, wavy);
    solve_weighted(&t, 0.05, N, root_of_weight);
    OK(IbsVecFill(t.f, t.c->data));
    OK(IbsRegularizerSetExact(t.regularizer, t.f)); /* the order of the settings must not matter */
    set_weights(&t);
    set_weights(&t);
    if (variant % 2) OK(IbsRegularizerSetPositive(t.regularizer));
    if (variant / 2) OK(IbsRegularizerSetMatrixFree(t.regularizer));
    expect_gsl_solution(&t, "tikhonov:0.05", 1e-8);
    NEAR("best", solve(&t, "tikhonov:best")->parameter, 0.05, 1e-6);
    REFUSED(IbsRegularizerSetPositive(t.regularizer), "before the first solve");
    release(&t);
  }
  Twin t = twin(N, N, quadrature, wavy); /* without its weights it is not symmetric */
  OK(IbsRegularizerSetPositive(t.regularizer));
  REFUSED(IbsRegularizerSolve(t.regularizer, "tsvd:3", t.f, NULL), "not symmetric");
  release(&t);
}

/* Uneven differences around a ring, with more rows than columns. They do not see a constant. */
static double ring_difference(double i, double j) {
  if (j == fmod(i, N)) return 1 + i / 10;
  return j == fmod(i + 1, N) ? -(1 + i / 10) : 0;
}

static void attach_constant(Mat D) {
  MatNullSpace space;
  OK(MatNullSpaceCreate(WORLD, PETSC_TRUE, 0, NULL, &space));
  OK(MatSetNullSpace(D, space));
  OK(MatNullSpaceDestroy(&space));
}

TEST(a_users_penalty_gives_the_solution_of_the_normal_equations) {
  static const struct {
    Entry *entry;
    int rows;
    bool attached;
    const char *refusal;
  } cases[] = {{.entry = ring_difference, .rows = N + 5, .attached = true},
               {.entry = ring_difference, .rows = N + 5},
               {.entry = ring_difference, .rows = N - 3},
               {.entry = root_of_weight, .rows = N},
               {.entry = ring_difference, .rows = N - 3, .attached = true, .refusal = "null space"},
               {.entry = root_of_weight, .rows = N, .attached = true, .refusal = "null space"}};
  for (int i = 0; i < LENGTH(cases); i++) {
    Twin t = twin(N, N, quadrature, wavy);
    Mat D = user_matrix(cases[i].rows, cases[i].entry);
    const char *method = i % 2 ? "tikhonov2:0.05" : "tikhonov1:0.05";
    if (cases[i].attached) attach_constant(D);
    OK(IbsRegularizerSetPenalty(t.regularizer, 1 + i % 2, D));
    OK(MatDestroy(&D));
    set_weights(&t);
    solve_weighted(&t, 0.05, cases[i].rows, cases[i].entry);
    if (cases[i].refusal) {
      REFUSED(IbsRegularizerSolve(t.regularizer, method, t.f, NULL), cases[i].refusal);
    } else {
      expect_gsl_solution(&t, method, 1e-9);
    }
    release(&t);
  }
}

static double average(double i, double j) {
  return fabs(i - j) <= 1 ? (2 + j - i) / 6 : 0;
}

typedef struct {
  int calls, releases;
} Tally;

static PetscErrorCode solve_singular(void *context, Vec f, PetscBool *singular) {
  double values[N];
  for (int i = 0; i < N; i++) values[i] = wavy(i);
  ((Tally *)context)->calls++;
  *singular = PETSC_TRUE;
  return IbsVecFill(f, values);
}

static PetscErrorCode count_release(void *context) {
  ((Tally *)context)->releases++;
  return 0;
}

TEST(a_users_filter_smooths_a_users_solution) {
  Twin t = twin(N, N, quadrature, wavy);
  Mat filter = user_matrix(N, average);
  Tally tally = {0};
  REFUSED(IbsRegularizerCheck(t.regularizer, "filter"), "have a filter");
  set_weights(&t);
  OK(IbsRegularizerSetFilter(t.regularizer, filter));
  OK(MatDestroy(&filter));
  OK(IbsRegularizerSetSolver(t.regularizer, solve_singular, &tally, count_release));
  gsl_vector_memcpy(t.c, t.y);
  expect_gsl_solution(&t, "none", 1e-14);
  assert_string_equal(solve(&t, "none")->status, "singular");
  gsl_vector_set_zero(t.c);
  for (int i = 0; i < N; i++)
    for (int j = 0; j < N; j++)
      for (int k = 0; k < N; k++) t.c->data[i] += average(i, j) * average(j, k) * wavy(k);
  expect_gsl_solution(&t, "filter:2", 1e-14);
  release(&t);
  assert_true(tally.calls == 1 && tally.releases == 1);
}

static double defect(double i) {
  return 0.3 + 0.1 * sin(3 * i);
}

static PetscErrorCode compute_unit_data(PETSC_UNUSED void *context, Vec b) {
  double values[N];
  for (int i = 0; i < N; i++) {
    values[i] = defect(i);
    for (int j = 0; j < N; j++) values[i] += quadrature(i, j);
  }
  return IbsVecFill(b, values);
}

TEST(a_users_unit_data_correct_the_diagonal) {
  for (int cut_short = 0; cut_short < 2; cut_short++) {
    Twin t = twin(N, N, quadrature, wavy);
    double matrix[N * N];
    set_weights(&t);
    OK(IbsRegularizerSetUnitData(t.regularizer, compute_unit_data, NULL, NULL));
    if (cut_short) OK(PetscOptionsSetValue(NULL, "-corrected_ksp_max_it", "2"));
    assert_string_equal(solve(&t, "corrected")->status, cut_short ? "not-converged" : "ok");
    OK(PetscOptionsClearValue(NULL, "-corrected_ksp_max_it"));
    for (int i = 0; i < N; i++)
      for (int j = 0; j < N; j++) matrix[i * N + j] = quadrature(i, j) + (i == j ? defect(i) : 0);
    gsl_vector_memcpy(t.c, t.y);
    solve_by_gsl(&t, matrix);
    if (!cut_short) expect_gsl_solution(&t, "corrected", 1e-9);
    assert_true(solve(&t, "tsvd:auto")->parameter >= 1); /* it needs no filter */
    release(&t);
  }
}

/* The penalty's null space and the part of b outside A's range must both follow the new data. */
TEST(new_data_give_the_solution_of_a_new_regularizer) {
  const char *methods[] = {"tikhonov2:upre", "tikhonov:rgcv", "tsvd:3", "cgls:3"};
  Twin old = twin(M, N, blur, alternating), fresh = twin(M, N, blur, noisy_bump);
  OK(IbsRegularizerSetNoise(old.regularizer, 0.5));
  OK(IbsRegularizerSetNoise(fresh.regularizer, 3e-3));
  REFUSED(IbsRegularizerSetNorm(old.regularizer, NORM_1), "NORM_MAX or NORM_2");
  for (int i = 0; i < LENGTH(methods); i++) solve(&old, methods[i]);
  OK(IbsRegularizerSetData(old.regularizer, fresh.b, 3e-3));
  REFUSED(IbsRegularizerSetData(old.regularizer, old.f, 0), "b has 24 entries");
  REFUSED(IbsRegularizerSetData(old.regularizer, old.b, -1), "must not be negative");
  for (int i = 0; i < LENGTH(methods); i++) {
    NEAR(methods[i], solve(&old, methods[i])->residual, solve(&fresh, methods[i])->residual, 1e-12);
    NEAR(methods[i], vec_distance(old.f, fresh.f), 0, 1e-10);
  }
  release(&old);
  release(&fresh);
}

TEST(settings_that_do_not_fit_are_refused) {
  Twin t = twin(M, N, blur, noisy_bump);
  REFUSED(IbsRegularizerSetWeights(t.regularizer, t.f), "only a square one");
  REFUSED(IbsRegularizerSetPositive(t.regularizer), "only a square one");
  REFUSED(IbsRegularizerSetUnitData(t.regularizer, compute_unit_data, NULL, NULL),
          "only a square one");
  REFUSED(IbsRegularizerSetFilter(t.regularizer, t.A), "the filter is 40 x 24");
  REFUSED(IbsRegularizerSetPenalty(t.regularizer, 3, t.A), "1 or 2");
  Twin small = twin(4, 4, hilbert, alternating);
  REFUSED(IbsRegularizerSetPenalty(t.regularizer, 1, small.A), "has 4 columns");
  REFUSED(IbsRegularizerSetWeights(small.regularizer, small.b), "weight 2 is -1");
  release(&small);
  release(&t);
}

MAIN(T(new_data_give_the_solution_of_a_new_regularizer), T(every_rule_works_from_a_solve_alone),
     T(a_method_with_a_lambda_need_not_be_tikhonovs),
     T(an_iteration_is_sampled_from_few_steps_to_many), T(a_rule_needs_only_its_score),
     T(a_dip_is_found_from_the_over_regularized_end_too),
     T(a_solution_that_has_diverged_is_never_the_best),
     T(the_trace_of_a_large_problem_is_estimated), T(the_diagnostics_follow_the_table),
     T(weights_and_symmetry_give_the_weighted_solution),
     T(a_users_penalty_gives_the_solution_of_the_normal_equations),
     T(a_users_filter_smooths_a_users_solution), T(a_users_unit_data_correct_the_diagonal),
     T(settings_that_do_not_fit_are_refused), T(gsl_hilbert_example),
     T(every_score_has_the_value_of_its_definition), T(tikhonov_and_gcv_agree_with_gsl),
     T(derivative_penalties_agree_with_gsl), T(every_method_takes_every_rule),
     T(the_shorter_list_of_rules_lacks_only_upre),
     T(discrepancy_meets_the_noise_or_says_that_it_cannot), T(a_flat_curve_is_no_success),
     T(singular_matrices_give_the_shortest_solution_or_a_message))
