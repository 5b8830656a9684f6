/* IbsRegularizerSolve() and IbsRegularizerGetCurve(), for a request that has been read. */
#ifndef IBS_SRC_REGULARIZE_SOLVE_H
#define IBS_SRC_REGULARIZE_SOLVE_H

#include "regularize/method.h"

/* Fills f, and all of problem->choice but the time. */
PetscErrorCode ibs_solve_request(IbsRegularizer problem, const IbsRequest *request, Vec f);

/* Fills problem->curve. The method must have a range. */
PetscErrorCode ibs_trace_curve(IbsRegularizer problem, const IbsMethod *method);

#endif
