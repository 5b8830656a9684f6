/* The face in which figures are lettered. */
#ifndef STUDIES_FONT_H
#define STUDIES_FONT_H

#include "output/run.h"

/* Settles run->look.font: a serif face that is installed, unless the user has named one. Warns if
 * the user's is not installed. */
PetscErrorCode font_choose(Run *run);

#endif
