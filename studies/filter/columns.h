/* Which of a user's columns to filter, and writing them back with the results beside them. */
#ifndef STUDIES_FILTER_COLUMNS_H
#define STUDIES_FILTER_COLUMNS_H

#include "cli/options.h"

typedef struct {
  const IbsStressFileInfo *file;
  int count;
  bool named; /* the user has listed them */
  PetscInt *index;
  const char **header; /* the file's columns, and then the new ones */
} Columns;

PetscErrorCode columns_choose(Run *run, IbsStressFile file, bool staggered, Columns *columns);

/* Completes the choice once the first level is known, and names the results. */
void columns_settle(Run *run, const IbsStressLevel *level, Columns *columns);

void columns_write_headers(const Columns *columns, FILE *filtered, FILE *integrals);

/* `values` holds the filtered columns, one after another. */
void columns_write_level(const Columns *columns, const IbsStressLevel *level, const double *values,
                         FILE *file);

/* `integrals` holds two for each column: before the filter, and after. */
void columns_write_integrals(const Columns *columns, long level, double t, const double *integrals,
                             FILE *file);
void columns_print_integrals(Run *run, const Columns *columns, long levels,
                             const double *integrals);

#endif
