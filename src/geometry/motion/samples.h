/* Motions that interpolate between poses at given times. */
#ifndef IBS_SRC_GEOMETRY_MOTION_SAMPLES_H
#define IBS_SRC_GEOMETRY_MOTION_SAMPLES_H

#include "geometry/motion/motion.h"

/* Both take `count` times that rise from 0 or earlier, and the pose at each. They are copied. */

/* Cubic splines through the places. The velocities that are given are not read. */
PetscErrorCode ibs_samples_create_spline(MPI_Comm comm, PetscInt count, const double *t,
                                         const IbsPose *poses, IbsMotion *motion);

/* ibpm's rule: straight lines between the places, and between the velocities too. The motion
 * repeats after `period`, unless that is infinite. */
PetscErrorCode ibs_samples_create_linear(MPI_Comm comm, PetscInt count, const double *t,
                                         const IbsPose *poses, double period, IbsMotion *motion);

#endif
