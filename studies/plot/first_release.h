/* Release 0.1.0 described its figures only in the head of each script. */
#ifndef STUDIES_PLOT_FIRST_RELEASE_H
#define STUDIES_PLOT_FIRST_RELEASE_H

#include "output/run.h"

/* Adds "figures" to the record of such a run, from the assignments in those heads. The scripts are
 * read as text, and never run. */
PetscErrorCode first_release_describe(Run *run, const char *folder, json_t *record);

#endif
