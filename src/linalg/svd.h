/* The SVD of a dense matrix, whose vectors are kept as a product and never formed.
 *
 * Reflections make A = Q B P^T with a bidiagonal B, and they overwrite A. The vectors of B take
 * next to no room (bidiagonal.h). So the vectors of A cost no more time or memory than its values,
 * and each use of them costs n^2 operations. Everything here is collective. */
#ifndef IBS_SRC_SVD_H
#define IBS_SRC_SVD_H

#include "linalg/dense.h"

typedef struct IbsSvd_ *IbsSvd;

/* Decomposes an m x n matrix that is not empty. `sigma` receives min(m, n) values, the largest
 * first. Pass NULL for `svd` if no vectors are wanted. *A is consumed, even on failure. */
PetscErrorCode ibs_svd_create(Mat *A, double *sigma, IbsSvd *svd);

PetscErrorCode ibs_svd_destroy(IbsSvd *svd);

/* Fills a whole array with u_j, on the left side, or with v_j. */
PetscErrorCode ibs_svd_get_vector(IbsSvd svd, IbsSide side, PetscInt j, double *vector);

/* The min(m, n) products of one side's vectors with a whole array. */
PetscErrorCode ibs_svd_project(IbsSvd svd, IbsSide side, const double *x, double *products);

/* Creates the matrix of one side's min(m, n) vectors, stored as A was. */
PetscErrorCode ibs_svd_form_vectors(IbsSvd svd, IbsSide side, Mat *vectors);

/* ibs_dense_eigen(), for a spread matrix. */
PetscErrorCode ibs_svd_diagonalize(Mat A, double *values);

#endif
