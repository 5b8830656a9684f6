/* A figure's gnuplot script: its look, its variables, the shared style, and then its own text. */
#ifndef STUDIES_SCRIPT_H
#define STUDIES_SCRIPT_H

#include "output/run.h"

/* Writes NAME.gp from a description, as run.json keeps it: the figure's "name" and "script", an
 * object of "variables", and an array of "series", each an object of its own variables. */
PetscErrorCode script_write(Run *run, json_t *description);

#endif
