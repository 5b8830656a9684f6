#include "check.h"

#include "regularize/trial.h"

#include <complex.h>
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

static void score_tikhonov(const Twin *twin, double lambda, double scores[IBS_SCORES]) {
  double x[N], residual[M];
  IbsRequest request;
  PetscInt most = 0;
  OK(ibs_request_parse(twin->regularizer, "tikhonov:ncp", &request));
  IbsTrial t = {.regularizer = twin->regularizer, .method = request.method, .x = x, .r = residual};
  OK(request.method->prepare(&t, &most));
  OK(ibs_trial_score(&t, lambda, IBS_COLOUR, scores));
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
    double scores[IBS_SCORES], change = 0;
    score_tikhonov(&t, lambda, scores);

    for (int j = 0; j < N; j++) change = hypot(change, (above.f[j] - below.f[j]) / (2 * step));
    NEAR("quasi-optimality", scores[IBS_CHANGE] / change, 1, tolerance);
    NEAR("NCP", scores[IBS_COLOUR] / plain_ncp(at.f), 1, 1e-8);

    const double dx = (above.log_residual - below.log_residual) / (2 * step);
    const double dy = (above.log_norm - below.log_norm) / (2 * step);
    const double ddx =
        (above.log_residual - 2 * at.log_residual + below.log_residual) / (step * step);
    const double ddy = (above.log_norm - 2 * at.log_norm + below.log_norm) / (step * step);
    const double curvature = (dx * ddy - ddx * dy) / pow(hypot(dx, dy), 3);
    NEAR("curvature", scores[IBS_CURVATURE] / curvature, 1, tolerance);
    NEAR("bluntness", scores[IBS_BLUNTNESS] / curvature, -1, tolerance);

    double trace = 0, data = 0;
    for (size_t j = 0; j < N; j++) trace += 1 / (1 + pow(lambda / gsl_vector_get(t.work->S, j), 2));
    for (int k = 0; k < M; k++) data = hypot(data, noisy_bump(k));
    const double residual = exp(at.log_residual) / data;
    NEAR("residual", scores[IBS_RESIDUAL] / residual, 1, 1e-8);
    NEAR("GCV", scores[IBS_GCV] / pow(residual / (M - trace), 2), 1, 1e-8);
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

TEST(every_method_takes_every_rule) {
  const char *method, *rule, *description;
  for (int matrix_free = 0; matrix_free < 2; matrix_free++) {
    IbsOperators operators = two_circles("roma");
    IbsRegularizer regularizer;
    IbsPoisson poisson;
    int solved = 0;
    Vec f, exact;
    OK(IbsPoissonCreate(operators, "2+x", &poisson));
    if (matrix_free) OK(IbsPoissonSetMatrixFree(poisson));
    OK(IbsPoissonGetSystem(poisson, NULL, NULL, &exact));
    OK(VecDuplicate(exact, &f));
    OK(IbsPoissonCreateRegularizer(poisson, &regularizer));
    OK(IbsRegularizerSetNoise(regularizer, 0.01));
    for (int m = 0; !IbsRegularizerGetMethod(m, &method, &description) && method; m++) {
      double least = INFINITY;
      for (int r = 0; !IbsRegularizerGetRule(r, &rule, &description) && rule; r++) {
        const IbsChoice *choice;
        char spec[64];
        (void)snprintf(spec, sizeof spec, "%s:%s", method, rule);
        if (IbsRegularizerCheck(regularizer, spec)) continue;
        OK(IbsRegularizerSolve(regularizer, spec, f, &choice));
        NEAR(spec, choice->error, vec_distance(f, exact), 1e-12);
        least = fmin(least, choice->error);
        if (strcmp(rule, "best") == 0) NEAR(spec, choice->error, least, 1e-7);
        solved++;
      }
    }
    assert_int_equal(solved, (matrix_free ? 3 : 6) * 7 - 1); /* all but filter:gcv */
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

MAIN(T(gsl_hilbert_example), T(every_score_has_the_value_of_its_definition),
     T(tikhonov_and_gcv_agree_with_gsl), T(derivative_penalties_agree_with_gsl),
     T(every_method_takes_every_rule), T(discrepancy_meets_the_noise_or_says_that_it_cannot),
     T(a_flat_curve_is_no_success), T(singular_matrices_give_the_shortest_solution_or_a_message))
