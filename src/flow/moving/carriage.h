/* Where the bodies and their points are, step by step. */
#ifndef IBS_SRC_FLOW_MOVING_CARRIAGE_H
#define IBS_SRC_FLOW_MOVING_CARRIAGE_H

#include "geometry/motion/frame.h"

typedef struct {
  MPI_Comm comm;
  IbsSurface surface; /* at rest */
  double dt;
  IbsPoints points; /* as they were last placed */
  double *placed;   /* their x, y, nx and ny */
  /* The pose of each body in turn, for each step from 0, at which they are at rest. */
  IbsPose *poses;
  size_t capacity;
  IbsBodyInfo *outline; /* of each body, as it was last asked for */
  double **vertices;    /* x and then y of each outline */
} IbsCarriage;

/* Puts the points where they are at step 0. Destroy the carriage even if this fails. Collective. */
PetscErrorCode ibs_carriage_create(MPI_Comm comm, IbsSurface surface, double dt,
                                   IbsCarriage *carriage);
PetscErrorCode ibs_carriage_destroy(IbsCarriage *carriage);

/* Asks the motions for every body's pose at a step. Not collective. */
PetscErrorCode ibs_carriage_evaluate(const IbsCarriage *carriage, PetscInt step, IbsPose *poses);

/* Makes room for the poses up to a step, and keeps those that it has. */
PetscErrorCode ibs_carriage_reserve(IbsCarriage *carriage, PetscInt step);

/* Finds the poses of a step, and keeps them. Collective. */
PetscErrorCode ibs_carriage_record(IbsCarriage *carriage, PetscInt step);

/* The poses of a step that has been recorded. */
static inline IbsPose *ibs_carriage_poses(const IbsCarriage *carriage, PetscInt step) {
  return carriage->poses + (size_t)step * carriage->points.bodies;
}

/* Moves the points to such a step. Collective. */
PetscErrorCode ibs_carriage_place(IbsCarriage *carriage, PetscInt step);

/* Lends a body's outline at such a step. */
PetscErrorCode ibs_carriage_outline(IbsCarriage *carriage, PetscInt step, PetscInt body,
                                    const IbsBodyInfo **outline);

#endif
