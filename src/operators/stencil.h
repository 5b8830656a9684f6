/* The weights that tie points to a grid: the entries of the interpolation matrix E.
 *
 * The kernel is a product of one factor for each axis, so a point needs only one short "line" of
 * weights on each. In 2-D, point k weighs node (start[0][k] + a, start[1][k] + b) by entry a of its
 * line on axis 0 times entry b of its line on axis 1. In 3-D there is a third factor.
 *
 * A stencil of all zeros is empty. Set its points as often as they move, and destroy it once:
 *
 *   ibs_stencil_set_points()   the weights
 *   ibs_footprint_set_slab()   where a field keeps their nodes (footprint.h)
 *   ibs_spread(), ibs_interpolate() */
#ifndef IBS_SRC_STENCIL_H
#define IBS_SRC_STENCIL_H

#include "grid/grid.h"
#include "linalg/dense.h"

typedef struct {
  int dimension;
  PetscInt count;                 /* of the points */
  PetscInt width[IBS_MOST_AXES];  /* the length of a line; 1 on the axes past the dimension */
  PetscInt *start[IBS_MOST_AXES]; /* the node at which each point's line begins */
  double *weight[IBS_MOST_AXES];  /* the lines, one point after another */
  size_t start_capacity[IBS_MOST_AXES], weight_capacity[IBS_MOST_AXES];
} IbsStencil;

static inline double *ibs_stencil_line(const IbsStencil *stencil, int axis, PetscInt k) {
  return stencil->weight[axis] + (size_t)k * stencil->width[axis];
}

/* Evaluates the kernel around each point. The lattice is taken as unbounded: its `nodes` are not
 * read. Memory is allocated only if the stencil has to grow. */
PetscErrorCode ibs_stencil_set_points(IbsStencil *stencil, IbsKernel kernel,
                                      const IbsLattice *lattice, const IbsPointSet *points);

/* Gives the stencil this shape, for a caller that then writes every start and every weight. Memory
 * is allocated only if the stencil has to grow. */
PetscErrorCode ibs_stencil_resize(IbsStencil *stencil, int dimension, PetscInt count,
                                  const PetscInt width[]);

/* Leaves the stencil empty. */
PetscErrorCode ibs_stencil_destroy(IbsStencil *stencil);

/* Drops the weights that fall outside the lattice, and pads each line with zeros so that it lies
 * wholly inside. Returns the largest share of a point's weight that was dropped. */
double ibs_stencil_clip(IbsStencil *stencil, const IbsLattice *lattice);

/* Creates `to`, with lines of a smaller `width` that give polynomials of lower degree the same sums
 * as `from` does. On any field a point's sum is off by at most `remainder` times the width-th
 * derivative / width!. */
PetscErrorCode ibs_stencil_compress(const IbsStencil *from, PetscInt width, IbsStencil *to,
                                    double *remainder);

/* The largest |sum of a point's weights - 1|. */
double ibs_stencil_sum_defect(const IbsStencil *stencil);

/* Whether any weight is negative, beyond round-off. */
bool ibs_stencil_has_negative(const IbsStencil *stencil);

/* Entry (k, l) of E E^T. */
double ibs_stencil_overlap(const IbsStencil *stencil, PetscInt k, PetscInt l);

/* Fills the dense count x count matrix E E^T. Collective. */
PetscErrorCode ibs_stencil_assemble_overlap(const IbsStencil *stencil, Mat matrix);

/* The range of nodes on this axis that the points touch. */
IbsRows ibs_stencil_extent(const IbsStencil *stencil, int axis);

/* Lists the points in the order in which their lines on this axis start. */
PetscErrorCode ibs_stencil_sort(const IbsStencil *stencil, int axis, PetscInt *order);

#endif
