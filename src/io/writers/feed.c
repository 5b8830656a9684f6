#include "io/writers/feed.h"

#include "base/share.h"

PetscErrorCode ibs_feed_open(Mat dense, IbsFeed *feed) {
  *feed = (IbsFeed){.dense = dense};
  PetscCall(MatGetSize(dense, &feed->m, &feed->n));
  PetscCall(MatGetOwnershipRange(dense, &feed->low, &feed->high));
  PetscCall(MatDenseGetLDA(dense, &feed->pitch));
  PetscCall(MatDenseGetArrayRead(dense, &feed->entries));
  return PetscMalloc1(PetscMax(feed->m, feed->n), &feed->line);
}

/* Each rank writes its part among zeros, so a sum over the ranks joins them. */
static void write_own_part(IbsFeed *feed, IbsDirection direction, PetscInt index) {
  const size_t pitch = (size_t)feed->pitch;
  if (direction == IBS_COLUMN) {
    for (PetscInt i = 0; i < feed->m; i++) {
      const bool own = i >= feed->low && i < feed->high;
      feed->line[i] = own ? feed->entries[index * pitch + (i - feed->low)] : 0;
    }
  } else {
    const bool own = index >= feed->low && index < feed->high;
    for (PetscInt j = 0; j < feed->n; j++)
      feed->line[j] = own ? feed->entries[j * pitch + (index - feed->low)] : 0;
  }
}

/* Meets the first rank's request, and returns whether it was for a line. */
static bool serve(IbsFeed *feed, IbsDirection direction, PetscInt index) {
  MPI_Comm comm = PetscObjectComm((PetscObject)feed->dense);
  PetscInt request[] = {direction, index};
  PetscCallAbort(comm, IBS_SHARE(comm, request, 2));
  if (request[0] == IBS_NO_MORE_LINES) return false;
  write_own_part(feed, (IbsDirection)request[0], request[1]);
  const int length = (int)(request[0] == IBS_COLUMN ? feed->m : feed->n);
  if (MPI_Reduce(ibs_is_first_rank(comm) ? MPI_IN_PLACE : feed->line, feed->line, length,
                 MPI_DOUBLE, MPI_SUM, 0, comm))
    MPI_Abort(comm, PETSC_ERR_MPI);
  return true;
}

const double *ibs_feed_fetch(IbsFeed *feed, IbsDirection direction, PetscInt index) {
  (void)serve(feed, direction, index);
  return feed->line;
}

PetscErrorCode ibs_feed_close(IbsFeed *feed) {
  while (serve(feed, IBS_NO_MORE_LINES, 0)) continue;
  PetscCall(MatDenseRestoreArrayRead(feed->dense, &feed->entries));
  return PetscFree(feed->line);
}
