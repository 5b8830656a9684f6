/* One line of a table, split into its fields. */
#ifndef IBS_IO_ROW_H
#define IBS_IO_ROW_H

#include "io/text/field.h"

typedef struct {
  PetscInt count; /* of fields, without the empty ones at the end */
  IbsField *field;
  PetscInt numbers, others; /* the fields that are plain numbers, and the rest that are not empty */
  char *comment;            /* what follows '#', or a leading '%', '!' or "//"; else NULL */
  PetscInt capacity;
} IbsRow;

/* A separator of ' ' is any run of blanks. */
typedef struct {
  char separator, decimal;
} IbsDialect;

/* Empties a row, and keeps its memory. Free that with PetscFree(row->field). */
void ibs_row_clear(IbsRow *row);
PetscErrorCode ibs_row_add(IbsRow *row, IbsField field);

/* Splits a line in place. The fields point into it. */
PetscErrorCode ibs_row_split(IbsDialect dialect, char *line, IbsRow *row);

#endif
