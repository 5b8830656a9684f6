/* The SVD of a whole matrix by SLEPc, and its eigenvectors by LAPACK, on the first rank. Those of a
 * spread matrix come from svd.c. */
#include "linalg/decompose.h"

#include "base/threads.h"
#include "linalg/array.h"
#include "linalg/product.h"
#include "linalg/svd.h"

#include <lapacke.h>

/* SLEPc 3.22 makes QR iteration its method 0, which takes 2.5 times as long. In 3.18 divide and
 * conquer is the only method, and asking for method 1 is an error. */
PetscErrorCode ibs_svd_divide_and_conquer(SVD svd) {
  DS ds;
  PetscCall(SVDGetDS(svd, &ds));
  return DSSetMethod(ds, SLEPC_VERSION_GE(3, 22, 0) ? 1 : 0);
}

static PetscErrorCode copy_triplets(SVD svd, Mat square, double *sigma, Mat U, Mat V) {
  const PetscInt n = ibs_dense_rows(square);
  Vec u, v;
  PetscCall(MatCreateVecs(square, &v, &u));
  for (PetscInt j = 0; j < n; j++) {
    PetscCall(SVDGetSingularTriplet(svd, j, &sigma[j], u, v));
    if (U) PetscCall(IbsVecGather(u, ibs_dense_column(U, j)));
    if (V) PetscCall(IbsVecGather(v, ibs_dense_column(V, j)));
  }
  PetscCall(VecDestroy(&u));
  return VecDestroy(&v);
}

static PetscErrorCode run_slepc(SVD svd, Mat square, double *sigma, Mat U, Mat V) {
  PetscInt found;
  PetscCall(SVDSetOperators(svd, square, NULL));
  PetscCall(SVDSetType(svd, SVDLAPACK));
  PetscCall(ibs_svd_divide_and_conquer(svd));
  PetscCall(SVDSetImplicitTranspose(svd, PETSC_TRUE));
  PetscCall(SVDSolve(svd));
  PetscCall(SVDGetConverged(svd, &found));
  PetscCheck(found == ibs_dense_rows(square), PETSC_COMM_SELF, PETSC_ERR_NOT_CONVERGED,
             "the dense SVD did not converge");
  return copy_triplets(svd, square, sigma, U, V);
}

/* Fills in those of U and V that are not NULL. */
static PetscErrorCode decompose_square(Mat square, double *sigma, Mat U, Mat V) {
  SVD svd;
  ibs_threads_review();
  PetscCall(SVDCreate(PETSC_COMM_SELF, &svd));
  const PetscErrorCode failed = run_slepc(svd, square, sigma, U, V);
  PetscCall(SVDDestroy(&svd));
  return failed;
}

/* A = Q R if it is tall, or L Q if it is wide. Leaves Q in A, and the triangle in `square`. */
static PetscErrorCode split_off_triangle(Mat A, Mat square) {
  const PetscInt m = ibs_dense_rows(A), n = ibs_dense_columns(A), k = PetscMin(m, n);
  double *a = ibs_dense_column(A, 0), *triangle = ibs_dense_column(square, 0), *tau;
  bool failed;
  PetscCall(PetscMalloc1(k, &tau));
  if (m > n) {
    failed = LAPACKE_dgeqrf(LAPACK_COL_MAJOR, m, n, a, m, tau) ||
             LAPACKE_dlacpy(LAPACK_COL_MAJOR, 'U', k, k, a, m, triangle, k) ||
             LAPACKE_dorgqr(LAPACK_COL_MAJOR, m, n, k, a, m, tau);
  } else {
    failed = LAPACKE_dgelqf(LAPACK_COL_MAJOR, m, n, a, m, tau) ||
             LAPACKE_dlacpy(LAPACK_COL_MAJOR, 'L', k, k, a, m, triangle, k) ||
             LAPACKE_dorglq(LAPACK_COL_MAJOR, m, n, k, a, m, tau);
  }
  PetscCall(PetscFree(tau));
  PetscCheck(!failed, PETSC_COMM_SELF, PETSC_ERR_LIB, "LAPACK's QR failed");
  return 0;
}

/* SLEPc would pad an oblong matrix to a square of its longer side, so it is given the triangle.
 * Q then lengthens the triangle's vectors on the longer side. */
static PetscErrorCode decompose_oblong(Mat A, double *sigma, Mat U, Mat V) {
  const bool tall = ibs_dense_rows(A) > ibs_dense_columns(A);
  const PetscInt k = PetscMin(ibs_dense_rows(A), ibs_dense_columns(A));
  Mat long_vectors = tall ? U : V, short_vectors = NULL, square;
  PetscCall(ibs_dense_create(PETSC_COMM_SELF, k, k, &square));
  if (long_vectors) PetscCall(ibs_dense_create(PETSC_COMM_SELF, k, k, &short_vectors));
  PetscErrorCode failed = split_off_triangle(A, square);
  if (!failed)
    failed = decompose_square(square, sigma, tall ? short_vectors : U, tall ? V : short_vectors);
  PetscCall(MatDestroy(&square));
  if (!failed && long_vectors) {
    Mat own; /* the same entries, without the other ranks, which are not in this call */
    PetscCall(ibs_dense_borrow_privately(long_vectors, &own));
    PetscCall(ibs_dense_add_product(1, A, tall ? IBS_AS_IS : IBS_TRANSPOSED, short_vectors, own));
    PetscCall(MatDestroy(&own));
  }
  PetscCall(MatDestroy(&short_vectors));
  return failed;
}

static PetscErrorCode decompose(Mat A, double *sigma, Mat U, Mat V) {
  const PetscInt m = ibs_dense_rows(A), n = ibs_dense_columns(A);
  if (m == 0 || n == 0) return 0;
  return m == n ? decompose_square(A, sigma, U, V) : decompose_oblong(A, sigma, U, V);
}

static PetscErrorCode decompose_spread(Mat *A, double *sigma, Mat *U, Mat *V) {
  IbsSvd svd;
  PetscCall(ibs_svd_create(A, sigma, &svd));
  if (U) PetscCall(ibs_svd_form_vectors(svd, IBS_LEFT, U));
  if (V) PetscCall(ibs_svd_form_vectors(svd, IBS_RIGHT, V));
  return ibs_svd_destroy(&svd);
}

static PetscErrorCode decompose_whole(Mat *A, double *sigma, Mat *U, Mat *V) {
  MPI_Comm comm = ibs_dense_comm(*A);
  const PetscInt m = ibs_dense_rows(*A), n = ibs_dense_columns(*A), k = PetscMin(m, n);
  Mat left = NULL, right = NULL;
  if (U) PetscCall(ibs_dense_create_whole(comm, m, k, &left));
  if (V) PetscCall(ibs_dense_create_whole(comm, n, k, &right));
  const PetscErrorCode failed = IBS_ON_FIRST_RANK(comm, decompose(*A, sigma, left, right));
  PetscCall(MatDestroy(A));
  if (failed) {
    PetscCall(MatDestroy(&left));
    PetscCall(MatDestroy(&right));
    return failed;
  }
  PetscCall(IBS_SHARE(comm, sigma, k));
  if (left) PetscCall(ibs_dense_share(left));
  if (right) PetscCall(ibs_dense_share(right));
  if (U) *U = left;
  if (V) *V = right;
  return 0;
}

PetscErrorCode ibs_dense_svd(Mat *A, double *sigma, Mat *U, Mat *V) {
  if (ibs_dense_rows(*A) == 0 || ibs_dense_columns(*A) == 0) return decompose_whole(A, sigma, U, V);
  if (!U && !V) return ibs_svd_create(A, sigma, NULL); /* SLEPc would find the vectors anyway */
  return (ibs_dense_is_spread(*A) ? decompose_spread : decompose_whole)(A, sigma, U, V);
}

/* LAPACK's eigenvalues rise, so it is given -A. */
static PetscErrorCode diagonalize(Mat A, double *values) {
  const PetscInt n = ibs_dense_rows(A);
  ibs_dense_scale(A, -1);
  const int failed =
      LAPACKE_dsyevd(LAPACK_COL_MAJOR, 'V', 'L', n, ibs_dense_column(A, 0), n, values);
  PetscCheck(!failed, PETSC_COMM_SELF, PETSC_ERR_LIB, "LAPACK's eigensolver failed (%d)", failed);
  ibs_array_scale(n, -1, values);
  return 0;
}

PetscErrorCode ibs_dense_eigen(Mat A, double *values) {
  MPI_Comm comm = ibs_dense_comm(A);
  PetscCall(ibs_event_begin(IBS_EVENT_EIGEN));
  PetscCall(ibs_dense_is_spread(A) ? ibs_svd_diagonalize(A, values)
                                   : IBS_ON_FIRST_RANK(comm, diagonalize(A, values)));
  PetscCall(ibs_event_end(IBS_EVENT_EIGEN));
  PetscCall(IBS_SHARE(comm, values, ibs_dense_rows(A)));
  return ibs_dense_share(A);
}
