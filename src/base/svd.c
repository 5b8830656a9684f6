/* The SVD of a dense array, by SLEPc. */
#include "base/dense.h"

#include <cblas.h>
#include <lapacke.h>
#include <slepcsvd.h>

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
  PetscCall(MatCreateSeqDense(PETSC_COMM_SELF, n, n, *matrix, &mat));
  PetscCall(SVDCreate(PETSC_COMM_SELF, &svd));
  PetscCall(SVDSetOperators(svd, mat, NULL));
  PetscCall(SVDSetType(svd, SVDLAPACK));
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
