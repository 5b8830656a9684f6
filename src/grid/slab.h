/* How a grid is divided among ranks and threads. Each takes a "slab" of consecutive rows. A 3-D
 * grid is divided in the same way, with planes in place of rows (see lattice.h). */
#ifndef IBS_SRC_SLAB_H
#define IBS_SRC_SLAB_H

#include "base/threads.h"

/* Consecutive rows, or nodes on one axis. There may be none. */
typedef struct {
  PetscInt first, count;
} IbsRows;

/* The index-th of `parts` nearly equal parts. */
IbsRows ibs_rows_part(IbsRows whole, int index, int parts);

static inline bool ibs_rows_hold(IbsRows rows, PetscInt j) {
  return j >= rows.first && j < rows.first + rows.count;
}

/* The rows that are in both. */
static inline IbsRows ibs_rows_meet(IbsRows a, IbsRows b) {
  const PetscInt first = PetscMax(a.first, b.first);
  const PetscInt end = PetscMin(a.first + a.count, b.first + b.count);
  return (IbsRows){.first = first, .count = PetscMax(0, end - first)};
}

/* The fewest consecutive rows that hold both. */
static inline IbsRows ibs_rows_span(IbsRows a, IbsRows b) {
  if (a.count == 0 || b.count == 0) return a.count ? a : b;
  const PetscInt first = PetscMin(a.first, b.first);
  return (IbsRows){.first = first, .count = PetscMax(a.first + a.count, b.first + b.count) - first};
}

/* This rank's rows, and the ranks that own the rows just below and above (or MPI_PROC_NULL). */
typedef struct {
  MPI_Comm comm;
  IbsRows rows;
  int below, above;
} IbsSlab;

PetscErrorCode ibs_slab_create(MPI_Comm comm, PetscInt rows, IbsSlab *slab);

/* Fetches the rows next to a slab of `field`, whose rows hold `length` values. At the grid's edge
 * the destination is left alone. */
PetscErrorCode ibs_slab_exchange(const IbsSlab *slab, const double *field, PetscInt length,
                                 double *below, double *above);

/* Sums `values` over the ranks, in place. */
PetscErrorCode ibs_slab_sum(const IbsSlab *slab, double *values, size_t count);

/* How many threads a slab of rows this long can keep busy. */
int ibs_slab_threads(const IbsSlab *slab, PetscInt length);

#endif
