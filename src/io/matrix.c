/* A user's matrix or vector, from any of the formats. */
#include "io/formats/formats.h"

#include <ibspec/matrices.h>

static const double most_bytes = 16e9;

static PetscErrorCode require_finite(const IbsEntries *entries) {
  double sum = 0;
  for (size_t k = 0, i, j; k < entries->count; k++) {
    if (entries->sparse) sum += fabs(entries->value[k]);
    if (isfinite(entries->value[k])) continue;
    ibs_entries_locate(entries, k, &i, &j);
    IBS_REQUIRE(false, entries->comm, "%s: the entry in row %zu and column %zu is not finite",
                entries->path, i + 1, j + 1);
  }
  IBS_REQUIRE(isfinite(sum), entries->comm, "%s has entries that overflow when added; rescale them",
              entries->path);
  return 0;
}

static PetscErrorCode read_entries(IbsCatalog *catalog, const IbsEntries **entries) {
  const IbsFormat *format = NULL;
  IbsTable table;
  PetscErrorCode error = ibs_format_open(catalog->comm, catalog->path, most_bytes, &table, &format);
  if (!error) error = ibs_format_read(format, &table, catalog);
  PetscCall(ibs_table_close(&table));
  if (!error) error = ibs_catalog_choose(catalog, entries);
  return error ? error : require_finite(*entries);
}

static PetscErrorCode create_dense(const IbsEntries *entries, Mat *mat) {
  PetscInt low, high;
  double *local;
  PetscCall(
      MatCreateDense(entries->comm, PETSC_DECIDE, PETSC_DECIDE, entries->m, entries->n, NULL, mat));
  PetscCall(MatGetOwnershipRange(*mat, &low, &high));
  PetscCall(MatDenseGetArrayWrite(*mat, &local));
  for (size_t j = 0; j < (size_t)entries->n; j++)
    for (size_t i = (size_t)low; i < (size_t)high; i++)
      local[j * (high - low) + i - low] =
          entries->value[entries->by_columns ? j * entries->m + i : i * entries->n + j];
  PetscCall(MatDenseRestoreArrayWrite(*mat, &local));
  PetscCall(MatAssemblyBegin(*mat, MAT_FINAL_ASSEMBLY));
  return MatAssemblyEnd(*mat, MAT_FINAL_ASSEMBLY);
}

/* Each rank contributes a share of the entries, and PETSc sends them to their owners. */
static PetscErrorCode create_sparse(const IbsEntries *entries, Mat *mat) {
  PetscInt *rows, *columns;
  int rank, ranks;
  PetscCallMPI(MPI_Comm_rank(entries->comm, &rank));
  PetscCallMPI(MPI_Comm_size(entries->comm, &ranks));
  const size_t first = entries->count * rank / ranks,
               count = entries->count * (rank + 1) / ranks - first;
  PetscCall(PetscMalloc2(count, &rows, count, &columns));
  for (size_t k = 0; k < count; k++) {
    rows[k] = entries->index[first + k][0];
    columns[k] = entries->index[first + k][1];
  }
  PetscCall(MatCreate(entries->comm, mat));
  PetscCall(MatSetSizes(*mat, PETSC_DECIDE, PETSC_DECIDE, entries->m, entries->n));
  PetscCall(MatSetType(*mat, MATAIJ));
  PetscCall(MatSetPreallocationCOO(*mat, (PetscCount)count, rows, columns));
  PetscCall(MatSetValuesCOO(*mat, count ? entries->value + first : NULL, ADD_VALUES));
  return PetscFree2(rows, columns);
}

PetscErrorCode IbsMatRead(MPI_Comm comm, const char path[], Mat *mat) {
  IBS_NOT_NULL(path);
  IBS_NOT_NULL(mat);
  IbsCatalog catalog = {.comm = comm, .path = path};
  const IbsEntries *entries = NULL;
  PetscErrorCode error = read_entries(&catalog, &entries);
  if (!error) error = entries->sparse ? create_sparse(entries, mat) : create_dense(entries, mat);
  PetscCall(ibs_catalog_destroy(&catalog));
  return error;
}

static PetscErrorCode fill_vector(const IbsEntries *entries, Vec vector) {
  double *values;
  PetscInt size;
  PetscCall(VecGetSize(vector, &size));
  IBS_REQUIRE(PetscMin(entries->m, entries->n) == 1 && PetscMax(entries->m, entries->n) == size,
              entries->comm,
              "%s holds %d x %d numbers, but the matrix needs one column or row of %d",
              entries->path, (int)entries->m, (int)entries->n, (int)size);
  PetscCall(PetscCalloc1(size, &values));
  for (size_t k = 0; k < entries->count; k++) {
    size_t i, j;
    ibs_entries_locate(entries, k, &i, &j);
    values[entries->m == 1 ? j : i] += entries->value[k];
  }
  PetscCall(IbsVecFill(vector, values));
  return PetscFree(values);
}

PetscErrorCode IbsVecRead(const char path[], Vec vector) {
  IBS_NOT_NULL(vector);
  IBS_NOT_NULL(path);
  IbsCatalog catalog = {
      .comm = PetscObjectComm((PetscObject)vector), .path = path, .wants_vector = true};
  const IbsEntries *entries = NULL;
  PetscErrorCode error = read_entries(&catalog, &entries);
  if (!error) error = fill_vector(entries, vector);
  PetscCall(ibs_catalog_destroy(&catalog));
  return error;
}
