/* Which entries of a dense matrix a rank has, and where it keeps them. */
#include "linalg/storage.h"

static const char storage_key[] = "IbsDenseStorage";

static PetscErrorCode destroy_storage(void *pointer) {
  IbsStorage *storage = pointer;
  if (storage->owns_entries) free(storage->entries);
  PetscCall(PetscFree(storage->rows.index));
  PetscCall(PetscFree(storage->columns.index));
  PetscCall(PetscFree2(storage->down, storage->across));
  return PetscFree(storage);
}

int ibs_storage_grid_height(int ranks) {
  int height = (int)sqrt(ranks);
  while (ranks % height) height--;
  return height;
}

PetscInt ibs_deal_count_before(const IbsDeal *deal, PetscInt i) {
  const PetscInt round = deal->block * deal->seats;
  const PetscInt into_ours = i % round - deal->seat * deal->block;
  return i / round * deal->block + PetscClipInterval(into_ours, 0, deal->block);
}

static PetscErrorCode list_indices(IbsDeal *deal) {
  deal->count = ibs_deal_count_before(deal, deal->size);
  PetscCall(PetscMalloc1(deal->count, &deal->index));
  for (PetscInt k = 0; k < deal->count; k++)
    deal->index[k] = (k / deal->block * deal->seats + deal->seat) * deal->block + k % deal->block;
  return 0;
}

PetscErrorCode ibs_storage_attach(IbsStorage contents, Mat dense) {
  PetscContainer container;
  IbsStorage *storage;
  PetscCall(PetscNew(&storage));
  *storage = contents;
  PetscCall(list_indices(&storage->rows));
  PetscCall(list_indices(&storage->columns));
  if (storage->spread)
    PetscCall(PetscMalloc2(storage->rows.count + 1, &storage->down, storage->columns.count + 1,
                           &storage->across));
  PetscCall(PetscContainerCreate(PETSC_COMM_SELF, &container));
  PetscCall(PetscContainerSetPointer(container, storage));
  PetscCall(PetscContainerSetUserDestroy(container, destroy_storage));
  PetscCall(PetscObjectCompose((PetscObject)dense, storage_key, (PetscObject)container));
  return PetscContainerDestroy(&container);
}

IbsStorage *ibs_storage(Mat dense) {
  PetscContainer container = NULL;
  void *storage = NULL;
  PetscCallAbort(PETSC_COMM_SELF,
                 PetscObjectQuery((PetscObject)dense, storage_key, (PetscObject *)&container));
  PetscCallAbort(PETSC_COMM_SELF, PetscContainerGetPointer(container, &storage));
  return storage;
}

double *ibs_storage_find(const IbsStorage *storage, PetscInt i, PetscInt j) {
  if (!ibs_deal_has(&storage->rows, i) || !ibs_deal_has(&storage->columns, j)) return NULL;
  return ibs_storage_column(storage, ibs_deal_count_before(&storage->columns, j)) +
         ibs_deal_count_before(&storage->rows, i);
}

void ibs_storage_combine(const IbsStorage *storage, MPI_Op how, size_t count, double *values) {
  if (!storage->spread || count == 0) return;
  if (MPI_Allreduce(MPI_IN_PLACE, values, (int)count, MPI_DOUBLE, how, storage->comm))
    MPI_Abort(storage->comm, PETSC_ERR_MPI);
}
