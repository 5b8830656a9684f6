/* Where the loads on a wall can be believed. Arrays here hold one body's points. */
#ifndef IBS_SRC_FLOW_LOADS_TRUST_H
#define IBS_SRC_FLOW_LOADS_TRUST_H

#include "geometry/along.h"

/* Marks the points at which a blur of width `sigma` leaves the shape of the wall, and the fluid in
 * front of it, as they are. `facing` is 1 for the side that the normals lead to, or else -1. */
void ibs_trust_shape(const IbsPoints *points, PetscInt body, double facing, double sigma,
                     PetscBool *resolved);

/* Finds the part of `values` that varies within about eight points. Unless `resolved` is NULL, it
 * looks past no point that is not resolved, and is zero there. */
PetscErrorCode ibs_trust_roughness(const IbsPoints *points, PetscInt body,
                                   const PetscBool *resolved, const double *values, double *rough);

/* Takes the mark from the points near any whose `rough` part is larger than `tolerance`. */
void ibs_trust_withdraw(const IbsPoints *points, PetscInt body, const double *rough,
                        double tolerance, PetscBool *trusted);

#endif
