/* Bases of the Krylov space of b, kept orthogonal to round-off. Golub and Kahan's process,
 *
 *   beta_{j+1} u_{j+1} = A v_j - alpha_j u_j,
 *   alpha_{j+1} v_{j+1} = A^T u_{j+1} - beta_{j+1} v_j,
 *
 * suits any A. Lanczos's, with v_j = u_j, needs a symmetric one. */
#include "regularize/krylov.h"

#include "linalg/decompose.h"

enum { LONG_COLUMN = 4096 }; /* shorter ones cost little to orthogonalize at every step */

PetscInt ibs_krylov_limit(IbsRegularizer problem) {
  return PetscMin(1000, PetscMin(problem->m, problem->n));
}

PetscErrorCode ibs_krylov_destroy(IbsKrylov *krylov) {
  PetscCall(MatDestroy(&krylov->U));
  PetscCall(MatDestroy(&krylov->V));
  PetscCall(PetscFree(krylov->alpha));
  PetscCall(PetscFree(krylov->beta));
  PetscCall(PetscFree(krylov->overlaps));
  PetscCall(PetscFree2(krylov->sketch_U, krylov->sketch_V));
  return ibs_standard_form_destroy(&krylov->form);
}

/* Makes column j orthonormal to those before it. A second pass is needed only if the first removes
 * much of it. It returns the length before scaling, or zero if round-off, on the scale of `size`,
 * is all that is left.
 *
 * The recurrence alone keeps a basis orthogonal until a singular value has converged, which on an
 * image takes many steps. So a column that is orthogonal to `sketch`, a sum of the others
 * with irregular weights, is spared the passes over the whole basis. */
static double orthonormalize(Mat basis, PetscInt j, double size, double *overlaps, double *sketch) {
  const PetscInt rows = ibs_dense_rows(basis);
  const double roundoff = 4 * sqrt(rows) * DBL_EPSILON;
  double *column = ibs_dense_column(basis, j);
  double length = ibs_array_norm(rows, column);
  bool is_orthogonal = sketch && fabs(ibs_array_dot(rows, sketch, column)) < 10 * roundoff * length;
  size = fmax(size, length);
  for (int pass = 0; pass < 2 && !is_orthogonal; pass++) {
    const double before = length;
    ibs_dense_dot_columns(basis, j, column, overlaps);
    ibs_dense_add_columns(basis, j, -1, overlaps, column);
    length = ibs_array_norm(rows, column);
    is_orthogonal = length > M_SQRT1_2 * before;
  }
  if (j >= rows || length <= roundoff * size) length = 0;
  ibs_array_scale(rows, length > 0 ? 1 / length : 0, column);
  if (sketch) ibs_array_axpy(rows, 1 + fmod(M_SQRT2 * j * j, 1), column, sketch);
  return length;
}

/* The recurrence magnifies any difference between ranks, so the first one finishes each column. */
static PetscErrorCode finish_column(const IbsKrylov *krylov, Mat basis, PetscInt j, double size,
                                    double *length) {
  MPI_Comm comm = ibs_dense_comm(basis);
  double *sketch = basis == krylov->U ? krylov->sketch_U : krylov->sketch_V;
  if (ibs_is_first_rank(comm)) *length = orthonormalize(basis, j, size, krylov->overlaps, sketch);
  PetscCall(IBS_SHARE(comm, length, 1));
  return IBS_SHARE(comm, ibs_dense_column(basis, j), ibs_dense_rows(basis));
}

/* Golub and Kahan's process keeps one v ahead. */
static PetscErrorCode step(IbsRegularizer problem, IbsProcess process) {
  IbsKrylov *krylov = &problem->krylov[process];
  double *alpha = krylov->alpha, *beta = krylov->beta;
  const PetscInt j = krylov->steps++;
  const double *v = ibs_dense_column(process == IBS_LANCZOS ? krylov->U : krylov->V, j);
  double *next_u = ibs_dense_column(krylov->U, j + 1);
  PetscCall(ibs_problem_multiply(problem, v, next_u));
  if (process == IBS_LANCZOS) {
    alpha[j] = ibs_array_dot(problem->m, v, next_u);
    PetscCall(IBS_SHARE(problem->comm, &alpha[j], 1));
  } else {
    ibs_array_axpy(problem->m, -alpha[j], ibs_dense_column(krylov->U, j), next_u);
  }
  const double size = j > 0 ? fmax(alpha[0], beta[1]) : alpha[0]; /* about |A| */
  PetscCall(finish_column(krylov, krylov->U, j + 1, size, &beta[j + 1]));
  krylov->exhausted = beta[j + 1] == 0;
  if (process == IBS_GOLUB_KAHAN) {
    double *next_v = ibs_dense_column(krylov->V, j + 1);
    PetscCall(ibs_problem_multiply_transpose(problem, next_u, next_v));
    ibs_array_axpy(problem->n, -beta[j + 1], v, next_v);
    PetscCall(finish_column(krylov, krylov->V, j + 1, size, &alpha[j + 1]));
    if (alpha[j + 1] == 0) krylov->exhausted = true;
  }
  IBS_REQUIRE(isfinite(alpha[j] + beta[j + 1]), problem->comm, "a product with A is not finite");
  return 0;
}

static PetscErrorCode begin(IbsRegularizer problem, IbsProcess process) {
  IbsKrylov *krylov = &problem->krylov[process];
  double *u = ibs_dense_column(krylov->U, 0);
  krylov->beta[0] = problem->b_norm;
  for (PetscInt i = 0; i < problem->m; i++) u[i] = problem->b[i] / problem->b_norm;
  if (process == IBS_LANCZOS) return 0;
  if (PetscMin(problem->m, problem->n) >= LONG_COLUMN) {
    PetscCall(PetscCalloc2(problem->m, &krylov->sketch_U, problem->n, &krylov->sketch_V));
    ibs_array_copy(problem->m, u, krylov->sketch_U);
  }
  PetscCall(ibs_problem_multiply_transpose(problem, u, ibs_dense_column(krylov->V, 0)));
  PetscCall(finish_column(krylov, krylov->V, 0, 0, &krylov->alpha[0]));
  IBS_REQUIRE(krylov->alpha[0] > 0, problem->comm,
              "A^T b is zero or not finite, so b says nothing of f");
  return 0;
}

static PetscErrorCode widen(MPI_Comm comm, PetscInt rows, PetscInt columns, Mat *basis) {
  return *basis ? ibs_dense_resize(basis, rows, columns)
                : ibs_dense_create_whole(comm, rows, columns, basis);
}

/* The memory must also hold the vectors of a projection, which are as many again. */
static PetscErrorCode make_room(IbsRegularizer problem, IbsProcess process, PetscInt steps) {
  IbsKrylov *krylov = &problem->krylov[process];
  const PetscInt columns = steps + 1;
  const size_t bytes = (size_t)columns * sizeof(double);
  PetscCall(ibs_require_memory(
      problem->comm, 2.0 * (double)bytes * (problem->m + problem->n), "the Krylov basis",
      "use a smaller problem, or give a larger lambda or a smaller count"));
  PetscCall(widen(problem->comm, problem->m, columns, &krylov->U));
  if (process == IBS_GOLUB_KAHAN) PetscCall(widen(problem->comm, problem->n, columns, &krylov->V));
  PetscCall(PetscRealloc(bytes, &krylov->alpha));
  PetscCall(PetscRealloc(bytes, &krylov->beta));
  return PetscRealloc(bytes, &krylov->overlaps);
}

PetscErrorCode ibs_krylov_grow(IbsRegularizer problem, IbsProcess process, PetscInt steps) {
  IbsKrylov *krylov = &problem->krylov[process];
  PetscCall(ibs_need_dense(problem));
  const double began = ibs_clock();
  if (steps > krylov->capacity && !krylov->exhausted) {
    /* Growing can copy the bases, so it is done by half as much again. */
    const PetscInt room =
        PetscMax(steps, PetscMin(3 * krylov->capacity / 2, ibs_krylov_limit(problem)));
    PetscCall(make_room(problem, process, room));
    if (krylov->steps == 0) PetscCall(begin(problem, process));
    krylov->capacity = room;
  }
  while (krylov->steps < steps && !krylov->exhausted) PetscCall(step(problem, process));
  ibs_problem_charge(problem, IBS_COST_KRYLOV + process, ibs_clock() - began);
  return 0;
}

/* A column of zeros makes B square, and adds a zero to its singular values. */
PetscErrorCode ibs_krylov_ritz_values(IbsRegularizer problem, PetscInt steps, double *values) {
  const IbsKrylov *krylov = &problem->krylov[IBS_GOLUB_KAHAN];
  double *diagonal, *below;
  PetscCall(PetscCalloc2(steps + 1, &diagonal, steps, &below));
  ibs_array_copy(steps, krylov->alpha, diagonal);
  ibs_array_copy(steps, krylov->beta + 1, below);
  const PetscErrorCode failed = ibs_bidiagonal_values(problem->comm, steps + 1, diagonal, below);
  ibs_array_copy(steps, diagonal, values);
  PetscCall(PetscFree2(diagonal, below));
  return failed;
}

PetscErrorCode ibs_krylov_extremes(IbsRegularizer problem, PetscInt steps, double *largest,
                                   double *smallest) {
  double *values;
  PetscCall(PetscMalloc1(steps, &values));
  const PetscErrorCode failed = ibs_krylov_ritz_values(problem, steps, values);
  *largest = values[0];
  *smallest = values[steps - 1];
  PetscCall(PetscFree(values));
  return failed;
}

/* Solves min |B y - beta_0 e_0|, and fills in the `steps` + 1 values of that misfit, which start as
 * zeros, as do those of y. Givens rotations make B upper bidiagonal, as in LSQR. */
static PetscErrorCode solve_small(const IbsKrylov *krylov, PetscInt steps, double *y,
                                  double *misfit) {
  const double *alpha = krylov->alpha, *beta = krylov->beta;
  double *diagonal, *upper;
  PetscCall(PetscMalloc2(steps, &diagonal, steps, &upper));
  double pivot = alpha[0], rest = beta[0];
  for (PetscInt j = 0; j < steps; j++) {
    diagonal[j] = hypot(pivot, beta[j + 1]);
    const double cosine = pivot / diagonal[j], sine = beta[j + 1] / diagonal[j];
    upper[j] = sine * alpha[j + 1];
    pivot = -cosine * alpha[j + 1];
    y[j] = cosine * rest;
    rest *= sine;
  }
  misfit[0] = beta[0];
  for (PetscInt j = steps - 1; j >= 0; j--) {
    y[j] = (y[j] - upper[j] * y[j + 1]) / diagonal[j];
    misfit[j] -= alpha[j] * y[j];
    misfit[j + 1] -= beta[j + 1] * y[j];
  }
  return PetscFree2(diagonal, upper);
}

PetscErrorCode ibs_krylov_measure(IbsRegularizer problem, PetscInt steps, double *size,
                                  double *residual) {
  double *y, *misfit;
  PetscCall(PetscCalloc2(steps + 1, &y, steps + 1, &misfit));
  PetscCall(solve_small(&problem->krylov[IBS_GOLUB_KAHAN], steps, y, misfit));
  *size = ibs_array_norm(steps, y);
  *residual = ibs_array_norm(steps + 1, misfit);
  return PetscFree2(y, misfit);
}

PetscErrorCode ibs_krylov_iterate(IbsRegularizer problem, PetscInt steps, double *x,
                                  double *residual) {
  const IbsKrylov *krylov = &problem->krylov[IBS_GOLUB_KAHAN];
  double *y, *misfit;
  steps = PetscMin(steps, krylov->steps);
  PetscCall(PetscCalloc2(steps + 1, &y, steps + 1, &misfit));
  PetscCall(solve_small(krylov, steps, y, misfit));
  PetscCall(PetscArrayzero(x, problem->n));
  PetscCall(PetscArrayzero(residual, problem->m));
  ibs_dense_add_columns(krylov->V, steps, 1, y, x);
  ibs_dense_add_columns(krylov->U, steps + 1, 1, misfit, residual);
  return PetscFree2(y, misfit);
}
