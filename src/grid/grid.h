/* How a grid's rows are divided. */
#ifndef IBS_SRC_GRID_H
#define IBS_SRC_GRID_H

#include "base/threads.h"
#include "grid/lattice.h"

/* A run of rows, which may be empty. */
typedef struct {
  PetscInt first, count;
} IbsRows;

/* The index-th of `parts` nearly equal runs. */
IbsRows ibs_rows_part(IbsRows whole, int index, int parts);

static inline bool ibs_rows_hold(IbsRows rows, PetscInt j) {
  return j >= rows.first && j < rows.first + rows.count;
}

/* The rows that are in both. */
static inline IbsRows ibs_rows_meet(IbsRows a, IbsRows b) {
  const PetscInt first = PetscMax(a.first, b.first);
  return (IbsRows){first, PetscMax(0, PetscMin(a.first + a.count, b.first + b.count) - first)};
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

/* Refuses a body that leaves the grid. */
PetscErrorCode ibs_surface_require_inside(MPI_Comm comm, IbsSurface surface, const IbsGrid *grid);

/* Refuses a grid that is empty, not finite, or too large to index or to hold. */
PetscErrorCode ibs_grid_check(MPI_Comm comm, double nx, double ny, double h);

/* The same for the grid of about this spacing over a box. */
PetscErrorCode ibs_grid_check_box(MPI_Comm comm, const double box[4], double h);

/* Whether a length is a whole number of cells, and at least one. */
bool ibs_grid_divides(double h, double length);

#endif
