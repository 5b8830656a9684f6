/* Spreading and interpolation, on a slab of the grid or on the band of nodes around the points. */
#include "operators/stencil.h"

PetscErrorCode ibs_footprint_slab(const IbsStencil *stencil, IbsRows rows, PetscInt pitch,
                                  IbsFootprint *footprint) {
  const size_t height = (size_t)stencil->width[1];
  footprint->size = (size_t)rows.count * pitch;
  PetscCall(PetscMalloc1(stencil->count * height, &footprint->offset));
  for (size_t run = 0; run < stencil->count * height; run++) {
    const size_t k = run / height;
    const ptrdiff_t j = stencil->start[1][k] + (ptrdiff_t)(run % height) - rows.first;
    footprint->offset[run] = j >= 0 && j < rows.count ? j * pitch + stencil->start[0][k] : -1;
  }
  return 0;
}

/* One row of one point's stencil. */
typedef struct {
  PetscInt j, i;
  size_t index;
} Run;

static int compare_runs(const void *left, const void *right) {
  const Run *a = left, *b = right;
  return a->j != b->j ? (a->j > b->j) - (a->j < b->j) : (a->i > b->i) - (a->i < b->i);
}

PetscErrorCode ibs_footprint_band(const IbsStencil *stencil, IbsFootprint *footprint) {
  const size_t height = (size_t)stencil->width[1], count = stencil->count * height;
  const ptrdiff_t width = stencil->width[0];
  ptrdiff_t offset = 0;
  Run *runs;
  PetscCall(PetscMalloc1(count, &runs));
  PetscCall(PetscMalloc1(count, &footprint->offset));
  for (size_t r = 0; r < count; r++)
    runs[r] = (Run){stencil->start[1][r / height] + (PetscInt)(r % height),
                    stencil->start[0][r / height], r};
  qsort(runs, count, sizeof *runs, compare_runs);
  for (size_t r = 0; r < count; r++) { /* runs that overlap on the grid overlap in the band */
    if (r > 0)
      offset += runs[r].j == runs[r - 1].j ? PetscMin(width, (ptrdiff_t)runs[r].i - runs[r - 1].i)
                                           : width;
    footprint->offset[runs[r].index] = offset;
  }
  footprint->size = (size_t)(offset + width);
  PetscCall(PetscFree(runs));
  return 0;
}

PetscErrorCode ibs_footprint_destroy(IbsFootprint *footprint) {
  PetscCall(PetscFree(footprint->offset));
  return 0;
}

IBS_VECTORIZED void ibs_spread(const IbsStencil *stencil, const IbsFootprint *footprint,
                               double scale, const double *values, double *restrict field) {
  const ptrdiff_t *offset = footprint->offset;
  for (PetscInt k = 0; k < stencil->count; k++, offset += stencil->width[1]) {
    const double *along = ibs_stencil_line(stencil, 0, k),
                 *across = ibs_stencil_line(stencil, 1, k);
    for (PetscInt b = 0; b < stencil->width[1] && values[k] != 0; b++) {
      if (offset[b] < 0) continue;
      const double share = scale * values[k] * across[b];
      for (PetscInt a = 0; a < stencil->width[0]; a++) field[offset[b] + a] += share * along[a];
    }
  }
}

IBS_VECTORIZED void ibs_interpolate(const IbsStencil *stencil, const IbsFootprint *footprint,
                                    const double *field, double *restrict values) {
  const ptrdiff_t *offset = footprint->offset;
  for (PetscInt k = 0; k < stencil->count; k++, offset += stencil->width[1]) {
    const double *along = ibs_stencil_line(stencil, 0, k),
                 *across = ibs_stencil_line(stencil, 1, k);
    values[k] = 0;
    for (PetscInt b = 0; b < stencil->width[1]; b++) {
      if (offset[b] < 0) continue;
      double sum = 0;
#pragma omp simd reduction(+ : sum)
      for (PetscInt a = 0; a < stencil->width[0]; a++) sum += along[a] * field[offset[b] + a];
      values[k] += across[b] * sum;
    }
  }
}
