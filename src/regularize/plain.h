/* The plain solution, which nothing regularizes. */
#ifndef IBS_SRC_REGULARIZE_PLAIN_H
#define IBS_SRC_REGULARIZE_PLAIN_H

#include "regularize/method.h"

/* The relative error at which a matrix-free plain solution counts as converged. */
#define IBS_PLAIN_TOLERANCE 1e-6

/* The SVD of A, or matrix-free that of its largest Golub-Kahan projection. Collective. */
PetscErrorCode ibs_need_singular_values(IbsRegularizer problem, const IbsStandardForm **form);

/* Makes problem->plain and problem->plain_status exist. Collective. */
PetscErrorCode ibs_need_plain(IbsRegularizer problem);

/* The dense_work() of a method that needs only the plain solution. */
IbsDenseWork ibs_plain_dense_work(IbsRegularizer problem, const IbsRequest *request);

#endif
