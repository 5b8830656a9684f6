/* The columns of one time level, and what a method makes of them. */
#ifndef STUDIES_FILTER_STRESSES_H
#define STUDIES_FILTER_STRESSES_H

#include "filter/grid.h"

typedef struct {
  const UserGrid *grid;
  IbsQuantity quantity;
  int columns;
  PetscInt count;       /* of the points */
  const double *values; /* of one column after another, in the order of the filter's points */
} Stresses;

/* What a method has done to one column. */
typedef struct {
  double parameter;           /* lambda or a count of passes; NaN if there is none */
  const char *status, *doubt; /* as in IbsChoice */
  double before, after;       /* the total force */
} Outcome;

/* Which of the grid's filters a column takes. */
static inline int stresses_place(const Stresses *stresses, int column) {
  return stresses->grid->staggered ? column : 0;
}

static inline IbsFilter stresses_filter(const Stresses *stresses, int column) {
  return stresses->grid->filter[stresses_place(stresses, column)];
}

#endif
