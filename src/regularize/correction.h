/* The solution of the equation that unit data correct. */
#ifndef IBS_SRC_REGULARIZE_CORRECTION_H
#define IBS_SRC_REGULARIZE_CORRECTION_H

#include "regularize/problem.h"

/* Makes the problem's `corrected`, `smoothed` and `corrected_status` exist. The problem must have
 * unit data. Collective. */
PetscErrorCode ibs_need_corrected(IbsRegularizer problem);

#endif
