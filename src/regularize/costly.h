/* What the methods share for which each lambda is a minimization of its own. */
#ifndef IBS_SRC_REGULARIZE_COSTLY_H
#define IBS_SRC_REGULARIZE_COSTLY_H

#include "regularize/method.h"

/* An estimate of sigma_1, from below. Collective. */
PetscErrorCode ibs_estimate_norm(IbsRegularizer problem, double *norm);

/* A choose() for a method whose prepare() sets its limits, and whose residual rises with lambda. */
PetscErrorCode ibs_choose_sparingly(IbsSolver *solver, IbsPick *pick);

#endif
