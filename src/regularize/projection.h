/* The problem projected on a Krylov space, in standard form. */
#ifndef IBS_SRC_REGULARIZE_PROJECTION_H
#define IBS_SRC_REGULARIZE_PROJECTION_H

#include "regularize/problem.h"

/* Grows a basis, and makes the form of the problem projected on its first `steps`. The form belongs
 * to the problem, and the next projection by this process replaces it. Collective. */
PetscErrorCode ibs_need_projection(IbsRegularizer problem, IbsProcess process, PetscInt steps,
                                   const IbsStandardForm **form);

/* A bound on the projection's error in the Tikhonov solution, relative to that solution. */
double ibs_projection_error(const IbsStandardForm *form, IbsProcess process, double lambda);

#endif
