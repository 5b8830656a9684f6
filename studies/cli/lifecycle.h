/* The life of a run. A study reads its options, calls run_start(), computes, and fills tables and
 * figures; those are written when it returns. */
#ifndef STUDIES_LIFECYCLE_H
#define STUDIES_LIFECYCLE_H

#include "output/run.h"

/* --out, --threads, --quiet, and the options of figures. */
extern const Option output_options[];

/* A run that is a part of a `whole` shows only its progress. Its warnings stay in its run.json. */
PetscErrorCode run_study(const Arguments *arguments, const Run *whole);

/* Ends the checking of input: refuses PETSc options that nothing has read, makes the folder, and
 * lets warnings through. */
PetscErrorCode run_start(Run *run);

/* Writes the tables and figures made so far, for a study that goes on to use their files. */
PetscErrorCode run_deliver(Run *run);

#endif
