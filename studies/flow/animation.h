/* animation.gif, of the first job, and the two tables that it is drawn from. A row of animation.csv
 * is a row of one frame's nodes, whose x are in the header. outlines.csv has the bodies' points. */
#ifndef STUDIES_FLOW_ANIMATION_H
#define STUDIES_FLOW_ANIMATION_H

#include "flow/job.h"

typedef struct {
  const Job *job;
  PetscInt every; /* steps between frames; 0 if none are to be added */
  bool has_frames;
  IbsGrid lattice;
  double *values; /* of one frame */
  Journal vorticity, outlines;
} Animation;

PetscErrorCode animation_read(Run *run, const Job *job, Animation *animation);

/* Opens the tables. They keep the frames of the steps that the job has taken already. */
PetscErrorCode animation_begin(Run *run, const Job *job, Animation *animation);

/* Adds the frame of the present step, if it is due. */
PetscErrorCode animation_add(Run *run, const Job *job, Animation *animation);

void animation_draw(Run *run, const Job *job, const Animation *animation);

#endif
