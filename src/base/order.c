/* Orders of convergence. */
#include "base/base.h"

#include <gsl/gsl_fit.h>

PetscErrorCode IbsFitOrder(PetscInt count, const PetscReal h[], const PetscReal error[],
                           PetscReal *order) {
  IBS_NOT_NULL(order);
  if (count > 0) IBS_NOT_NULL(h);
  if (count > 0) IBS_NOT_NULL(error);
  double *x, *y, intercept, unused[4];
  size_t used = 0;
  bool varied = false;
  PetscCall(PetscMalloc2(count, &x, count, &y));
  for (PetscInt i = 0; i < count; i++) {
    if (!(h[i] > 0 && error[i] > 0 && isfinite(h[i] * error[i]))) continue;
    x[used] = log(h[i]);
    y[used] = log(error[i]);
    varied |= x[used] != x[0];
    used++;
  }
  *order = NAN;
  if (varied)
    gsl_fit_linear(x, 1, y, 1, used, &intercept, order, unused, unused + 1, unused + 2, unused + 3);
  PetscCall(PetscFree2(x, y));
  return 0;
}

int ibs_compare_reals(const void *a, const void *b) {
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}
