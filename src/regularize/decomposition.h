/* The standard forms of the whole matrix, one for each penalty. All of this is collective. */
#ifndef IBS_SRC_REGULARIZE_DECOMPOSITION_H
#define IBS_SRC_REGULARIZE_DECOMPOSITION_H

#include "regularize/problem.h"

/* The standard form for the penalty of this order; for order 0 that is the SVD of A. It is made on
 * first use, and belongs to the problem, which must not be matrix-free. */
PetscErrorCode ibs_need_standard_form(IbsRegularizer problem, int order,
                                      const IbsStandardForm **form);

/* These refuse that form, in the name of `job`, if LAPACK cannot make it or memory cannot hold it.
 */
PetscErrorCode ibs_decomposition_check_workspace(IbsRegularizer problem, int order,
                                                 const char *job);
PetscErrorCode ibs_decomposition_check_memory(IbsRegularizer problem, int order, const char *job);

#endif
