/* The plainest layout, on which most others rest: a row of x and y for each point. */
#ifndef IBS_IO_COLUMNS_H
#define IBS_IO_COLUMNS_H

#include "io/bodies/layout.h"

/* Appends the points of an open table. Each row is first offered to the file's layouts. */
PetscErrorCode ibs_columns_read(IbsBodyFile file, IbsTable *table);

#endif
