/* Filling a symmetric matrix, at half the cost.
 *
 * A route may have to make a whole field to find any entry of a column. So where several ranks hold
 * parts of the same columns, they take the tiles of those in turn, with all their rows, and pass
 * each tile round. */
#include "linalg/routines.h"

#include <omp.h>

typedef struct {
  const IbsStorage *storage;
  MPI_Comm holders; /* of this rank's columns, in the order of their seats */
  PetscInt batch;   /* the tiles that one of them fills at a time */
  PetscInt *every_row;
  double *own, *received; /* a batch of tiles, and one */
} Relay;

/* The rows of a tile, from the first down to its last column. It has no columns past the end. */
static IbsBlock tall_tile(const Relay *relay, PetscInt tile, double *entries) {
  const IbsDeal *columns = &relay->storage->columns;
  const PetscInt first = tile * IBS_TILE, count = PetscMin(IBS_TILE, columns->count - first);
  IbsBlock block = {0};
  if (count <= 0) return block;
  block.rows = columns->index[first + count - 1] + 1;
  block.columns = count;
  block.row = relay->every_row;
  block.column = columns->index + first;
  block.entries = entries;
  block.pitch = (size_t)block.rows;
  return block;
}

static double *place_in_batch(const Relay *relay, PetscInt k) {
  return relay->own + (size_t)k * IBS_TILE * relay->storage->rows.size;
}

static void keep_own_rows(const IbsStorage *storage, PetscInt tile, const IbsBlock *block) {
  const PetscInt rows = ibs_deal_count_before(&storage->rows, block->rows);
  for (PetscInt j = 0; j < block->columns; j++) {
    double *column = ibs_storage_column(storage, tile * IBS_TILE + j);
    for (PetscInt i = 0; i < rows; i++)
      column[i] = block->entries[j * block->pitch + storage->rows.index[i]];
  }
}

/* Each holder fills a batch of the tiles from `first` on. */
static PetscErrorCode fill_round(const Relay *relay, PetscInt first, IbsFill fill,
                                 const void *context) {
  const int seats = relay->storage->rows.seats, seat = relay->storage->rows.seat;
#pragma omp parallel for schedule(dynamic)
  for (PetscInt k = 0; k < relay->batch; k++) {
    const IbsBlock block = tall_tile(relay, first + k * seats + seat, place_in_batch(relay, k));
    if (block.columns == 0) continue;
    memset(block.entries, 0, block.columns * block.pitch * sizeof(double));
    fill(context, &block);
  }
  for (PetscInt k = 0; k < relay->batch * seats; k++) {
    const int owner = (int)(k % seats);
    double *entries = owner == seat ? place_in_batch(relay, k / seats) : relay->received;
    const IbsBlock block = tall_tile(relay, first + k, entries);
    PetscCallMPI(
        MPI_Bcast(entries, (int)(block.rows * block.columns), MPI_DOUBLE, owner, relay->holders));
    keep_own_rows(relay->storage, first + k, &block);
  }
  return 0;
}

static PetscErrorCode fill_by_relay(const IbsStorage *storage, IbsFill fill, const void *context) {
  const size_t tile_size = (size_t)IBS_TILE * storage->rows.size;
  Relay relay = {.storage = storage, .batch = 2 * omp_get_max_threads()};
  PetscCall(IBS_SHARE(storage->comm, &relay.batch, 1));
  PetscCallMPI(
      MPI_Comm_split(storage->comm, storage->columns.seat, storage->rows.seat, &relay.holders));
  PetscCall(PetscMalloc3(storage->rows.size, &relay.every_row, relay.batch * tile_size, &relay.own,
                         tile_size, &relay.received));
  for (PetscInt i = 0; i < storage->rows.size; i++) relay.every_row[i] = i;
  for (PetscInt first = 0; first * IBS_TILE < storage->columns.count;
       first += relay.batch * storage->rows.seats)
    PetscCall(fill_round(&relay, first, fill, context));
  PetscCallMPI(MPI_Comm_free(&relay.holders));
  return PetscFree3(relay.every_row, relay.own, relay.received);
}

void ibs_dense_mirror_upper(Mat dense) {
  ibs_routines(dense)->mirror(dense, IBS_UPPER);
}

PetscErrorCode ibs_dense_fill_symmetric(Mat dense, IbsFill fill, const void *context) {
  const IbsStorage *storage = ibs_storage(dense);
  PetscCall(storage->rows.seats > 1 ? fill_by_relay(storage, fill, context)
                                    : ibs_dense_fill_upper(dense, fill, context));
  ibs_dense_mirror_upper(dense);
  return 0;
}
