/* The least that a flow step could cost on one thread: floor CELLS prints the seconds of its bare
 * sine transforms, done in cache, and of its bare passes over memory. */
#include "grid/transform.h"

enum { LEVELS = 4, REPEATS = 30 };

/* The right side goes to modes, and the vorticity and the streamfunction come back. Each overlap,
 * half the rows of a coarser level, goes to modes twice: before the force and after it. */
static double time_transforms(const IbsTransform *transform, int cells, double *rows) {
  const double start = ibs_clock();
  IbsBatch batch = {0};
  for (int j = 0; j < (3 * LEVELS + LEVELS - 1) * cells; j++) {
    double *row = rows + (size_t)batch.count * cells;
    if (ibs_batch_add(&batch, row, row)) ibs_transform_sine(transform, 0, 1, &batch);
  }
  return ibs_clock() - start;
}

/* The explicit terms touch three fields. Each of the two solves sweeps up and down one, and the
 * first also writes another. */
IBS_VECTORIZED static double time_passes(size_t size, double *omega, double *psi,
                                         double *advection) {
  const double start = ibs_clock();
  for (size_t i = 0; i < size; i++) psi[i] += advection[i] += omega[i];
  for (int solve = 0; solve < 2; solve++) {
    double *out = solve ? psi : omega;
    for (size_t i = 0; i < size; i++) psi[i] += 1;
    for (size_t i = 0; i < size; i++) out[i] = psi[i] /= 2;
  }
  return ibs_clock() - start;
}

int main(int argc, char **argv) {
  const int cells = argc == 2 ? (int)strtol(argv[1], NULL, 10) : 384;
  const size_t size = (size_t)LEVELS * cells * cells;
  double *fields, best[2] = {INFINITY, INFINITY};
  IbsTransform *transform;
  PetscCall(PetscInitializeNoArguments());
  PetscCall(ibs_transform_create(cells, 1, &transform));
  PetscCall(ibs_allocate_aligned(3 * size, &fields));
  for (int i = 0; i < REPEATS; i++)
    best[0] = fmin(best[0], time_transforms(transform, cells, fields));
  for (int i = 0; i < REPEATS; i++)
    best[1] = fmin(best[1], time_passes(size, fields, fields + size, fields + 2 * size));
  printf("%g %g\n", best[0], best[1]);
  free(fields);
  PetscCall(ibs_transform_destroy(&transform));
  return PetscFinalize();
}
