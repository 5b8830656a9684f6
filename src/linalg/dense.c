/* Making dense matrices. This is the one file that chooses their type. */
#include "linalg/dense.h"

#include "linalg/storage.h"

/* PETSc has no function that gives the entries of a MATSCALAPACK, or its descriptor. They are read
 * from its inside, as SLEPc does. */
#if IBS_CAN_SPREAD
#include <petsc/private/petscscalapack.h>
#endif

/* A whole matrix of this order takes 8 MB, and a solve with its factors a millisecond. Spreading a
 * smaller one would save little, and would add messages to every time step of a flow. */
static PetscErrorCode get_whole_order(PetscInt *order) {
  *order = 1024;
  PetscCall(PetscOptionsGetInt(NULL, NULL, "-ibs_whole_order", order, NULL));
  IBS_REQUIRE(*order >= 0, PETSC_COMM_SELF, "-ibs_whole_order is %d; it must be at least 0",
              (int)*order);
  return 0;
}

PetscErrorCode ibs_dense_spreads(MPI_Comm comm, double rows, double columns, bool *spread) {
  PetscInt order;
  int ranks;
  PetscCall(get_whole_order(&order));
  PetscCallMPI(MPI_Comm_size(comm, &ranks));
  *spread = IBS_CAN_SPREAD && ranks > 1 && rows * columns > (double)order * order;
  return 0;
}

double ibs_dense_fewest_ranks(double rows, double columns) {
  return ceil(IBS_UNEVEN_SHARES * rows * columns / INT32_MAX);
}

#if IBS_CAN_SPREAD
/* PETSc 3.18 refuses some sizes that the ranks do not divide. So a MATSCALAPACK has a few spare
 * rows and columns, which our copy of its descriptor leaves out. */
static PetscInt padded(PetscInt size, int ranks) {
  return (size + ranks - 1) / ranks * ranks;
}

/* Unless the root of their number divides it, PETSc puts the ranks in one row, as it would 32 or
 * 128. Messages and shares are far smaller on a squarer grid, and only an option can ask for one.
 * It goes in a database of our own, so that the user's is left as it was. */
static PetscErrorCode create_on_grid(MPI_Comm comm, PetscInt block, PetscInt rows, PetscInt columns,
                                     Mat *dense) {
  static const char name[] = "-mat_scalapack_grid_height";
  PetscOptions options;
  char value[16];
  int ranks;
  PetscCallMPI(MPI_Comm_size(comm, &ranks));
  PetscInt height = ibs_storage_grid_height(ranks);
  PetscCall(PetscOptionsGetInt(NULL, NULL, name, &height, NULL));
  IBS_REQUIRE(height > 0 && ranks % height == 0, comm, "%s is %d; it must divide the %d ranks",
              name, (int)height, ranks);
  (void)snprintf(value, sizeof value, "%d", (int)height);
  PetscCall(PetscOptionsCreate(&options));
  PetscCall(PetscOptionsSetValue(options, name, value));
  PetscCall(PetscOptionsPush(options));
  const PetscErrorCode failed = MatCreateScaLAPACK(comm, block, block, padded(rows, ranks),
                                                   padded(columns, ranks), 0, 0, dense);
  PetscCall(PetscOptionsPop());
  PetscCall(PetscOptionsDestroy(&options));
  return failed;
}

/* Blocks of 64 keep BLAS near its peak. A lower -ibs_whole_order gets smaller ones, so that the
 * smallest spread matrix still has several. */
static PetscErrorCode create_spread(MPI_Comm comm, PetscInt rows, PetscInt columns, Mat *dense) {
  const double fewest = ibs_dense_fewest_ranks(rows, columns);
  PetscInt order;
  int ranks;
  PetscCallMPI(MPI_Comm_size(comm, &ranks));
  IBS_CHECK(ranks >= fewest, comm, PETSC_ERR_MEM,
            "a dense %d x %d matrix needs at least %.0f ranks, or ScaLAPACK cannot count a share",
            (int)rows, (int)columns, fewest);
  PetscCall(get_whole_order(&order));
  const PetscInt block = PetscClipInterval(order / 2, 3, 64);
  PetscCall(create_on_grid(comm, block, rows, columns, dense));
  const Mat_ScaLAPACK *made = (*dense)->data;
  const Mat_ScaLAPACK_Grid *grid = made->grid;
  IbsStorage storage = {
      .comm = comm,
      .spread = true,
      .rows = {.size = rows, .block = block, .seats = grid->nprow, .seat = grid->myrow},
      .columns = {.size = columns, .block = block, .seats = grid->npcol, .seat = grid->mycol},
      .entries = made->loc,
      .pitch = made->lld};
  memcpy(storage.descriptor, made->desc, sizeof storage.descriptor);
  storage.descriptor[IBS_DESCRIPTOR_ROWS] = (int)rows;
  storage.descriptor[IBS_DESCRIPTOR_COLUMNS] = (int)columns;
  return ibs_storage_attach(storage, *dense);
}
#else
#define create_spread ibs_dense_create_whole
#endif

/* The entries are ours and not PETSc's, so that they can be resized in place and so that pages
 * which are never written are never taken. */
static PetscErrorCode wrap(MPI_Comm comm, PetscInt rows, PetscInt columns, double *entries,
                           Mat *dense) {
  IBS_CHECK(entries, PETSC_COMM_SELF, PETSC_ERR_MEM,
            "there is no memory for a dense %d x %d matrix; use a smaller problem", (int)rows,
            (int)columns);
  PetscCall(MatCreateSeqDense(PETSC_COMM_SELF, rows, columns, entries, dense));
  return ibs_storage_attach((IbsStorage){.comm = comm,
                                         .rows = {.size = rows, .block = 1, .seats = 1},
                                         .columns = {.size = columns, .block = 1, .seats = 1},
                                         .entries = entries,
                                         .pitch = PetscMax(1, rows)},
                            *dense);
}

/* One spare entry gives an empty matrix an address too. */
static size_t room_for(PetscInt rows, PetscInt columns) {
  return (size_t)rows * (size_t)columns + 1;
}

PetscErrorCode ibs_dense_create_whole(MPI_Comm comm, PetscInt rows, PetscInt columns, Mat *dense) {
  PetscCall(wrap(comm, rows, columns, calloc(room_for(rows, columns), sizeof(double)), dense));
  ibs_storage(*dense)->owns_entries = true;
  return 0;
}

PetscErrorCode ibs_dense_create(MPI_Comm comm, PetscInt rows, PetscInt columns, Mat *dense) {
  bool spread;
  PetscCall(ibs_dense_spreads(comm, rows, columns, &spread));
  return spread ? create_spread(comm, rows, columns, dense)
                : ibs_dense_create_whole(comm, rows, columns, dense);
}

PetscErrorCode ibs_dense_create_like(Mat model, PetscInt rows, PetscInt columns, Mat *dense) {
  MPI_Comm comm = ibs_dense_comm(model);
  if (ibs_dense_is_spread(model)) return create_spread(comm, rows, columns, dense);
  return ibs_dense_create_whole(comm, rows, columns, dense);
}

/* Two matrices of one storage keep their leading entries in the same places. */
static void copy_alike(const IbsStorage *from, const IbsStorage *to) {
  const size_t rows = (size_t)PetscMin(from->rows.count, to->rows.count);
  for (PetscInt j = 0; j < PetscMin(from->columns.count, to->columns.count) && rows > 0; j++)
    memcpy(ibs_storage_column(to, j), ibs_storage_column(from, j), rows * sizeof(double));
}

static PetscErrorCode copy_by_columns(Mat from, Mat to) {
  const PetscInt rows = ibs_dense_rows(from), to_rows = ibs_dense_rows(to);
  double *column;
  PetscCall(PetscMalloc1(PetscMax(rows, to_rows), &column));
  for (PetscInt j = 0; j < PetscMin(ibs_dense_columns(from), ibs_dense_columns(to)); j++) {
    if (to_rows > rows) ibs_dense_get_column(to, j, column);
    ibs_dense_get_column(from, j, column);
    ibs_dense_set_column(to, j, column);
  }
  return PetscFree(column);
}

PetscErrorCode ibs_dense_copy(Mat from, Mat to) {
  if (ibs_dense_is_spread(from) != ibs_dense_is_spread(to)) return copy_by_columns(from, to);
  copy_alike(ibs_storage(from), ibs_storage(to));
  return 0;
}

PetscErrorCode ibs_dense_duplicate(Mat dense, Mat *copy) {
  PetscCall(ibs_dense_create_like(dense, ibs_dense_rows(dense), ibs_dense_columns(dense), copy));
  return ibs_dense_copy(dense, *copy);
}

/* Packs the leading rows at the start of the memory, which then changes hands. */
static PetscErrorCode resize_in_place(Mat old, PetscInt rows, PetscInt columns, Mat *resized) {
  IbsStorage *storage = ibs_storage(old);
  if (rows < storage->rows.size)
    for (PetscInt j = 0; j < PetscMin(columns, storage->columns.size); j++)
      PetscCall(PetscArraymove(storage->entries + (size_t)j * rows, ibs_storage_column(storage, j),
                               rows));
  double *entries = realloc(storage->entries, room_for(rows, columns) * sizeof *entries);
  storage->owns_entries = !entries;
  PetscCall(wrap(storage->comm, rows, columns, entries, resized));
  ibs_storage(*resized)->owns_entries = true;
  return 0;
}

PetscErrorCode ibs_dense_resize(Mat *dense, PetscInt rows, PetscInt columns) {
  const IbsStorage *old = ibs_storage(*dense);
  Mat resized;
  PetscCheck((old->spread || old->owns_entries) && rows >= 0 && rows <= old->rows.size,
             PETSC_COMM_SELF, PETSC_ERR_ARG_OUTOFRANGE, "the matrix cannot take this size");
  if (rows == old->rows.size && columns == old->columns.size) return 0;
  if (old->spread) {
    PetscCall(ibs_dense_create_like(*dense, rows, columns, &resized));
    PetscCall(ibs_dense_copy(*dense, resized));
  } else {
    PetscCall(resize_in_place(*dense, rows, columns, &resized));
  }
  PetscCall(MatDestroy(dense));
  *dense = resized;
  return 0;
}

PetscErrorCode ibs_dense_share(Mat dense) {
  const IbsStorage *storage = ibs_storage(dense);
  if (storage->spread) return 0;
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

bool ibs_dense_is_spread(Mat dense) {
  return ibs_storage(dense)->spread;
}

double *ibs_dense_column(Mat dense, PetscInt j) {
  const IbsStorage *storage = ibs_storage(dense);
  if (storage->spread)
    SETERRABORT(PETSC_COMM_SELF, PETSC_ERR_PLIB, "no rank has a whole column of a spread matrix");
  return storage->entries + (size_t)j * storage->rows.size;
}

PetscErrorCode ibs_dense_borrow_columns(Mat dense, PetscInt first, PetscInt count, Mat *part) {
  PetscCheck(first >= 0 && count >= 0 && first + count <= ibs_dense_columns(dense), PETSC_COMM_SELF,
             PETSC_ERR_ARG_OUTOFRANGE, "these columns are not in the matrix");
  return wrap(ibs_dense_comm(dense), ibs_dense_rows(dense), count, ibs_dense_column(dense, first),
              part);
}

PetscErrorCode ibs_dense_borrow_privately(Mat dense, Mat *own) {
  return wrap(PETSC_COMM_SELF, ibs_dense_rows(dense), ibs_dense_columns(dense),
              ibs_dense_column(dense, 0), own);
}
