/* The diagonal form of a dense problem, from its SVD, and the Picard plot that it gives. */
#include "regularize/regularizer.h"

#include <cblas.h>
#include <lapacke.h>

PetscErrorCode ibs_form_destroy(IbsForm *form) {
  double *arrays[] = {form->sigma, form->beta, form->U, form->X, form->x0, form->r0, form->leak};
  for (PetscInt i = 0; i < IBS_LENGTH(arrays); i++) PetscCall(PetscFree(arrays[i]));
  *form = (IbsForm){0};
  return 0;
}

/* From sigma, U and X. The rank follows LAPACK's and NumPy's convention. */
static PetscErrorCode complete(PetscInt m, PetscInt n, const double *b, IbsForm *form) {
  for (PetscInt j = 0; j < PetscMin(m, n); j++) {
    form->count += form->sigma[j] > 4 * DBL_EPSILON * form->sigma[0];
    form->rank += form->sigma[j] > PetscMax(4, PetscMax(m, n)) * DBL_EPSILON * form->sigma[0];
  }
  PetscCall(PetscCalloc1(form->count + 1, &form->beta));
  PetscCall(PetscCalloc1(n, &form->x0));
  PetscCall(PetscCalloc1(m, &form->r0));
  cblas_dgemv(CblasColMajor, CblasTrans, m, form->count, 1, form->U, m, b, 1, 0, form->beta, 1);
  if (form->count == m) return 0; /* U spans everything, and r0 would be round-off alone */
  cblas_dcopy(m, b, 1, form->r0, 1);
  cblas_dgemv(CblasColMajor, CblasNoTrans, m, form->count, -1, form->U, m, form->beta, 1, 1,
              form->r0, 1);
  return 0;
}

PetscErrorCode ibs_form_from_matrix(PetscInt m, PetscInt n, double **matrix, const double *b,
                                    IbsForm *form) {
  double *vectors[2];
  *form = (IbsForm){0};
  PetscCall(PetscMalloc1(PetscMin(m, n), &form->sigma));
  PetscCall(ibs_svd_thin(m, n, matrix, form->sigma, vectors));
  form->U = vectors[IBS_LEFT];
  form->X = vectors[IBS_RIGHT];
  return complete(m, n, b, form);
}

/* For a positive matrix the eigenvectors are the singular vectors, at a third of the cost. An
 * eigenvalue that round-off makes negative is dropped with the other negligible ones. */
static PetscErrorCode form_from_positive(PetscInt n, double **matrix, const double *b,
                                         IbsForm *form) {
  const size_t size = (size_t)n * n;
  *form = (IbsForm){.U = *matrix};
  *matrix = NULL;
  PetscCall(PetscMalloc1(n, &form->sigma));
  for (size_t i = 0; i < size; i++) form->U[i] *= -1; /* LAPACK's order is rising */
  PetscCall(ibs_event_begin(IBS_EVENT_EIGEN));
  const int failed = LAPACKE_dsyevd(LAPACK_COL_MAJOR, 'V', 'L', n, form->U, n, form->sigma);
  PetscCall(ibs_event_end(IBS_EVENT_EIGEN));
  PetscCheck(!failed, PETSC_COMM_SELF, PETSC_ERR_LIB, "LAPACK's eigensolver failed (%d)", failed);
  cblas_dscal(n, -1, form->sigma, 1);
  PetscCall(PetscMalloc1(size, &form->X));
  PetscCall(PetscArraycpy(form->X, form->U, size));
  return complete(n, n, b, form);
}

PetscErrorCode ibs_need_form(IbsRegularizer r, int order) {
  IbsForm *form = &r->forms[order];
  PetscCall(ibs_need_dense(r));
  const double began = form->sigma ? 0 : ibs_clock();
  if (!form->sigma && order > 0) PetscCall(ibs_form_with_penalty(r, order, form));
  if (!form->sigma) {
    double *copy;
    PetscCall(PetscMalloc1((size_t)r->m * r->n, &copy));
    PetscCall(PetscArraycpy(copy, r->dense, (size_t)r->m * r->n));
    PetscCall(r->immersed.symmetric ? form_from_positive(r->n, &copy, r->b, form)
                                    : ibs_form_from_matrix(r->m, r->n, &copy, r->b, form));
  }
  IBS_REQUIRE(form->count + form->fixed > 0, r->comm, "the matrix is zero, so b says nothing of f");
  ibs_regularizer_charge(r, IBS_COST_FORM + order, began);
  return 0;
}

static PetscErrorCode find_filter_factors(IbsRegularizer r, double *ratio, double *diagonal) {
  const IbsForm *form = &r->forms[0];
  double *filtered, *column;
  PetscCall(ibs_need_plain(r));
  PetscCall(PetscMalloc2(r->n, &filtered, r->n, &column));
  PetscCall(PetscArraycpy(filtered, r->plain, r->n));
  PetscCall(ibs_regularizer_filter(r, filtered));
  for (PetscInt j = 0; j < form->count; j++) {
    const double *v = form->X + (size_t)j * r->n;
    PetscCall(PetscArraycpy(column, v, r->n));
    PetscCall(ibs_regularizer_filter(r, column));
    diagonal[j] = cblas_ddot(r->n, v, 1, column, 1);
    if (fabs(form->beta[j]) > 1e3 * DBL_EPSILON * r->b_norm) /* else it is zero by symmetry */
      ratio[j] = cblas_ddot(r->n, v, 1, filtered, 1) / cblas_ddot(r->n, v, 1, r->plain, 1);
  }
  return PetscFree2(filtered, column);
}

PetscErrorCode IbsRegularizerGetPicard(IbsRegularizer r, const IbsPicard **picard) {
  const IbsForm *form = &r->forms[0];
  PetscCall(IbsRegularizerCheck(r, "tsvd:1"));
  r->begun = true;
  PetscCall(ibs_need_form(r, 0));
  const size_t count = (size_t)form->count;
  PetscCall(PetscFree(r->loan));
  PetscCall(PetscMalloc1(4 * count, &r->loan));
  double *data = r->loan, *exact = data + count, *ratio = exact + count, *diagonal = ratio + count;
  for (size_t j = 0; j < count; j++) {
    data[j] = fabs(form->beta[j]);
    exact[j] = r->exact ? fabs(cblas_ddot(r->n, form->X + j * r->n, 1, r->exact, 1)) : NAN;
    ratio[j] = diagonal[j] = NAN;
  }
  if (r->immersed.filter) PetscCall(find_filter_factors(r, ratio, diagonal));
  r->picard = (IbsPicard){form->count, form->sigma, data, exact, ratio, diagonal};
  *picard = &r->picard;
  return 0;
}
