/* The bodies' motions, from the options that follow each --body. */
#ifndef STUDIES_MOTIONS_H
#define STUDIES_MOTIONS_H

#include "cli/options.h"

/* --stream, and the options that move a body. */
extern const Option motion_options[];

/* Gives `count` bodies the motion that the options from `given` up to the next --body describe, and
 * adds those to the bodies' `record` in run.json. `spec` is what named the bodies. */
PetscErrorCode motions_read(Run *run, const Given *given, const char *spec, PetscInt count,
                            const IbsBody bodies[], json_t *record);

/* Refuses such an option that has no --body before it, though there is one after it. */
PetscErrorCode motions_require_body(const Run *run);

#endif
