/* Kernel weights at the nodes around each point. With x_k the point and x_i a node,
 *
 *   E[k, i] = the product over the axes of phi((x_i - x_k) / h). */
#include "operators/stencil.h"

#include "kernel/kernel.h"
#include "operators/reserve.h"

PetscErrorCode ibs_stencil_resize(IbsStencil *stencil, int dimension, PetscInt count,
                                  const PetscInt width[]) {
  IBS_CHECK(dimension >= 1 && dimension <= IBS_MOST_AXES, PETSC_COMM_SELF, PETSC_ERR_SUP,
            "a stencil cannot have %d dimensions; use 1 to %d", dimension, IBS_MOST_AXES);
  stencil->dimension = dimension;
  stencil->count = count;
  for (int axis = 0; axis < dimension; axis++) {
    stencil->width[axis] = width[axis];
    PetscCall(IBS_RESERVE(count, &stencil->start_capacity[axis], &stencil->start[axis]));
    PetscCall(IBS_RESERVE((size_t)count * width[axis], &stencil->weight_capacity[axis],
                          &stencil->weight[axis]));
  }
  for (int axis = dimension; axis < IBS_MOST_AXES; axis++) stencil->width[axis] = 1;
  return 0;
}

PetscErrorCode ibs_stencil_set_points(IbsStencil *stencil, IbsKernel kernel,
                                      const IbsLattice *lattice, const IbsPointSet *points) {
  /* A kernel with a jump gives weight to a node at the very end of its support. */
  const bool jumps = kernel->info.smoothness < 0;
  const double reach = kernel->info.reach;
  const PetscInt width = (PetscInt)(jumps ? floor(2 * reach) + 1 : ceil(2 * reach));
  const PetscInt widths[IBS_MOST_AXES] = {width, width, width};
  IBS_CHECK(points->dimension == lattice->dimension, PETSC_COMM_SELF, PETSC_ERR_ARG_INCOMP,
            "the points are %d-D, but the grid is %d-D", points->dimension, lattice->dimension);
  PetscCall(ibs_stencil_resize(stencil, points->dimension, points->count, widths));
  PetscCall(ibs_event_begin(IBS_EVENT_WEIGHTS));
  for (int axis = 0; axis < points->dimension; axis++) {
    for (PetscInt k = 0; k < points->count; k++) {
      const double cells = (points->position[axis][k] - lattice->origin[axis]) / lattice->h;
      const double first = jumps ? ceil(cells - reach) : floor(cells - reach) + 1;
      double *line = ibs_stencil_line(stencil, axis, k);
      stencil->start[axis][k] = (PetscInt)first;
      for (PetscInt a = 0; a < width; a++) line[a] = ibs_kernel_value(kernel, first + a - cells);
    }
  }
  return ibs_event_end(IBS_EVENT_WEIGHTS);
}

PetscErrorCode ibs_stencil_destroy(IbsStencil *stencil) {
  for (int axis = 0; axis < IBS_MOST_AXES; axis++) {
    PetscCall(PetscFree(stencil->start[axis]));
    PetscCall(PetscFree(stencil->weight[axis]));
  }
  *stencil = (IbsStencil){0};
  return 0;
}

/* The share of point k's line that lies outside the nodes 0 ... nodes - 1. */
static double share_outside(const IbsStencil *stencil, int axis, PetscInt k, PetscInt nodes) {
  const double *line = ibs_stencil_line(stencil, axis, k);
  double total = 0, outside = 0;
  for (PetscInt a = 0; a < stencil->width[axis]; a++) {
    const PetscInt node = stencil->start[axis][k] + a;
    total += fabs(line[a]);
    if (node < 0 || node >= nodes) outside += fabs(line[a]);
  }
  return total > 0 ? outside / total : 0;
}

/* Lines get shorter if the grid is narrower than the kernel. They are packed from the first on, so
 * none is overwritten before it has been moved. */
static void clip_axis(IbsStencil *stencil, int axis, PetscInt nodes) {
  const PetscInt width = PetscMin(stencil->width[axis], nodes);
  const IbsRows inside = {.first = 0, .count = nodes};
  for (PetscInt k = 0; k < stencil->count; k++) {
    const IbsRows before = {.first = stencil->start[axis][k], .count = stencil->width[axis]};
    const IbsRows kept = ibs_rows_meet(before, inside);
    const PetscInt start = PetscClipInterval(before.first, 0, nodes - width);
    double *line = stencil->weight[axis] + (size_t)k * width;
    if (kept.count > 0)
      memmove(line + (kept.first - start),
              ibs_stencil_line(stencil, axis, k) + (kept.first - before.first),
              kept.count * sizeof *line);
    for (PetscInt a = 0; a < width; a++)
      if (!ibs_rows_hold(kept, start + a)) line[a] = 0;
    stencil->start[axis][k] = start;
  }
  stencil->width[axis] = width;
}

double ibs_stencil_clip(IbsStencil *stencil, const IbsLattice *lattice) {
  double most_lost = 0;
  for (PetscInt k = 0; k < stencil->count; k++) {
    double lost = 0; /* 1 - the product of the shares kept, in a form that keeps a tiny loss */
    for (int axis = 0; axis < stencil->dimension; axis++) {
      const double share = share_outside(stencil, axis, k, lattice->nodes[axis]);
      lost = lost + share - lost * share;
    }
    most_lost = fmax(most_lost, lost);
  }
  for (int axis = 0; axis < stencil->dimension; axis++)
    clip_axis(stencil, axis, lattice->nodes[axis]);
  return most_lost;
}

double ibs_stencil_sum_defect(const IbsStencil *stencil) {
  double defect = 0;
  for (PetscInt k = 0; k < stencil->count; k++) {
    double product = 1;
    for (int axis = 0; axis < stencil->dimension; axis++) {
      const double *line = ibs_stencil_line(stencil, axis, k);
      double sum = 0;
      for (PetscInt a = 0; a < stencil->width[axis]; a++) sum += line[a];
      product *= sum;
    }
    defect = fmax(defect, fabs(product - 1));
  }
  return defect;
}

bool ibs_stencil_has_negative(const IbsStencil *stencil) {
  for (int axis = 0; axis < stencil->dimension; axis++)
    for (size_t i = 0; i < (size_t)stencil->count * stencil->width[axis]; i++)
      if (stencil->weight[axis][i] < -DBL_EPSILON) return true;
  return false;
}

double ibs_stencil_overlap(const IbsStencil *stencil, PetscInt k, PetscInt l) {
  double product = 1;
  for (int axis = 0; axis < stencil->dimension && product != 0; axis++) {
    const PetscInt shift = stencil->start[axis][k] - stencil->start[axis][l];
    const PetscInt end = stencil->width[axis] - PetscMax(shift, 0);
    const double *u = ibs_stencil_line(stencil, axis, k), *v = ibs_stencil_line(stencil, axis, l);
    double sum = 0;
    for (PetscInt a = PetscMax(-shift, 0); a < end; a++) sum += u[a] * v[a + shift];
    product *= sum;
  }
  return product;
}

static void fill_overlap(const void *stencil, const IbsBlock *block) {
  for (PetscInt j = 0; j < block->columns; j++)
    for (PetscInt i = 0; i < block->rows; i++)
      block->entries[j * block->pitch + i] =
          ibs_stencil_overlap(stencil, block->row[i], block->column[j]);
}

PetscErrorCode ibs_stencil_assemble_overlap(const IbsStencil *stencil, Mat matrix) {
  return ibs_dense_fill_symmetric(matrix, fill_overlap, stencil);
}

IbsRows ibs_stencil_extent(const IbsStencil *stencil, int axis) {
  PetscInt low = PETSC_MAX_INT, high = PETSC_MIN_INT;
  for (PetscInt k = 0; k < stencil->count; k++) {
    low = PetscMin(low, stencil->start[axis][k]);
    high = PetscMax(high, stencil->start[axis][k]);
  }
  return (IbsRows){.first = low, .count = high - low + stencil->width[axis]};
}

/* A counting sort, which keeps the points of one start in their own order. */
PetscErrorCode ibs_stencil_sort(const IbsStencil *stencil, int axis, PetscInt *order) {
  const IbsRows extent = ibs_stencil_extent(stencil, axis);
  const PetscInt *start = stencil->start[axis];
  PetscInt *before; /* how many points start below each node */
  PetscCall(PetscCalloc1(extent.count + 1, &before));
  for (PetscInt k = 0; k < stencil->count; k++) before[start[k] - extent.first + 1]++;
  for (PetscInt node = 0; node < extent.count; node++) before[node + 1] += before[node];
  for (PetscInt k = 0; k < stencil->count; k++) order[before[start[k] - extent.first]++] = k;
  return PetscFree(before);
}
