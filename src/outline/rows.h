/* A table of points, while it is being read. */
#ifndef IBS_SRC_ROWS_H
#define IBS_SRC_ROWS_H

#include "files/header.h"
#include "outline/outline.h"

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
  double top[3], *third;
  PetscInt room;
  long deep_line; /* where z first changes */
  long odd_title; /* the last line above the points that might be one */
  /* Accountants write (0.5) for -0.5. */
  long bracket_line;
  PetscInt brackets;
  bool has_negative;
} IbsPointReader;

static inline bool ibs_is_value(const IbsField *f) {
  return f->kind == IBS_FIELD_NUMBER || f->kind == IBS_FIELD_BRACKETED;
}

/* Passes over the last row, which is no point but has this many values; or refuses it. */
PetscErrorCode ibs_outline_pass_over(IbsPointReader *reader, PetscInt values);

#endif
