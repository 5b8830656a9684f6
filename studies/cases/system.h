/* A problem A f = b that has no immersed boundary: a classic one, or a user's files. */
#ifndef STUDIES_SYSTEM_H
#define STUDIES_SYSTEM_H

#include "cli/options.h"

extern const Option system_options[];

typedef struct {
  const char *name;
  Mat A;
  Vec b, exact; /* the exact solution may be NULL */
} System;

/* Leaves A NULL if neither --problem nor --matrix is given. */
PetscErrorCode system_read(Run *run, System *system);
PetscErrorCode system_destroy(System *system);

typedef struct {
  double level; /* of the noise in b, added or assumed */
  bool added;
  PetscInt seed;
} Noise;

PetscErrorCode noise_read(Run *run, Noise *noise);

#endif
