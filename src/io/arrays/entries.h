/* An array as a file gives it, before it becomes a Mat, a Vec or a table of points. */
#ifndef IBS_IO_ENTRIES_H
#define IBS_IO_ENTRIES_H

#include "base/base.h"

enum { IBS_MOST_ROWS = 10000000, IBS_NAME_SIZE = 128, IBS_FAULT_SIZE = 200 };

/* Of a file's variables, those of the highest standing are the candidates when none is named. */
typedef enum {
  IBS_STANDING_NONE,  /* text, a cell, or an empty array */
  IBS_STANDING_MINOR, /* a scalar, or a PETSc object of the class that is not wanted */
  IBS_STANDING_FULL
} IbsStanding;

/* Sparse entries that share a place add up. Dense ones have no `index`, and run row by row unless
 * `by_columns`. */
typedef struct {
  MPI_Comm comm;
  const char *path;
  char name[IBS_NAME_SIZE];   /* empty in a format that has no names */
  char fault[IBS_FAULT_SIZE]; /* why it cannot be used, as in "is complex"; else empty */
  IbsStanding standing;
  PetscInt m, n;
  bool sparse, by_columns;
  size_t count, capacity;
  double *value;
  PetscInt (*index)[2];
} IbsEntries;

/* The faults that several formats share. */
#define IBS_FAULT_COMPLEX "is complex, and only real numbers are supported"
#define IBS_FAULT_DIMENSIONS "has more than two dimensions; save one 2-D slice of it"
#define IBS_FAULT_EMPTY "is empty"
#define IBS_FAULT_NO_NUMBERS "is no array of numbers; save it as a plain matrix"

/* Records the first fault. It is reported only if this variable is the one chosen. */
__attribute__((format(printf, 2, 3))) void ibs_entries_fault(IbsEntries *entries,
                                                             const char *format, ...);

/* Sets the sizes that a header claims, unless no file of `bytes` could hold `count` entries, or
 * the machine could not. `line` is 0 for a binary file. */
PetscErrorCode ibs_entries_claim(IbsEntries *entries, long line, double m, double n, double count,
                                 double bytes);

/* Dense entries ignore i and j. */
PetscErrorCode ibs_entries_add(IbsEntries *entries, PetscInt i, PetscInt j, double value);

/* Adds a sparse entry at a place that a file gives, counting from 0, if it is in the matrix. */
PetscErrorCode ibs_entries_place(IbsEntries *entries, double i, double j, double value);

/* Turns the dense rows "i j value", from row `first` on, into a sparse m x n matrix. The indices
 * count from `base`. */
PetscErrorCode ibs_entries_from_triplets(IbsEntries *entries, PetscInt first, double m, double n,
                                         int base);

/* The row and column of the k-th entry. */
void ibs_entries_locate(const IbsEntries *entries, size_t k, size_t *i, size_t *j);

/* Frees the entries, and keeps the name. */
PetscErrorCode ibs_entries_clear(IbsEntries *entries);

#endif
