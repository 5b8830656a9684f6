/* The tridiagonal solves across the rows that remain of (a + b Laplacian) u = r once each row has
 * been sine transformed. As in the Thomas algorithm, a "sweep" is one pass over the rows: first
 * forward, then backward. All the modes of a row are handled together. On a 3-D grid, read "plane"
 * for "row": its modes are in the order of plane.h.
 *
 * The rows are cut into segments, one for each thread of each rank, which are swept at the same
 * time. A solve is
 *
 *   ibs_sweep_forward()    on every row of each segment, from its first row to its last;
 *   ibs_sweep_join()       once, by one thread of every rank;
 *   ibs_sweep_backward()   on every row of each segment, from its last row to its first. */
#ifndef IBS_SRC_SWEEP_H
#define IBS_SRC_SWEEP_H

#include "grid/slab.h"

typedef struct IbsSweep IbsSweep;

/* A row has nodes[0] nodes, and nodes[1] = 0; a plane has nodes[0] x nodes[1]. Segment s of this
 * rank is ibs_rows_part(slab->rows, s, segments). The Laplacian has unit spacing, and a / b <= 0.
 * The solution is multiplied by `gain`. Collective. */
PetscErrorCode ibs_sweep_create(const IbsSlab *slab, const PetscInt nodes[2], int segments,
                                double a, double b, double gain, IbsSweep **sweep);
PetscErrorCode ibs_sweep_destroy(IbsSweep **sweep);

/* Dirichlet values at the left and right ends of a row add two terms to its right side:
 * factor[0] modes[0][m] + factor[1] modes[1][m] to mode m. */
typedef struct {
  double factor[2];
  const double *modes[2];
} IbsSweepSides;

/* Reads the modes of r from `in`, and writes an intermediate result to `row`, which may be `in`.
 * `t` counts from the segment's first row, and the row before is at row - pitch. `sides` may be
 * NULL. */
void ibs_sweep_forward(IbsSweep *sweep, int segment, PetscInt t, const double *in,
                       const IbsSweepSides *sides, size_t pitch, double *row);

/* Tells each segment what the others pass into it. Collective. */
PetscErrorCode ibs_sweep_join(IbsSweep *sweep);

/* Turns what the forward sweep left in `row` into the modes of u. */
void ibs_sweep_backward(IbsSweep *sweep, int segment, PetscInt t, double *row);

#endif
