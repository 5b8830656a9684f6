/* Arrays in JSON, as {"f64": TEXT} or {"f32": TEXT}: little-endian numbers in base 64. */
#ifndef STUDIES_LESSON_PACK_H
#define STUDIES_LESSON_PACK_H

#include "output/run.h"

void pack_doubles(Run *run, json_t *object, const char *key, size_t count, const double *values);

/* Half the size, and good to seven digits. */
void pack_floats(Run *run, json_t *object, const char *key, size_t count, const double *values);

/* All of a vector, as doubles. */
PetscErrorCode pack_vector(Run *run, json_t *object, const char *key, Vec vector);

#endif
