/* The pressure and the vorticity on the two sides of the bodies' walls. */
#ifndef IBS_SRC_FLOW_LOADS_WALL_H
#define IBS_SRC_FLOW_LOADS_WALL_H

#include "flow/flow.h"

/* What is known at one point. */
typedef struct {
  double normal, tangential; /* the parts of its stress, without the gauge */
  /* On the side that its normal leads to, and then on the other. */
  double pressure[2];
  double shear[2]; /* the traction along (-ny, nx) that the fluid there exerts */
} IbsWall;

/* The width sigma of the Gaussian that stands for spreading and interpolating. Collective. */
PetscErrorCode ibs_wall_find_blur(IbsFlow flow, double *sigma);

/* Fills in every point's `wall`, from a stress without its gauge. Collective. */
PetscErrorCode ibs_wall_find(IbsFlow flow, double sigma, const double *stress, IbsWall *wall);

#endif
