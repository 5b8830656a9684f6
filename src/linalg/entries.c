/* Writing and reading the entries of a dense matrix, wherever they are kept. */
#include "linalg/entries.h"

#include "linalg/storage.h"

static IbsBlock tile_of(const IbsStorage *storage, PetscInt tile, bool upper) {
  const PetscInt first = tile * IBS_TILE;
  IbsBlock block = {.rows = storage->rows.count,
                    .columns = PetscMin(IBS_TILE, storage->columns.count - first),
                    .row = storage->rows.index,
                    .column = storage->columns.index + first,
                    .entries = ibs_storage_column(storage, first),
                    .pitch = (size_t)storage->pitch};
  if (upper)
    block.rows = ibs_deal_count_before(&storage->rows, block.column[block.columns - 1] + 1);
  return block;
}

/* The ranks that hold a matrix whole take its tiles in turn, and then pass them round. Threads
 * start with the last tiles, which are the tallest of a triangle. */
static PetscErrorCode fill_tiles(Mat dense, bool upper, IbsFill fill, const void *context) {
  const IbsStorage *storage = ibs_storage(dense);
  const PetscInt tiles = (storage->columns.count + IBS_TILE - 1) / IBS_TILE;
  MPI_Comm sharers = storage->spread ? PETSC_COMM_SELF : storage->comm;
  int rank, ranks;
  PetscCallMPI(MPI_Comm_rank(sharers, &rank));
  PetscCallMPI(MPI_Comm_size(sharers, &ranks));
#pragma omp parallel for schedule(dynamic)
  for (PetscInt tile = tiles - 1; tile >= 0; tile--) {
    const IbsBlock block = tile_of(storage, tile, upper);
    if (tile % ranks == rank && block.rows > 0) fill(context, &block);
  }
  for (PetscInt tile = 0; tile < tiles && ranks > 1; tile++) {
    const IbsBlock block = tile_of(storage, tile, false);
    PetscCallMPI(MPI_Bcast(block.entries, (int)(block.columns * block.rows), MPI_DOUBLE,
                           (int)(tile % ranks), sharers));
  }
  return 0;
}

PetscErrorCode ibs_dense_fill(Mat dense, IbsFill fill, const void *context) {
  return fill_tiles(dense, false, fill, context);
}

PetscErrorCode ibs_dense_fill_upper(Mat dense, IbsFill fill, const void *context) {
  return fill_tiles(dense, true, fill, context);
}

void ibs_dense_set_column(Mat dense, PetscInt j, const double *values) {
  const IbsStorage *storage = ibs_storage(dense);
  if (!ibs_deal_has(&storage->columns, j)) return;
  double *column = ibs_storage_column(storage, ibs_deal_count_before(&storage->columns, j));
  for (PetscInt i = 0; i < storage->rows.count; i++) column[i] = values[storage->rows.index[i]];
}

void ibs_dense_set_row(Mat dense, PetscInt i, const double *values) {
  const IbsStorage *storage = ibs_storage(dense);
  if (!ibs_deal_has(&storage->rows, i)) return;
  const PetscInt row = ibs_deal_count_before(&storage->rows, i);
  for (PetscInt j = 0; j < storage->columns.count; j++)
    ibs_storage_column(storage, j)[row] = values[storage->columns.index[j]];
}

void ibs_dense_add_entry(Mat dense, PetscInt i, PetscInt j, double value) {
  double *entry = ibs_storage_find(ibs_storage(dense), i, j);
  if (entry) *entry += value;
}

void ibs_dense_add_diagonal(Mat dense, const double *values) {
  const IbsStorage *storage = ibs_storage(dense);
  for (PetscInt k = 0; k < PetscMin(storage->rows.size, storage->columns.size); k++) {
    double *entry = ibs_storage_find(storage, k, k);
    if (entry) *entry += values[k];
  }
}

void ibs_dense_zero_lower(Mat dense) {
  const IbsStorage *storage = ibs_storage(dense);
  for (PetscInt j = 0; j < storage->columns.count; j++) {
    double *column = ibs_storage_column(storage, j);
    const PetscInt below = ibs_deal_count_before(&storage->rows, storage->columns.index[j] + 1);
    for (PetscInt i = below; i < storage->rows.count; i++) column[i] = 0;
  }
}

/* Each rank writes what it has among zeros, so a sum over the ranks joins them. */
void ibs_dense_get_column(Mat dense, PetscInt j, double *values) {
  const IbsStorage *storage = ibs_storage(dense);
  for (PetscInt i = 0; i < storage->rows.size; i++) values[i] = 0;
  if (ibs_deal_has(&storage->columns, j)) {
    const double *column = ibs_storage_column(storage, ibs_deal_count_before(&storage->columns, j));
    for (PetscInt i = 0; i < storage->rows.count; i++) values[storage->rows.index[i]] = column[i];
  }
  ibs_storage_combine(storage, MPI_SUM, (size_t)storage->rows.size, values);
}

void ibs_dense_get_diagonal(Mat dense, PetscInt offset, double *values) {
  const IbsStorage *storage = ibs_storage(dense);
  const PetscInt row = PetscMax(0, -offset), column = PetscMax(0, offset);
  const PetscInt count = PetscMin(storage->rows.size - row, storage->columns.size - column);
  for (PetscInt k = 0; k < count; k++) {
    const double *entry = ibs_storage_find(storage, row + k, column + k);
    values[k] = entry ? *entry : 0;
  }
  ibs_storage_combine(storage, MPI_SUM, (size_t)PetscMax(count, 0), values);
}
