/* The regularizers of --regularize, each on the stress of a job's last step. */
#ifndef STUDIES_FLOW_METHODS_H
#define STUDIES_FLOW_METHODS_H

#include "flow/job.h"

/* The tables and the figure that compare them, if there are several. */
void methods_create(Run *run, Results *results);

/* Makes the job's raw stress, and its filtered one by the first method. */
PetscErrorCode methods_add(Run *run, const Results *results, Job *job);

#endif
