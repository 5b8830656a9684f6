/* The one reader of tables, which serves a file as rows of fields. What the rows mean is for its
 * callers to say. */
#ifndef IBS_IO_TABLE_H
#define IBS_IO_TABLE_H

#include "io/text/lines.h"
#include "io/text/row.h"
#include "io/text/sheet.h"

typedef struct {
  IbsLines lines;
  IbsDialect dialect;
  IbsRow row;
  char *spaced;   /* a copy of a line that needed blanks put in */
  IbsSheet sheet; /* if it has columns, the rows come from it and not from the lines */
} IbsTable;

PetscErrorCode ibs_table_close(IbsTable *table);

/* The next row, blank ones too; NULL after the last. It lasts until the next call. */
PetscErrorCode ibs_table_next(IbsTable *table, const IbsRow **row);

/* Makes the last row from a line that the caller has read. */
PetscErrorCode ibs_table_split(IbsTable *table, char *line);

/* Refuses a field of the last row, with the cause, unless it is a finite number. */
PetscErrorCode ibs_table_require_number(const IbsTable *table, PetscInt column);

#endif
