/* The Krylov bases of a problem, and the least-squares solutions in them. */
#ifndef IBS_SRC_REGULARIZE_KRYLOV_H
#define IBS_SRC_REGULARIZE_KRYLOV_H

#include "regularize/problem.h"

/* The most steps that are taken unasked. */
PetscInt ibs_krylov_limit(IbsRegularizer problem);

/* Grows a basis to `steps`, or as far as it goes. Collective. */
PetscErrorCode ibs_krylov_grow(IbsRegularizer problem, IbsProcess process, PetscInt steps);

/* The least-squares solution in the first `steps` Golub-Kahan vectors, and its residual. */
PetscErrorCode ibs_krylov_iterate(IbsRegularizer problem, PetscInt steps, double *x,
                                  double *residual);

/* The norms of those two, which need no long vector. The basis must have grown to `steps`. */
PetscErrorCode ibs_krylov_measure(IbsRegularizer problem, PetscInt steps, double *size,
                                  double *residual);

/* The `steps` singular values of the problem projected on those vectors, largest first; and only
 * their extremes. Collective. */
PetscErrorCode ibs_krylov_ritz_values(IbsRegularizer problem, PetscInt steps, double *values);
PetscErrorCode ibs_krylov_extremes(IbsRegularizer problem, PetscInt steps, double *largest,
                                   double *smallest);

PetscErrorCode ibs_krylov_destroy(IbsKrylov *krylov);

#endif
