/* The derivative penalties on a 3-D surface. penalty.h says how they are asked for. */
#ifndef IBS_SRC_OPERATORS_GRADIENT_H
#define IBS_SRC_OPERATORS_GRADIENT_H

#include "base/base.h"

#include <ibspec/body.h>

/* The gradient for order 1, or the Laplacian for order 2, with its null space attached. */
PetscErrorCode ibs_gradient_create(MPI_Comm comm, const IbsPoints *points, PetscInt order, Mat *D);

#endif
