/* Kernel weights at the nodes around each point. */
#include "operators/stencil.h"

#include "kernel/kernel.h"

PetscErrorCode ibs_stencil_allocate(PetscInt count, const PetscInt width[2], IbsStencil *stencil) {
  *stencil = (IbsStencil){count, .width = {width[0], width[1]}};
  for (int axis = 0; axis < 2; axis++) {
    PetscCall(PetscCalloc1(count, &stencil->start[axis]));
    PetscCall(PetscCalloc1((size_t)count * width[axis], &stencil->weight[axis]));
  }
  return 0;
}

PetscErrorCode ibs_stencil_create(IbsKernel kernel, PetscInt count, const double *x,
                                  const double *y, const double origin[2], double h,
                                  IbsStencil *stencil) {
  /* A kernel with a jump gives weight to a node at the very end of its support. */
  const bool jumps = kernel->info.smoothness < 0;
  const double reach = kernel->info.reach;
  const PetscInt width = (PetscInt)(jumps ? floor(2 * reach) + 1 : ceil(2 * reach));
  PetscCall(ibs_event_begin(IBS_EVENT_WEIGHTS));
  PetscCall(ibs_stencil_allocate(count, (const PetscInt[]){width, width}, stencil));
  for (int axis = 0; axis < 2; axis++) {
    for (PetscInt k = 0; k < count; k++) {
      const double cells = ((axis ? y : x)[k] - origin[axis]) / h;
      const double first = jumps ? ceil(cells - reach) : floor(cells - reach) + 1;
      double *line = ibs_stencil_line(stencil, axis, k);
      stencil->start[axis][k] = (PetscInt)first;
      for (PetscInt a = 0; a < width; a++) line[a] = ibs_kernel_value(kernel, first + a - cells);
    }
  }
  PetscCall(ibs_event_end(IBS_EVENT_WEIGHTS));
  return 0;
}

PetscErrorCode ibs_stencil_destroy(IbsStencil *stencil) {
  for (int axis = 0; axis < 2; axis++) {
    PetscCall(PetscFree(stencil->start[axis]));
    PetscCall(PetscFree(stencil->weight[axis]));
  }
  return 0;
}

/* Returns the share of the line that is dropped. */
static double clip_line(const IbsStencil *from, IbsStencil *to, int axis, PetscInt k,
                        PetscInt nodes) {
  const PetscInt start = PetscClipInterval(from->start[axis][k], 0, nodes - to->width[axis]);
  double total = 0, dropped = 0;
  to->start[axis][k] = start;
  for (PetscInt a = 0; a < from->width[axis]; a++) {
    const PetscInt node = from->start[axis][k] + a;
    const double weight = ibs_stencil_line(from, axis, k)[a];
    total += fabs(weight);
    if (node >= 0 && node < nodes) {
      ibs_stencil_line(to, axis, k)[node - start] = weight;
    } else {
      dropped += fabs(weight);
    }
  }
  return total > 0 ? dropped / total : 0;
}

PetscErrorCode ibs_stencil_clip(IbsStencil *stencil, const PetscInt nodes[2], double *lost) {
  const PetscInt width[2] = {PetscMin(stencil->width[0], nodes[0]),
                             PetscMin(stencil->width[1], nodes[1])};
  IbsStencil clipped;
  PetscCall(ibs_stencil_allocate(stencil->count, width, &clipped));
  *lost = 0;
  for (PetscInt k = 0; k < stencil->count; k++) {
    const double x = clip_line(stencil, &clipped, 0, k, nodes[0]);
    const double y = clip_line(stencil, &clipped, 1, k, nodes[1]);
    *lost = fmax(*lost, x + y - x * y);
  }
  PetscCall(ibs_stencil_destroy(stencil));
  *stencil = clipped;
  return 0;
}

double ibs_stencil_sum_defect(const IbsStencil *stencil) {
  double defect = 0;
  for (PetscInt k = 0; k < stencil->count; k++) {
    double sum[2] = {0, 0};
    for (int axis = 0; axis < 2; axis++)
      for (PetscInt a = 0; a < stencil->width[axis]; a++)
        sum[axis] += ibs_stencil_line(stencil, axis, k)[a];
    defect = fmax(defect, fabs(sum[0] * sum[1] - 1));
  }
  return defect;
}

double ibs_stencil_overlap(const IbsStencil *stencil, PetscInt k, PetscInt l) {
  double product = 1;
  for (int axis = 0; axis < 2 && product != 0; axis++) {
    const PetscInt shift = stencil->start[axis][k] - stencil->start[axis][l];
    const PetscInt end = stencil->width[axis] - PetscMax(shift, 0);
    const double *u = ibs_stencil_line(stencil, axis, k), *v = ibs_stencil_line(stencil, axis, l);
    double sum = 0;
    for (PetscInt a = PetscMax(-shift, 0); a < end; a++) sum += u[a] * v[a + shift];
    product *= sum;
  }
  return product;
}

void ibs_stencil_assemble_overlap(const IbsStencil *stencil, double *matrix) {
  const size_t n = (size_t)stencil->count;
#pragma omp parallel for
  for (size_t l = 0; l < n; l++)
    for (size_t k = 0; k < n; k++)
      matrix[l * n + k] = ibs_stencil_overlap(stencil, (PetscInt)k, (PetscInt)l);
}

IbsRows ibs_stencil_extent(const IbsStencil *stencil, int axis) {
  PetscInt low = PETSC_MAX_INT, high = PETSC_MIN_INT;
  for (PetscInt k = 0; k < stencil->count; k++) {
    low = PetscMin(low, stencil->start[axis][k]);
    high = PetscMax(high, stencil->start[axis][k]);
  }
  return (IbsRows){low, high - low + stencil->width[axis]};
}
