/* A user's matrix or vector, from any of the formats. */
#include "files/entries.h"

#include <ibspec/matrices.h>

static const double most_bytes = 16e9;

PetscErrorCode ibs_entries_claim(IbsEntries *e, long line, double m, double n, double count,
                                 double bytes) {
  char where[512];
  (void)snprintf(where, sizeof where, line ? "%s, line %ld" : "%s", e->path, line);
  IBS_REQUIRE(m >= 1 && n >= 1 && m <= IBS_MOST_ROWS && n <= IBS_MOST_ROWS && m == floor(m) &&
                  n == floor(n),
              e->comm,
              "%s: the header claims %.15g x %.15g; each size must be a whole number from 1 to %d",
              where, m, n, IBS_MOST_ROWS);
  IBS_REQUIRE(
      count >= 0 && count == floor(count) && count <= bytes && count < PETSC_MAX_INT / 2, e->comm,
      "%s: the header claims %.15g entries, which the file cannot hold; it is cut short or damaged",
      where, count);
  e->m = (PetscInt)m;
  e->n = (PetscInt)n;
  return ibs_require_memory(e->comm, 64 * (count + m + n), where, "use a smaller matrix");
}

PetscErrorCode ibs_entries_add(IbsEntries *e, PetscInt i, PetscInt j, double value) {
  if (e->count == e->capacity) {
    e->capacity = 2 * e->capacity + 1024;
    if (e->capacity > 1 << 24)
      PetscCall(
          ibs_require_memory(e->comm, 24.0 * (double)e->capacity, e->path, "use a smaller matrix"));
    PetscCall(PetscRealloc(e->capacity * sizeof *e->value, &e->value));
    if (e->sparse) PetscCall(PetscRealloc(e->capacity * sizeof *e->index, &e->index));
  }
  if (e->sparse) {
    e->index[e->count][0] = i;
    e->index[e->count][1] = j;
  }
  e->value[e->count++] = value;
  return 0;
}

static PetscErrorCode read_text(IbsTable *table, bool vector, IbsEntries *e) {
  static const char banner[] = "MatrixMarket";
  const IbsRow *row;
  PetscCall(ibs_table_open(e->comm, e->path, most_bytes, vector, table));
  do {
    PetscCall(ibs_table_next(table, &row));
    IBS_REQUIRE(row, e->comm, "%s is empty", e->path);
    char *text = row->comment ? row->comment + strspn(row->comment, "%") : NULL;
    if (text && strncasecmp(text, banner, strlen(banner)) == 0)
      return ibs_read_market(table, text, e);
  } while (!row->count);
  IBS_REQUIRE_LINE(!strcasestr(row->field[0].text, banner), &table->lines,
                   "the banner is damaged; the line must start with %%%%%s", banner);
  return ibs_read_plain(table, row, e);
}

static PetscErrorCode require_finite_sums(const IbsEntries *e) {
  double sum = 0;
  for (size_t k = 0; k < e->count && e->sparse; k++) sum += fabs(e->value[k]);
  IBS_REQUIRE(isfinite(sum), e->comm, "%s has entries that overflow when added; rescale them",
              e->path);
  return 0;
}

static PetscErrorCode read_entries(MPI_Comm comm, const char *path, bool vector, IbsEntries *e) {
  IbsTable table;
  bool binary;
  *e = (IbsEntries){.comm = comm, .path = path};
  PetscCall(ibs_read_petsc(e, &binary));
  if (binary) return require_finite_sums(e);
  const PetscErrorCode error = read_text(&table, vector, e);
  PetscCall(ibs_table_close(&table));
  return error ? error : require_finite_sums(e);
}

static PetscErrorCode free_entries(IbsEntries *e, PetscErrorCode error) {
  PetscCall(PetscFree(e->value));
  PetscCall(PetscFree(e->index));
  return error;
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
  IbsEntries e;
  PetscErrorCode error = read_entries(comm, path, false, &e);
  if (!error) error = (e.sparse ? create_sparse : create_dense)(&e, mat);
  return free_entries(&e, error);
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
  IbsEntries e;
  PetscErrorCode error = read_entries(PetscObjectComm((PetscObject)vector), path, true, &e);
  if (!error) error = fill_vector(&e, vector);
  return free_entries(&e, error);
}
