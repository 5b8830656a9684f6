/* A rule's choice of Tikhonov's lambda, made on the small problem B y = |b| e_0 of a Golub-Kahan
 * projection. |y| and that problem's residual are those of x = V y, so the search costs nothing
 * that depends on the size of A. */
#ifndef IBS_SRC_REGULARIZE_SMALL_H
#define IBS_SRC_REGULARIZE_SMALL_H

#include "regularize/method.h"

/* Whether the small problem holds all that a rule reads. A NULL rule reads nothing. */
bool ibs_small_suffices(IbsRegularizer problem, const IbsRule *rule);

/* ibs_choose() on the first `steps` of the basis, which must have grown that far. Collective. */
PetscErrorCode ibs_small_choose(const IbsSolver *solver, PetscInt steps, IbsPick *pick);

#endif
