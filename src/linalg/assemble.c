/* The entries of any Mat, by the fastest way that it offers. */
#include "linalg/assemble.h"

#include "linalg/array.h"
#include "linalg/product.h"
#include "linalg/shell.h"

static PetscErrorCode set_unit_vector(Vec vector, PetscInt index) {
  PetscInt low, high;
  double *values;
  PetscCall(VecGetOwnershipRange(vector, &low, &high));
  PetscCall(VecGetArrayWrite(vector, &values));
  for (PetscInt i = low; i < high; i++) values[i - low] = i == index ? 1 : 0;
  return VecRestoreArrayWrite(vector, &values);
}

/* Column j is M e_j. If the rows are fewer, row i is found instead, as M^T e_i. */
static PetscErrorCode assemble_by_products(Mat mat, Mat dense) {
  const PetscInt m = ibs_dense_rows(dense), n = ibs_dense_columns(dense);
  Vec right, left;
  PetscCall(MatCreateVecs(mat, &right, &left));
  if (n <= m) {
    for (PetscInt j = 0; j < n; j++) {
      PetscCall(set_unit_vector(right, j));
      PetscCall(MatMult(mat, right, left));
      PetscCall(IbsVecGather(left, ibs_dense_column(dense, j)));
    }
  } else {
    double *entries = ibs_dense_column(dense, 0), *row;
    PetscCall(PetscMalloc1(n, &row));
    for (PetscInt i = 0; i < m; i++) {
      PetscCall(set_unit_vector(left, i));
      PetscCall(MatMultTranspose(mat, left, right));
      PetscCall(IbsVecGather(right, row));
      for (PetscInt j = 0; j < n; j++) entries[(size_t)j * m + i] = row[j];
    }
    PetscCall(PetscFree(row));
  }
  PetscCall(VecDestroy(&right));
  return VecDestroy(&left);
}

/* Each rank writes its own rows among zeros, so a sum over the ranks joins them. */
static PetscErrorCode assemble_by_rows(Mat mat, Mat dense) {
  const PetscInt m = ibs_dense_rows(dense), n = ibs_dense_columns(dense);
  double *entries = ibs_dense_column(dense, 0);
  PetscInt low, high;
  PetscCall(MatGetOwnershipRange(mat, &low, &high));
  for (PetscInt i = low; i < high; i++) {
    const PetscInt *columns;
    const double *values;
    PetscInt count;
    PetscCall(MatGetRow(mat, i, &count, &columns, &values));
    for (PetscInt k = 0; k < count; k++) entries[(size_t)columns[k] * m + i] = values[k];
    PetscCall(MatRestoreRow(mat, i, &count, &columns, &values));
  }
  for (PetscInt j = 0; j < n; j++)
    PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, entries + (size_t)j * m, (int)m, MPI_DOUBLE, MPI_SUM,
                               ibs_dense_comm(dense)));
  return 0;
}

/* Whether `dense` and `mat` give the same product with a random vector. */
static PetscErrorCode probe_entries(Mat mat, Mat dense, bool *agree) {
  const PetscInt m = ibs_dense_rows(dense), n = ibs_dense_columns(dense);
  double *x, *y;
  Vec right, left;
  PetscCall(MatCreateVecs(mat, &right, &left));
  PetscCall(PetscMalloc2(n, &x, m, &y));
  PetscCall(ibs_vec_random(right, 1));
  PetscCall(MatMult(mat, right, left));
  PetscCall(IbsVecGather(right, x));
  PetscCall(IbsVecGather(left, y));
  const double size = ibs_array_norm(m, y);
  ibs_dense_add_columns(dense, n, -1, x, y);
  *agree = isfinite(size) && ibs_array_norm(m, y) <= IBS_PROBE_TOLERANCE * size;
  PetscCall(PetscFree2(x, y));
  PetscCall(VecDestroy(&right));
  PetscCall(VecDestroy(&left));
  return IBS_SHARE(ibs_dense_comm(dense), agree, 1);
}

/* Whether |R y| = |M^T y| for a random y, as R^T R = M M^T implies. */
static PetscErrorCode probe_triangle(Mat mat, Mat triangle, bool *agree) {
  const PetscInt m = ibs_dense_rows(triangle);
  double *y, *image, size;
  Vec right, left;
  PetscCall(MatCreateVecs(mat, &right, &left));
  PetscCall(PetscMalloc2(m, &y, m, &image));
  PetscCall(ibs_vec_random(left, 1));
  PetscCall(MatMultTranspose(mat, left, right));
  PetscCall(VecNorm(right, NORM_2, &size));
  PetscCall(IbsVecGather(left, y));
  ibs_dense_apply(triangle, IBS_AS_IS, y, image);
  *agree = isfinite(size) && fabs(ibs_array_norm(m, image) - size) <= IBS_PROBE_TOLERANCE * size;
  PetscCall(PetscFree2(y, image));
  PetscCall(VecDestroy(&right));
  PetscCall(VecDestroy(&left));
  return IBS_SHARE(ibs_dense_comm(triangle), agree, 1);
}

static PetscErrorCode require_finite(Mat dense) {
  const size_t m = (size_t)ibs_dense_rows(dense), n = (size_t)ibs_dense_columns(dense);
  const double *entries = ibs_dense_column(dense, 0);
  for (size_t i = 0; i < m * n; i++)
    IBS_REQUIRE(isfinite(entries[i]), ibs_dense_comm(dense),
                "the matrix holds %g at row %zu, column %zu; its entries must be finite",
                entries[i], i % m + 1, i / m + 1);
  return 0;
}

static PetscErrorCode fill_entries(Mat mat, Mat dense) {
  const IbsShellType *type;
  void *context;
  PetscBool stored;
  bool done = false;
  PetscCall(ibs_shell_query(mat, &type, &context));
  if (type->assemble) {
    PetscCall(type->assemble(context, dense));
    PetscCall(ibs_dense_share(dense));
    PetscCall(probe_entries(mat, dense, &done));
  }
  PetscCall(PetscObjectTypeCompareAny((PetscObject)mat, &stored, MATSEQDENSE, MATMPIDENSE,
                                      MATSEQAIJ, MATMPIAIJ, ""));
  if (!done) PetscCall(stored ? assemble_by_rows(mat, dense) : assemble_by_products(mat, dense));
  return require_finite(dense);
}

PetscErrorCode ibs_dense_assemble(Mat mat, Mat *dense) {
  PetscInt m, n;
  PetscCall(MatGetSize(mat, &m, &n));
  PetscCall(ibs_dense_create(PetscObjectComm((PetscObject)mat), m, n, dense));
  const PetscErrorCode failed = fill_entries(mat, *dense);
  if (failed) PetscCall(MatDestroy(dense));
  return failed;
}

PetscErrorCode ibs_dense_assemble_reduced(Mat mat, Mat *triangle, double *gram_error) {
  MPI_Comm comm = PetscObjectComm((PetscObject)mat);
  const IbsShellType *type;
  void *context;
  PetscInt m;
  bool holds = false;
  *triangle = NULL;
  PetscCall(ibs_shell_query(mat, &type, &context));
  if (!type->reduce) return 0;
  PetscCall(MatGetSize(mat, &m, NULL));
  PetscCall(ibs_dense_create(comm, m, m, triangle));
  const PetscErrorCode failed = type->reduce(context, *triangle, gram_error);
  if (!failed) {
    PetscCall(ibs_dense_share(*triangle));
    PetscCall(IBS_SHARE(comm, gram_error, 1));
    PetscCall(probe_triangle(mat, *triangle, &holds));
  }
  if (!holds) PetscCall(MatDestroy(triangle));
  return failed;
}
