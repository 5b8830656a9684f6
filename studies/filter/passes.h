/* The count of passes that --passes auto takes for one time level. */
#ifndef STUDIES_FILTER_PASSES_H
#define STUDIES_FILTER_PASSES_H

#include "filter/grid.h"

typedef struct {
  const UserGrid *grid;
  IbsQuantity quantity;
  int columns;
  PetscInt count;       /* of the points */
  const double *values; /* of one column after another, in the order of the filter's points */
} Stresses;

/* `doubt` receives NULL, or the reason not to trust the count. */
PetscErrorCode passes_choose(Run *run, const Stresses *stresses, PetscInt *passes,
                             const char **doubt);

#endif
