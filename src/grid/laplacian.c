/* The Laplacian with zero data on the nodes around the grid. It has seven points in 3-D, and in 2-D
 *
 *   (L u)[i, j] = (u[i-1, j] + u[i+1, j] + u[i, j-1] + u[i, j+1] - 4 u[i, j]) / h^2.
 *
 * L^-1 is a sine transform of each layer, which is a row or a plane, a tridiagonal solve across the
 * layers for each mode (sweep.h), and the transform again. A layer is transformed and swept while
 * it is in cache. */
#include "grid/laplacian.h"

#include "grid/plane.h"
#include "grid/sweep.h"
#include "grid/transform.h"

struct IbsLaplacian {
  IbsSlab slab;
  IbsLattice lattice;
  size_t size;                  /* of a layer */
  int segments;                 /* of this rank's layers, one for each thread */
  IbsTransform *of_rows;        /* in 2-D */
  IbsPlaneTransform *of_planes; /* in 3-D */
  IbsSweep *sweep;
  double *below, *above; /* the neighbours' layers, or zeros */
};

PetscErrorCode ibs_laplacian_create(const IbsSlab *slab, const IbsLattice *lattice,
                                    IbsLaplacian **laplacian) {
  const PetscInt nodes[2] = {lattice->nodes[0], lattice->dimension == 3 ? lattice->nodes[1] : 0};
  const PetscInt size = nodes[0] * ibs_lattice_rows_per_layer(lattice);
  double gain = 2.0 / (nodes[0] + 1); /* which undoes the scale of the transforms */
  IbsLaplacian *l;
  IBS_CHECK(lattice->dimension > 1, slab->comm, PETSC_ERR_SUP,
            "the Laplacian and its inverse need a 2-D or a 3-D grid");
  PetscCall(PetscNew(&l));
  *l = (IbsLaplacian){.slab = *slab,
                      .lattice = *lattice,
                      .size = (size_t)size,
                      .segments = ibs_slab_threads(slab, size)};
  PetscCall(PetscCalloc2(size, &l->below, size, &l->above));
  if (lattice->dimension == 2) {
    PetscCall(ibs_transform_create(nodes[0] + 1, l->segments, &l->of_rows));
  } else {
    PetscCall(ibs_plane_transform_create(nodes[0], nodes[1], l->segments, &l->of_planes));
    gain *= 2.0 / (nodes[1] + 1);
  }
  const double b = 1 / (lattice->h * lattice->h);
  PetscCall(ibs_sweep_create(slab, nodes, l->segments, 0, b, gain, &l->sweep));
  *laplacian = l;
  return 0;
}

PetscErrorCode ibs_laplacian_destroy(IbsLaplacian **laplacian) {
  IbsLaplacian *l = *laplacian;
  if (!l) return 0;
  PetscCall(ibs_sweep_destroy(&l->sweep));
  PetscCall(ibs_transform_destroy(&l->of_rows));
  PetscCall(ibs_plane_transform_destroy(&l->of_planes));
  PetscCall(PetscFree2(l->below, l->above));
  PetscCall(PetscFree(*laplacian));
  return 0;
}

/* `below` and `above` are the layers next to `in`. A 2-D layer has no second row. */
static void apply_to_layer(const IbsLaplacian *l, const double *below, const double *in,
                           const double *above, double *restrict out) {
  const size_t nx = (size_t)l->lattice.nodes[0];
  const double scale = 1 / (l->lattice.h * l->lattice.h), centre = 2 * l->lattice.dimension;
  for (size_t row = 0; row < l->size; row += nx) {
    const bool has_before = row > 0, has_after = row + nx < l->size;
    for (size_t i = row; i < row + nx; i++) {
      double sides = (i > row ? in[i - 1] : 0) + (i + 1 < row + nx ? in[i + 1] : 0);
      if (has_before) sides += in[i - nx];
      if (has_after) sides += in[i + nx];
      out[i] = scale * (sides + below[i] + above[i] - centre * in[i]);
    }
  }
}

PetscErrorCode ibs_laplacian_apply(IbsLaplacian *l, const double *in, double *out) {
  const size_t size = l->size, layers = (size_t)l->slab.rows.count;
  PetscCall(ibs_slab_exchange(&l->slab, in, (PetscInt)size, l->below, l->above));
#pragma omp parallel for num_threads(ibs_threads_for(l->segments))
  for (size_t j = 0; j < layers; j++) {
    const double *layer = in + j * size;
    apply_to_layer(l, j ? layer - size : l->below, layer, j + 1 < layers ? layer + size : l->above,
                   out + j * size);
  }
  return 0;
}

/* A segment's layers, counted from this rank's first. */
static IbsRows layers_of_segment(const IbsLaplacian *l, int segment) {
  return ibs_rows_part((IbsRows){.count = l->slab.rows.count}, segment, l->segments);
}

/* Rows are transformed a batch at a time, and planes one at a time. */
static void transform_and_sweep_forward(IbsLaplacian *l, int segment, const double *in,
                                        double *out) {
  const IbsRows layers = layers_of_segment(l, segment);
  const PetscInt together = l->of_planes ? 1 : IBS_BATCH;
  for (PetscInt first = 0; first < layers.count; first += together) {
    const PetscInt end = PetscMin(first + together, layers.count);
    const size_t at = (layers.first + first) * l->size;
    if (l->of_planes) {
      ibs_plane_to_modes(l->of_planes, segment, in + at, out + at);
    } else {
      ibs_transform_rows(l->of_rows, segment, (size_t)(end - first), in + at, out + at);
    }
    for (PetscInt t = first; t < end; t++) {
      double *layer = out + (layers.first + t) * l->size;
      ibs_sweep_forward(l->sweep, segment, t, layer, NULL, l->size, layer);
    }
  }
}

static void sweep_backward_and_transform(IbsLaplacian *l, int segment, double *out,
                                         IbsRows wanted) {
  const IbsRows layers = layers_of_segment(l, segment);
  IbsBatch batch = {0};
  for (PetscInt t = layers.count - 1; t >= 0; t--) {
    const PetscInt j = l->slab.rows.first + layers.first + t;
    if (j < wanted.first) break;
    double *layer = out + (layers.first + t) * l->size;
    ibs_sweep_backward(l->sweep, segment, t, layer);
    if (!ibs_rows_hold(wanted, j)) continue;
    if (l->of_planes) {
      ibs_plane_to_nodes(l->of_planes, segment, layer);
    } else if (ibs_batch_add(&batch, layer, layer)) {
      ibs_transform_sine(l->of_rows, segment, 1, &batch);
    }
  }
  if (batch.count > 0) ibs_transform_sine(l->of_rows, segment, 1, &batch);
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
