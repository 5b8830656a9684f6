/* The filter that keeps to a point's own side of a thin body.
 *
 * The paper's filter takes one mean at each node, over all the points that touch it. Here a node
 * has a separate mean for each run of consecutive points that touch it, and a run ends at a sharp
 * corner. The filter still keeps constants and the integral, and where no two runs share a node it
 * is the paper's. */
#ifndef IBS_SRC_OPERATORS_SIDES_H
#define IBS_SRC_OPERATORS_SIDES_H

#include "operators/stencil.h"

typedef struct IbsSides IbsSides;

/* How many of the points, which follow one another along curves in a plane, start a curve. */
PetscInt ibs_sides_count_curves(const IbsPointSet *points);

/* `stencil` has the weights of those points, none negative, and must outlive the result. */
PetscErrorCode ibs_sides_create(const IbsStencil *stencil, const IbsPointSet *points,
                                IbsSides **sides);
PetscErrorCode ibs_sides_destroy(IbsSides **sides);

/* As ibs_band_average(). */
void ibs_sides_average(IbsSides *sides, double *values);

#endif
