/* Giving each level its edge values, from the next coarser one. */
#include "grid/nested/boundary.h"

void ibs_perimeter_record(const IbsNest *nest, PetscInt j, const double *values,
                          double *perimeter) {
  const PetscInt t = j - nest->offset[1], width = nest->cells[0] / 2, height = nest->cells[1] / 2;
  const double *overlap = values + nest->offset[0];
  if (t < 0 || t > height) return;
  perimeter[ibs_perimeter_start(nest, IBS_LEFT) + t] = overlap[0];
  perimeter[ibs_perimeter_start(nest, IBS_RIGHT) + t] = overlap[width];
  if (t == 0 || t == height)
    memcpy(perimeter + ibs_perimeter_start(nest, t == 0 ? IBS_BOTTOM : IBS_TOP), overlap,
           (width + 1) * sizeof *perimeter);
}

void ibs_perimeter_refine(const IbsNest *nest, const double *perimeter) {
  for (IbsSide side = IBS_BOTTOM; side < IBS_SIDES; side++) {
    const PetscInt cells = side < IBS_LEFT ? nest->cells[0] : nest->cells[1];
    const double *coarse = perimeter + ibs_perimeter_start(nest, side);
    double *fine = ibs_nest_edge(nest, side);
    fine[0] = coarse[0];
    for (PetscInt i = 1; i <= cells / 2; i++) {
      fine[2 * i - 1] = (coarse[i - 1] + coarse[i]) / 2;
      fine[2 * i] = coarse[i];
    }
  }
}

/* Copies nest->edges into the rows of a level that this rank holds. */
static void set_edges(const IbsNest *nest, double *values, PetscInt level) {
  const IbsRows rows = nest->slab.rows;
  if (rows.count == 0) return;
  for (PetscInt j = rows.first - 1; j <= rows.first + rows.count; j++) {
    double *row = ibs_nest_row(nest, values, level, j);
    row[0] = ibs_nest_edge(nest, IBS_LEFT)[j];
    row[nest->cells[0]] = ibs_nest_edge(nest, IBS_RIGHT)[j];
    if (j == 0 || j == nest->cells[1])
      memcpy(row, ibs_nest_edge(nest, j == 0 ? IBS_BOTTOM : IBS_TOP), nest->grid.nx * sizeof *row);
  }
}

/* Each rank records its own part of the perimeters among zeros, so their sum is the whole. The
 * coarsest level's edges are never written, and so stay zero. */
PetscErrorCode ibs_nest_complete(const IbsNest *nest, double *values) {
  const IbsRows rows = nest->slab.rows;
  const size_t size = ibs_perimeter_size(nest);
  PetscCall(PetscArrayzero(nest->perimeters, nest->levels * size));
  for (PetscInt level = 1; level < nest->levels; level++)
    for (PetscInt j = rows.first; j < rows.first + rows.count; j++)
      ibs_perimeter_record(nest, j, ibs_nest_row(nest, values, level, j),
                           nest->perimeters + level * size);
  PetscCall(ibs_slab_sum(&nest->slab, nest->perimeters, nest->levels * size));
  for (PetscInt level = 0; level < nest->levels; level++) {
    double *first = ibs_nest_row(nest, values, level, rows.first);
    PetscCall(ibs_slab_exchange(&nest->slab, first, (PetscInt)nest->pitch, first - nest->pitch,
                                first + rows.count * nest->pitch));
    if (level + 1 == nest->levels) break;
    ibs_perimeter_refine(nest, nest->perimeters + (level + 1) * size);
    set_edges(nest, values, level);
  }
  return 0;
}
