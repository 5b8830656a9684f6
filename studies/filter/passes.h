/* The count of passes that --passes auto takes for one time level. */
#ifndef STUDIES_FILTER_PASSES_H
#define STUDIES_FILTER_PASSES_H

#include "filter/stresses.h"

/* `doubt` receives NULL, or the reason not to trust the count. */
PetscErrorCode passes_choose(Run *run, const Stresses *stresses, PetscInt *passes,
                             const char **doubt);

#endif
