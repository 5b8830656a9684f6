/* Why each rule chose as it did: curves over the parameter, the Picard plot and filter factors. */
#ifndef STUDIES_DIAGNOSTICS_H
#define STUDIES_DIAGNOSTICS_H

#include "cases/cases.h"
#include "output/figure.h"

typedef struct {
  const char *method; /* whose parameter is varied; NULL for no diagnostics */
  const Cases *cases;
  Table *curves, *picks, *picard;
  Figure *by_parameter[3], *by_index[2];
} Diagnostics;

/* They follow the first of `methods` that is Tikhonov's, or else the first truncation. */
void diagnostics_create(Run *run, const Cases *cases, List methods, Diagnostics *diagnostics);

/* `f` is scratch. */
PetscErrorCode diagnostics_add(Run *run, const Diagnostics *diagnostics, const Case *c,
                               IbsRegularizer regularizer, Vec f);

#endif
