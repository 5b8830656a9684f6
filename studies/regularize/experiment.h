/* What `ibspec regularize` is asked to compare, and the tables that the comparison fills. */
#ifndef STUDIES_EXPERIMENT_H
#define STUDIES_EXPERIMENT_H

#include "regularize/diagnostics.h"
#include "regularize/ensemble.h"

typedef struct {
  List methods;
  double range[2];
  PetscInt samples;
  NormType norm;
  const char *error_column; /* that of the norm */
  bool is_ensemble;
  Ensemble ensemble;     /* every outcome, even of a single draw */
  Mat penalty;           /* NULL unless it is given */
  const double **images; /* each method's solution, if that is an image; else NULL */
  Table *errors, *solutions;
  Figure *figure;
  Diagnostics diagnostics;
} Experiment;

/* Reads the options, and leaves the tables and figures to the caller. */
PetscErrorCode experiment_read(Run *run, Cases *cases, Experiment *e);

/* Refuses a method that does not suit some case, before anything is solved. */
PetscErrorCode experiment_check(Run *run, const Cases *cases, const Experiment *e);

/* The regularizer of a case whose b holds this level of noise. */
PetscErrorCode experiment_create_regularizer(const Cases *cases, const Case *c, const Experiment *e,
                                             double noise, IbsRegularizer *r);

#endif
