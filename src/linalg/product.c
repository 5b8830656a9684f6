/* Products of dense matrices with arrays and with each other, by BLAS. */
#include "linalg/product.h"

#include <cblas.h>
#include <lapacke.h>

/* BLAS wants a positive distance between columns, even of a matrix without rows. */
static PetscInt pitch(Mat dense) {
  return PetscMax(1, ibs_dense_rows(dense));
}

void ibs_dense_add_columns(Mat dense, PetscInt count, double scale, const double *weights,
                           double *y) {
  cblas_dgemv(CblasColMajor, CblasNoTrans, ibs_dense_rows(dense), count, scale,
              ibs_dense_column(dense, 0), pitch(dense), weights, 1, 1, y, 1);
}

void ibs_dense_dot_columns(Mat dense, PetscInt count, const double *x, double *products) {
  for (PetscInt j = 0; j < count; j++) products[j] = 0;
  cblas_dgemv(CblasColMajor, CblasTrans, ibs_dense_rows(dense), count, 1,
              ibs_dense_column(dense, 0), pitch(dense), x, 1, 1, products, 1);
}

void ibs_dense_apply(Mat A, IbsTransposition transposition, const double *x, double *y) {
  const PetscInt rows = ibs_dense_rows(A), columns = ibs_dense_columns(A);
  if (transposition == IBS_TRANSPOSED) {
    ibs_dense_dot_columns(A, columns, x, y);
  } else {
    for (PetscInt i = 0; i < rows; i++) y[i] = 0;
    ibs_dense_add_columns(A, columns, 1, x, y);
  }
}

void ibs_dense_apply_symmetric(Mat A, const double *x, double *y) {
  cblas_dsymv(CblasColMajor, CblasLower, ibs_dense_rows(A), 1, ibs_dense_column(A, 0), pitch(A), x,
              1, 0, y, 1);
}

void ibs_dense_scale(Mat A, double scale) {
  const size_t size = (size_t)ibs_dense_rows(A) * ibs_dense_columns(A);
  double *entries = ibs_dense_column(A, 0);
  for (size_t i = 0; i < size; i++) entries[i] *= scale;
}

void ibs_dense_scale_diagonal(Mat A, const double *left, const double *right) {
  const PetscInt rows = ibs_dense_rows(A), columns = ibs_dense_columns(A);
  for (PetscInt j = 0; j < columns; j++) {
    double *column = ibs_dense_column(A, j);
    const double scale = right ? right[j] : 1;
    for (PetscInt i = 0; i < rows; i++) column[i] *= left ? left[i] * scale : scale;
  }
}

double ibs_dense_norm_frobenius(Mat A) {
  return LAPACKE_dlange_work(LAPACK_COL_MAJOR, 'F', ibs_dense_rows(A), ibs_dense_columns(A),
                             ibs_dense_column(A, 0), pitch(A), NULL);
}

double ibs_dense_largest_diagonal(Mat A) {
  const size_t n = (size_t)ibs_dense_rows(A);
  const double *entries = ibs_dense_column(A, 0);
  double largest = 0;
  for (size_t j = 0; j < n; j++) largest = fmax(largest, fabs(entries[j * (n + 1)]));
  return largest;
}

PetscErrorCode ibs_dense_add_product(double scale, Mat A, IbsTransposition transposition, Mat B,
                                     Mat C) {
  const bool transposed = transposition == IBS_TRANSPOSED;
  const PetscInt rows = transposed ? ibs_dense_columns(A) : ibs_dense_rows(A);
  const PetscInt inner = transposed ? ibs_dense_rows(A) : ibs_dense_columns(A);
  const PetscInt columns = ibs_dense_columns(B);
  PetscCheck(inner == ibs_dense_rows(B) && rows == ibs_dense_rows(C) &&
                 columns == ibs_dense_columns(C),
             PETSC_COMM_SELF, PETSC_ERR_ARG_SIZ, "the sizes of a product do not match");
  if (ibs_is_first_rank(ibs_dense_comm(C)))
    cblas_dgemm(CblasColMajor, transposed ? CblasTrans : CblasNoTrans, CblasNoTrans, rows, columns,
                inner, scale, ibs_dense_column(A, 0), pitch(A), ibs_dense_column(B, 0), pitch(B), 1,
                ibs_dense_column(C, 0), pitch(C));
  return ibs_dense_share(C);
}

PetscErrorCode ibs_dense_create_product(Mat A, IbsTransposition transposition, Mat B, Mat *C) {
  const PetscInt rows = transposition == IBS_TRANSPOSED ? ibs_dense_columns(A) : ibs_dense_rows(A);
  PetscCall(ibs_dense_create(ibs_dense_comm(A), rows, ibs_dense_columns(B), C));
  return ibs_dense_add_product(1, A, transposition, B, *C);
}

static PetscErrorCode divide(enum CBLAS_SIDE side, Mat triangle, Mat B) {
  const PetscInt rows = ibs_dense_rows(B), columns = ibs_dense_columns(B);
  const PetscInt order = side == CblasLeft ? rows : columns;
  PetscCheck(ibs_dense_columns(triangle) == order && ibs_dense_rows(triangle) >= order,
             PETSC_COMM_SELF, PETSC_ERR_ARG_SIZ, "the sizes of a triangular solve do not match");
  if (ibs_is_first_rank(ibs_dense_comm(B)))
    cblas_dtrsm(CblasColMajor, side, CblasUpper, CblasNoTrans, CblasNonUnit, rows, columns, 1,
                ibs_dense_column(triangle, 0), pitch(triangle), ibs_dense_column(B, 0), pitch(B));
  return ibs_dense_share(B);
}

PetscErrorCode ibs_dense_divide_left(Mat triangle, Mat B) {
  return divide(CblasLeft, triangle, B);
}

PetscErrorCode ibs_dense_divide_right(Mat B, Mat triangle) {
  return divide(CblasRight, triangle, B);
}
