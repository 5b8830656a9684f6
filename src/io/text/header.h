/* The header of a table of points: what its columns are called, and which are which. */
#ifndef IBS_IO_HEADER_H
#define IBS_IO_HEADER_H

#include "io/text/names.h"
#include "io/text/table.h"

typedef struct {
  PetscInt count; /* 0 until a header is found */
  char **names;
  PetscInt column[IBS_ROLE_OTHER]; /* the first with each role, or -1 */
} IbsHeader;

/* Takes the table's last row, or its comment, as the header if it names an x and a y. */
PetscErrorCode ibs_header_consider(const IbsTable *table, IbsHeader *header, bool *taken);

/* Takes these names, whatever they are. With `joins_units`, a field like "(mm)" is part of the name
 * before it. */
PetscErrorCode ibs_header_set(const IbsRow *row, bool joins_units, IbsHeader *header);
PetscErrorCode ibs_header_destroy(IbsHeader *header);

#endif
