/* The functions on raw arrays that the rest of this folder replaces. */
#include "linalg/assemble.h"

#include <cblas.h>
#include <lapacke.h>

static const char routes_key[] = "IbsRoutes";

PetscErrorCode ibs_shell_set_up(Mat mat, const char *name, IbsProduct *multiply,
                                IbsProduct *transpose, PetscErrorCode (*destroy)(Mat)) {
  PetscCall(MatShellSetOperation(mat, MATOP_MULT, (PetscVoidFunction)multiply));
  PetscCall(MatShellSetOperation(mat, MATOP_MULT_TRANSPOSE, (PetscVoidFunction)transpose));
  PetscCall(MatShellSetOperation(mat, MATOP_DESTROY, (PetscVoidFunction)destroy));
  return PetscObjectSetName((PetscObject)mat, name);
}

PetscErrorCode ibs_routes_offer(Mat mat, const IbsRoutes *routes) {
  PetscContainer container;
  PetscCall(PetscContainerCreate(PETSC_COMM_SELF, &container));
  PetscCall(PetscContainerSetPointer(container, (void *)routes));
  PetscCall(PetscObjectCompose((PetscObject)mat, routes_key, (PetscObject)container));
  PetscCall(PetscContainerDestroy(&container));
  return 0;
}

PetscErrorCode ibs_routes_query(Mat mat, const IbsRoutes **routes) {
  static const IbsRoutes none = {0};
  PetscContainer container;
  *routes = &none;
  PetscCall(PetscObjectQuery((PetscObject)mat, routes_key, (PetscObject *)&container));
  if (container) PetscCall(PetscContainerGetPointer(container, (void **)routes));
  return 0;
}

PetscErrorCode ibs_dense_from_mat(Mat mat, double *entries) {
  Mat dense;
  PetscCall(ibs_dense_assemble(mat, &dense));
  PetscCall(PetscArraycpy(entries, ibs_dense_column(dense, 0),
                          (size_t)ibs_dense_rows(dense) * ibs_dense_columns(dense)));
  return MatDestroy(&dense);
}

/* Sets a[i down + j across] = a[j down + i across] for i > j, in tiles that stay in cache. */
static void reflect(PetscInt n, double *a, size_t down, size_t across) {
  enum { TILE = 32 };
#pragma omp parallel for schedule(dynamic) if (n > 8 * TILE)
  for (PetscInt j0 = 0; j0 < n; j0 += TILE)
    for (PetscInt i0 = j0; i0 < n; i0 += TILE)
      for (PetscInt j = j0; j < PetscMin(j0 + TILE, n); j++)
        for (PetscInt i = PetscMax(i0, j + 1); i < PetscMin(i0 + TILE, n); i++)
          a[i * down + j * across] = a[j * down + i * across];
}

PetscErrorCode ibs_dense_cholesky(PetscInt n, double *a, double *shift) {
  double *diagonal;
  PetscCall(ibs_event_begin(IBS_EVENT_FACTOR));
  PetscCall(PetscMalloc1(n, &diagonal));
  cblas_dcopy(n, a, n + 1, diagonal, 1);
  const double largest = fabs(diagonal[cblas_idamax(n, diagonal, 1)]);
  *shift = 0;
  while (LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'U', n, a, n) != 0) {
    *shift = fmax(10 * *shift, 10 * DBL_EPSILON * largest);
    PetscCheck(*shift < largest, PETSC_COMM_SELF, PETSC_ERR_MAT_CH_ZRPVT,
               "a matrix that should be positive semidefinite is not");
    reflect(n, a, (size_t)n, 1);
    for (PetscInt k = 0; k < n; k++) a[(size_t)k * (n + 1)] = diagonal[k] + *shift;
  }
  PetscCall(PetscFree(diagonal));
  PetscCall(ibs_event_end(IBS_EVENT_FACTOR));
  return 0;
}

void ibs_dense_cholesky_solve(PetscInt n, const double *factor, double *x) {
  cblas_dtrsv(CblasColMajor, CblasUpper, CblasTrans, CblasNonUnit, n, factor, n, x, 1);
  cblas_dtrsv(CblasColMajor, CblasUpper, CblasNoTrans, CblasNonUnit, n, factor, n, x, 1);
}
