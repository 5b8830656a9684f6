/* The weights that tie points to a grid, and the two loops that use them. */
#ifndef IBS_SRC_STENCIL_H
#define IBS_SRC_STENCIL_H

#include "grid/grid.h"

/* Point k weighs node (start[0][k] + a, start[1][k] + b) by the product of entry a of its line of
 * weights on axis 0 and entry b of that on axis 1. */
typedef struct {
  PetscInt count, width[2];
  PetscInt *start[2];
  double *weight[2];
} IbsStencil;

static inline double *ibs_stencil_line(const IbsStencil *stencil, int axis, PetscInt k) {
  return stencil->weight[axis] + (size_t)k * stencil->width[axis];
}

/* All zeros. */
PetscErrorCode ibs_stencil_allocate(PetscInt count, const PetscInt width[2], IbsStencil *stencil);

/* On the unbounded grid of spacing h that has node (0, 0) at `origin`. */
PetscErrorCode ibs_stencil_create(IbsKernel kernel, PetscInt count, const double *x,
                                  const double *y, const double origin[2], double h,
                                  IbsStencil *stencil);
PetscErrorCode ibs_stencil_destroy(IbsStencil *stencil);

/* Drops what falls outside nx x ny nodes, and slides every line inside. `lost` is the largest
 * share of a point's weight that goes. */
PetscErrorCode ibs_stencil_clip(IbsStencil *stencil, const PetscInt nodes[2], double *lost);

/* Lines of a smaller `width` that give polynomials of lower degree the same sums. On any field a
 * point's sum is off by at most `remainder` times the width-th derivative / width!. */
PetscErrorCode ibs_stencil_compress(const IbsStencil *from, PetscInt width, IbsStencil *to,
                                    double *remainder);

/* The largest |sum of a point's weights - 1|. */
double ibs_stencil_sum_defect(const IbsStencil *stencil);

/* Entry (k, l) of E E^T. */
double ibs_stencil_overlap(const IbsStencil *stencil, PetscInt k, PetscInt l);

/* Fills the symmetric matrix E E^T. */
void ibs_stencil_assemble_overlap(const IbsStencil *stencil, double *matrix);

/* The grid columns (axis 0) or rows (axis 1) that the points touch. */
IbsRows ibs_stencil_extent(const IbsStencil *stencil, int axis);

/* Where a field keeps the nodes of each row of each point's stencil; -1 for a row that it lacks. */
typedef struct {
  ptrdiff_t *offset;
  size_t size; /* of the field */
} IbsFootprint;

/* In a field of whole grid rows, `pitch` apart. */
PetscErrorCode ibs_footprint_slab(const IbsStencil *stencil, IbsRows rows, PetscInt pitch,
                                  IbsFootprint *footprint);

/* In a field that holds only the nodes that some point touches. */
PetscErrorCode ibs_footprint_band(const IbsStencil *stencil, IbsFootprint *footprint);
PetscErrorCode ibs_footprint_destroy(IbsFootprint *footprint);

/* field += scale E^T values, and values = E field, over the rows that the field has. */
void ibs_spread(const IbsStencil *stencil, const IbsFootprint *footprint, double scale,
                const double *values, double *field);
void ibs_interpolate(const IbsStencil *stencil, const IbsFootprint *footprint, const double *field,
                     double *values);

#endif
