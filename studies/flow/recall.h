/* With --resume, the options that are not typed again come from the run in the folder. */
#ifndef STUDIES_FLOW_RECALL_H
#define STUDIES_FLOW_RECALL_H

#include "output/run.h"

/* Adds them to the run's arguments. What is typed always wins. */
PetscErrorCode recall_options(Run *run);

#endif
