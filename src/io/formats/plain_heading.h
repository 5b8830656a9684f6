/* What stands above and to the left of the numbers in a plain table. */
#ifndef IBS_IO_PLAIN_HEADING_H
#define IBS_IO_PLAIN_HEADING_H

#include "io/formats/plain_indices.h"
#include "io/text/table.h"

typedef struct {
  /* The columns of numbers are first ... count - 1. */
  PetscInt first, count;
  bool labelled; /* the rows start with text, as a title such as "Run 12" also does */
  bool indexed;  /* a header with an empty corner announced a column of row names */

  /* The last row above the data that is all text. */
  PetscInt names;       /* its count of fields */
  IbsHeaderKind naming; /* what it is, if it proves to be as wide as the data */
  bool terse;           /* its words are too short, or too well marked, to be a title */

  /* The last row passed over that was mostly numbers. */
  long doubtful_line;
  PetscInt doubtful_count, doubtful_numbers;

  /* The first row of data is 0, 1, 2, ..., and so may be a header. */
  bool ordinals; /* however short it is */
  bool numbered; /* with three numbers or more */

  /* What the later rows show. */
  bool has_floats, has_integers; /* as their numbers are spelled */
  long footer_line;
  IbsIndexClues clues;
} IbsPlainLayout;

/* Whether a field is a number with no decimal mark and no exponent. */
bool ibs_plain_is_integer(const IbsField *field);

/* The count of the fields of text, or empty ones, that a row starts with. */
PetscInt ibs_plain_count_labels(const IbsRow *row);

/* Decides whether the table's last row starts the data, and notes what it shows of the layout. */
PetscErrorCode ibs_plain_consider(const IbsTable *table, IbsPlainLayout *layout, bool *starts);

#endif
