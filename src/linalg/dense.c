/* The storage of dense matrices. wrap() is the one place that chooses their type. */
#include "linalg/dense.h"

#include "linalg/storage.h"

/* The entries are ours and not PETSc's, so that they can be resized in place and so that pages
 * which are never written are never taken. */
static PetscErrorCode wrap(MPI_Comm comm, PetscInt rows, PetscInt columns, double *entries,
                           bool owns_entries, Mat *dense) {
  PetscCall(MatCreateSeqDense(PETSC_COMM_SELF, rows, columns, entries, dense));
  return ibs_storage_attach((IbsStorage){.comm = comm,
                                         .rows = {.size = rows, .block = 1, .seats = 1},
                                         .columns = {.size = columns, .block = 1, .seats = 1},
                                         .entries = entries,
                                         .pitch = PetscMax(1, rows),
                                         .owns_entries = owns_entries},
                            *dense);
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
  return wrap(comm, rows, columns, entries, true, dense);
}

PetscErrorCode ibs_dense_duplicate(Mat dense, Mat *copy) {
  const IbsStorage *from = ibs_storage(dense);
  PetscCall(ibs_dense_create(from->comm, from->rows.size, from->columns.size, copy));
  return PetscArraycpy(ibs_dense_column(*copy, 0), from->entries,
                       (size_t)from->rows.size * from->columns.size);
}

PetscErrorCode ibs_dense_borrow_columns(Mat dense, PetscInt first, PetscInt count, Mat *part) {
  const IbsStorage *whole = ibs_storage(dense);
  PetscCheck(first >= 0 && count >= 0 && first + count <= whole->columns.size, PETSC_COMM_SELF,
             PETSC_ERR_ARG_OUTOFRANGE, "these columns are not in the matrix");
  return wrap(whole->comm, whole->rows.size, count, ibs_dense_column(dense, first), false, part);
}

PetscErrorCode ibs_dense_borrow_privately(Mat dense, Mat *own) {
  const IbsStorage *storage = ibs_storage(dense);
  return wrap(PETSC_COMM_SELF, storage->rows.size, storage->columns.size, storage->entries, false,
              own);
}

/* Packs rows first ... first + rows - 1 at the start of the memory, which then changes hands. */
static PetscErrorCode repack(Mat *dense, MPI_Comm comm, PetscInt first, PetscInt rows,
                             PetscInt columns) {
  IbsStorage *old = ibs_storage(*dense);
  PetscCheck(old->owns_entries && first >= 0 && rows >= 0 && first + rows <= old->rows.size,
             PETSC_COMM_SELF, PETSC_ERR_ARG_OUTOFRANGE, "the matrix cannot take this size");
  const size_t kept = (size_t)PetscMin(columns, old->columns.size);
  if (rows < old->rows.size)
    for (size_t j = 0; j < kept; j++)
      PetscCall(
          PetscArraymove(old->entries + j * rows, old->entries + j * old->rows.size + first, rows));
  double *entries = realloc(old->entries, room_for(rows, columns) * sizeof *entries);
  IBS_CHECK(entries, PETSC_COMM_SELF, PETSC_ERR_MEM,
            "there is no memory for a dense %d x %d matrix; use a smaller problem", (int)rows,
            (int)columns);
  old->owns_entries = false;
  PetscCall(MatDestroy(dense));
  return wrap(comm, rows, columns, entries, true, dense);
}

PetscErrorCode ibs_dense_resize(Mat *dense, PetscInt rows, PetscInt columns) {
  return repack(dense, ibs_dense_comm(*dense), 0, rows, columns);
}

PetscErrorCode ibs_dense_keep_rows(Mat *dense, PetscInt first, PetscInt count) {
  return repack(dense, PETSC_COMM_SELF, first, count, ibs_dense_columns(*dense));
}

PetscErrorCode ibs_dense_share(Mat dense) {
  const IbsStorage *storage = ibs_storage(dense);
  return IBS_SHARE(storage->comm, storage->entries,
                   (size_t)storage->rows.size * storage->columns.size);
}

MPI_Comm ibs_dense_comm(Mat dense) {
  return ibs_storage(dense)->comm;
}

PetscInt ibs_dense_rows(Mat dense) {
  return ibs_storage(dense)->rows.size;
}

PetscInt ibs_dense_columns(Mat dense) {
  return ibs_storage(dense)->columns.size;
}

double *ibs_dense_column(Mat dense, PetscInt j) {
  const IbsStorage *storage = ibs_storage(dense);
  return storage->entries + (size_t)j * storage->rows.size;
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
  const IbsStorage *storage = ibs_storage(dense);
  reflect(storage->rows.size, storage->entries, 1, (size_t)storage->rows.size);
}

void ibs_dense_mirror_lower(Mat dense) {
  const IbsStorage *storage = ibs_storage(dense);
  reflect(storage->rows.size, storage->entries, (size_t)storage->rows.size, 1);
}

PetscErrorCode ibs_dense_fill_symmetric(Mat dense, IbsFill fill, const void *context) {
  PetscCall(ibs_dense_fill_upper(dense, fill, context));
  ibs_dense_mirror_upper(dense);
  return 0;
}

PetscErrorCode ibs_dense_create_whole(MPI_Comm comm, PetscInt rows, PetscInt columns, Mat *dense) {
  return ibs_dense_create(comm, rows, columns, dense);
}
