/* From a Mat to its entries, and the factorization that the fast routes share. */
#include "base/threads.h"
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

static PetscErrorCode copy_triplets(SVD svd, Mat mat, PetscInt n, double *sigma,
                                    double *const vectors[2]) {
  Vec side[2];
  PetscCall(MatCreateVecs(mat, &side[IBS_RIGHT], &side[IBS_LEFT]));
  for (PetscInt j = 0; j < n; j++) {
    PetscCall(SVDGetSingularTriplet(svd, j, &sigma[j], side[IBS_LEFT], side[IBS_RIGHT]));
    for (int i = 0; i < 2; i++)
      if (vectors[i]) PetscCall(IbsVecGather(side[i], vectors[i] + (size_t)j * n));
  }
  for (int i = 0; i < 2; i++) PetscCall(VecDestroy(&side[i]));
  return 0;
}

PetscErrorCode ibs_svd_square(PetscInt n, double **matrix, double *sigma,
                              double *const vectors[2]) {
  PetscInt found;
  Mat mat;
  SVD svd;
  ibs_threads_review();
  PetscCall(MatCreateSeqDense(PETSC_COMM_SELF, n, n, *matrix, &mat));
  PetscCall(SVDCreate(PETSC_COMM_SELF, &svd));
  PetscCall(SVDSetOperators(svd, mat, NULL));
  PetscCall(SVDSetType(svd, SVDLAPACK));
  PetscCall(ibs_svd_divide_and_conquer(svd));
  PetscCall(SVDSetImplicitTranspose(svd, PETSC_TRUE));
  PetscCall(SVDSolve(svd));
  PetscCall(SVDGetConverged(svd, &found));
  PetscCheck(found == n, PETSC_COMM_SELF, PETSC_ERR_NOT_CONVERGED,
             "the dense SVD did not converge");
  PetscCall(copy_triplets(svd, mat, n, sigma, vectors));
  PetscCall(SVDDestroy(&svd));
  PetscCall(MatDestroy(&mat));
  PetscCall(PetscFree(*matrix));
  return 0;
}

/* M = Q R or L Q. Leaves Q in `matrix`, and the triangle in `square`. */
static PetscErrorCode compress(PetscInt m, PetscInt n, double *matrix, double *square) {
  const PetscInt k = PetscMin(m, n);
  const int order = LAPACK_COL_MAJOR;
  double *tau;
  PetscCall(PetscMalloc1(k, &tau));
  int failed = (m > n ? LAPACKE_dgeqrf : LAPACKE_dgelqf)(order, m, n, matrix, m, tau);
  failed |= LAPACKE_dlacpy(order, m > n ? 'U' : 'L', k, k, matrix, m, square, k);
  failed |= (m > n ? LAPACKE_dorgqr : LAPACKE_dorglq)(order, m, n, k, matrix, m, tau);
  PetscCheck(!failed, PETSC_COMM_SELF, PETSC_ERR_LIB, "LAPACK's QR failed");
  PetscCall(PetscFree(tau));
  return 0;
}

PetscErrorCode ibs_svd_thin(PetscInt m, PetscInt n, double **matrix, double *sigma,
                            double *vectors[2]) {
  const PetscInt k = PetscMin(m, n), length = PetscMax(m, n);
  const int side = m > n ? IBS_LEFT : IBS_RIGHT;
  double *square, *lengthened;
  for (int i = 0; i < 2; i++) PetscCall(PetscMalloc1((size_t)k * k, &vectors[i]));
  if (m == n) return ibs_svd_square(n, matrix, sigma, vectors);
  PetscCall(PetscCalloc1((size_t)k * k, &square));
  PetscCall(compress(m, n, *matrix, square));
  PetscCall(ibs_svd_square(k, &square, sigma, vectors));
  PetscCall(PetscMalloc1((size_t)length * k, &lengthened));
  cblas_dgemm(CblasColMajor, m > n ? CblasNoTrans : CblasTrans, CblasNoTrans, length, k, k, 1,
              *matrix, m, vectors[side], k, 0, lengthened, length);
  PetscCall(PetscFree(*matrix));
  PetscCall(PetscFree(vectors[side]));
  vectors[side] = lengthened;
  return 0;
}
