/* The operators whose spectrum can be asked for. To add one, give it a row in subjects.c. */
#ifndef STUDIES_SPECTRUM_SUBJECTS_H
#define STUDIES_SPECTRUM_SUBJECTS_H

#include "cases/sources.h"

/* All but the first three may be left out. */
typedef struct {
  const char *name;   /* as --operator takes it */
  const char *symbol; /* as a figure shows it */
  PetscErrorCode (*create)(const Case *c, Mat *mat);
  PetscErrorCode (*predict)(const Case *c, IbsLaw *law);
  const char *uncorrected; /* the name of the first-kind subject that is set beside this one */
  bool of_flow;            /* its cases are flows, and not the model problem */
  bool acts_on_grid;       /* so it is H f, and not f, that is projected on its singular vectors */
  /* With m a point's length or area in cells, sigma_j / (h^h_power m^measure_power) is alike on all
   * grids, if it has a label here. The second label is for surfaces, if theirs differs. */
  const char *scaled, *scaled_3d;
  double h_power, measure_power;
} Subject;

/* The one that --operator names. */
PetscErrorCode subject_read(Run *run, const Subject **subject);

/* The one that a corrected subject is made from; NULL for any other. */
const Subject *subject_uncorrected(const Subject *subject);

#endif
