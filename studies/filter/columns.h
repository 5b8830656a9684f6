/* Which of a user's columns to filter, and what to call the results. */
#ifndef STUDIES_FILTER_COLUMNS_H
#define STUDIES_FILTER_COLUMNS_H

#include "cli/options.h"

typedef struct {
  const IbsStressFileInfo *file;
  int count;           /* of the columns to filter */
  PetscInt *index;     /* of each in the file */
  bool named;          /* the user has listed them */
  const char **header; /* the file's columns, and then the new ones */
} Columns;

/* Takes those of --columns, or else all that hold values. Once the first level has shown a table to
 * be 3-D, call it again. */
PetscErrorCode columns_choose(Run *run, IbsStressFile file, bool staggered, Columns *columns);

/* Completes the choice once the first level is known, and names the results. */
PetscErrorCode columns_settle(Run *run, const IbsStressLevel *level, bool staggered,
                              Columns *columns);

/* The value in row k of the i-th column to filter, as the file gives it. */
static inline double columns_value(const Columns *columns, const IbsStressLevel *level, int i,
                                   PetscInt k) {
  return level->number[(size_t)k * columns->file->columns + columns->index[i]];
}

static inline const char *columns_name(const Columns *columns, int i) {
  return columns->header[columns->index[i]];
}

#endif
