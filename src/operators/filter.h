/* The filter in any dimension. IbsFilterApply() and IbsFilterDestroy() serve it as they stand. */
#ifndef IBS_SRC_FILTER_H
#define IBS_SRC_FILTER_H

#include "grid/lattice.h"

#include <ibspec/filter.h>

/* On an unbounded grid: the lattice's `nodes` are not read. */
PetscErrorCode ibs_filter_create(MPI_Comm comm, IbsKernel kernel, const IbsLattice *lattice,
                                 const IbsPointSet *points, IbsFilter *filter);

/* The arrays of `points` are not kept. If they are refused, the filter stays as it was. */
PetscErrorCode ibs_filter_set_points(IbsFilter filter, const IbsPointSet *points);

#endif
