/* Columns of a plain table that hold indices, and no entries of the matrix. */
#ifndef IBS_IO_PLAIN_INDICES_H
#define IBS_IO_PLAIN_INDICES_H

#include "io/arrays/entries.h"

typedef enum {
  IBS_HEADER_NONE,
  IBS_HEADER_LABELS,   /* the rows have names, which are already left out */
  IBS_HEADER_DATA,     /* it names the columns as it would any others */
  IBS_HEADER_INDEX,    /* one of its names is like "id" */
  IBS_HEADER_TRIPLETS, /* it is like "row, col, value" */
  IBS_HEADER_SHORT,    /* it lacks a name for the first column */
  IBS_HEADER_OR_TITLE  /* the same, but its words may be a title */
} IbsHeaderKind;

/* What the text showed, beyond the numbers. */
typedef struct {
  IbsHeaderKind header;
  PetscInt index_column; /* that has such a name */
  bool wants_vector;
  bool first_is_integer; /* no number in the first column has a decimal mark or an exponent */
  bool rest_are_floats;  /* every other number has */
} IbsIndexClues;

/* Drops a column of row numbers, and turns triplets under their sizes into the sparse matrix.
 * Refuses a table that may or may not be one of these. */
PetscErrorCode ibs_indices_resolve(const IbsIndexClues *clues, IbsEntries *entries);

#endif
