/* The Green's table, by a cosine transform along each axis. In 2-D, with a sum over the sine modes,
 *
 *   g(p, q) = sum of W(m, n) cos(pi m p / Nx) cos(pi n q / Ny) / (Nx Ny). */
#include "grid/green.h"

#include "grid/transform.h"

#include <omp.h>

/* Writes W into the table, with zeros on its edges, which are not sine modes. */
static PetscErrorCode fill_weights(const IbsGreen *green, int power, double cutoff) {
  const PetscInt Nx = green->N[0], Ny = green->N[1], Nz = green->N[2];
  const double scale = 1 / (4.0 * Nx * Ny * (Nz ? 2 * Nz : 1)); /* each transform doubles */
  double *along;
  PetscCall(PetscMalloc1(Nx, &along));
  for (PetscInt m = 0; m < Nx; m++) along[m] = ibs_mode_eigenvalue(m, Nx);
#pragma omp parallel for collapse(2)
  for (PetscInt o = 0; o <= Nz; o++) {
    for (PetscInt n = 0; n <= Ny; n++) {
      double *row = green->origin + o * green->plane_stride + n * green->stride;
      const double across = ibs_mode_eigenvalue(n, Ny) + (Nz ? ibs_mode_eigenvalue(o, Nz) : 0);
      memset(row, 0, (Nx + 1) * sizeof *row);
      if (n % Ny == 0 || (Nz && o % Nz == 0)) continue;
      for (PetscInt m = 1; m < Nx; m++) {
        const double lambda = along[m] + across;
        const double divisor = power == 1 ? lambda : lambda * lambda;
        row[m] = lambda > cutoff ? scale / divisor : 0;
      }
    }
  }
  return PetscFree(along);
}

/* Lines are transformed in pairs. An odd one at the end is paired with itself. */
static PetscErrorCode transform_axis(const IbsGreen *green, int axis) {
  const ptrdiff_t stride[] = {1, green->stride, green->plane_stride};
  const int inner = axis == 0 ? 1 : 0, outer = axis == 2 ? 1 : 2; /* the other two axes */
  const PetscInt last = green->N[inner];
  IbsTransform *transform;
  PetscCall(ibs_transform_create(green->N[axis], omp_get_max_threads(), &transform));
#pragma omp parallel for collapse(2)
  for (PetscInt sheet = 0; sheet <= green->N[outer]; sheet++) {
    for (PetscInt line = 0; line <= last; line += 2) {
      double *first = green->origin + sheet * stride[outer];
      double *const lines[2] = {first + line * stride[inner],
                                first + PetscMin(line + 1, last) * stride[inner]};
      ibs_transform_cosine(transform, omp_get_thread_num(), lines, (size_t)stride[axis]);
    }
  }
  return ibs_transform_destroy(&transform);
}

static void fill_margins(const IbsGreen *green, PetscInt margin, double *plane) {
  const PetscInt Nx = green->N[0], Ny = green->N[1];
  for (PetscInt q = 0; q <= Ny; q++) {
    double *row = plane + q * green->stride;
    for (PetscInt p = 1; p <= margin; p++) {
      row[-p] = row[ibs_green_fold(p, Nx)];
      row[Nx + p] = row[ibs_green_fold(Nx + p, Nx)];
    }
  }
  for (PetscInt q = -margin; q <= Ny + margin; q++)
    if (q != ibs_green_fold(q, Ny))
      memcpy(plane + q * green->stride - margin,
             plane + ibs_green_fold(q, Ny) * green->stride - margin,
             (size_t)green->stride * sizeof(double));
}

PetscErrorCode ibs_green_create(const IbsLattice *lattice, int power, double cutoff,
                                PetscInt margin, IbsGreen *green) {
  PetscCall(ibs_event_begin(IBS_EVENT_GREEN));
  *green = (IbsGreen){0};
  for (int axis = 0; axis < lattice->dimension; axis++) green->N[axis] = lattice->nodes[axis] + 1;
  green->stride = (green->N[0] + 1 + 2 * margin + 3) / 4 * 4; /* so that rows are aligned alike */
  green->plane_stride = green->stride * (green->N[1] + 1 + 2 * margin);
  PetscCall(ibs_allocate_aligned((size_t)green->plane_stride * (green->N[2] + 1), &green->storage));
  green->origin = green->storage + margin * green->stride + margin;
  PetscCall(fill_weights(green, power, cutoff));
  for (int axis = 0; axis < lattice->dimension; axis++) PetscCall(transform_axis(green, axis));
  for (PetscInt r = 0; r <= green->N[2]; r++)
    fill_margins(green, margin, green->origin + r * green->plane_stride);
  return ibs_event_end(IBS_EVENT_GREEN);
}

PetscErrorCode ibs_green_destroy(IbsGreen *green) {
  free(green->storage);
  green->storage = NULL;
  return 0;
}
