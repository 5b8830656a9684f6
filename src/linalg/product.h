/* Products, scalings and norms of the dense matrices of linalg/dense.h. */
#ifndef IBS_SRC_PRODUCT_H
#define IBS_SRC_PRODUCT_H

#include "linalg/dense.h"

typedef enum { IBS_AS_IS, IBS_TRANSPOSED } IbsTransposition;

/* Each rank does the next eight for itself, with whole arrays. They allocate nothing. */

/* y <- y + scale (weights[0] column 0 + ... + weights[count - 1] column count - 1) */
void ibs_dense_add_columns(Mat dense, PetscInt count, double scale, const double *weights,
                           double *y);

/* products[j] <- column j . x, for j < count */
void ibs_dense_dot_columns(Mat dense, PetscInt count, const double *x, double *products);

/* y <- A x, or A^T x */
void ibs_dense_apply(Mat A, IbsTransposition transposition, const double *x, double *y);

/* y <- A x, from the lower triangle of a symmetric A, which halves the memory that is read. */
void ibs_dense_apply_symmetric(Mat A, const double *x, double *y);

/* A <- scale A */
void ibs_dense_scale(Mat A, double scale);

/* A <- diag(left) A diag(right). NULL stands for the identity. */
void ibs_dense_scale_diagonal(Mat A, const double *left, const double *right);

double ibs_dense_norm_frobenius(Mat A);

/* The largest |A_jj| of a square matrix. */
double ibs_dense_largest_diagonal(Mat A);

/* C <- C + scale A B, or the same with A^T. Collective. */
PetscErrorCode ibs_dense_add_product(double scale, Mat A, IbsTransposition transposition, Mat B,
                                     Mat C);

/* Creates C = A B, or A^T B. Collective. */
PetscErrorCode ibs_dense_create_product(Mat A, IbsTransposition transposition, Mat B, Mat *C);

/* B <- R^-1 B, and B <- B R^-1, where R is the upper triangle of `triangle`. Collective. */
PetscErrorCode ibs_dense_divide_left(Mat triangle, Mat B);
PetscErrorCode ibs_dense_divide_right(Mat B, Mat triangle);

#endif
