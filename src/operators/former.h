/* The 2-D constructors that src/flow still calls. This file goes when it no longer does. */
#ifndef IBS_SRC_FORMER_H
#define IBS_SRC_FORMER_H

#include "operators/footprint.h"

static inline PetscErrorCode ibs_stencil_allocate(PetscInt count, const PetscInt width[2],
                                                  IbsStencil *stencil) {
  return ibs_stencil_resize(stencil, 2, count, width);
}

static inline PetscErrorCode ibs_stencil_create(IbsKernel kernel, PetscInt count, const double *x,
                                                const double *y, const double origin[2], double h,
                                                IbsStencil *stencil) {
  const IbsLattice lattice = {.dimension = 2, .origin = {origin[0], origin[1]}, .h = h};
  const IbsPointSet points = {.dimension = 2, .count = count, .position = {x, y}};
  return ibs_stencil_set_points(stencil, kernel, &lattice, &points);
}

static inline PetscErrorCode ibs_footprint_slab(const IbsStencil *stencil, IbsRows rows,
                                                PetscInt pitch, IbsFootprint *footprint) {
  return ibs_footprint_set_slab(footprint, stencil, &(IbsLattice){.dimension = 2}, rows, pitch);
}

#endif
