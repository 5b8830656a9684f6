/* The options that say how figures look. */
#ifndef STUDIES_APPEARANCE_H
#define STUDIES_APPEARANCE_H

#include "output/run.h"

/* Reads --format into run->formats, and --size, --font, --mono and --title into run->look. */
PetscErrorCode appearance_read(Run *run);

/* For the studies that draw 3-D bodies. */
extern const Option view_options[];

#endif
