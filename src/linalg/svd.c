/* The SVD of a dense array, by SLEPc, and the sizes that LAPACK can decompose. */
#include "base/threads.h"
#include "linalg/dense.h"

#include <cblas.h>
#include <lapacke.h>

/* The workspace that LAPACK asks for is square n^2 + linear n + constant items. */
static const struct {
  const char *name;
  double square, linear, constant;
} workspaces[] = {
    [IBS_SVD] = {.name = "SVD", .square = 3, .linear = 7},        /* dgesdd and dbdsdc */
    [IBS_SVD_OBLONG] = {.name = "SVD", .square = 4, .linear = 7}, /* dgesdd, with its own QR */
    [IBS_SVD_SENT] = {.name = "SVD", .square = 24, .linear = 32}, /* three matrices, in bytes */
    [IBS_EIGEN] = {.name = "eigendecomposition",
                   .square = 2,
                   .linear = 6,
                   .constant = 1}, /* dsyevd */
};

PetscErrorCode ibs_require_workspace(MPI_Comm comm, IbsDecomposition decomposition, double n,
                                     const char *job, const char *remedy) {
  const double a = workspaces[decomposition].square, b = workspaces[decomposition].linear;
  const double room = INT32_MAX - workspaces[decomposition].constant;
  const double most = floor((sqrt(b * b + 4 * a * room) - b) / (2 * a));
  IBS_CHECK(n <= most, comm, PETSC_ERR_MEM,
            "%s needs a dense %s of order %.0f, and its 32-bit workspace overflows past %.0f; %s",
            job, workspaces[decomposition].name, n, most, remedy);
  return 0;
}

/* SLEPc 3.22 makes QR iteration its method 0, which takes 2.5 times as long. In 3.18 divide and
 * conquer is the only method, and asking for method 1 is an error. */
PetscErrorCode ibs_svd_divide_and_conquer(SVD svd) {
  DS ds;
  PetscCall(SVDGetDS(svd, &ds));
  return DSSetMethod(ds, SLEPC_VERSION_GE(3, 22, 0) ? 1 : 0);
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
