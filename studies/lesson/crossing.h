/* A small circle that crosses one cell of a coarse grid, solved afresh at each stop. */
#ifndef STUDIES_LESSON_CROSSING_H
#define STUDIES_LESSON_CROSSING_H

#include "cases/cases.h"

/* Adds "crossing" to the `entry` of the case's kernel, with the case's ds / h. */
PetscErrorCode crossing_add(Run *run, const Case *c, IbsKernel kernel, json_t *entry);

#endif
