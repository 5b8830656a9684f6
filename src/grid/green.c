/* g(p, q) = the sum over sine modes (m, n) of W cos(pi m p / Nx) cos(pi n q / Ny) / (Nx Ny). */
#include "grid/green.h"

#include "grid/transform.h"

#include <omp.h>

static PetscErrorCode fill_weights(const IbsGreen *g, int power, double cutoff) {
  const PetscInt Nx = g->N[0], Ny = g->N[1];
  const double scale = 1 / (4.0 * Nx * Ny); /* each transform doubles */
  double *along;
  PetscCall(PetscMalloc1(Nx, &along));
  for (PetscInt m = 0; m < Nx; m++) along[m] = ibs_mode_eigenvalue(m, Nx);
#pragma omp parallel for
  for (PetscInt n = 0; n <= Ny; n++) {
    double *row = g->origin + n * g->stride;
    const double across = ibs_mode_eigenvalue(n, Ny);
    memset(row, 0, (Nx + 1) * sizeof *row);
    for (PetscInt m = 1; m < Nx && n > 0 && n < Ny; m++) {
      const double lambda = along[m] + across;
      row[m] = lambda > cutoff ? scale / (power == 1 ? lambda : lambda * lambda) : 0;
    }
  }
  PetscCall(PetscFree(along));
  return 0;
}

static PetscErrorCode transform_axis(const IbsGreen *g, int axis) {
  const ptrdiff_t step = axis ? g->stride : 1, pitch = axis ? 1 : g->stride;
  const PetscInt last = g->N[1 - axis];
  IbsTransform *transform;
  PetscCall(ibs_transform_create(g->N[axis], omp_get_max_threads(), &transform));
#pragma omp parallel for
  for (PetscInt line = 0; line <= last; line += 2) {
    double *const lines[2] = {g->origin + line * pitch,
                              g->origin + PetscMin(line + 1, last) * pitch};
    ibs_transform_cosine(transform, omp_get_thread_num(), lines, (size_t)step);
  }
  PetscCall(ibs_transform_destroy(&transform));
  return 0;
}

static PetscInt fold(PetscInt p, PetscInt N) {
  while (p < 0 || p > N) p = p < 0 ? -p : 2 * N - p;
  return p;
}

static void fill_margins(const IbsGreen *g, PetscInt margin) {
  for (PetscInt q = 0; q <= g->N[1]; q++) {
    double *row = g->origin + q * g->stride;
    for (PetscInt p = 1; p <= margin; p++) {
      row[-p] = row[fold(p, g->N[0])];
      row[g->N[0] + p] = row[fold(g->N[0] + p, g->N[0])];
    }
  }
  for (PetscInt q = -margin; q <= g->N[1] + margin; q++)
    if (q != fold(q, g->N[1]))
      memcpy(g->origin + q * g->stride - margin, g->origin + fold(q, g->N[1]) * g->stride - margin,
             (size_t)g->stride * sizeof(double));
}

PetscErrorCode ibs_green_create(const IbsGrid *grid, int power, double cutoff, PetscInt margin,
                                IbsGreen *green) {
  PetscCall(ibs_event_begin(IBS_EVENT_GREEN));
  *green = (IbsGreen){{grid->nx + 1, grid->ny + 1}, .stride = grid->nx + 2 + 2 * margin};
  PetscCall(PetscMalloc1((size_t)green->stride * (grid->ny + 2 + 2 * margin), &green->storage));
  green->origin = green->storage + margin * green->stride + margin;
  PetscCall(fill_weights(green, power, cutoff));
  for (int axis = 0; axis < 2; axis++) PetscCall(transform_axis(green, axis));
  fill_margins(green, margin);
  PetscCall(ibs_event_end(IBS_EVENT_GREEN));
  return 0;
}

PetscErrorCode ibs_green_destroy(IbsGreen *green) {
  PetscCall(PetscFree(green->storage));
  return 0;
}
