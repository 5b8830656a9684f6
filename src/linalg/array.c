/* Arithmetic on whole arrays, by BLAS. */
#include "linalg/array.h"

#include <cblas.h>

double ibs_array_norm(PetscInt n, const double *x) {
  return cblas_dnrm2(n, x, 1);
}

double ibs_array_norm_max(PetscInt n, const double *x) {
  return n > 0 ? fabs(x[cblas_idamax(n, x, 1)]) : 0;
}

double ibs_array_dot(PetscInt n, const double *x, const double *y) {
  return cblas_ddot(n, x, 1, y, 1);
}

void ibs_array_axpy(PetscInt n, double a, const double *x, double *y) {
  cblas_daxpy(n, a, x, 1, y, 1);
}

void ibs_array_scale(PetscInt n, double a, double *x) {
  cblas_dscal(n, a, x, 1);
}

void ibs_array_copy(PetscInt n, const double *x, double *y) {
  cblas_dcopy(n, x, 1, y, 1);
}
