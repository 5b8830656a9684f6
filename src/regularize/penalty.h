/* A penalty |D x|, factored for the change to standard form. */
#ifndef IBS_SRC_REGULARIZE_PENALTY_H
#define IBS_SRC_REGULARIZE_PENALTY_H

#include "regularize/problem.h"

typedef struct {
  Mat null;     /* orthonormal columns N that span what D does not see */
  Mat triangle; /* R, with |R x|^2 = |D x|^2 + c^2 |N^T x|^2 for some c > 0 */
} IbsPenalty;

/* Factors the problem's penalty of this order. Destroy it even if this fails. Collective. */
PetscErrorCode ibs_penalty_factor(IbsRegularizer problem, int order, IbsPenalty *penalty);
PetscErrorCode ibs_penalty_destroy(IbsPenalty *penalty);

#endif
