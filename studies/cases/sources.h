/* Solving a case, for its source raw and filtered. */
#ifndef STUDIES_SOURCES_H
#define STUDIES_SOURCES_H

#include "cases/cases.h"

/* The exact source, the computed one and the filtered one. */
typedef enum { EXACT, COMPUTED, FILTERED, SOURCES } Source;

/* Solves a case, and warns if round-off shows in the result. Free them with sources_destroy(). */
PetscErrorCode case_solve(Run *run, const Case *c, Vec sources[SOURCES], const char **status);
PetscErrorCode sources_destroy(Vec sources[SOURCES]);

#endif
