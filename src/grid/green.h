/* By the method of images, each entry of any function W of the Dirichlet Laplacian is a signed sum
 * of four values of one even, periodic table g. With nodes counted from the boundary, its entry
 * between (i, j) and (k, l) is
 *
 *   g(i - k, j - l) - g(i + k, j - l) - g(i - k, j + l) + g(i + k, j + l). */
#ifndef IBS_SRC_GREEN_H
#define IBS_SRC_GREEN_H

#include "grid/grid.h"

typedef struct {
  PetscInt N[2]; /* half the period on each axis, which is the count of its cells */
  /* g(p, q) = origin[q stride + p], where each index runs from -margin to its N + margin. */
  ptrdiff_t stride;
  double *origin;
  double *storage; /* the allocation, into which `origin` points */
} IbsGreen;

/* The table of W = lambda^-power for lambda > cutoff, and 0 below, where lambda is an eigenvalue
 * of minus the Laplacian of unit spacing. `power` is 1 or 2, and the lattice must be 2-D. */
PetscErrorCode ibs_green_create(const IbsLattice *lattice, int power, double cutoff,
                                PetscInt margin, IbsGreen *green);
PetscErrorCode ibs_green_destroy(IbsGreen *green);

#endif
