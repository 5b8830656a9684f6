/* Poisson's equation on an unbounded grid of unit spacing. */
#ifndef IBS_SRC_UNBOUNDED_H
#define IBS_SRC_UNBOUNDED_H

#include "base/base.h"

/* The distance at which the Green's function passes through zero. It is as far as the walls of the
 * model problem are from its centre at h = 1/80. */
#define IBS_WALL_DISTANCE 80.0

/* Solves -L potential = source, with the Green's function that tends to log(IBS_WALL_DISTANCE / r)
 * / 2 pi. Both arrays hold a square of `size` nodes a side, and the source is zero outside it. */
PetscErrorCode ibs_unbounded_solve(int size, const double *source, double *potential);

#endif
