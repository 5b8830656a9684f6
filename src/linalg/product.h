/* Products, scalings and norms of the dense matrices of linalg/dense.h. */
#ifndef IBS_SRC_PRODUCT_H
#define IBS_SRC_PRODUCT_H

#include "linalg/dense.h"

/* The next nine take whole arrays, and allocate nothing. They are collective if the matrix is
 * spread. If it is whole, each rank does them for itself. */

/* y <- y + scale (weights[0] column 0 + ... + weights[count - 1] column count - 1) */
void ibs_dense_add_columns(Mat dense, PetscInt count, double scale, const double *weights,
                           double *y);

/* y <- y + scale column j */
void ibs_dense_add_column(Mat dense, PetscInt j, double scale, double *y);

/* products[j] <- column j . x, for j < count */
void ibs_dense_dot_columns(Mat dense, PetscInt count, const double *x, double *products);

/* y <- A x, or A^T x */
void ibs_dense_apply(Mat A, IbsTransposition transposition, const double *x, double *y);

/* y <- A x, for a symmetric A. Of a whole matrix it reads only the lower triangle. */
void ibs_dense_apply_symmetric(Mat A, const double *x, double *y);

/* A <- scale A */
void ibs_dense_scale(Mat A, double scale);

/* A <- diag(left) A diag(right). NULL stands for the identity. */
void ibs_dense_scale_diagonal(Mat A, const double *left, const double *right);

double ibs_dense_norm_frobenius(Mat A);

/* The largest |A_jj| of a square matrix. */
double ibs_dense_largest_diagonal(Mat A);

/* C <- C + scale A B, or the same with A^T. */
PetscErrorCode ibs_dense_add_product(double scale, Mat A, IbsTransposition transposition, Mat B,
                                     Mat C);

/* Creates C = A B, or A^T B. It is whole if both of them are. */
PetscErrorCode ibs_dense_create_product(Mat A, IbsTransposition transposition, Mat B, Mat *C);

/* B <- R^-1 B, and B <- B R^-1, where R is the upper triangle of `triangle`. */
PetscErrorCode ibs_dense_divide_left(Mat triangle, Mat B);
PetscErrorCode ibs_dense_divide_right(Mat B, Mat triangle);

#endif
