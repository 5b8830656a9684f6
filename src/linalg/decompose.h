/* Singular values and eigenvalues of the dense matrices of linalg/dense.h.
 *
 * The decompositions are collective, and their vectors are stored as the matrix was. For a few uses
 * of the vectors, svd.h is cheaper. */
#ifndef IBS_SRC_DECOMPOSE_H
#define IBS_SRC_DECOMPOSE_H

#include "linalg/bidiagonal.h"

#include <slepcsvd.h>

/* The thin SVD A = U diag(sigma) V^T of an m x n matrix. `sigma` receives min(m, n) values, the
 * largest first. U and V are created with that many columns; pass NULL for one that is not wanted.
 * *A is consumed and set to NULL, even on failure. */
PetscErrorCode ibs_dense_svd(Mat *A, double *sigma, Mat *U, Mat *V);

/* Overwrites a symmetric matrix, of which the lower triangle is read, with its eigenvectors.
 * `values` receives the eigenvalues, the largest first. */
PetscErrorCode ibs_dense_eigen(Mat A, double *values);

typedef enum {
  IBS_SVD,        /* ibs_dense_svd(), or SLEPc's SVD of a square matrix */
  IBS_SVD_OBLONG, /* SLEPc's SVD of any other matrix */
  IBS_SVD_SENT,   /* an SVD that SLEPc passes from the first rank to the others */
  IBS_EIGEN       /* ibs_dense_eigen() */
} IbsDecomposition;

/* Refuses a decomposition whose workspace LAPACK's 32-bit integers cannot count. n is the shorter
 * side of the matrix. `job` starts the message, and `remedy` ends it. */
PetscErrorCode ibs_require_workspace(MPI_Comm comm, IbsDecomposition decomposition, double n,
                                     const char *job, const char *remedy);

/* Makes an SVDLAPACK solver use LAPACK's divide and conquer, whatever SLEPc's default is. */
PetscErrorCode ibs_svd_divide_and_conquer(SVD svd);

#endif
