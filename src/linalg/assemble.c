/* The entries of any Mat, by the fastest way that it offers. */
#include "linalg/assemble.h"

#include "linalg/array.h"
#include "linalg/product.h"
#include "linalg/shell.h"
#include "linalg/storage.h"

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
  double *line;
  Vec right, left;
  PetscCall(MatCreateVecs(mat, &right, &left));
  PetscCall(PetscMalloc1(PetscMax(m, n), &line));
  for (PetscInt j = 0; j < n && n <= m; j++) {
    PetscCall(set_unit_vector(right, j));
    PetscCall(MatMult(mat, right, left));
    PetscCall(IbsVecGather(left, line));
    ibs_dense_set_column(dense, j, line);
  }
  for (PetscInt i = 0; i < m && m < n; i++) {
    PetscCall(set_unit_vector(left, i));
    PetscCall(MatMultTranspose(mat, left, right));
    PetscCall(IbsVecGather(right, line));
    ibs_dense_set_row(dense, i, line);
  }
  PetscCall(PetscFree(line));
  PetscCall(VecDestroy(&right));
  return VecDestroy(&left);
}

static PetscErrorCode write_row(Mat mat, PetscInt i, double *row) {
  const PetscInt *columns;
  const double *values;
  PetscInt count;
  PetscCall(MatGetRow(mat, i, &count, &columns, &values));
  for (PetscInt k = 0; k < count; k++) row[columns[k]] = values[k];
  return MatRestoreRow(mat, i, &count, &columns, &values);
}

/* A batch of rows at a time, each rank writes its own among zeros, and a sum joins them. */
static PetscErrorCode assemble_by_rows(Mat mat, Mat dense) {
  const PetscInt m = ibs_dense_rows(dense), n = ibs_dense_columns(dense);
  const PetscInt batch = 1 + 65536 / (n + 1);
  PetscInt low, high;
  double *rows;
  PetscCall(MatGetOwnershipRange(mat, &low, &high));
  PetscCall(PetscMalloc1(batch * n, &rows));
  for (PetscInt first = 0; first < m; first += batch) {
    const PetscInt end = PetscMin(m, first + batch), size = (end - first) * n;
    PetscCall(PetscArrayzero(rows, size));
    for (PetscInt i = PetscMax(first, low); i < PetscMin(end, high); i++)
      PetscCall(write_row(mat, i, rows + (size_t)(i - first) * n));
    PetscCallMPI(
        MPI_Allreduce(MPI_IN_PLACE, rows, (int)size, MPI_DOUBLE, MPI_SUM, ibs_dense_comm(dense)));
    for (PetscInt i = first; i < end; i++)
      ibs_dense_set_row(dense, i, rows + (size_t)(i - first) * n);
  }
  return PetscFree(rows);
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

/* The place of the first entry that is not finite, counted down the columns; or infinity. */
static double find_nonfinite(const IbsStorage *storage) {
  for (PetscInt j = 0; j < storage->columns.count; j++) {
    const double *column = ibs_storage_column(storage, j);
    for (PetscInt i = 0; i < storage->rows.count; i++)
      if (!isfinite(column[i]))
        return (double)storage->columns.index[j] * storage->rows.size + storage->rows.index[i];
  }
  return INFINITY;
}

static PetscErrorCode require_finite(Mat dense) {
  const IbsStorage *storage = ibs_storage(dense);
  double place = find_nonfinite(storage);
  ibs_storage_combine(storage, MPI_MIN, 1, &place);
  if (isinf(place)) return 0;
  const PetscInt j = (PetscInt)(place / storage->rows.size);
  const PetscInt i = (PetscInt)fmod(place, storage->rows.size);
  const double *entry = ibs_storage_find(storage, i, j);
  double value = entry ? *entry : 0;
  ibs_storage_combine(storage, MPI_SUM, 1, &value);
  IBS_REQUIRE(false, storage->comm,
              "the matrix holds %g at row %d, column %d; its entries must be finite", value,
              (int)i + 1, (int)j + 1);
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
