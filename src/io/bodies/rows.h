/* A table of points, while it is being read. */
#ifndef IBS_IO_ROWS_H
#define IBS_IO_ROWS_H

#include "io/bodies/outline.h"
#include "io/text/header.h"

typedef struct {
  IbsBodyFile file;
  IbsTable *table;
  IbsHeader header;
  PetscInt first;  /* the file's count of points when this table began */
  PetscInt width;  /* of the rows of points */
  double promised; /* by the last count line, or 0 */
  PetscInt counted_from;
  long count_line;
  char body[64]; /* the last label in a column of bodies */
  PetscInt body_start;
  /* With no header, three columns are x, y and a constant z, or a running number, x and y. */
  bool numbered;
  double first_number;
  double *third; /* z, or the third column */
  PetscInt room;
  long odd_title; /* the last line above the points that might be one */
  /* Notes may follow the points. They start with a line of words, and may hold anything. */
  bool in_notes;
  long damaged_line; /* one among them that is a damaged point, if more points follow */
  long suspect_line; /* one below the last point that may be a damaged point */
  /* Accountants write (0.5) for -0.5. */
  long bracket_line;
  PetscInt brackets;
  bool has_negative;
} IbsPointReader;

static inline bool ibs_is_value(const IbsField *field) {
  return field->kind == IBS_FIELD_NUMBER || field->kind == IBS_FIELD_BRACKETED;
}

/* Passes over the last row, which is no point but has this many values; or refuses it. */
PetscErrorCode ibs_outline_pass_over(IbsPointReader *reader, PetscInt values);

#endif
