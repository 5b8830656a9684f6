/* The SVD A = U diag(sigma) X^T of a dense matrix, and the expansion b = U beta + r0 of the data.
 */
#include "regularize/standard_form.h"

#include "linalg/decompose.h"

double ibs_roundoff(PetscInt m, PetscInt n) {
  return PetscMax(4, PetscMax(m, n)) * DBL_EPSILON;
}

static void count_singular_values(IbsStandardForm *form) {
  const PetscInt m = ibs_dense_rows(form->U), n = ibs_dense_rows(form->X);
  for (PetscInt j = 0; j < PetscMin(m, n); j++) {
    if (form->sigma[j] > 4 * DBL_EPSILON * form->sigma[0]) form->count++;
    if (form->sigma[j] > ibs_roundoff(m, n) * form->sigma[0]) form->rank++;
  }
}

/* Fits what it can of r0 by the directions that the penalty does not see. */
static PetscErrorCode fit_fixed_part(IbsStandardForm *form) {
  double *coefficients;
  PetscCall(PetscMalloc1(form->fixed, &coefficients));
  ibs_dense_dot_columns(form->fixed_U, form->fixed, form->r0, coefficients);
  ibs_dense_add_columns(form->fixed_U, form->fixed, -1, coefficients, form->r0);
  ibs_dense_add_columns(form->fixed_X, form->fixed, 1, coefficients, form->x0);
  return PetscFree(coefficients);
}

/* If the fit spans everything, r0 would be round-off alone, and it is made zero. */
PetscErrorCode ibs_standard_form_expand(IbsStandardForm *form, const double *b) {
  MPI_Comm comm = ibs_dense_comm(form->U);
  const PetscInt m = ibs_dense_rows(form->U), n = ibs_dense_rows(form->X);
  PetscCall(PetscArrayzero(form->x0, n));
  ibs_array_copy(m, b, form->r0);
  if (form->fixed > 0) PetscCall(fit_fixed_part(form));
  ibs_dense_dot_columns(form->U, form->count, form->r0, form->beta);
  ibs_dense_add_columns(form->U, form->count, -1, form->beta, form->r0);
  if (form->count + form->fixed == m) PetscCall(PetscArrayzero(form->r0, m));
  PetscCall(IBS_SHARE(comm, form->beta, form->count));
  PetscCall(IBS_SHARE(comm, form->x0, n));
  return IBS_SHARE(comm, form->r0, m);
}

static PetscErrorCode expand_data(const double *b, IbsStandardForm *form) {
  PetscCall(PetscCalloc1(form->count + 1, &form->beta));
  PetscCall(PetscMalloc1(ibs_dense_rows(form->X), &form->x0));
  PetscCall(PetscMalloc1(ibs_dense_rows(form->U), &form->r0));
  return ibs_standard_form_expand(form, b);
}

PetscErrorCode ibs_standard_form_create(Mat *matrix, const double *b, IbsStandardForm *form) {
  *form = (IbsStandardForm){0};
  PetscCall(
      PetscMalloc1(PetscMin(ibs_dense_rows(*matrix), ibs_dense_columns(*matrix)), &form->sigma));
  PetscCall(ibs_dense_svd(matrix, form->sigma, &form->U, &form->X));
  count_singular_values(form);
  return expand_data(b, form);
}

/* The eigenvectors are both the left and the right singular vectors. An eigenvalue that round-off
 * makes negative is dropped with the other negligible ones. */
PetscErrorCode ibs_standard_form_create_positive(Mat *matrix, const double *b,
                                                 IbsStandardForm *form) {
  *form = (IbsStandardForm){.U = *matrix, .X = *matrix};
  PetscCall(PetscObjectReference((PetscObject)*matrix));
  *matrix = NULL;
  PetscCall(PetscMalloc1(ibs_dense_rows(form->U), &form->sigma));
  PetscCall(ibs_dense_eigen(form->U, form->sigma));
  count_singular_values(form);
  return expand_data(b, form);
}

PetscErrorCode ibs_standard_form_destroy(IbsStandardForm *form) {
  double *arrays[] = {form->sigma, form->ritz_residual, form->beta, form->x0, form->r0};
  for (PetscInt i = 0; i < IBS_LENGTH(arrays); i++) PetscCall(PetscFree(arrays[i]));
  PetscCall(MatDestroy(&form->U));
  PetscCall(MatDestroy(&form->X));
  PetscCall(MatDestroy(&form->fixed_U));
  PetscCall(MatDestroy(&form->fixed_X));
  *form = (IbsStandardForm){0};
  return 0;
}
