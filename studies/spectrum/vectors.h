/* Tables and figures of the singular vectors that --vectors lists. */
#ifndef STUDIES_VECTORS_H
#define STUDIES_VECTORS_H

#include "cases/cases.h"

typedef struct {
  int count;
  PetscInt *index; /* from 1 */
  Table *left, *right;
} Vectors;

PetscErrorCode vectors_read(Run *run, Vectors *vectors);
void vectors_create_tables(Run *run, Vectors *vectors);

/* Refuses an index past the `available` values of the problem called `label`. */
PetscErrorCode vectors_check(const Vectors *vectors, PetscInt available, const char *label);

PetscErrorCode vectors_draw(Run *run, const Vectors *vectors, const Cases *cases, const Case *c,
                            Mat mat, IbsSpectrum spectrum);

#endif
