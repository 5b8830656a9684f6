/* The header of a table of points: what its columns are called, and which are which. */
#ifndef IBS_IO_HEADER_H
#define IBS_IO_HEADER_H

#include "io/text/table.h"

typedef enum {
  IBS_ROLE_X,
  IBS_ROLE_Y,
  IBS_ROLE_Z,
  IBS_ROLE_DS,
  IBS_ROLE_BODY,
  IBS_ROLE_TIME, /* this and the next three tell one time level from the next */
  IBS_ROLE_STEP,
  IBS_ROLE_KERNEL,
  IBS_ROLE_H,
  IBS_ROLE_PLACE, /* a point's number or arc length */
  IBS_ROLE_OTHER
} IbsRole;

typedef struct {
  PetscInt count; /* 0 until a header is found */
  char **names;
  PetscInt column[IBS_ROLE_OTHER]; /* the first with each role, or -1 */
} IbsHeader;

/* From a name in any case, with or without a unit. */
IbsRole ibs_role_of(const char *name);

/* Whether a name is that of a running number, such as "PointID", "node_number" or "index". */
bool ibs_name_is_number(const char *name);

/* Takes the table's last row, or its comment, as the header if it names an x and a y. */
PetscErrorCode ibs_header_consider(const IbsTable *table, IbsHeader *header, bool *taken);

/* Takes these names, whatever they are. */
PetscErrorCode ibs_header_set(const IbsRow *row, bool joins_units, IbsHeader *header);
PetscErrorCode ibs_header_destroy(IbsHeader *header);

#endif
