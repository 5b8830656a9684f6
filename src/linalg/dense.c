/* The storage of dense matrices. wrap() is the one place that chooses their type. */
#include "linalg/dense.h"

static const char storage_key[] = "IbsDenseStorage";

/* The entries are ours and not PETSc's, so that they can be resized in place and so that pages
 * which are never written are never taken. */
typedef struct {
  MPI_Comm comm;
  PetscInt rows, columns;
  double *entries;
  bool owns_entries;
} Storage;

static PetscErrorCode destroy_storage(void *pointer) {
  Storage *storage = pointer;
  if (storage->owns_entries) free(storage->entries);
  return PetscFree(storage);
}

static Storage *storage_of(Mat dense) {
  PetscContainer container = NULL;
  void *storage = NULL;
  PetscCallAbort(PETSC_COMM_SELF,
                 PetscObjectQuery((PetscObject)dense, storage_key, (PetscObject *)&container));
  PetscCallAbort(PETSC_COMM_SELF, PetscContainerGetPointer(container, &storage));
  return storage;
}

static PetscErrorCode wrap(Storage contents, Mat *dense) {
  PetscContainer container;
  Storage *storage;
  PetscCall(PetscNew(&storage));
  *storage = contents;
  PetscCall(
      MatCreateSeqDense(PETSC_COMM_SELF, storage->rows, storage->columns, storage->entries, dense));
  PetscCall(PetscContainerCreate(PETSC_COMM_SELF, &container));
  PetscCall(PetscContainerSetPointer(container, storage));
  PetscCall(PetscContainerSetUserDestroy(container, destroy_storage));
  PetscCall(PetscObjectCompose((PetscObject)*dense, storage_key, (PetscObject)container));
  return PetscContainerDestroy(&container);
}

/* One spare entry gives an empty matrix an address too. */
static size_t room_for(PetscInt rows, PetscInt columns) {
  return (size_t)rows * (size_t)columns + 1;
}

PetscErrorCode ibs_dense_create(MPI_Comm comm, PetscInt rows, PetscInt columns, Mat *dense) {
  double *entries = calloc(room_for(rows, columns), sizeof *entries);
  IBS_CHECK(entries, PETSC_COMM_SELF, PETSC_ERR_MEM,
            "there is no memory for a dense %d x %d matrix; use a smaller problem", (int)rows,
            (int)columns);
  return wrap(
      (Storage){
          .comm = comm, .rows = rows, .columns = columns, .entries = entries, .owns_entries = true},
      dense);
}

PetscErrorCode ibs_dense_duplicate(Mat dense, Mat *copy) {
  const Storage *from = storage_of(dense);
  PetscCall(ibs_dense_create(from->comm, from->rows, from->columns, copy));
  return PetscArraycpy(ibs_dense_column(*copy, 0), from->entries,
                       (size_t)from->rows * from->columns);
}

PetscErrorCode ibs_dense_borrow_columns(Mat dense, PetscInt first, PetscInt count, Mat *part) {
  const Storage *whole = storage_of(dense);
  PetscCheck(first >= 0 && count >= 0 && first + count <= whole->columns, PETSC_COMM_SELF,
             PETSC_ERR_ARG_OUTOFRANGE, "these columns are not in the matrix");
  return wrap((Storage){.comm = whole->comm,
                        .rows = whole->rows,
                        .columns = count,
                        .entries = ibs_dense_column(dense, first)},
              part);
}

PetscErrorCode ibs_dense_borrow_privately(Mat dense, Mat *own) {
  Storage storage = *storage_of(dense);
  storage.comm = PETSC_COMM_SELF;
  storage.owns_entries = false;
  return wrap(storage, own);
}

/* Packs rows first ... first + rows - 1 at the start of the memory, which then changes hands. */
static PetscErrorCode repack(Mat *dense, MPI_Comm comm, PetscInt first, PetscInt rows,
                             PetscInt columns) {
  Storage *old = storage_of(*dense);
  PetscCheck(old->owns_entries && first >= 0 && rows >= 0 && first + rows <= old->rows,
             PETSC_COMM_SELF, PETSC_ERR_ARG_OUTOFRANGE, "the matrix cannot take this size");
  const size_t kept = (size_t)PetscMin(columns, old->columns);
  if (rows < old->rows)
    for (size_t j = 0; j < kept; j++)
      PetscCall(
          PetscArraymove(old->entries + j * rows, old->entries + j * old->rows + first, rows));
  double *entries = realloc(old->entries, room_for(rows, columns) * sizeof *entries);
  IBS_CHECK(entries, PETSC_COMM_SELF, PETSC_ERR_MEM,
            "there is no memory for a dense %d x %d matrix; use a smaller problem", (int)rows,
            (int)columns);
  old->owns_entries = false;
  PetscCall(MatDestroy(dense));
  return wrap(
      (Storage){
          .comm = comm, .rows = rows, .columns = columns, .entries = entries, .owns_entries = true},
      dense);
}

PetscErrorCode ibs_dense_resize(Mat *dense, PetscInt rows, PetscInt columns) {
  return repack(dense, ibs_dense_comm(*dense), 0, rows, columns);
}

PetscErrorCode ibs_dense_keep_rows(Mat *dense, PetscInt first, PetscInt count) {
  return repack(dense, PETSC_COMM_SELF, first, count, ibs_dense_columns(*dense));
}

PetscErrorCode ibs_dense_share(Mat dense) {
  const Storage *storage = storage_of(dense);
  return IBS_SHARE(storage->comm, storage->entries, (size_t)storage->rows * storage->columns);
}

MPI_Comm ibs_dense_comm(Mat dense) {
  return storage_of(dense)->comm;
}

PetscInt ibs_dense_rows(Mat dense) {
  return storage_of(dense)->rows;
}

PetscInt ibs_dense_columns(Mat dense) {
  return storage_of(dense)->columns;
}

double *ibs_dense_column(Mat dense, PetscInt j) {
  const Storage *storage = storage_of(dense);
  return storage->entries + (size_t)j * storage->rows;
}

/* Sets a[i down + j across] = a[j down + i across] for i > j, in tiles that stay in cache. */
static void reflect(PetscInt n, double *a, size_t down, size_t across) {
  enum { TILE = 32 };
#pragma omp parallel for schedule(dynamic) if (n > 8 * TILE)
  for (PetscInt j0 = 0; j0 < n; j0 += TILE)
    for (PetscInt i0 = j0; i0 < n; i0 += TILE)
      for (PetscInt j = j0; j < PetscMin(j0 + TILE, n); j++)
        for (PetscInt i = PetscMax(i0, j + 1); i < PetscMin(i0 + TILE, n); i++)
          a[i * down + j * across] = a[j * down + i * across];
}

void ibs_dense_mirror_upper(Mat dense) {
  const Storage *storage = storage_of(dense);
  reflect(storage->rows, storage->entries, 1, (size_t)storage->rows);
}

void ibs_dense_mirror_lower(Mat dense) {
  const Storage *storage = storage_of(dense);
  reflect(storage->rows, storage->entries, (size_t)storage->rows, 1);
}

void ibs_dense_zero_lower(Mat dense) {
  const Storage *storage = storage_of(dense);
  for (PetscInt j = 0; j < storage->columns; j++) {
    double *column = storage->entries + (size_t)j * storage->rows;
    for (PetscInt i = j + 1; i < storage->rows; i++) column[i] = 0;
  }
}
