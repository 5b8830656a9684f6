/* Penalties on derivatives along each body, brought to the standard form.
 *
 * Let N span what D does not see (constants, and on an open curve lines), and let the triangle R
 * have |R x|^2 = |D x|^2 + |N^T x|^2. Write x = N c + R^-1 y. The best c follows from y, and what
 * is left is plain Tikhonov for y, with the matrix P A R^-1, where P removes the range of A N. */
#include "regularize/regularizer.h"

#include <cblas.h>
#include <lapacke.h>

/* Unknowns first ... first + count - 1. Without bodies, all are one open curve of unit steps. */
typedef struct {
  PetscInt first, count;
  const double *s, *ds;
  bool closed;
} Curve;

/* D over N^T, as the rows of one array, acting on x. */
typedef struct {
  IbsRegularizer regularizer;
  PetscInt height, rows, nulls;
  double *stack, *null, mean_ds;
} Penalty;

static double position(const Curve *c, PetscInt k) {
  if (!c->s) return k;
  const double length = c->closed ? cblas_dasum(c->count, c->ds, 1) : 0;
  return k < c->count ? c->s[k] : c->s[k - c->count] + length;
}

static double root(const Penalty *p, PetscInt index) {
  return p->regularizer->root ? p->regularizer->root[index] : 1;
}

/* Divided differences, each weighted by the root of the arc that it stands for. */
static void add_differences(Penalty *p, const Curve *c, int order) {
  for (PetscInt k = 0; k < c->count - (c->closed ? 0 : order); k++, p->rows++) {
    double s[3];
    for (int i = 0; i <= order; i++) s[i] = position(c, k + i);
    for (int i = 0; i <= order; i++) {
      const PetscInt index = c->first + (k + i) % c->count;
      double weight = order * sqrt((s[order] - s[0]) / order / p->mean_ds) / root(p, index);
      for (int j = 0; j <= order; j++) weight /= i == j ? 1 : s[i] - s[j];
      p->stack[(size_t)index * p->height + p->rows] = weight;
    }
  }
}

static void add_null_space(Penalty *p, const Curve *c, int order) {
  const PetscInt n = p->regularizer->n;
  for (int degree = 0; degree < (c->closed ? 1 : order); degree++) {
    double *column = p->null + (size_t)p->nulls++ * n;
    for (PetscInt k = 0; k < c->count; k++)
      column[c->first + k] = root(p, c->first + k) * (degree ? position(c, k) : 1);
    if (degree) cblas_daxpy(n, -cblas_ddot(n, column - n, 1, column, 1), column - n, 1, column, 1);
    cblas_dscal(n, 1 / cblas_dnrm2(n, column, 1), column, 1);
  }
}

/* Leaves R in the top of the stack. */
static PetscErrorCode factor_penalty(IbsRegularizer r, int order, Penalty *p) {
  const IbsPoints *points = r->immersed.points;
  const PetscInt curves = points ? points->bodies * r->immersed.components : 1;
  double *tau;
  *p = (Penalty){r, r->n + curves,
                 .mean_ds = points ? cblas_dasum(points->count, points->ds, 1) / points->count : 1};
  PetscCall(PetscCalloc1((size_t)p->height * r->n, &p->stack));
  PetscCall(PetscCalloc1((size_t)order * curves * r->n, &p->null));
  for (PetscInt i = 0; i < curves; i++) {
    Curve c = {.count = r->n};
    if (points) {
      const PetscInt b = i % points->bodies, first = points->first[b];
      c = (Curve){i / points->bodies * points->count + first, points->first[b + 1] - first,
                  points->s + first, points->ds + first, points->closed[b]};
    }
    add_differences(p, &c, order);
    add_null_space(p, &c, order);
  }
  const double typical = pow(p->mean_ds * sqrt(r->n), -order); /* mid-way in D's own spectrum */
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

PetscErrorCode ibs_form_with_penalty(IbsRegularizer r, int order, IbsForm *form) {
  const PetscInt m = r->m, n = r->n;
  double *matrix, *seen, *shift, *rest;
  IbsForm fit;
  Penalty p;
  PetscCall(factor_penalty(r, order, &p));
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
  PetscCall(PetscFree(p.stack));
  PetscCall(PetscFree(p.null));
  return ibs_form_destroy(&fit);
}
