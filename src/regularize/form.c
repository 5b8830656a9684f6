/* The diagonal form of a dense problem, from its SVD. */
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

PetscErrorCode ibs_form_share(MPI_Comm comm, PetscInt m, PetscInt n, IbsForm *form) {
  PetscCall(IBS_SHARE(comm, &form->count, 1));
  PetscCall(IBS_SHARE(comm, &form->rank, 1));
  PetscCall(IBS_SHARE(comm, &form->fixed, 1));
  const size_t count = (size_t)form->count;
  const struct {
    double **values;
    size_t length;
  } arrays[] = {{&form->sigma, count}, {&form->beta, count},   {&form->U, count * m},
                {&form->X, count * n}, {&form->x0, (size_t)n}, {&form->r0, (size_t)m}};
  for (PetscInt i = 0; i < IBS_LENGTH(arrays); i++) {
    if (!ibs_is_first_rank(comm)) PetscCall(PetscCalloc1(arrays[i].length + 1, arrays[i].values));
    PetscCall(IBS_SHARE(comm, *arrays[i].values, arrays[i].length));
  }
  return 0;
}

static bool uses_eigenvectors(IbsRegularizer r, int order) {
  return r->positive && order == 0;
}

PetscErrorCode ibs_form_require_workspace(IbsRegularizer r, int order, const char *job) {
  return ibs_require_workspace(r->comm, uses_eigenvectors(r, order) ? IBS_EIGEN : IBS_SVD,
                               PetscMin(r->m, r->n), job, ibs_regularizer_size_remedy(r));
}

static PetscErrorCode decompose(IbsRegularizer r, int order, IbsForm *form) {
  double *copy;
  PetscCall(PetscMalloc1((size_t)r->m * r->n, &copy));
  PetscCall(PetscArraycpy(copy, r->dense, (size_t)r->m * r->n));
  return uses_eigenvectors(r, order) ? form_from_positive(r->n, &copy, r->b, form)
                                     : ibs_form_from_matrix(r->m, r->n, &copy, r->b, form);
}

PetscErrorCode ibs_need_form(IbsRegularizer r, int order) {
  IbsForm *form = &r->forms[order];
  PetscCall(ibs_form_require_workspace(r, order, "this method"));
  PetscCall(ibs_need_dense(r));
  const double began = form->sigma ? 0 : ibs_clock();
  if (!form->sigma) {
    PetscCall(order ? ibs_form_with_penalty(r, order, form)
                    : IBS_ON_FIRST_RANK(r->comm, decompose(r, order, form)));
    PetscCall(ibs_form_share(r->comm, r->m, r->n, form));
  }
  IBS_REQUIRE(form->count + form->fixed > 0, r->comm, "the matrix is zero, so b says nothing of f");
  ibs_regularizer_charge(r, IBS_COST_FORM + order, began);
  return 0;
}
