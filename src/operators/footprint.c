/* Spreading and interpolation, on a slab of the grid or on the band of nodes around the points:
 *
 *   field[i] += scale sum over k of E[k, i] values[k],    values[k] = sum over i of E[k, i]
 * field[i]
 */
#include "operators/footprint.h"

#include "operators/reserve.h"

typedef struct IbsRun {
  PetscInt node[IBS_MOST_AXES]; /* its first; 0 on the axes past the dimension */
  size_t index;                 /* its place among the footprint's offsets */
} Run;

static size_t count_runs(const IbsStencil *stencil) {
  return (size_t)stencil->count * stencil->width[1] * stencil->width[2];
}

static Run find_run(const IbsStencil *stencil, size_t index) {
  Run run = {.index = index};
  size_t rest = index;
  for (int axis = 1; axis < stencil->dimension; axis++) {
    run.node[axis] = (PetscInt)(rest % (size_t)stencil->width[axis]);
    rest /= (size_t)stencil->width[axis];
  }
  const size_t point = rest;
  for (int axis = 0; axis < stencil->dimension; axis++)
    run.node[axis] += stencil->start[axis][point];
  return run;
}

PetscErrorCode ibs_footprint_set_slab(IbsFootprint *footprint, const IbsStencil *stencil,
                                      const IbsLattice *lattice, IbsRows layers, PetscInt pitch) {
  const size_t runs = count_runs(stencil);
  const ptrdiff_t rows_per_layer = ibs_lattice_rows_per_layer(lattice);
  const ptrdiff_t first_row = layers.first * rows_per_layer, rows = layers.count * rows_per_layer;
  PetscCall(IBS_RESERVE(runs, &footprint->offset_capacity, &footprint->offset));
  footprint->size = (size_t)rows * pitch;
  for (size_t r = 0; r < runs; r++) {
    const Run run = find_run(stencil, r);
    const ptrdiff_t row = run.node[2] * rows_per_layer + run.node[1] - first_row;
    footprint->offset[r] = row >= 0 && row < rows ? row * pitch + run.node[0] : -1;
  }
  return 0;
}

/* The order in which a field of the whole grid would hold them. */
static int compare_runs(const void *left, const void *right) {
  const Run *a = left, *b = right;
  for (int axis = IBS_MOST_AXES - 1; axis >= 0; axis--)
    if (a->node[axis] != b->node[axis]) return a->node[axis] < b->node[axis] ? -1 : 1;
  return 0;
}

/* How far `next` starts after `run` in the band. Runs that overlap on the grid overlap there. */
static ptrdiff_t distance_in_band(const Run *run, const Run *next, ptrdiff_t width) {
  for (int axis = 1; axis < IBS_MOST_AXES; axis++)
    if (next->node[axis] != run->node[axis]) return width;
  return PetscMin(width, (ptrdiff_t)next->node[0] - run->node[0]);
}

PetscErrorCode ibs_footprint_set_band(IbsFootprint *footprint, const IbsStencil *stencil) {
  const size_t runs = count_runs(stencil);
  ptrdiff_t offset = 0;
  PetscCall(IBS_RESERVE(runs, &footprint->offset_capacity, &footprint->offset));
  PetscCall(IBS_RESERVE(runs, &footprint->sorted_capacity, &footprint->sorted));
  Run *sorted = footprint->sorted;
  for (size_t r = 0; r < runs; r++) sorted[r] = find_run(stencil, r);
  qsort(sorted, runs, sizeof *sorted, compare_runs);
  for (size_t r = 0; r < runs; r++) {
    if (r > 0) offset += distance_in_band(&sorted[r - 1], &sorted[r], stencil->width[0]);
    footprint->offset[sorted[r].index] = offset;
  }
  footprint->size = (size_t)(offset + stencil->width[0]);
  return 0;
}

PetscErrorCode ibs_footprint_destroy(IbsFootprint *footprint) {
  PetscCall(PetscFree(footprint->offset));
  PetscCall(PetscFree(footprint->sorted));
  *footprint = (IbsFootprint){0};
  return 0;
}

/* The loops below are written for three axes. An axis past the dimension has one node of weight 1,
 * and where the dimension is a constant the compiler removes that axis's loop. */
#define INLINE static inline __attribute__((always_inline))

typedef struct {
  PetscInt width;
  const double *weight;
} Line;

INLINE Line line_of(int dimension, const IbsStencil *stencil, int axis, PetscInt k) {
  static const double one = 1;
  if (axis >= dimension) return (Line){.width = 1, .weight = &one};
  return (Line){.width = stencil->width[axis], .weight = ibs_stencil_line(stencil, axis, k)};
}

INLINE void spread(int dimension, const IbsStencil *stencil, const ptrdiff_t *offset, double scale,
                   const double *values, double *restrict field) {
  for (PetscInt k = 0; k < stencil->count; k++) {
    const Line x = line_of(dimension, stencil, 0, k), y = line_of(dimension, stencil, 1, k),
               z = line_of(dimension, stencil, 2, k);
    const double value = scale * values[k];
    for (PetscInt c = 0; c < z.width; c++, offset += y.width) {
      if (value == 0) continue;
      for (PetscInt b = 0; b < y.width; b++) {
        if (offset[b] < 0) continue;
        const double share = value * z.weight[c] * y.weight[b];
        for (PetscInt a = 0; a < x.width; a++) field[offset[b] + a] += share * x.weight[a];
      }
    }
  }
}

INLINE void interpolate(int dimension, const IbsStencil *stencil, const ptrdiff_t *offset,
                        const double *field, double *restrict values) {
  for (PetscInt k = 0; k < stencil->count; k++) {
    const Line x = line_of(dimension, stencil, 0, k), y = line_of(dimension, stencil, 1, k),
               z = line_of(dimension, stencil, 2, k);
    double value = 0;
    for (PetscInt c = 0; c < z.width; c++, offset += y.width) {
      for (PetscInt b = 0; b < y.width; b++) {
        if (offset[b] < 0) continue;
        double sum = 0;
#pragma omp simd reduction(+ : sum)
        for (PetscInt a = 0; a < x.width; a++) sum += x.weight[a] * field[offset[b] + a];
        value += z.weight[c] * y.weight[b] * sum;
      }
    }
    values[k] = value;
  }
}

IBS_VECTORIZED void ibs_spread(const IbsStencil *stencil, const IbsFootprint *footprint,
                               double scale, const double *values, double *restrict field) {
  if (stencil->dimension == 2) {
    spread(2, stencil, footprint->offset, scale, values, field);
  } else {
    spread(stencil->dimension, stencil, footprint->offset, scale, values, field);
  }
}

IBS_VECTORIZED void ibs_interpolate(const IbsStencil *stencil, const IbsFootprint *footprint,
                                    const double *field, double *restrict values) {
  if (stencil->dimension == 2) {
    interpolate(2, stencil, footprint->offset, field, values);
  } else {
    interpolate(stencil->dimension, stencil, footprint->offset, field, values);
  }
}
