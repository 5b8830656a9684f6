/* The methods and rules of the table, against GSL and their own definitions. */
#include "twin.h"

#include "regularize/krylov.h"
#include "regularize/request.h"
#include "regularize/sample.h"
#include "regularize/table.h"

#include <complex.h>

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
          REFUSED(IbsRegularizerCheck(regularizer, spec), "degrees of freedom");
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

/* Singular values that converge at once make a plain recurrence lose its orthogonality. */
TEST(a_long_basis_stays_orthogonal) {
  enum { LONG = 5000, STEPS = 40 };
  double diagonal[LONG], overlaps[STEPS];
  IbsRegularizer problem;
  Mat A;
  Vec b;
  OK(MatCreateAIJ(WORLD, PETSC_DECIDE, PETSC_DECIDE, LONG, LONG, 1, NULL, 0, NULL, &A));
  OK(MatCreateVecs(A, NULL, &b));
  for (int i = 0; i < LONG; i++) diagonal[i] = pow(0.7, i) + 1e-3 * (1 + sin(i));
  OK(IbsVecFill(b, diagonal));
  OK(MatDiagonalSet(A, b, INSERT_VALUES));
  OK(IbsRegularizerCreate(A, b, &problem));
  OK(IbsRegularizerSetMatrixFree(problem));
  OK(ibs_krylov_grow(problem, IBS_GOLUB_KAHAN, STEPS));
  Mat bases[] = {problem->krylov[IBS_GOLUB_KAHAN].U, problem->krylov[IBS_GOLUB_KAHAN].V};
  for (int side = 0; side < LENGTH(bases); side++) {
    for (int j = 1; j <= STEPS; j++) {
      ibs_dense_dot_columns(bases[side], j, ibs_dense_column(bases[side], j), overlaps);
      NEAR("overlap", ibs_array_norm(j, overlaps), 0, 1e-11);
    }
  }
  OK(IbsRegularizerDestroy(&problem));
  OK(VecDestroy(&b));
  OK(MatDestroy(&A));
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

MAIN(T(a_long_basis_stays_orthogonal), T(gsl_hilbert_example), T(tikhonov_and_gcv_agree_with_gsl),
     T(every_score_has_the_value_of_its_definition), T(derivative_penalties_agree_with_gsl),
     T(the_shorter_list_of_rules_lacks_only_upre), T(every_method_takes_every_rule),
     T(discrepancy_meets_the_noise_or_says_that_it_cannot), T(a_flat_curve_is_no_success),
     T(singular_matrices_give_the_shortest_solution_or_a_message),
     T(the_diagnostics_follow_the_table))
