/* All singular values: bring the operator to a square array, and hand that to SLEPc. */
#include "spectrum/spectrum.h"

#include <cblas.h>
#include <lapacke.h>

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

/* R^T R = M M^T, so the right vectors of R are the left vectors of M. */
static PetscErrorCode try_reduction(IbsSpectrum s, double *vectors[2], bool *done) {
  const size_t m = (size_t)s->basis[IBS_LEFT].size;
  double *triangle, gram_error;
  *done = false;
  if (s->basis[IBS_LEFT].size > s->basis[IBS_RIGHT].size) return 0;
  PetscCall(PetscMalloc1(m * m, &triangle));
  PetscCall(ibs_dense_reduce(s->mat, triangle, &gram_error, done));
  if (*done) {
    PetscCall(PetscMalloc1(m * m, &vectors[IBS_LEFT]));
    PetscCall(ibs_svd_square((PetscInt)m, &triangle, s->sigma,
                             (double *const[]){NULL, vectors[IBS_LEFT]}));
    for (size_t j = 0; j < m; j++) {
      const double square = s->sigma[j] * s->sigma[j];
      s->error[j] = square > gram_error ? gram_error / (s->sigma[j] + sqrt(square - gram_error))
                                        : sqrt(gram_error);
    }
  }
  PetscCall(PetscFree(triangle));
  return 0;
}

PetscErrorCode ibs_spectrum_solve_dense(IbsSpectrum s) {
  const PetscInt m = s->basis[IBS_LEFT].size, n = s->basis[IBS_RIGHT].size;
  double *vectors[2] = {NULL, NULL}, *matrix;
  bool reduced;
  PetscCall(try_reduction(s, vectors, &reduced));
  if (!reduced) {
    PetscCall(ibs_require_memory(s->comm, 24.0 * m * n, "a dense copy of the operator",
                                 "ask for the leading values only"));
    PetscCall(PetscMalloc1((size_t)m * n, &matrix));
    PetscCall(ibs_dense_from_mat(s->mat, matrix));
    PetscCall(ibs_svd_thin(m, n, &matrix, s->sigma, vectors));
  }
  for (int side = 0; side < 2; side++) { /* each rank keeps its own rows */
    IbsBasis *basis = &s->basis[side];
    basis->columns = vectors[side];
    for (size_t j = 0; basis->columns && j < (size_t)s->info.count; j++)
      PetscCall(PetscArraymove(basis->columns + j * basis->rows,
                               basis->columns + j * basis->size + basis->first, basis->rows));
  }
  return 0;
}
