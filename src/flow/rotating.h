/* The exact flow of a spinning circle, at the last step. */
#ifndef IBS_SRC_FLOW_ROTATING_H
#define IBS_SRC_FLOW_ROTATING_H

#include "flow/flow.h"

/* Fills a surface array with the stress. */
PetscErrorCode ibs_rotating_stress(IbsFlow flow, double *stress);

/* The largest error of a velocity in the finest box, over the largest exact one. */
PetscErrorCode ibs_rotating_velocity_error(IbsFlow flow, double *error);

#endif
