/* A matrix as a file gives it, before it becomes a Mat or a Vec. */
#ifndef IBS_SRC_ENTRIES_H
#define IBS_SRC_ENTRIES_H

#include "files/table.h"

enum { IBS_MOST_ROWS = 10000000 };

/* Sparse entries that share a place add up. Dense ones have no `index`, and run row by row unless
 * `by_columns`. */
typedef struct {
  MPI_Comm comm;
  const char *path;
  PetscInt m, n;
  bool sparse, by_columns;
  size_t count, capacity;
  double *value;
  PetscInt (*index)[2];
} IbsEntries;

/* Sets the sizes that a header claims, unless no file of `bytes` could hold `count` entries, or
 * the machine could not. `line` is 0 for a binary file. */
PetscErrorCode ibs_entries_claim(IbsEntries *entries, long line, double m, double n, double count,
                                 double bytes);

/* Dense entries ignore i and j. */
PetscErrorCode ibs_entries_add(IbsEntries *entries, PetscInt i, PetscInt j, double value);

/* The readers of the three formats. `banner` is a Matrix Market file's first line, after "%%". */
PetscErrorCode ibs_read_market(IbsTable *table, char *banner, IbsEntries *entries);
PetscErrorCode ibs_read_plain(IbsTable *table, const IbsRow *first, IbsEntries *entries);

/* `found` is false if the file is not PETSc's. */
PetscErrorCode ibs_read_petsc(IbsEntries *entries, bool *found);

#endif
