/* The methods of --method, each of which takes the noise out of a time level. */
#ifndef STUDIES_FILTER_METHODS_H
#define STUDIES_FILTER_METHODS_H

#include "filter/smoother.h"

typedef struct MethodType MethodType;

typedef struct {
  const MethodType *type;
  const char *label; /* as it was typed */
  PetscInt passes;   /* of the filter at the present level; 0 for any other method */
  bool chooses_passes, has_warned;
  /* Of the present level. */
  double *values;    /* laid out as those of Stresses */
  Outcome *outcomes; /* one for each column */
} Method;

typedef struct {
  int count;
  Method *item;
  Smoother smoother[MOST_FILTERS]; /* one for each filter */
} Methods;

/* Reads --method and --passes. */
PetscErrorCode methods_read(Run *run, Methods *methods);

/* Makes the methods ready for new filters, or refuses one that does not suit them. */
PetscErrorCode methods_prepare(Run *run, const Stresses *stresses, Methods *methods);

/* Fills each method's values and outcomes. `line` is the level's, for a warning. */
PetscErrorCode methods_apply(Run *run, const Stresses *stresses, long line, Methods *methods);

PetscErrorCode methods_destroy(Methods *methods);

#endif
