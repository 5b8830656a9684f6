/* By the method of images, each entry of any function W of the Dirichlet Laplacian is a signed sum
 * of four values of one even, periodic table g. With nodes counted from the boundary, its entry
 * between (i, j) and (k, l) is
 *
 *   g(i - k, j - l) - g(i + k, j - l) - g(i - k, j + l) + g(i + k, j + l).
 *
 * In 3-D there are eight, and each sum of indices changes the sign.
 *
 * Ranks may divide the table into strips of p, and pass those round. */
#ifndef IBS_SRC_GREEN_H
#define IBS_SRC_GREEN_H

#include "grid/grid.h"

typedef struct {
  /* Half the period on each axis, which is the count of its cells; 0 past the dimension. */
  PetscInt N[IBS_MOST_AXES];
  MPI_Comm comm;     /* whose ranks have a strip each */
  int strips, index; /* their number, and which of them is here */
  IbsRows strip;     /* its indices p, out of 0 ... N */
  /* g(p, q, r) = origin[r plane_stride + q stride + p - strip.first], where p runs over the strip
   * and q from 0 to its N, both with a margin on each side, and r from 0 to its N. */
  PetscInt margin;
  ptrdiff_t stride, plane_stride;
  double *origin;
  double *storage; /* the allocation, into which `origin` points */
} IbsGreen;

/* Where g(p, q, 0) is. */
static inline double *ibs_green_at(const IbsGreen *green, ptrdiff_t p, ptrdiff_t q) {
  return green->origin + q * green->stride + (p - green->strip.first);
}

/* The index in 0 ... N at which the table has its value for any index p. */
static inline PetscInt ibs_green_fold(PetscInt p, PetscInt N) {
  while (p < 0 || p > N) p = p < 0 ? -p : 2 * N - p;
  return p;
}

/* The table of W = lambda^-power for lambda > cutoff, and 0 below, where lambda is an eigenvalue
 * of minus the Laplacian of unit spacing. `power` is 1 or 2, and the lattice is 2-D or 3-D. On
 * PETSC_COMM_SELF the one strip is the whole table. */
PetscErrorCode ibs_green_create(MPI_Comm comm, const IbsLattice *lattice, int power, double cutoff,
                                PetscInt margin, IbsGreen *green);

/* Replaces each rank's strip by the next one. Collective. */
PetscErrorCode ibs_green_pass_on(IbsGreen *green);

PetscErrorCode ibs_green_destroy(IbsGreen *green);

#endif
