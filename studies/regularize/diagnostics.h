/* Why each rule chose as it did: curves over the parameter, the Picard plot and filter factors. */
#ifndef STUDIES_DIAGNOSTICS_H
#define STUDIES_DIAGNOSTICS_H

#include "cases/cases.h"
#include "output/figure.h"

typedef struct {
  const char *method; /* whose parameter is varied; NULL for no diagnostics */
  Table *curves, *picks, *picard;
  Figure *by_parameter[3], *by_index[2];
} Diagnostics;

/* The one of `methods` that the diagnostics follow, without its choice; NULL if there are none. */
const char *diagnostics_method(Run *run, const Cases *cases, List methods);

/* Whether the regularizer would take "NAME:CHOICE". */
bool method_applies(IbsRegularizer regularizer, const char *method);

/* `error_column` is the one to draw: "err_f" or "err_f2". */
void diagnostics_create(Run *run, const Cases *cases, List methods, const char *error_column,
                        Diagnostics *diagnostics);

/* `f` is scratch. */
PetscErrorCode diagnostics_add(Run *run, const Diagnostics *diagnostics, const Case *c,
                               IbsRegularizer regularizer, Vec f);

#endif
