/* The five-point Laplacian with zero data on the ring of nodes around the grid,
 *
 *   (L u)[i, j] = (u[i-1, j] + u[i+1, j] + u[i, j-1] + u[i, j+1] - 4 u[i, j]) / h^2.
 *
 * L^-1 is a sine transform along each row, a tridiagonal solve across the rows for each mode
 * (sweep.h), and the transform again. A row is transformed and swept while it is in cache. */
#include "grid/laplacian.h"

#include "grid/sweep.h"
#include "grid/transform.h"

struct IbsLaplacian {
  IbsSlab slab;
  size_t nx;
  double h;
  int segments; /* of this rank's rows, one for each thread */
  IbsTransform *transform;
  IbsSweep *sweep;
  double *below, *above; /* the neighbours' rows, or the zero ring */
};

PetscErrorCode ibs_laplacian_create(const IbsSlab *slab, const IbsLattice *lattice,
                                    IbsLaplacian **laplacian) {
  const PetscInt nx = lattice->nodes[0];
  const double h = lattice->h;
  IbsLaplacian *l;
  IBS_CHECK(lattice->dimension == 2, slab->comm, PETSC_ERR_SUP,
            "the Laplacian and its inverse need a 2-D grid, and this one is %d-D",
            lattice->dimension);
  PetscCall(PetscNew(&l));
  *l = (IbsLaplacian){
      .slab = *slab, .nx = (size_t)nx, .h = h, .segments = ibs_slab_threads(slab, nx)};
  PetscCall(PetscCalloc2(l->nx, &l->below, l->nx, &l->above));
  PetscCall(ibs_transform_create(nx + 1, l->segments, &l->transform));
  const double gain = 2.0 / (nx + 1); /* which undoes the scale of the two transforms */
  PetscCall(ibs_sweep_create(slab, nx, l->segments, 0, 1 / (h * h), gain, &l->sweep));
  *laplacian = l;
  return 0;
}

PetscErrorCode ibs_laplacian_destroy(IbsLaplacian **laplacian) {
  IbsLaplacian *l = *laplacian;
  if (!l) return 0;
  PetscCall(ibs_sweep_destroy(&l->sweep));
  PetscCall(ibs_transform_destroy(&l->transform));
  PetscCall(PetscFree2(l->below, l->above));
  PetscCall(PetscFree(*laplacian));
  return 0;
}

PetscErrorCode ibs_laplacian_apply(IbsLaplacian *l, const double *in, double *out) {
  const size_t nx = l->nx, rows = (size_t)l->slab.rows.count;
  const double scale = 1 / (l->h * l->h);
  PetscCall(ibs_slab_exchange(&l->slab, in, (PetscInt)nx, l->below, l->above));
#pragma omp parallel for num_threads(ibs_threads_for(l->segments))
  for (size_t j = 0; j < rows; j++) {
    const double *row = in + j * nx;
    const double *below = j ? row - nx : l->below, *above = j + 1 < rows ? row + nx : l->above;
    for (size_t i = 0; i < nx; i++) {
      const double sides = (i ? row[i - 1] : 0) + (i + 1 < nx ? row[i + 1] : 0);
      out[j * nx + i] = scale * (sides + below[i] + above[i] - 4 * row[i]);
    }
  }
  return 0;
}

static bool is_zero(const double *values, size_t count) {
  for (size_t i = 0; i < count; i++)
    if (values[i] != 0) return false;
  return true;
}

/* A segment's rows, counted from this rank's first. */
static IbsRows rows_of_segment(const IbsLaplacian *l, int segment) {
  return ibs_rows_part((IbsRows){.count = l->slab.rows.count}, segment, l->segments);
}

static void transform_and_sweep_forward(IbsLaplacian *l, int segment, const double *in,
                                        double *out) {
  const IbsRows rows = rows_of_segment(l, segment);
  IbsBatch batch = {0};
  for (PetscInt first = 0; first < rows.count; first += IBS_BATCH) {
    const PetscInt end = PetscMin(first + IBS_BATCH, rows.count);
    for (PetscInt t = first; t < end; t++) {
      const size_t at = (rows.first + t) * l->nx;
      if (!is_zero(in + at, l->nx)) { /* a spread source leaves many rows empty */
        ibs_batch_add(&batch, in + at, out + at);
      } else if (in != out) {
        memset(out + at, 0, l->nx * sizeof *out);
      }
    }
    ibs_transform_sine(l->transform, segment, 1, &batch);
    for (PetscInt t = first; t < end; t++) {
      double *row = out + (rows.first + t) * l->nx;
      ibs_sweep_forward(l->sweep, segment, t, row, NULL, l->nx, row);
    }
  }
}

static void sweep_backward_and_transform(IbsLaplacian *l, int segment, double *out,
                                         IbsRows wanted) {
  const IbsRows rows = rows_of_segment(l, segment);
  IbsBatch batch = {0};
  for (PetscInt t = rows.count - 1; t >= 0; t--) {
    const PetscInt j = l->slab.rows.first + rows.first + t;
    if (j < wanted.first) break;
    double *row = out + (rows.first + t) * l->nx;
    ibs_sweep_backward(l->sweep, segment, t, row);
    if (ibs_rows_hold(wanted, j) && ibs_batch_add(&batch, row, row))
      ibs_transform_sine(l->transform, segment, 1, &batch);
  }
  ibs_transform_sine(l->transform, segment, 1, &batch);
}

PetscErrorCode ibs_laplacian_solve(IbsLaplacian *l, const double *in, double *out, IbsRows wanted) {
  PetscCall(ibs_event_begin(IBS_EVENT_ELLIPTIC));
#pragma omp parallel for num_threads(ibs_threads_for(l->segments))
  for (int segment = 0; segment < l->segments; segment++)
    transform_and_sweep_forward(l, segment, in, out);
  PetscCall(ibs_sweep_join(l->sweep));
#pragma omp parallel for num_threads(ibs_threads_for(l->segments))
  for (int segment = 0; segment < l->segments; segment++)
    sweep_backward_and_transform(l, segment, out, wanted);
  return ibs_event_end(IBS_EVENT_ELLIPTIC);
}
