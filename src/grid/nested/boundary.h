/* The Dirichlet values that pass from a level to the next finer one. They are gathered on the
 * "perimeter" of the coarser level's overlap, and interpolated onto the finer level's "edges",
 * which lie in the same place and have twice the cells. Both are stored side after side, with the
 * corners in each side, and are whole on every rank. */
#ifndef IBS_SRC_BOUNDARY_H
#define IBS_SRC_BOUNDARY_H

#include "grid/nested/nest.h"

typedef enum { IBS_BOTTOM, IBS_TOP, IBS_LEFT, IBS_RIGHT, IBS_SIDES } IbsSide;

/* Where a side starts, among the four of a box of width x height nodes. */
static inline size_t ibs_side_start(size_t width, size_t height, IbsSide side) {
  return side <= IBS_LEFT ? side * width : 2 * width + (side - IBS_LEFT) * height;
}

static inline size_t ibs_perimeter_start(const IbsNest *nest, IbsSide side) {
  return ibs_side_start((size_t)nest->cells[0] / 2 + 1, (size_t)nest->cells[1] / 2 + 1, side);
}

static inline size_t ibs_perimeter_size(const IbsNest *nest) {
  return ibs_perimeter_start(nest, IBS_SIDES);
}

static inline size_t ibs_edges_size(const IbsNest *nest) {
  return ibs_side_start((size_t)nest->grid.nx, (size_t)nest->grid.ny, IBS_SIDES);
}

/* One side of nest->edges. */
static inline double *ibs_nest_edge(const IbsNest *nest, IbsSide side) {
  return nest->edges + ibs_side_start((size_t)nest->grid.nx, (size_t)nest->grid.ny, side);
}

/* Copies into `perimeter` whatever part of it lies in row j, which holds `values`. */
void ibs_perimeter_record(const IbsNest *nest, PetscInt j, const double *values, double *perimeter);

/* Interpolates `perimeter` linearly into nest->edges. */
void ibs_perimeter_refine(const IbsNest *nest, const double *perimeter);

#endif
