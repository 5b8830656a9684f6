/* hybrid, nonneg and tv on a user's MatShell, through the public API alone. Each test picks the
 * answer f first, and makes the data for which it meets the conditions of the minimum. */
#include "check.h"

enum { N = 30 };

/* A integrates `folds` times. Once, it is (A f)_i = (f_0 + ... + f_i) / N. */
static int folds;

static void integrate(double f[N]) {
  for (int fold = 0; fold < folds; fold++)
    for (int i = 0; i < N; i++) f[i] = f[i] / N + (i > 0 ? f[i - 1] : 0);
}

static PetscErrorCode multiply(PETSC_UNUSED Mat A, Vec x, Vec y) {
  double values[N];
  PetscCall(IbsVecGather(x, values));
  integrate(values);
  return IbsVecFill(y, values);
}

static PetscErrorCode multiply_transpose(PETSC_UNUSED Mat A, Vec y, Vec x) {
  double values[N];
  PetscCall(IbsVecGather(y, values));
  for (int fold = 0; fold < folds; fold++)
    for (int i = N - 1; i >= 0; i--) values[i] = values[i] / N + (i + 1 < N ? values[i + 1] : 0);
  return IbsVecFill(x, values);
}

/* The b with A^T (b - A f) = pull. */
static void make_data(const double f[N], const double pull[N], double b[N]) {
  double r[N + 1] = {0};
  for (int i = 0; i < N; i++) {
    b[i] = f[i];
    r[i] = pull[i];
  }
  integrate(b);
  for (int fold = 0; fold < folds; fold++)
    for (int i = 0; i < N; i++) r[i] = N * (r[i] - r[i + 1]);
  for (int i = 0; i < N; i++) b[i] += r[i];
}

/* Solves both matrix-free and not. `width` is zero unless f is an image. */
static void expect(const char *method, PetscInt width, const double f[N], const double pull[N],
                   double tolerance) {
  double b[N], found[N];
  Vec data, solution;
  Mat A;
  make_data(f, pull, b);
  OK(MatCreateShell(WORLD, PETSC_DECIDE, PETSC_DECIDE, N, N, NULL, &A));
  OK(MatShellSetOperation(A, MATOP_MULT, (void (*)(void))multiply));
  OK(MatShellSetOperation(A, MATOP_MULT_TRANSPOSE, (void (*)(void))multiply_transpose));
  OK(MatCreateVecs(A, &solution, &data));
  OK(IbsVecFill(data, b));
  for (int matrix_free = 0; matrix_free < 2; matrix_free++) {
    IbsRegularizer regularizer;
    const IbsChoice *choice;
    OK(IbsRegularizerCreate(A, data, &regularizer));
    if (matrix_free) OK(IbsRegularizerSetMatrixFree(regularizer));
    if (width) OK(IbsRegularizerSetImage(regularizer, width, N / width));
    OK(IbsRegularizerSolve(regularizer, method, solution, &choice));
    assert_string_equal(choice->status, "ok");
    OK(IbsVecGather(solution, found));
    for (int i = 0; i < N; i++) NEAR(method, found[i], f[i], tolerance);
    OK(IbsRegularizerDestroy(&regularizer));
  }
  OK(VecDestroy(&data));
  OK(VecDestroy(&solution));
  OK(MatDestroy(&A));
}

TEST(hybrid_balances_the_pull_of_its_penalty) {
  double f[N], pull[N];
  for (int i = 0; i < N; i++) {
    f[i] = sin(0.4 * i);
    pull[i] = 0.1 * 0.1 * f[i];
  }
  folds = 1;
  expect("hybrid:0.1", 0, f, pull, 1e-2);
}

/* Where f is zero, the data pull it further down. */
TEST(nonneg_holds_the_bound_against_the_data) {
  double f[N], pull[N];
  for (int i = 0; i < N; i++) {
    f[i] = fmax(sin(0.4 * i), 0);
    pull[i] = f[i] > 0 ? 0.1 * 0.1 * f[i] : -0.01 * (2 + cos(i));
  }
  folds = 1;
  expect("nonneg:0.1", 0, f, pull, 1e-6);
}

/* The pull is lambda G^T w, where w is the sign of a jump, and lies between -1 and 1 elsewhere. */
TEST(tv_keeps_its_jumps) {
  double f[N], pull[N] = {0};
  for (int i = 0; i < N; i++) f[i] = i < 8 ? 0.2 : i < 19 ? 1 : -0.5;
  for (int i = 0; i + 1 < N; i++) {
    const double w = f[i + 1] == f[i] ? 0.8 * sin(i) : copysign(1, f[i + 1] - f[i]);
    pull[i] -= 0.01 * w;
    pull[i + 1] += 0.01 * w;
  }
  folds = 1;
  expect("tv:0.01", 0, f, pull, 1e-4);
}

/* There w is the direction of the gradient. Three folds all but hide some of f, so a weak penalty
 * is missed unless the Newton steps are solved tightly. */
TEST(tv_keeps_the_edges_of_an_image) {
  enum { WIDTH = 6 };
  static const double lambdas[] = {1, 1e-2, 1e-5, 1e-10, 1e-12, 1e-14};
  double f[N];
  for (int i = 0; i < N; i++) f[i] = i % WIDTH + i / WIDTH < 5 ? 0.2 : 1;
  for (int l = 0; l < LENGTH(lambdas); l++) {
    double pull[N] = {0};
    char method[32];
    for (int i = 0; i < N; i++) {
      const int next[2] = {(i + 1) % WIDTH ? i + 1 : i, i + WIDTH < N ? i + WIDTH : i};
      const double length = hypot(f[next[0]] - f[i], f[next[1]] - f[i]);
      for (int axis = 0; axis < 2; axis++) {
        const double w = length > 0 ? (f[next[axis]] - f[i]) / length : 0.6 * sin(i + axis);
        pull[i] -= lambdas[l] * w;
        pull[next[axis]] += lambdas[l] * w;
      }
    }
    (void)snprintf(method, sizeof method, "tv:%g", lambdas[l]);
    folds = lambdas[l] > 1e-6 ? 1 : 3;
    expect(method, WIDTH, f, pull, 1e-4);
  }
}

MAIN(T(hybrid_balances_the_pull_of_its_penalty), T(nonneg_holds_the_bound_against_the_data),
     T(tv_keeps_its_jumps), T(tv_keeps_the_edges_of_an_image))
