/* Any function W of the Dirichlet Laplacian is four images of one even, periodic table g. With
 * nodes counted from the ring, its entry between (i, j) and (k, l) is
 *
 *   g(i - k, j - l) - g(i + k, j - l) - g(i - k, j + l) + g(i + k, j + l). */
#ifndef IBS_SRC_GREEN_H
#define IBS_SRC_GREEN_H

#include "grid/grid.h"

typedef struct {
  PetscInt N[2];    /* half the period on each axis: nx + 1 and ny + 1 */
  ptrdiff_t stride; /* g(p, q) = origin[q stride + p], for -margin <= p <= N[0] + margin */
  double *origin, *storage;
} IbsGreen;

/* The table of W = lambda^-power for lambda > cutoff, and 0 below, where lambda is an eigenvalue
 * of minus the Laplacian of unit spacing. */
PetscErrorCode ibs_green_create(const IbsGrid *grid, int power, double cutoff, PetscInt margin,
                                IbsGreen *green);
PetscErrorCode ibs_green_destroy(IbsGreen *green);

#endif
