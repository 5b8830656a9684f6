/* The forces on points that have moved: (S + D / ds) q = r, where D may be zero.
 *
 * S changes with every step, and costs a solve on the nested grids for each column. So GMRES solves
 * the equation, in two or three products with S. Its preconditioner is a second GMRES, on the model
 * of strip.h, whose products do not touch the grids. That one's preconditioner is the model's
 * factors from an earlier step, in the basis of basis.h. The first rank alone makes the
 * model's products. Large factors are spread over all the ranks, as any dense matrix is. */
#ifndef IBS_SRC_FLOW_MOVING_TRACKER_H
#define IBS_SRC_FLOW_MOVING_TRACKER_H

#include "flow/correction.h"

typedef struct IbsTracker IbsTracker;

/* What the factors have cost, which decides when they are renewed. It counts iterations on the
 * model, and never seconds, so that a run repeats exactly. A checkpoint holds it. */
typedef struct {
  double factored_at;          /* the step at which the present factors were made */
  double spent;                /* the iterations since then */
  double recent;               /* their mean over the last few steps */
  double iterations, renewals; /* in the whole run */
} IbsLedger;

/* All of these are collective. `smearing` is NULL if D is zero. What is passed must outlive the
 * tracker. */
PetscErrorCode ibs_tracker_create(IbsResponse *response, const IbsSmearing *smearing,
                                  IbsLedger *ledger, IbsTracker **tracker);
PetscErrorCode ibs_tracker_destroy(IbsTracker **tracker);

/* Makes the factors. The points must be where they were at the ledger's `factored_at`. */
PetscErrorCode ibs_tracker_factor(IbsTracker *tracker);

/* Finds q at a step, with the points in their new places. It renews the factors if that pays. */
PetscErrorCode ibs_tracker_solve(IbsTracker *tracker, PetscInt step, const double *slip, double *q);

#endif
