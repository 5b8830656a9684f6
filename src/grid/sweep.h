/* The tridiagonal solves across rows that remain of (a + b Laplacian) u = r once each row has been
 * sine transformed. Rows are cut into segments, one for each thread of each rank. A solve is:
 * ibs_sweep_up() on every row of a segment in rising order, ibs_sweep_join() once, then
 * ibs_sweep_down() in falling order.  */
#ifndef IBS_SRC_SWEEP_H
#define IBS_SRC_SWEEP_H

#include "grid/grid.h"

typedef struct IbsSweep IbsSweep;

/* Segment s of this rank is ibs_rows_part(slab->rows, s, segments). The Laplacian has unit
 * spacing, and a / b <= 0. The result is multiplied by `gain`. */
PetscErrorCode ibs_sweep_create(const IbsSlab *slab, PetscInt modes, int segments, double a,
                                double b, double gain, IbsSweep **sweep);
PetscErrorCode ibs_sweep_destroy(IbsSweep **sweep);

/* Two more terms of a row's right side: the modes of values at its ends. */
typedef struct {
  double factor[2];
  const double *modes[2];
} IbsSweepSides;

/* `t` counts from the segment's first row, and rows are `pitch` apart. `in` may be `row`, and
 * `sides` NULL. */
void ibs_sweep_up(IbsSweep *sweep, int segment, PetscInt t, const double *in,
                  const IbsSweepSides *sides, size_t pitch, double *row);
PetscErrorCode ibs_sweep_join(IbsSweep *sweep);
void ibs_sweep_down(IbsSweep *sweep, int segment, PetscInt t, double *row);

#endif
