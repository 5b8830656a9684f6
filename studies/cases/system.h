/* A problem A f = b that has no immersed boundary: a classic one, or a user's files. */
#ifndef STUDIES_SYSTEM_H
#define STUDIES_SYSTEM_H

#include "cases/images.h"

extern const Option system_options[];

typedef struct {
  const char *name;
  Mat A;
  Vec b, exact; /* the exact solution may be NULL */
  Imaging imaging;
} System;

/* `problem` is one item of --problem, or NULL. With neither that nor --matrix, A is left NULL. */
PetscErrorCode system_read(Run *run, const char *problem, System *system);
PetscErrorCode system_destroy(System *system);

/* The noise is drawn at each level from each seed. Only an ensemble has more than one draw. */
typedef struct {
  int levels;
  double *level; /* of the noise in b, added or assumed; zero if there is none */
  bool added;
  PetscInt seed, seeds; /* the first, and how many there are in a row */
} Noise;

/* With `several`, --noise may be a list. */
PetscErrorCode noise_read(Run *run, bool several, Noise *noise);

#endif
