/* The problems that a study works through: the model problem for every kernel at every spacing, or
 * else one system from elsewhere. */
#ifndef STUDIES_CASES_H
#define STUDIES_CASES_H

#include "cases/flows.h"
#include "cases/system.h"

/* --domain, --source and --matrix-free. Each study has its own --dx. */
extern const Option problem_options[];

typedef struct {
  const char *kernel;
  const char *label; /* "hat at h = 1/80" */
  int style;
  double h, smoothness;
  bool finest; /* of its kernel */
  IbsOperators operators;
  IbsPoisson poisson;
  const IbsOperatorsInfo *info;
  IbsFlow flow; /* in place of the three above, for the spectrum of E B H */
  PetscInt steps;
  const IbsPoints *points;
  System system; /* in place of all those; `kernel` is then its name, and h is NaN */
} Case;

/* Case i has kernel i / spacings. */
typedef struct {
  int count, spacings;
  Case *item;
  double finest;
  bool matrix_free, has_exact;
  Noise noise;
  const char *arc_label; /* for an axis of arc_fractions() */
} Cases;

/* Checks every case, so that none is refused after another's long computation. With `flows`, a case
 * is a circle that starts to spin, or other bodies in a stream. */
PetscErrorCode cases_read(Run *run, bool flows, Cases *cases);

/* Adds any noise, once, and lends out the case's A, b and exact solution. */
PetscErrorCode case_prepare(const Cases *cases, const Case *c, System *system);

/* The place of each of `count` unknowns, from 0 to 1. */
const double *case_positions(Run *run, const Case *c, PetscInt count);

/* The exact source, the computed one and the filtered one. */
typedef enum { EXACT, COMPUTED, FILTERED, SOURCES } Source;

/* Solves a case, and warns if round-off shows in the result. Free them with sources_destroy(). */
PetscErrorCode case_solve(Run *run, const Case *c, Vec sources[SOURCES], const char **status);
PetscErrorCode sources_destroy(Vec sources[SOURCES]);

PetscErrorCode case_destroy(Case *c);

#endif
