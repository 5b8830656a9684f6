/* The lesson's problems that have no immersed boundary. */
#ifndef STUDIES_LESSON_EXAMPLES_H
#define STUDIES_LESSON_EXAMPLES_H

#include "output/run.h"

/* Adds "classic": the buried rod, with draws of the noise from `seed` on. */
PetscErrorCode examples_add_rod(Run *run, PetscInt seed, json_t *lesson);

/* Adds "image": a picture, what the blur does to one pixel, and the picture's noisy data. */
PetscErrorCode examples_add_image(Run *run, PetscInt seed, json_t *lesson);

#endif
