/* The Green's table, by a cosine transform along each axis:
 *
 *   g(p, q) = the sum over sine modes (m, n) of W(m, n) cos(pi m p / Nx) cos(pi n q / Ny) / (Nx
 * Ny).
 */
#include "grid/green.h"

#include "grid/transform.h"

#include <omp.h>

/* Writes W into the table, with zeros on its edges, which are not sine modes. */
static PetscErrorCode fill_weights(const IbsGreen *green, int power, double cutoff) {
  const PetscInt Nx = green->N[0], Ny = green->N[1];
  const double scale = 1 / (4.0 * Nx * Ny); /* each transform doubles */
  double *along;
  PetscCall(PetscMalloc1(Nx, &along));
  for (PetscInt m = 0; m < Nx; m++) along[m] = ibs_mode_eigenvalue(m, Nx);
#pragma omp parallel for
  for (PetscInt n = 0; n <= Ny; n++) {
    double *row = green->origin + n * green->stride;
    const double across = ibs_mode_eigenvalue(n, Ny);
    memset(row, 0, (Nx + 1) * sizeof *row);
    if (n == 0 || n == Ny) continue;
    for (PetscInt m = 1; m < Nx; m++) {
      const double lambda = along[m] + across;
      const double divisor = power == 1 ? lambda : lambda * lambda;
      row[m] = lambda > cutoff ? scale / divisor : 0;
    }
  }
  PetscCall(PetscFree(along));
  return 0;
}

/* Lines are transformed in pairs. An odd one at the end is paired with itself. */
static PetscErrorCode transform_axis(const IbsGreen *green, int axis) {
  const ptrdiff_t step = axis == 0 ? 1 : green->stride;  /* along a line */
  const ptrdiff_t pitch = axis == 0 ? green->stride : 1; /* from one line to the next */
  const PetscInt last = green->N[1 - axis];
  IbsTransform *transform;
  PetscCall(ibs_transform_create(green->N[axis], omp_get_max_threads(), &transform));
#pragma omp parallel for
  for (PetscInt line = 0; line <= last; line += 2) {
    double *const lines[2] = {green->origin + line * pitch,
                              green->origin + PetscMin(line + 1, last) * pitch};
    ibs_transform_cosine(transform, omp_get_thread_num(), lines, (size_t)step);
  }
  PetscCall(ibs_transform_destroy(&transform));
  return 0;
}

/* The index in 0 ... N at which a function that is even about 0 and N has its value at p. */
static PetscInt fold(PetscInt p, PetscInt N) {
  while (p < 0 || p > N) p = p < 0 ? -p : 2 * N - p;
  return p;
}

static void fill_margins(const IbsGreen *green, PetscInt margin) {
  for (PetscInt q = 0; q <= green->N[1]; q++) {
    double *row = green->origin + q * green->stride;
    for (PetscInt p = 1; p <= margin; p++) {
      row[-p] = row[fold(p, green->N[0])];
      row[green->N[0] + p] = row[fold(green->N[0] + p, green->N[0])];
    }
  }
  for (PetscInt q = -margin; q <= green->N[1] + margin; q++)
    if (q != fold(q, green->N[1]))
      memcpy(green->origin + q * green->stride - margin,
             green->origin + fold(q, green->N[1]) * green->stride - margin,
             (size_t)green->stride * sizeof(double));
}

PetscErrorCode ibs_green_create(const IbsLattice *lattice, int power, double cutoff,
                                PetscInt margin, IbsGreen *green) {
  PetscCheck(lattice->dimension == 2, PETSC_COMM_SELF, PETSC_ERR_SUP, "the Green's table is 2-D");
  const PetscInt Nx = lattice->nodes[0] + 1, Ny = lattice->nodes[1] + 1;
  PetscCall(ibs_event_begin(IBS_EVENT_GREEN));
  *green = (IbsGreen){.N = {Nx, Ny}, .stride = Nx + 1 + 2 * margin};
  PetscCall(PetscMalloc1((size_t)green->stride * (Ny + 1 + 2 * margin), &green->storage));
  green->origin = green->storage + margin * green->stride + margin;
  PetscCall(fill_weights(green, power, cutoff));
  for (int axis = 0; axis < 2; axis++) PetscCall(transform_axis(green, axis));
  fill_margins(green, margin);
  PetscCall(ibs_event_end(IBS_EVENT_GREEN));
  return 0;
}

PetscErrorCode ibs_green_destroy(IbsGreen *green) {
  return PetscFree(green->storage);
}
