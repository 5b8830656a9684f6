/* Projections on the Krylov space of b, with full reorthogonalization. One basis serves every
 * lambda. Golub-Kahan's suits any A. Lanczos's needs a positive A, and far fewer steps: Tikhonov's
 * solution is then Re (A + i lambda)^-1 b, which does not square the condition number. */
#include "regularize/regularizer.h"

#include <cblas.h>
#include <complex.h>
#include <lapacke.h>

PetscInt ibs_krylov_limit(IbsRegularizer r) {
  return PetscMin(1000, PetscMin(r->m, r->n));
}

PetscErrorCode ibs_krylov_destroy(IbsKrylov *k) {
  double *arrays[] = {k->U, k->V, k->alpha, k->beta, k->work};
  for (PetscInt i = 0; i < IBS_LENGTH(arrays); i++) PetscCall(PetscFree(arrays[i]));
  return ibs_form_destroy(&k->form);
}

/* Makes column `count` orthonormal to those before it, twice over. Its length before scaling is
 * zero if round-off, on the scale of `size`, is all that is left. */
static double orthonormalize(PetscInt rows, PetscInt count, double *basis, double size,
                             double *work) {
  double *column = basis + (size_t)count * rows;
  size = fmax(size, cblas_dnrm2(rows, column, 1));
  for (int pass = 0; pass < 2 && count > 0; pass++) {
    cblas_dgemv(CblasColMajor, CblasTrans, rows, count, 1, basis, rows, column, 1, 0, work, 1);
    cblas_dgemv(CblasColMajor, CblasNoTrans, rows, count, -1, basis, rows, work, 1, 1, column, 1);
  }
  double length = cblas_dnrm2(rows, column, 1);
  if (count >= rows || length <= 4 * sqrt(rows) * DBL_EPSILON * size) length = 0;
  cblas_dscal(rows, length > 0 ? 1 / length : 0, column, 1);
  return length;
}

/* The recurrence magnifies any difference between ranks, so the first one finishes each column. */
static PetscErrorCode add_column(IbsRegularizer r, PetscInt rows, PetscInt count, double *basis,
                                 double size, double *work, double *length) {
  if (ibs_is_first_rank(r->comm)) *length = orthonormalize(rows, count, basis, size, work);
  PetscCall(IBS_SHARE(r->comm, length, 1));
  return IBS_SHARE(r->comm, basis + (size_t)count * rows, rows);
}

/* alpha[j] is the diagonal, and beta[j + 1] lies below it. Golub-Kahan keeps one v ahead. */
static PetscErrorCode step(IbsRegularizer r, IbsProcess process) {
  IbsKrylov *k = &r->krylov[process];
  const PetscInt j = k->steps++, m = r->m, n = r->n;
  double *u = k->U + (size_t)j * m;
  PetscCall(
      ibs_regularizer_apply(r, false, process == IBS_LANCZOS ? u : k->V + (size_t)j * n, u + m));
  if (process == IBS_LANCZOS) {
    k->alpha[j] = cblas_ddot(m, u, 1, u + m, 1);
    PetscCall(IBS_SHARE(r->comm, &k->alpha[j], 1));
  }
  const double size = j ? fmax(k->alpha[0], k->beta[1]) : k->alpha[0];
  PetscCall(add_column(r, m, j + 1, k->U, size, k->work, &k->beta[j + 1]));
  k->exhausted = k->beta[j + 1] == 0;
  if (process == IBS_GOLUB_KAHAN) {
    PetscCall(ibs_regularizer_apply(r, true, u + m, k->V + (size_t)(j + 1) * n));
    PetscCall(add_column(r, n, j + 1, k->V, size, k->work, &k->alpha[j + 1]));
    k->exhausted |= k->alpha[j + 1] == 0;
  }
  IBS_REQUIRE(isfinite(k->alpha[j] + k->beta[j + 1]), r->comm, "a product with A is not finite");
  return 0;
}

static PetscErrorCode begin(IbsRegularizer r, IbsProcess process) {
  IbsKrylov *k = &r->krylov[process];
  k->beta[0] = r->b_norm;
  for (PetscInt i = 0; i < r->m; i++) k->U[i] = r->b[i] / r->b_norm;
  if (process == IBS_LANCZOS) return 0;
  PetscCall(ibs_regularizer_apply(r, true, k->U, k->V));
  PetscCall(add_column(r, r->n, 0, k->V, 0, k->work, &k->alpha[0]));
  IBS_REQUIRE(k->alpha[0] > 0, r->comm, "A^T b is zero or not finite, so b says nothing of f");
  return 0;
}

PetscErrorCode ibs_krylov_grow(IbsRegularizer r, IbsProcess process, PetscInt steps) {
  IbsKrylov *k = &r->krylov[process];
  const size_t columns = (size_t)steps + 1, size = sizeof(double);
  PetscCall(ibs_need_dense(r));
  const double began = ibs_clock();
  if (steps > k->capacity && !k->exhausted) {
    PetscCall(
        ibs_require_memory(r->comm, 16.0 * (steps + 1) * (r->m + r->n), "the Krylov basis",
                           "use a smaller problem, or give a larger lambda or a smaller count"));
    PetscCall(PetscRealloc(columns * r->m * size, &k->U));
    if (process == IBS_GOLUB_KAHAN) PetscCall(PetscRealloc(columns * r->n * size, &k->V));
    PetscCall(PetscRealloc(columns * size, &k->alpha));
    PetscCall(PetscRealloc(columns * size, &k->beta));
    PetscCall(PetscRealloc(columns * size, &k->work));
    if (k->steps == 0) PetscCall(begin(r, process));
    k->capacity = steps;
  }
  while (k->steps < steps && !k->exhausted) PetscCall(step(r, process));
  ibs_regularizer_charge(r, IBS_COST_KRYLOV + process, began);
  return 0;
}

/* small <- basis small, from `inner` rows to `rows`. */
static PetscErrorCode lengthen(PetscInt rows, PetscInt inner, PetscInt count, const double *basis,
                               double **small) {
  double *full;
  PetscCall(PetscMalloc1((size_t)rows * count + 1, &full));
  cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, rows, count, inner, 1, basis, rows, *small,
              inner, 0, full, rows);
  PetscCall(PetscFree(*small));
  *small = full;
  return 0;
}

/* The form of the m x n matrix B or T. */
static PetscErrorCode decompose_projection(IbsKrylov *k, IbsProcess process, PetscInt m,
                                           PetscInt n) {
  double *matrix, *b;
  PetscCall(PetscCalloc1((size_t)m * n, &matrix));
  PetscCall(PetscCalloc1(m, &b));
  b[0] = k->beta[0];
  for (PetscInt j = 0; j < n; j++) {
    double *diagonal = matrix + (size_t)j * (m + 1);
    diagonal[0] = k->alpha[j];
    if (j + 1 < m) diagonal[1] = k->beta[j + 1];
    if (j > 0 && process == IBS_LANCZOS) diagonal[-1] = k->beta[j];
  }
  PetscCall(ibs_form_from_matrix(m, n, &matrix, b, &k->form));
  return PetscFree(b);
}

PetscErrorCode ibs_krylov_project(IbsRegularizer r, IbsProcess process, PetscInt steps) {
  IbsKrylov *k = &r->krylov[process];
  IbsForm *form = &k->form;
  PetscCall(ibs_krylov_grow(r, process, steps));
  const PetscInt n = PetscMin(steps, k->steps), m = process == IBS_LANCZOS ? n : n + 1;
  if (k->form_steps == n) return 0;
  PetscCall(ibs_form_destroy(form));
  PetscCall(IBS_ON_FIRST_RANK(r->comm, decompose_projection(k, process, m, n)));
  PetscCall(ibs_form_share(r->comm, m, n, form));
  /* The round-off is that of products with A, so A's size sets the rank, and not the projection's.
   */
  while (form->rank > 1 &&
         form->sigma[form->rank - 1] <= ibs_regularizer_roundoff(r) * form->sigma[0])
    form->rank--;
  PetscCall(PetscMalloc1(n, &form->leak));
  for (PetscInt j = 0; j < form->count; j++)
    form->leak[j] =
        k->beta[n] * (process == IBS_LANCZOS ? 1 : k->alpha[n]) * form->X[(size_t)j * n + n - 1];
  const double *right = process == IBS_LANCZOS ? k->U : k->V;
  PetscCall(lengthen(r->m, m, form->count, k->U, &form->U));
  PetscCall(lengthen(r->m, m, 1, k->U, &form->r0));
  PetscCall(lengthen(r->n, n, form->count, right, &form->X));
  PetscCall(lengthen(r->n, n, 1, right, &form->x0));
  k->form_steps = n;
  return 0;
}

/* What leaks out is the residual of (A + i lambda) z = b, or of the normal equations. Their
 * inverses have norms of at most 1 / lambda and 1 / lambda^2. */
double ibs_krylov_error(const IbsKrylov *k, IbsProcess process, double lambda) {
  const IbsForm *form = &k->form;
  double complex residual = 0;
  double size = 0;
  for (PetscInt j = 0; j < form->count; j++) {
    const double complex z = form->beta[j] / (form->sigma[j] + I * lambda);
    residual += form->leak[j] * (process == IBS_LANCZOS ? z : creal(z));
    size = hypot(size, creal(z));
  }
  if (residual == 0) return 0;
  return cabs(residual) / (process == IBS_LANCZOS ? lambda : lambda * lambda) / size;
}

/* A column of zeros makes B square, and adds a zero to its singular values. */
static PetscErrorCode find_extremes(const IbsKrylov *k, PetscInt steps, double *largest,
                                    double *smallest) {
  double *diagonal, *below;
  PetscCall(PetscCalloc2(steps + 1, &diagonal, steps, &below));
  PetscCall(PetscArraycpy(diagonal, k->alpha, steps));
  PetscCall(PetscArraycpy(below, k->beta + 1, steps));
  const int failed = LAPACKE_dbdsqr(LAPACK_COL_MAJOR, 'L', steps + 1, 0, 0, 0, diagonal, below,
                                    NULL, 1, NULL, 1, NULL, 1);
  *largest = diagonal[0];
  *smallest = diagonal[steps - 1];
  PetscCall(PetscFree2(diagonal, below));
  PetscCheck(!failed, PETSC_COMM_SELF, PETSC_ERR_LIB, "LAPACK's bidiagonal SVD failed");
  return 0;
}

PetscErrorCode ibs_krylov_extremes(IbsRegularizer r, PetscInt steps, double *largest,
                                   double *smallest) {
  const IbsKrylov *k = &r->krylov[IBS_GOLUB_KAHAN];
  PetscCall(IBS_ON_FIRST_RANK(r->comm, find_extremes(k, steps, largest, smallest)));
  PetscCall(IBS_SHARE(r->comm, largest, 1));
  return IBS_SHARE(r->comm, smallest, 1);
}

/* Givens rotations make B upper bidiagonal, as in LSQR, whose iterates are those of CGLS. */
PetscErrorCode ibs_krylov_iterate(IbsRegularizer r, PetscInt steps, double *x, double *residual) {
  const IbsKrylov *k = &r->krylov[IBS_GOLUB_KAHAN];
  double *diagonal, *upper, *y, *t;
  steps = PetscMin(steps, k->steps);
  PetscCall(PetscCalloc4(steps, &diagonal, steps, &upper, steps + 1, &y, steps + 1, &t));
  double pivot = k->alpha[0], rest = k->beta[0];
  for (PetscInt j = 0; j < steps; j++) {
    diagonal[j] = hypot(pivot, k->beta[j + 1]);
    const double c = pivot / diagonal[j], s = k->beta[j + 1] / diagonal[j];
    upper[j] = s * k->alpha[j + 1];
    pivot = -c * k->alpha[j + 1];
    y[j] = c * rest;
    rest *= s;
  }
  t[0] = k->beta[0];
  for (PetscInt j = steps - 1; j >= 0; j--) {
    y[j] = (y[j] - upper[j] * y[j + 1]) / diagonal[j];
    t[j] -= k->alpha[j] * y[j];
    t[j + 1] -= k->beta[j + 1] * y[j];
  }
  cblas_dgemv(CblasColMajor, CblasNoTrans, r->n, steps, 1, k->V, r->n, y, 1, 0, x, 1);
  cblas_dgemv(CblasColMajor, CblasNoTrans, r->m, steps + 1, 1, k->U, r->m, t, 1, 0, residual, 1);
  return PetscFree4(diagonal, upper, y, t);
}
