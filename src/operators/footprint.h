/* Where a field keeps the nodes of a stencil, and the two loops that use them.
 *
 * A point's nodes form a box. Each row of that box, along x, is a "run": it is contiguous in any
 * field, so one offset locates it. A point has width[1] width[2] runs, with y varying fastest. */
#ifndef IBS_SRC_FOOTPRINT_H
#define IBS_SRC_FOOTPRINT_H

#include "operators/stencil.h"

/* A footprint of all zeros is empty. Set it again whenever its stencil has changed: memory is
 * allocated only if it has to grow. */
typedef struct {
  ptrdiff_t *offset;     /* of each run of each point; -1 for a run that the field lacks */
  size_t size;           /* of the field */
  struct IbsRun *sorted; /* work space for ibs_footprint_set_band() */
  size_t offset_capacity, sorted_capacity;
} IbsFootprint;

/* For a field that holds these whole `layers` of the lattice (in 2-D, rows), and whose rows start
 * `pitch` apart. On the other axes the stencil must lie inside the lattice. */
PetscErrorCode ibs_footprint_set_slab(IbsFootprint *footprint, const IbsStencil *stencil,
                                      const IbsLattice *lattice, IbsRows layers, PetscInt pitch);

/* For a field that holds only the nodes that some point touches. */
PetscErrorCode ibs_footprint_set_band(IbsFootprint *footprint, const IbsStencil *stencil);

/* Leaves the footprint empty. */
PetscErrorCode ibs_footprint_destroy(IbsFootprint *footprint);

/* field += scale E^T values, on the nodes that the field has. */
void ibs_spread(const IbsStencil *stencil, const IbsFootprint *footprint, double scale,
                const double *values, double *field);

/* values = E field, summed over the nodes that the field has. */
void ibs_interpolate(const IbsStencil *stencil, const IbsFootprint *footprint, const double *field,
                     double *values);

#endif
