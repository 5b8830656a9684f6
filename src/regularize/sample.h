/* Samples of a method: at one parameter, and along its whole range. */
#ifndef IBS_SRC_REGULARIZE_SAMPLE_H
#define IBS_SRC_REGULARIZE_SAMPLE_H

#include "regularize/method.h"

/* Solves for one parameter. It finds what is `wanted`, except for IBS_DERIVATIVES that the method
 * does not know. */
PetscErrorCode ibs_sample_solve(IbsSolver *solver, double parameter, unsigned wanted,
                                IbsSample *sample);

/* Solves for one parameter, and gives the sample the rule's score. */
PetscErrorCode ibs_sample_score(IbsSolver *solver, const IbsRule *rule, double parameter,
                                IbsSample *sample);

/* Fills solver->samples along the method's range, the same on every rank. With a rule they are
 * scored, and without one they hold every quantity. */
PetscErrorCode ibs_sample_sweep(IbsSolver *solver, const IbsRule *rule, const IbsSearch *search);

/* Whether a method's IBS_FREEDOM can be found. */
bool ibs_method_has_freedom(const IbsMethod *method);

/* The function that generalized cross-validation minimizes. */
double ibs_sample_gcv(const IbsSample *sample);

#endif
