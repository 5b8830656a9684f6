/* The one reader of tables: it finds the separator and the decimal mark, and splits each line into
 * fields. What the rows mean is for its callers to say. */
#ifndef IBS_IO_TABLE_H
#define IBS_IO_TABLE_H

#include "io/text/lines.h"
#include "io/text/sheet.h"

typedef enum {
  IBS_FIELD_EMPTY,
  IBS_FIELD_NUMBER,
  IBS_FIELD_BRACKETED, /* "(0.5)": a plain number in airfoil tables, but negative to accountants */
  IBS_FIELD_NOT_FINITE,
  IBS_FIELD_TEXT
} IbsFieldKind;

typedef struct {
  IbsFieldKind kind;
  const char *text; /* without quotes and outer blanks */
  double number;
  bool quoted;
} IbsField;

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

typedef struct {
  IbsLines lines;
  IbsDialect dialect;
  IbsRow row;
  char *spaced;   /* a copy of a line that needed blanks put in */
  IbsSheet sheet; /* if it has columns, the rows come from it and not from the lines */
} IbsTable;

/* Finds the dialect of lines that have been started. `one_column` says that "0,5" on a line is more
 * likely one number than two. */
PetscErrorCode ibs_table_find_dialect(IbsTable *table, bool one_column);
PetscErrorCode ibs_table_close(IbsTable *table);

/* The next row, blank ones too; NULL after the last. It lasts until the next call. */
PetscErrorCode ibs_table_next(IbsTable *table, const IbsRow **row);

/* Makes the last row from a line that the caller has read. */
PetscErrorCode ibs_table_split(IbsTable *table, char *line);

/* Refuses a field of the last row, with the cause, unless it is a finite number. */
PetscErrorCode ibs_table_require_number(const IbsTable *table, PetscInt column);

/* Whether it starts like a number, and so may be a damaged one. */
bool ibs_field_resembles_number(const IbsField *field);

/* Whether it is a date or a time of day, which no damaged number looks like. */
bool ibs_field_is_date(const IbsField *field);

PetscErrorCode ibs_row_add(IbsRow *row, IbsField field);

/* Splits a line in place. */
PetscErrorCode ibs_row_split(IbsDialect dialect, char *line, IbsRow *row);

#endif
