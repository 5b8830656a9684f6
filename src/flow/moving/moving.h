/* All that a flow adds when its bodies move. The folder reads in this order:
 *
 *   carriage    where the bodies and their points are, step by step
 *   path        whether they may go there
 *   interior    the inertia of the fluid inside them
 *   strip       a cheap model of the response S, which needs only the rows near the points
 *   basis       forces in which S hardly changes as the points move
 *   iteration   PETSc's Krylov solvers, on surface arrays
 *   tracker     the solve for the forces, with the model and its old factors
 *   moving      the stages of a step that use them
 *   saved       what a checkpoint holds of them */
#ifndef IBS_SRC_FLOW_MOVING_H
#define IBS_SRC_FLOW_MOVING_H

#include "flow/moving/interior.h"
#include "flow/moving/tracker.h"

#include <ibspec/flow.h>

typedef struct {
  IbsCarriage carriage;
  IbsInterior *interior; /* of each body */
  PetscInt checked;      /* the path is known to be clear up to this step */
  IbsLedger ledger;
  IbsTracker *tracker; /* or NULL, until it is needed */
} IbsMoving;

/* All of these are collective, and are for a flow whose bodies move. */

/* Makes the flow's points those of the carriage, at step 0. Destroy it even if this fails. */
PetscErrorCode ibs_moving_create(IbsFlow flow);
PetscErrorCode ibs_moving_destroy(IbsMoving *moving);

/* Puts the points where they are at a recorded step, and ties them to the grid there. */
PetscErrorCode ibs_moving_place(IbsFlow flow, PetscInt step);

/* Makes the tracker and its factors, unless that has been done. */
PetscErrorCode ibs_moving_need_tracker(IbsFlow flow);

/* Adds the inertia of the fluid inside the bodies to the forces of a step. */
PetscErrorCode ibs_moving_add_inertia(IbsFlow flow, PetscInt step);

/* Copies the ledger's totals to the flow's description. */
void ibs_moving_report(IbsFlow flow);

#endif
