/* Whether the bodies may go where their motions take them. */
#ifndef IBS_SRC_FLOW_MOVING_PATH_H
#define IBS_SRC_FLOW_MOVING_PATH_H

#include "flow/moving/carriage.h"

#include <ibspec/grid.h>

/* Checks the steps `first` to `last`, as IbsFlowCheckPath() says, for the finest `grid` and a
 * kernel that reaches this many cells. Step 0 is the start. Collective. */
PetscErrorCode ibs_path_check(const IbsCarriage *carriage, const IbsGrid *grid, double reach,
                              PetscInt first, PetscInt last);

#endif
