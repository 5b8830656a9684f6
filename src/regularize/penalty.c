/* Penalties on derivatives along each body, brought to the standard form.
 *
 * Let N span what D does not see (constants, and on an open curve lines), and let the triangle R
 * have |R x|^2 = |D x|^2 + |N^T x|^2. Write x = N c + R^-1 y. The best c follows from y, and what
 * is left is plain Tikhonov for y, with the matrix P A R^-1, where P removes the range of A N. */
#include "regularize/regularizer.h"

#include <cblas.h>
#include <lapacke.h>

/* D over N^T, as the rows of one array, acting on x. */
typedef struct {
  PetscInt height, rows, nulls;
  double *stack, *null;
} Penalty;

static PetscErrorCode gather_penalty(IbsRegularizer r, int order, Penalty *p) {
  static const double stencils[3][3] = {{1}, {-1, 1}, {1, -2, 1}};
  const PetscInt n = r->n;
  Mat D = r->penalty[order];
  const Vec *vectors = NULL;
  double *entries;
  *p = (Penalty){.rows = n - order, .nulls = order};
  if (D) {
    MatNullSpace space;
    PetscCall(MatGetSize(D, &p->rows, NULL));
    PetscCall(MatGetNullSpace(D, &space));
    PetscCall(MatNullSpaceGetVecs(space, NULL, &p->nulls, &vectors));
  }
  p->height = p->rows + p->nulls;
  PetscCall(PetscCalloc1((size_t)p->rows * n, &entries));
  PetscCall(PetscCalloc1((size_t)p->height * n, &p->stack));
  PetscCall(PetscCalloc1((size_t)p->nulls * n, &p->null));
  if (D) PetscCall(ibs_dense_from_mat(D, entries));
  for (PetscInt k = 0; k < p->rows && !D; k++)
    for (int i = 0; i <= order; i++) entries[(size_t)(k + i) * p->rows + k] = stencils[order][i];
  for (size_t j = 0; j < (size_t)n; j++)
    cblas_daxpy(p->rows, 1 / r->root[j], entries + j * p->rows, 1, p->stack + j * p->height, 1);
  for (PetscInt q = 0; q < p->nulls; q++) {
    double *column = p->null + (size_t)q * n;
    if (D) PetscCall(IbsVecGather(vectors[q], column));
    for (PetscInt i = 0; i < n; i++) column[i] = r->root[i] * (D ? column[i] : pow(i, q));
    for (const double *other = p->null; other < column; other += n)
      cblas_daxpy(n, -cblas_ddot(n, other, 1, column, 1), other, 1, column, 1);
    cblas_dscal(n, 1 / cblas_dnrm2(n, column, 1), column, 1);
  }
  return PetscFree(entries);
}

/* Leaves R in the top of the stack. */
static PetscErrorCode factor_penalty(IbsRegularizer r, Penalty *p) {
  const double typical =
      LAPACKE_dlange(LAPACK_COL_MAJOR, 'F', p->rows, r->n, p->stack, p->height) / r->n;
  double *tau;
  for (PetscInt q = 0; q < p->nulls; q++)
    cblas_daxpy(r->n, typical, p->null + (size_t)q * r->n, 1, p->stack + p->rows + q, p->height);
  PetscCall(PetscMalloc1(r->n, &tau));
  const int failed = LAPACKE_dgeqrf(LAPACK_COL_MAJOR, p->height, r->n, p->stack, p->height, tau);
  PetscCheck(!failed, PETSC_COMM_SELF, PETSC_ERR_LIB, "LAPACK's QR failed");
  return PetscFree(tau);
}

static void multiply(bool transposed, PetscInt m, PetscInt n, PetscInt k, double alpha,
                     const double *a, const double *b, double beta, double *c) {
  if (m > 0 && n > 0 && k > 0)
    cblas_dgemm(CblasColMajor, transposed ? CblasTrans : CblasNoTrans, CblasNoTrans, m, n, k, alpha,
                a, transposed ? k : m, b, k, beta, c, m);
}

/* The form of A N, with its X lengthened to N X / sigma: then X U^T is N (A N)^+. */
static PetscErrorCode fit_null_space(IbsRegularizer r, const Penalty *p, IbsForm *fit) {
  const double negligible =
      r->n * DBL_EPSILON * LAPACKE_dlange(LAPACK_COL_MAJOR, 'F', r->m, r->n, r->dense, r->m);
  double *image, *lengthened;
  PetscCall(PetscMalloc1((size_t)r->m * p->nulls, &image));
  multiply(false, r->m, p->nulls, r->n, 1, r->dense, p->null, 0, image);
  PetscCall(ibs_form_from_matrix(r->m, p->nulls, &image, r->b, fit));
  while (fit->count > 0 && fit->sigma[fit->count - 1] <= negligible) fit->count--;
  PetscCall(PetscMalloc1((size_t)r->n * p->nulls, &lengthened));
  multiply(false, r->n, fit->count, p->nulls, 1, p->null, fit->X, 0, lengthened);
  for (PetscInt q = 0; q < fit->count; q++)
    cblas_dscal(r->n, 1 / fit->sigma[q], lengthened + (size_t)q * r->n, 1);
  PetscCall(PetscFree(fit->X));
  fit->X = lengthened;
  return 0;
}

static PetscErrorCode transform(IbsRegularizer r, Penalty p, IbsForm *form) {
  const PetscInt m = r->m, n = r->n;
  double *matrix, *seen, *shift, *rest;
  IbsForm fit;
  PetscCall(factor_penalty(r, &p));
  PetscCall(fit_null_space(r, &p, &fit));
  const PetscInt q = fit.count;
  PetscCall(PetscMalloc1((size_t)m * n, &matrix));
  PetscCall(PetscMalloc3((size_t)p.nulls * n, &seen, (size_t)p.nulls * n, &shift, m, &rest));
  PetscCall(PetscArraycpy(matrix, r->dense, (size_t)m * n));
  PetscCall(PetscArraycpy(rest, r->b, m));
  multiply(true, q, n, m, 1, fit.U, matrix, 0, seen);
  multiply(false, m, n, q, -1, fit.U, seen, 1, matrix);
  multiply(false, m, 1, q, -1, fit.U, fit.beta, 1, rest);
  cblas_dtrsm(CblasColMajor, CblasRight, CblasUpper, CblasNoTrans, CblasNonUnit, m, n, 1, p.stack,
              p.height, matrix, m);
  PetscCall(ibs_form_from_matrix(m, n, &matrix, rest, form));

  const PetscInt possible = PetscMin(m - q, n - p.nulls); /* any more are round-off */
  for (; form->count > possible; form->count--)
    cblas_daxpy(m, form->beta[form->count - 1], form->U + (size_t)(form->count - 1) * m, 1,
                form->r0, 1);
  if (form->count + q == m) PetscCall(PetscArrayzero(form->r0, m));
  form->rank = PetscMin(form->rank, form->count);
  form->fixed = q;
  cblas_dtrsm(CblasColMajor, CblasLeft, CblasUpper, CblasNoTrans, CblasNonUnit, n, form->count, 1,
              p.stack, p.height, form->X, n);
  multiply(false, q, form->count, n, 1, seen, form->X, 0, shift);
  multiply(false, n, form->count, q, -1, fit.X, shift, 1, form->X);
  multiply(false, n, 1, q, 1, fit.X, fit.beta, 0, form->x0);
  PetscCall(PetscFree3(seen, shift, rest));
  return ibs_form_destroy(&fit);
}

PetscErrorCode ibs_form_with_penalty(IbsRegularizer r, int order, IbsForm *form) {
  Penalty p;
  PetscCall(gather_penalty(r, order, &p));
  PetscCall(IBS_ON_FIRST_RANK(r->comm, transform(r, p, form)));
  PetscCall(PetscFree(p.stack));
  return PetscFree(p.null);
}
