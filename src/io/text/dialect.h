/* Finding the separator and the decimal mark of a table. */
#ifndef IBS_IO_DIALECT_H
#define IBS_IO_DIALECT_H

#include "io/text/table.h"

/* Sets the dialect of a table whose lines have been started. `one_column` says that "0,5" on a line
 * is more likely one number than two. */
PetscErrorCode ibs_table_find_dialect(IbsTable *table, bool one_column);

#endif
