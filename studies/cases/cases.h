/* The problems that a study works through: the model problem for every kernel, every spacing of
 * the points and every grid, or else systems from elsewhere. */
#ifndef STUDIES_CASES_H
#define STUDIES_CASES_H

#include "cases/flows.h"
#include "cases/system.h"
#include "output/skin.h"

/* --domain, --source and --matrix-free. Each study has its own --dx. */
extern const Option problem_options[];

/* --spacing as a list. It goes before placement_options, whose own it replaces. */
extern const Option sweep_options[];

typedef struct {
  const char *kernel;
  const char *family; /* "hat", or "hat, ds/h = 2" if the run has several such spacings */
  const char *label;  /* "hat at h = 1/80", or "hat, ds/h = 2 at h = 1/80" */
  int style;          /* of its family */
  double h, smoothness;
  double spacing; /* ds / h as --spacing gave it, or else its mean */
  bool finest;    /* of its family */
  IbsOperators operators;
  IbsPoisson poisson;
  const IbsOperatorsInfo *info;
  IbsFlow flow; /* in place of the three above, for the spectrum of E B H */
  PetscInt steps;
  const IbsPoints *points;
  System system; /* in place of all those; `kernel` is then its name, and h is NaN */
} Case;

/* The cases come in families of `grids`, which differ only in h. Each kernel has `ratios` families
 * in a row, which differ in ds / h. */
typedef struct {
  int count, ratios, grids;
  Case *item;
  double finest;
  bool immersed; /* they have a body, unlike a system from elsewhere */
  bool matrix_free, has_exact;
  Noise noise;
  const char *arc_label; /* for an axis of arc_fractions() */
  Mesh shape;            /* of 3-D bodies, for pictures */
} Cases;

/* Checks every case, so that none is refused after another's long computation. With `flows`, a case
 * is a circle that starts to spin, or other bodies in a stream. */
PetscErrorCode cases_read(Run *run, bool flows, Cases *cases);

/* The same, where --problem and --noise may be lists. */
PetscErrorCode cases_read_ensemble(Run *run, Cases *cases);

/* Refuses a case whose solve would not fit in memory. Call it after the checks of whatever needs
 * more, so that a refusal names enough ranks for the whole study. */
PetscErrorCode cases_check_solves(const Cases *cases);

/* The ds / h of the family that starts at `first`; NaN if it changes with h, as with --points. */
double cases_family_spacing(const Cases *cases, const Case *first);

/* The columns of a summary: the kernel, the spacing if there are several, and then `others`. */
const char *cases_columns(Run *run, const Cases *cases, const char *others);

/* The family of `c` as part of a file's name, such as "bspline-6" or "roma_ds2". No two are alike.
 */
const char *cases_file_name(Run *run, const Cases *cases, const Case *c);

/* Lends out the case's A, b and exact solution. */
PetscErrorCode case_get_system(const Case *c, System *system);

/* The same, after adding the first draw of any noise to b. Call it once. */
PetscErrorCode case_prepare(const Cases *cases, const Case *c, System *system);

/* The mean of ds / h over the points; in 3-D, with the root of the mean area for ds. */
double case_mean_spacing(const Case *c);

/* The place of each of `count` unknowns, from 0 to 1. */
const double *case_positions(Run *run, const Case *c, PetscInt count);

PetscErrorCode case_destroy(Case *c);

#endif
