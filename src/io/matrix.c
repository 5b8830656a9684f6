/* A user's matrix or vector, from any of the formats. */
#include "io/formats/formats.h"

#include <ibspec/matrices.h>

static const double most_bytes = 16e9;

static PetscErrorCode require_finite(const IbsEntries *e) {
  double sum = 0;
  for (size_t k = 0, i, j; k < e->count; k++) {
    if (e->sparse) sum += fabs(e->value[k]);
    if (isfinite(e->value[k])) continue;
    ibs_entries_locate(e, k, &i, &j);
    IBS_REQUIRE(false, e->comm, "%s: the entry in row %zu and column %zu is not finite", e->path,
                i + 1, j + 1);
  }
  IBS_REQUIRE(isfinite(sum), e->comm, "%s has entries that overflow when added; rescale them",
              e->path);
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

static PetscErrorCode create_dense(const IbsEntries *e, Mat *mat) {
  PetscInt low, high;
  double *local;
  PetscCall(MatCreateDense(e->comm, PETSC_DECIDE, PETSC_DECIDE, e->m, e->n, NULL, mat));
  PetscCall(MatGetOwnershipRange(*mat, &low, &high));
  PetscCall(MatDenseGetArrayWrite(*mat, &local));
  for (size_t j = 0; j < (size_t)e->n; j++)
    for (size_t i = (size_t)low; i < (size_t)high; i++)
      local[j * (high - low) + i - low] = e->value[e->by_columns ? j * e->m + i : i * e->n + j];
  PetscCall(MatDenseRestoreArrayWrite(*mat, &local));
  PetscCall(MatAssemblyBegin(*mat, MAT_FINAL_ASSEMBLY));
  return MatAssemblyEnd(*mat, MAT_FINAL_ASSEMBLY);
}

/* Each rank contributes a share of the entries, and PETSc sends them to their owners. */
static PetscErrorCode create_sparse(const IbsEntries *e, Mat *mat) {
  PetscInt *rows, *columns;
  int rank, ranks;
  PetscCallMPI(MPI_Comm_rank(e->comm, &rank));
  PetscCallMPI(MPI_Comm_size(e->comm, &ranks));
  const size_t first = e->count * rank / ranks, count = e->count * (rank + 1) / ranks - first;
  PetscCall(PetscMalloc2(count, &rows, count, &columns));
  for (size_t k = 0; k < count; k++) {
    rows[k] = e->index[first + k][0];
    columns[k] = e->index[first + k][1];
  }
  PetscCall(MatCreate(e->comm, mat));
  PetscCall(MatSetSizes(*mat, PETSC_DECIDE, PETSC_DECIDE, e->m, e->n));
  PetscCall(MatSetType(*mat, MATAIJ));
  PetscCall(MatSetPreallocationCOO(*mat, (PetscCount)count, rows, columns));
  PetscCall(MatSetValuesCOO(*mat, count ? e->value + first : NULL, ADD_VALUES));
  return PetscFree2(rows, columns);
}

PetscErrorCode IbsMatRead(MPI_Comm comm, const char path[], Mat *mat) {
  IbsCatalog catalog = {.comm = comm, .path = path};
  const IbsEntries *e = NULL;
  PetscErrorCode error = read_entries(&catalog, &e);
  if (!error) error = (e->sparse ? create_sparse : create_dense)(e, mat);
  PetscCall(ibs_catalog_destroy(&catalog));
  return error;
}

static PetscErrorCode fill_vector(const IbsEntries *e, Vec vector) {
  double *values;
  PetscInt size;
  PetscCall(VecGetSize(vector, &size));
  IBS_REQUIRE(PetscMin(e->m, e->n) == 1 && PetscMax(e->m, e->n) == size, e->comm,
              "%s holds %d x %d numbers, but the matrix needs one column or row of %d", e->path,
              (int)e->m, (int)e->n, (int)size);
  PetscCall(PetscCalloc1(size, &values));
  for (size_t k = 0; k < e->count; k++)
    values[e->sparse ? (size_t)e->index[k][e->m == 1] : k] += e->value[k];
  PetscCall(IbsVecFill(vector, values));
  return PetscFree(values);
}

PetscErrorCode IbsVecRead(const char path[], Vec vector) {
  IbsCatalog catalog = {
      .comm = PetscObjectComm((PetscObject)vector), .path = path, .wants_vector = true};
  const IbsEntries *e = NULL;
  PetscErrorCode error = read_entries(&catalog, &e);
  if (!error) error = fill_vector(e, vector);
  PetscCall(ibs_catalog_destroy(&catalog));
  return error;
}
