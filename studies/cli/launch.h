/* Starting MPI, PETSc and SLEPc, under a launcher or alone. */
#ifndef STUDIES_LAUNCH_H
#define STUDIES_LAUNCH_H

#include "cli/arguments.h"

/* Whether this process is the only one or the first. It can be asked before MPI starts. */
bool launch_is_first(void);

PetscErrorCode launch_start(Arguments *arguments);

#endif
