/* Products of dense matrices with arrays and with each other. */
#include "linalg/product.h"

#include "linalg/routines.h"

#include <cblas.h>
#include <lapacke.h>

void ibs_dense_add_columns(Mat dense, PetscInt count, double scale, const double *weights,
                           double *y) {
  ibs_routines(dense)->apply(dense, IBS_AS_IS, 0, count, scale, weights, y);
}

void ibs_dense_add_column(Mat dense, PetscInt j, double scale, double *y) {
  ibs_routines(dense)->apply(dense, IBS_AS_IS, j, 1, 1, &scale, y);
}

void ibs_dense_dot_columns(Mat dense, PetscInt count, const double *x, double *products) {
  for (PetscInt j = 0; j < count; j++) products[j] = 0;
  ibs_routines(dense)->apply(dense, IBS_TRANSPOSED, 0, count, 1, x, products);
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
  const IbsStorage *a = ibs_storage(A);
  if (a->spread) {
    ibs_dense_apply(A, IBS_AS_IS, x, y);
  } else {
    cblas_dsymv(CblasColMajor, CblasLower, a->rows.size, 1, a->entries, a->pitch, x, 1, 0, y, 1);
  }
}

void ibs_dense_scale(Mat A, double scale) {
  const IbsStorage *a = ibs_storage(A);
  for (PetscInt j = 0; j < a->columns.count; j++) {
    double *column = ibs_storage_column(a, j);
    for (PetscInt i = 0; i < a->rows.count; i++) column[i] *= scale;
  }
}

void ibs_dense_scale_diagonal(Mat A, const double *left, const double *right) {
  const IbsStorage *a = ibs_storage(A);
  for (PetscInt j = 0; j < a->columns.count; j++) {
    double *column = ibs_storage_column(a, j);
    const double scale = right ? right[a->columns.index[j]] : 1;
    for (PetscInt i = 0; i < a->rows.count; i++)
      column[i] *= left ? left[a->rows.index[i]] * scale : scale;
  }
}

/* The ranks' norms are scaled by the largest, so that their squares cannot overflow. */
double ibs_dense_norm_frobenius(Mat A) {
  const IbsStorage *a = ibs_storage(A);
  const double own = LAPACKE_dlange_work(LAPACK_COL_MAJOR, 'F', a->rows.count, a->columns.count,
                                         a->entries, a->pitch, NULL);
  double largest = own;
  ibs_storage_combine(a, MPI_MAX, 1, &largest);
  double sum = own == largest ? 1 : pow(own / largest, 2);
  ibs_storage_combine(a, MPI_SUM, 1, &sum);
  return largest * sqrt(sum);
}

double ibs_dense_largest_diagonal(Mat A) {
  const IbsStorage *a = ibs_storage(A);
  double largest = 0;
  for (PetscInt j = 0; j < a->rows.size; j++) {
    const double *entry = ibs_storage_find(a, j, j);
    if (entry) largest = fmax(largest, fabs(*entry));
  }
  ibs_storage_combine(a, MPI_MAX, 1, &largest);
  return largest;
}

/* The operands of one routine, the last of which is its result. */
enum { MOST_OPERANDS = 3 };

typedef struct {
  int count;
  Mat given[MOST_OPERANDS], used[MOST_OPERANDS];
} Operands;

/* If any operand is spread, spread copies stand in for those that are whole. */
static PetscErrorCode match_storage(Operands *operands) {
  Mat model = operands->given[0];
  for (int i = 1; i < operands->count; i++)
    if (ibs_dense_is_spread(operands->given[i])) model = operands->given[i];
  for (int i = 0; i < operands->count; i++) {
    Mat given = operands->used[i] = operands->given[i];
    if (ibs_dense_is_spread(given) == ibs_dense_is_spread(model)) continue;
    PetscCall(ibs_dense_create_like(model, ibs_dense_rows(given), ibs_dense_columns(given),
                                    &operands->used[i]));
    PetscCall(ibs_dense_copy(given, operands->used[i]));
  }
  return 0;
}

static PetscErrorCode deliver_result(Operands *operands) {
  const int last = operands->count - 1;
  PetscCall(operands->used[last] == operands->given[last]
                ? ibs_dense_share(operands->given[last])
                : ibs_dense_copy(operands->used[last], operands->given[last]));
  for (int i = 0; i <= last; i++)
    if (operands->used[i] != operands->given[i]) PetscCall(MatDestroy(&operands->used[i]));
  return 0;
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
  if (rows == 0 || inner == 0 || columns == 0) return 0;
  Operands operands = {.count = 3, .given = {A, B, C}};
  PetscCall(match_storage(&operands));
  const Mat *used = operands.used;
  if (ibs_dense_computes(used[0]))
    ibs_routines(used[0])->multiply(scale, used[0], transposition, used[1], used[2]);
  return deliver_result(&operands);
}

PetscErrorCode ibs_dense_create_product(Mat A, IbsTransposition transposition, Mat B, Mat *C) {
  const PetscInt rows = transposition == IBS_TRANSPOSED ? ibs_dense_columns(A) : ibs_dense_rows(A);
  PetscCall(ibs_dense_create_like(ibs_dense_is_spread(A) ? A : B, rows, ibs_dense_columns(B), C));
  return ibs_dense_add_product(1, A, transposition, B, *C);
}

static PetscErrorCode divide(IbsSide side, Mat triangle, Mat B) {
  const PetscInt order = side == IBS_LEFT ? ibs_dense_rows(B) : ibs_dense_columns(B);
  PetscCheck(ibs_dense_columns(triangle) == order && ibs_dense_rows(triangle) >= order,
             PETSC_COMM_SELF, PETSC_ERR_ARG_SIZ, "the sizes of a triangular solve do not match");
  Operands operands = {.count = 2, .given = {triangle, B}};
  PetscCall(match_storage(&operands));
  const Mat *used = operands.used;
  if (ibs_dense_computes(used[0])) ibs_routines(used[0])->divide(used[0], IBS_UPPER, side, used[1]);
  return deliver_result(&operands);
}

PetscErrorCode ibs_dense_divide_left(Mat triangle, Mat B) {
  return divide(IBS_LEFT, triangle, B);
}

PetscErrorCode ibs_dense_divide_right(Mat B, Mat triangle) {
  return divide(IBS_RIGHT, triangle, B);
}
