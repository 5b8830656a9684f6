/* The choice of a method's parameter. The method must be prepared, and every rank gets one pick. */
#ifndef IBS_SRC_REGULARIZE_SEARCH_H
#define IBS_SRC_REGULARIZE_SEARCH_H

#include "regularize/method.h"

/* Samples the method, and finds the parameter at which the rule's score is least. */
PetscErrorCode ibs_search(IbsSolver *solver, const IbsRule *rule, IbsPick *pick);

/* The parameter that the solver's request gives, or that its rule picks. */
PetscErrorCode ibs_choose(IbsSolver *solver, IbsPick *pick);

#endif
