/* By the method of images, each entry of any function W of the Dirichlet Laplacian is a signed sum
 * of four values of one even, periodic table g. With nodes counted from the boundary, its entry
 * between (i, j) and (k, l) is
 *
 *   g(i - k, j - l) - g(i + k, j - l) - g(i - k, j + l) + g(i + k, j + l).
 *
 * In 3-D there are eight, and each sum of indices changes the sign. */
#ifndef IBS_SRC_GREEN_H
#define IBS_SRC_GREEN_H

#include "grid/grid.h"

typedef struct {
  /* Half the period on each axis, which is the count of its cells; 0 past the dimension. */
  PetscInt N[IBS_MOST_AXES];
  /* g(p, q, r) = origin[r plane_stride + q stride + p], where p and q run from -margin to their
   * N + margin, and r from 0 to its N. */
  ptrdiff_t stride, plane_stride;
  double *origin;
  double *storage; /* the allocation, into which `origin` points */
} IbsGreen;

/* The index in 0 ... N at which the table has its value for any index p. */
static inline PetscInt ibs_green_fold(PetscInt p, PetscInt N) {
  while (p < 0 || p > N) p = p < 0 ? -p : 2 * N - p;
  return p;
}

/* The table of W = lambda^-power for lambda > cutoff, and 0 below, where lambda is an eigenvalue
 * of minus the Laplacian of unit spacing. `power` is 1 or 2, and the lattice is 2-D or 3-D. */
PetscErrorCode ibs_green_create(const IbsLattice *lattice, int power, double cutoff,
                                PetscInt margin, IbsGreen *green);
PetscErrorCode ibs_green_destroy(IbsGreen *green);

#endif
