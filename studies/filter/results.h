/* What the filter study draws and prints. */
#ifndef STUDIES_FILTER_RESULTS_H
#define STUDIES_FILTER_RESULTS_H

#include "filter/columns.h"
#include "filter/methods.h"

enum { MOST_COLUMNS_DRAWN = 6 };

/* One time level, filtered. */
typedef struct {
  long number; /* of the level, from 0 */
  const IbsStressLevel *level;
  const Columns *columns;
  const Methods *methods;
} Result;

/* Draws each column along its curve, before and after, and by each method if there are several. */
void results_draw(Run *run, const Result *result, const char *kernel);

/* Prints the choices and the integrals of the last of the levels. */
void results_print(Run *run, const Columns *columns, const Methods *methods, long levels);

#endif
