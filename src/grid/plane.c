/* A plane is transformed along its rows, transposed, and transformed along its rows again. The
 * modes stay transposed, since the solve that comes between does not mind their order. */
#include "grid/plane.h"

#include "grid/transform.h"

struct IbsPlaneTransform {
  size_t length[2];       /* of a line along x, and along y */
  IbsTransform *along[2]; /* likewise */
  double *buffers;        /* a plane for each thread */
};

PetscErrorCode ibs_plane_transform_create(PetscInt nx, PetscInt ny, int threads,
                                          IbsPlaneTransform **transform) {
  IbsPlaneTransform *t;
  PetscCall(PetscNew(&t));
  *t = (IbsPlaneTransform){.length = {(size_t)nx, (size_t)ny}};
  PetscCall(ibs_transform_create(nx + 1, threads, &t->along[0]));
  PetscCall(ibs_transform_create(ny + 1, threads, &t->along[1]));
  PetscCall(PetscMalloc1((size_t)nx * ny * threads, &t->buffers));
  *transform = t;
  return 0;
}

PetscErrorCode ibs_plane_transform_destroy(IbsPlaneTransform **transform) {
  if (!*transform) return 0;
  for (int axis = 0; axis < 2; axis++) PetscCall(ibs_transform_destroy(&(*transform)->along[axis]));
  PetscCall(PetscFree((*transform)->buffers));
  return PetscFree(*transform);
}

/* Eight rows are read side by side, so that each write fills a cache line. */
static void transpose(size_t rows, size_t length, const double *in, double *restrict out) {
  for (size_t first = 0; first < rows; first += 8)
    for (size_t i = 0; i < length; i++)
      for (size_t j = first; j < PetscMin(first + 8, rows); j++)
        out[i * rows + j] = in[j * length + i];
}

/* `in` has its rows along the axis `first`, and `out` along the other. */
static void transform_plane(const IbsPlaneTransform *t, int thread, int first, const double *in,
                            double *out) {
  const size_t length = t->length[first], rows = t->length[1 - first];
  double *buffer = t->buffers + length * rows * thread;
  ibs_transform_rows(t->along[first], thread, rows, in, buffer);
  transpose(rows, length, buffer, out);
  ibs_transform_rows(t->along[1 - first], thread, length, out, out);
}

void ibs_plane_to_modes(const IbsPlaneTransform *transform, int thread, const double *nodes,
                        double *modes) {
  transform_plane(transform, thread, 0, nodes, modes);
}

void ibs_plane_to_nodes(const IbsPlaneTransform *transform, int thread, double *plane) {
  transform_plane(transform, thread, 1, plane, plane);
}
