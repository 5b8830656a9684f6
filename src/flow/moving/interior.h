/* The fluid inside a closed body. The stress is the jump across the surface, so it also has the
 * force that keeps this fluid moving with the body. A solid body has no such fluid. What the outer
 * fluid exerts on it is the stress's sum, plus the rate at which the inner fluid gains momentum.
 *
 * The inner fluid cannot leave, so its momentum is its area times its centroid's velocity. It does
 * not turn rigidly, though, so its angular momentum is read from the streamfunction. */
#ifndef IBS_SRC_FLOW_MOVING_INTERIOR_H
#define IBS_SRC_FLOW_MOVING_INTERIOR_H

#include "flow/coupling.h"
#include "flow/moving/carriage.h"

typedef struct {
  double area;             /* 0 for a body whose inner fluid is not to be counted */
  double complex centroid; /* as the body was placed */
  double inertia;          /* the polar moment of the area about it */
  double lag;              /* the fluid's angular momentum at the last step, less a solid's */
} IbsInterior;

/* Of a fluid at rest. It is not counted in an open body, nor in one that holds another body, where
 * it is part of the flow. */
IbsInterior ibs_interior_of(const IbsCarriage *carriage, PetscInt body);

/* Brings the interior up to a step that has just been taken. `rate` gets the mean rates over that
 * step of the momentum along x and y, and of the angular momentum about the pivot. Collective. */
PetscErrorCode ibs_interior_advance(IbsInterior *interior, const IbsCarriage *carriage,
                                    const IbsCoupling *coupling, PetscInt step, PetscInt body,
                                    double rate[IBS_POSE_ENTRIES]);

#endif
