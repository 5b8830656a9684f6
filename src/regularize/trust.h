/* Verdicts that any method may need. Both are collective, and leave `status` alone if all is well.
 */
#ifndef IBS_SRC_REGULARIZE_TRUST_H
#define IBS_SRC_REGULARIZE_TRUST_H

#include "regularize/problem.h"

/* IBS_SINGULAR if products show A to be so: for an unregularized solution by a Krylov method. */
PetscErrorCode ibs_judge_matrix(IbsRegularizer problem, IbsStatus *status);

/* IBS_NOISY if magnified noise outweighs the signal in x. */
PetscErrorCode ibs_judge_noise(IbsRegularizer problem, const double *x, IbsStatus *status);

#endif
