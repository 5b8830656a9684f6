/* Computing once, and sharing the result.
 *
 * Ranks can differ in their threads and processors, and then BLAS, FFTW and the C library round
 * differently on each. That is harmless where a rank computes its own rows of a product. It is not
 * where every rank repeats a whole computation that magnifies round-off (a decomposition, a solve)
 * or ends in a decision (a rank, a shift, a stopping test): the slices that the ranks keep no
 * longer belong together, or the ranks take different branches. So the first rank does such work,
 * and the others receive its result. Everything here but ibs_is_first_rank() is collective. */
#ifndef IBS_SRC_SHARE_H
#define IBS_SRC_SHARE_H

#include "base/base.h"

bool ibs_is_first_rank(MPI_Comm comm);

/* Overwrites `size` bytes on every rank with the first rank's. They must hold no pointers. */
PetscErrorCode ibs_share_bytes(MPI_Comm comm, void *bytes, size_t size);

/* The same for `count` items of any type. */
#define IBS_SHARE(comm, items, count) \
  ibs_share_bytes(comm, items, (size_t)(count) * sizeof *(items))

/* Returns the first rank's `error` on every rank, so that none is left waiting for a result. */
PetscErrorCode ibs_share_error(MPI_Comm comm, PetscErrorCode error);

/* Makes `call`, which must not be collective, on the first rank alone. Its failure is everyone's.
 */
#define IBS_ON_FIRST_RANK(comm, call) ibs_share_error(comm, ibs_is_first_rank(comm) ? (call) : 0)

#endif
