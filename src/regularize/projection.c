/* On a Krylov space, A x = b becomes the small problem B y = |b| e_0, with x = V y. One basis
 * serves every lambda. For a positive A, Lanczos's needs far fewer steps than Golub and Kahan's:
 * Tikhonov's solution is then Re (A + i lambda)^-1 b, which does not square the condition number.
 */
#include "regularize/projection.h"

#include "regularize/krylov.h"

#include <complex.h>

/* The form of the matrix B or T of the first n steps. */
static PetscErrorCode decompose(IbsKrylov *krylov, IbsProcess process, PetscInt n) {
  const PetscInt m = process == IBS_LANCZOS ? n : n + 1;
  double *data;
  Mat matrix;
  PetscCall(ibs_dense_create_whole(ibs_dense_comm(krylov->U), m, n, &matrix));
  for (PetscInt j = 0; j < n; j++) {
    double *column = ibs_dense_column(matrix, j);
    column[j] = krylov->alpha[j];
    if (j + 1 < m) column[j + 1] = krylov->beta[j + 1];
    if (j > 0 && process == IBS_LANCZOS) column[j - 1] = krylov->beta[j];
  }
  PetscCall(PetscCalloc1(m, &data));
  data[0] = krylov->beta[0];
  PetscCall(ibs_standard_form_create(&matrix, data, &krylov->form));
  return PetscFree(data);
}

/* Replaces the first `count` columns of coordinates in a basis by the vectors that they stand for.
 */
static PetscErrorCode lengthen_columns(Mat basis, PetscInt count, Mat *columns) {
  const PetscInt steps = ibs_dense_rows(*columns);
  Mat used, vectors;
  PetscCall(ibs_dense_resize(columns, steps, count));
  PetscCall(ibs_dense_borrow_columns(basis, 0, steps, &used));
  PetscCall(ibs_dense_create_product(used, IBS_AS_IS, *columns, &vectors));
  PetscCall(MatDestroy(&used));
  PetscCall(MatDestroy(columns));
  *columns = vectors;
  return 0;
}

/* The same for one array of `steps` coordinates. */
static PetscErrorCode lengthen_array(Mat basis, PetscInt steps, double **array) {
  double *vector;
  PetscCall(PetscCalloc1(ibs_dense_rows(basis), &vector));
  ibs_dense_add_columns(basis, steps, 1, *array, vector);
  PetscCall(PetscFree(*array));
  *array = vector;
  return IBS_SHARE(ibs_dense_comm(basis), vector, ibs_dense_rows(basis));
}

static PetscErrorCode project(IbsRegularizer problem, IbsProcess process, PetscInt n) {
  IbsKrylov *krylov = &problem->krylov[process];
  IbsStandardForm *form = &krylov->form;
  PetscCall(decompose(krylov, process, n));

  /* The round-off is that of products with A, so it is A's size that sets the rank. */
  const double least_sigma = ibs_problem_roundoff(problem) * form->sigma[0];
  while (form->rank > 1 && form->sigma[form->rank - 1] <= least_sigma) form->rank--;

  const double coupling = krylov->beta[n] * (process == IBS_LANCZOS ? 1 : krylov->alpha[n]);
  PetscCall(PetscMalloc1(n, &form->ritz_residual));
  for (PetscInt j = 0; j < form->count; j++)
    form->ritz_residual[j] = coupling * ibs_dense_column(form->X, j)[n - 1];

  Mat right = process == IBS_LANCZOS ? krylov->U : krylov->V;
  PetscCall(lengthen_array(krylov->U, ibs_dense_rows(form->U), &form->r0));
  PetscCall(lengthen_array(right, n, &form->x0));
  PetscCall(lengthen_columns(krylov->U, form->count, &form->U));
  return lengthen_columns(right, form->count, &form->X);
}

PetscErrorCode ibs_need_projection(IbsRegularizer problem, IbsProcess process, PetscInt steps,
                                   const IbsStandardForm **form) {
  IbsKrylov *krylov = &problem->krylov[process];
  PetscCall(ibs_krylov_grow(problem, process, steps));
  steps = PetscMin(steps, krylov->steps);
  if (krylov->form_steps != steps) {
    PetscCall(ibs_standard_form_destroy(&krylov->form));
    PetscCall(project(problem, process, steps));
    krylov->form_steps = steps;
  }
  *form = &krylov->form;
  return 0;
}

/* What leaks out is the residual of (A + i lambda) z = b, or of the normal equations. Their
 * inverses have norms of at most 1 / lambda and 1 / lambda^2. */
double ibs_projection_error(const IbsStandardForm *form, IbsProcess process, double lambda) {
  double complex residual = 0;
  double size = 0;
  for (PetscInt j = 0; j < form->count; j++) {
    const double complex z = form->beta[j] / (form->sigma[j] + I * lambda);
    residual += form->ritz_residual[j] * (process == IBS_LANCZOS ? z : creal(z));
    size = hypot(size, creal(z));
  }
  if (residual == 0) return 0;
  return cabs(residual) / (process == IBS_LANCZOS ? lambda : lambda * lambda) / size;
}
