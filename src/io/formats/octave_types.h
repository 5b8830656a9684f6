/* One variable of Octave's text format, from its marks and its numbers to an array. */
#ifndef IBS_IO_OCTAVE_TYPES_H
#define IBS_IO_OCTAVE_TYPES_H

#include "io/arrays/catalog.h"

/* The marks that hold a number. */
enum {
  IBS_OCTAVE_ROWS,
  IBS_OCTAVE_COLUMNS,
  IBS_OCTAVE_NNZ,
  IBS_OCTAVE_NDIMS,
  IBS_OCTAVE_SIZE,
  IBS_OCTAVE_LENGTH,
  IBS_OCTAVE_MARKS
};

typedef struct {
  char name[IBS_NAME_SIZE], type[64];
  long line, stray_line;         /* of its name, and of the first row that is not all numbers */
  double mark[IBS_OCTAVE_MARKS]; /* NaN if absent */
  bool by_rows;                  /* a permutation lists the column of each row */
  IbsEntries numbers;            /* all that follow the marks */
} IbsOctaveVariable;

/* Adds it to the catalog under this name; with a fault, if its type is no real array. */
PetscErrorCode ibs_octave_add(IbsCatalog *catalog, const IbsOctaveVariable *variable,
                              const char *name);

/* Whether these `length` characters name a type of Octave's, be it an array or not. */
bool ibs_octave_knows_type(const char *type, size_t length);

#endif
