/* The time loop, with its checkpoints, signals and progress. */
#ifndef STUDIES_FLOW_MARCH_H
#define STUDIES_FLOW_MARCH_H

#include "flow/animation.h"
#include "flow/probes.h"

/* What is written as the steps go, and how often. */
typedef struct {
  PetscInt checkpoint_every, fields_every;
  Forces forces;
  Probes probes;
  Animation animation;
} Records;

PetscErrorCode records_read(Run *run, int count, const Job jobs[], Records *records);
PetscErrorCode records_close(Records *records);

/* Loads a job's checkpoint, and factors its operator if it has steps to take. It writes nothing. */
PetscErrorCode march_prepare(Run *run, Job *job);

/* Runs a job to its last step. SIGINT and SIGTERM make it checkpoint and fail. */
PetscErrorCode march(Run *run, Job *job, Records *records);

#endif
