/* What a checkpoint holds of bodies that move. It has their poses at every step, whatever kind of
 * motion gave them, so a flow can carry on with any motion that has had the same past. */
#ifndef IBS_SRC_FLOW_MOVING_SAVED_H
#define IBS_SRC_FLOW_MOVING_SAVED_H

#include "flow/flow.h"
#include "flow/store.h"

/* Writes it all, or reads it into the flow. */
PetscErrorCode ibs_saved_walk(IbsFlow flow, IbsStore *store, PetscInt steps);

/* Reads it all, and leaves the flow as it was. `mismatch` gets the first difference from the flow's
 * own motions. */
PetscErrorCode ibs_saved_compare(IbsFlow flow, IbsStore *store, PetscInt steps, char mismatch[256]);

#endif
