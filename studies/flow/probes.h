/* probes.csv: the velocity and the pressure at fixed points. Each job has its own table. */
#ifndef STUDIES_FLOW_PROBES_H
#define STUDIES_FLOW_PROBES_H

#include "flow/job.h"

typedef struct {
  PetscInt count, every; /* points, and steps between their rows */
  double *x, *y, *u, *v, *p;
  Journal journal;
} Probes;

/* Refuses a point that lies outside any job's widest box. */
PetscErrorCode probes_read(Run *run, int count, const Job jobs[], Probes *probes);

/* Opens the job's table. It keeps the rows of the steps that the job has taken already. */
PetscErrorCode probes_begin(Run *run, const Job *job, Probes *probes);

/* Adds the rows of the present step, if they are due. */
PetscErrorCode probes_add(Run *run, const Job *job, Probes *probes);

#endif
