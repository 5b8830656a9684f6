/* How a grid's rows are divided. */
#ifndef IBS_SRC_GRID_H
#define IBS_SRC_GRID_H

#include "base/base.h"

#include <ibspec/grid.h>

/* A run of rows, which may be empty. */
typedef struct {
  PetscInt first, count;
} IbsRows;

/* The index-th of `parts` nearly equal runs. */
IbsRows ibs_rows_part(IbsRows whole, int index, int parts);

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

/* Refuses a grid that is empty, not finite, or too large to index or to hold. */
PetscErrorCode ibs_grid_check(MPI_Comm comm, double nx, double ny, double h);

#endif
