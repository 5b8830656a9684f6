/* Regularizers for a table, which holds a solver's stress but not its operator.
 *
 * A solver sees a stress only once it is spread to the grid, and its noise is what spreading all
 * but cancels. So the filter F = E~ H stands for the operator, and the problem is
 *
 *     F f = F raw,
 *
 * whose plain solution is the raw stress. Norms are integrals along the curves. */
#ifndef STUDIES_FILTER_SMOOTHER_H
#define STUDIES_FILTER_SMOOTHER_H

#include "filter/stresses.h"

/* Its decompositions serve every column and time level, for as long as its filter lasts. */
typedef struct {
  IbsFilter filter;
  const double *ds;
  PetscInt count; /* of the points */
  Mat A;
  Vec stress, data;
  double *scratch;
  IbsRegularizer regularizer; /* NULL until it is created */
} Smoother;

/* For the filter of one column. Destroy it even if this fails. */
PetscErrorCode smoother_create(Run *run, const Stresses *stresses, int column, Smoother *smoother);

/* Replaces the `values` of one column, and fills in the outcome's parameter and status. */
PetscErrorCode smoother_apply(Smoother *smoother, const char *method, IbsQuantity quantity,
                              double *values, Outcome *outcome);

PetscErrorCode smoother_destroy(Smoother *smoother);

#endif
