/* The weights and the derivative penalties that a surface gives to a regularizer.
 *
 * Both act on `components` runs of the surface's points, one run after another. */
#ifndef IBS_SRC_OPERATORS_PENALTY_H
#define IBS_SRC_OPERATORS_PENALTY_H

#include "base/base.h"

#include <ibspec/body.h>

/* The length or area ds that each unknown stands for. */
PetscErrorCode ibs_penalty_create_weights(MPI_Comm comm, const IbsPoints *points,
                                          PetscInt components, Vec *weights);

/* The first or second derivative along each body, with its null space attached. In 3-D they are the
 * gradient and the Laplacian, of one component. */
PetscErrorCode ibs_penalty_create_derivative(MPI_Comm comm, const IbsPoints *points,
                                             PetscInt components, PetscInt order, Mat *D);

#endif
