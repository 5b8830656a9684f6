/* The Picard plot: the data, the solution and the filter in the basis of A's singular vectors. */
#include "regularize/regularizer.h"

#include <cblas.h>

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
  if (r->filter) PetscCall(find_filter_factors(r, ratio, diagonal));
  PetscCall(IBS_SHARE(r->comm, r->loan, 4 * count));
  r->picard = (IbsPicard){form->count, form->sigma, data, exact, ratio, diagonal};
  *picard = &r->picard;
  return 0;
}
