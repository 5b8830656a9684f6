/* The statistics of an ensemble: many draws of the noise, on one problem or several. */
#ifndef STUDIES_ENSEMBLE_H
#define STUDIES_ENSEMBLE_H

#include "cases/cases.h"

/* --seeds, and lists for --problem and --noise. It goes before system_options. */
extern const Option ensemble_options[];

/* One solve, in the norm that --norm chose. */
typedef struct {
  double error;
  double best; /* the error of the same method's rule `best`; NaN if it has none */
  bool warned; /* its status is not ok */
} Outcome;

/* The outcomes run over cases, levels of noise, seeds and methods; the last varies fastest. */
typedef struct {
  const Cases *cases;
  List methods;
  const char *norm; /* "max" or "2" */
  Outcome *outcomes;
} Ensemble;

/* The draws of the noise in each case. */
int ensemble_draws(const Cases *cases);

/* Whether the options ask for more than one draw, or for more than one --problem. */
bool ensemble_is_wanted(const Run *run, const Cases *cases);

/* The outcomes of all the methods, for a draw of the case `c`. */
Outcome *ensemble_outcomes(const Ensemble *ensemble, const Case *c, int draw);

/* Makes ensemble.csv and its figures, and prints the summary. */
PetscErrorCode ensemble_report(Run *run, const Ensemble *ensemble);

#endif
