/* Triangular factors of the dense matrices of linalg/dense.h, and solves with them.
 *
 * All of these functions are collective: never call one inside IBS_ON_FIRST_RANK(), unless the
 * matrix was created on PETSC_COMM_SELF. Of a right side or a whole matrix only the first rank's is
 * read, and every rank receives the same result. */
#ifndef IBS_SRC_FACTOR_H
#define IBS_SRC_FACTOR_H

#include "linalg/dense.h"

/* A factored square matrix. The factors overwrite the matrix. */
typedef struct IbsFactor_ *IbsFactor;

/* Factors a symmetric semidefinite matrix, with both triangles filled, as R^T R = A + shift I.
 * The shift is zero, or the least power of ten times round-off that lets R exist; pass NULL if it
 * is not wanted. *A is consumed and set to NULL, even on failure. */
PetscErrorCode ibs_factor_cholesky(Mat *A, double *shift, IbsFactor *factor);

/* Factors A = P L U, with partial pivoting. `singular` tells that a pivot is exactly zero, and then
 * no solve is possible. *A is consumed and set to NULL. */
PetscErrorCode ibs_factor_lu(Mat *A, bool *singular, IbsFactor *factor);

PetscErrorCode ibs_factor_destroy(IbsFactor *factor);

/* x <- A^-1 x, for a whole array. It allocates nothing, and leaves OpenBLAS's threads asleep. */
PetscErrorCode ibs_factor_solve(IbsFactor factor, double *x);

/* x <- A^T x, from LU factors. */
PetscErrorCode ibs_factor_multiply_transpose(IbsFactor factor, double *x);

/* Overwrites `dense`, which has the size of A, with A, from LU factors. */
PetscErrorCode ibs_factor_expand(IbsFactor factor, Mat dense);

/* LAPACK's estimate of 1 / |A^-1|_1 from a Cholesky factor. That number is a lower bound on the
 * smallest eigenvalue. */
PetscErrorCode ibs_factor_bound_smallest(IbsFactor factor, double *bound);

/* Overwrites A with the R of ibs_factor_cholesky(), with zeros below the diagonal. */
PetscErrorCode ibs_dense_cholesky_triangle(Mat A, double *shift);

/* Replaces *A, which has no fewer rows than columns, by the square triangle R of A = Q R. */
PetscErrorCode ibs_dense_qr_triangle(Mat *A);

/* The rows of a matrix that is too tall to store. */
typedef struct {
  PetscInt count;
  IbsFill fill; /* of any of the rows and columns, in any order */
  const void *context;
} IbsRowSource;

/* Overwrites the square triangle R with that of the QR of R stacked on the rows B of `source`. That
 * adds B^T B to R^T R without forming either, and so without squaring away the small values. List
 * the largest rows last. If the others have a low rank, they cost far less; see skeleton.h. */
PetscErrorCode ibs_dense_qr_add_rows(Mat R, const IbsRowSource *source);

#endif
