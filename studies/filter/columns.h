/* Which of a user's columns to filter, and writing them back with the results beside them. */
#ifndef STUDIES_FILTER_COLUMNS_H
#define STUDIES_FILTER_COLUMNS_H

#include "support/options.h"

typedef struct {
  const IbsStressFileInfo *file;
  int count;
  PetscInt *index;
  const char **header; /* the file's columns, and then the new ones */
} Columns;

PetscErrorCode columns_choose(Run *run, IbsStressFile file, bool staggered, Columns *columns);
void columns_write_header(const Columns *columns, FILE *file);

/* `values` holds the filtered columns, one after another. */
void columns_write_level(const Columns *columns, const IbsStressLevel *level, const double *values,
                         FILE *file);

#endif
