/* The solves of one case: every method, on every draw of the noise. */
#ifndef STUDIES_DRAWS_H
#define STUDIES_DRAWS_H

#include "regularize/experiment.h"

/* Adds the case's rows to the experiment's tables, and its outcomes to the ensemble. */
PetscErrorCode draws_solve(Run *run, const Cases *cases, const Case *c, const Experiment *e);

#endif
