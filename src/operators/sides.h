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

typedef struct {
  PetscInt first, end; /* it has the points first to end - 1 */
  bool closed;
} IbsCurveOfPoints;

/* The curve that starts at a point, among points that follow one another in a plane. It ends where
 * the next point is farther off than their measures allow. */
IbsCurveOfPoints ibs_sides_find_curve(const IbsPointSet *points, PetscInt first);

/* `stencil` has the weights of those points, none negative, and must outlive the result. */
PetscErrorCode ibs_sides_create(const IbsStencil *stencil, const IbsPointSet *points,
                                IbsSides **sides);
PetscErrorCode ibs_sides_destroy(IbsSides **sides);

/* As ibs_band_average(). */
void ibs_sides_average(IbsSides *sides, double *values);

#endif
