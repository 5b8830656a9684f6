/* The setters, on a user's own square problem. */
#include "twin.h"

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

MAIN(T(weights_and_symmetry_give_the_weighted_solution),
     T(a_users_penalty_gives_the_solution_of_the_normal_equations),
     T(a_users_filter_smooths_a_users_solution), T(a_users_unit_data_correct_the_diagonal),
     T(new_data_give_the_solution_of_a_new_regularizer), T(settings_that_do_not_fit_are_refused))
