/* What the filter study writes, draws and prints. */
#ifndef STUDIES_FILTER_RESULTS_H
#define STUDIES_FILTER_RESULTS_H

#include "filter/columns.h"

/* The total force of one column. */
typedef struct {
  double before, after;
} Integral;

/* One time level, filtered. */
typedef struct {
  long number;         /* of the level, from 0 */
  PetscInt passes;     /* of the filter */
  double *values;      /* the filtered columns, one after another */
  Integral *integrals; /* one for each of them */
} Result;

/* Both tables are written as the levels pass, so that memory does not grow with the file. */
typedef struct {
  FILE *filtered, *integrals;
} Tables;

void results_write_headers(const Columns *columns, const Tables *tables);
void results_write_level(const Columns *columns, const IbsStressLevel *level, const Result *result,
                         const Tables *tables);

/* Draws each column along its curve, before and after. */
void results_draw(Run *run, const Columns *columns, const IbsStressLevel *level,
                  const Result *result, const char *kernel);

/* Prints the integrals of the last of the levels. */
void results_print(Run *run, const Columns *columns, long levels, const Integral integrals[]);

#endif
