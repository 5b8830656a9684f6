/* Dips in the scores of a sweep. Nothing here is collective. */
#ifndef IBS_SRC_REGULARIZE_INTERIOR_H
#define IBS_SRC_REGULARIZE_INTERIOR_H

#include "regularize/method.h"

/* Whether sample i scores lower than both its neighbours. */
bool ibs_is_dip(const IbsSolver *solver, PetscInt i);

/* Whether the solution grows from one sample to a later one by more than the better fit explains,
 * and by enough to be mostly noise. */
bool ibs_blows_up(const IbsSolver *solver, PetscInt from, PetscInt to);

/* For a rule whose optimum is sample `bound`, at an end of the range: the interior sample to take
 * in its place, or -1. If there is one, `status` says whether it is plainly the better of the two.
 */
PetscInt ibs_find_interior(const IbsSolver *solver, const IbsRule *rule, PetscInt bound,
                           IbsStatus *status);

#endif
