/* One zone of a Tecplot file, from its record and its numbers to rows of the sheet. */
#ifndef IBS_IO_TECPLOT_ZONE_H
#define IBS_IO_TECPLOT_ZONE_H

#include "io/text/table.h"

typedef struct {
  char *record; /* what follows ZONE, with its lines joined */
  long line;
  size_t count, capacity; /* of the numbers */
  double *number;
  long *origin; /* the line of each */
} IbsZone;

/* The zones so far. Zone z, counted from 0, has the rows first[z] ... first[z + 1] - 1. */
typedef struct {
  PetscInt count, *first;
} IbsZones;

/* Appends the zone to the table's sheet. */
PetscErrorCode ibs_zone_add(const IbsZone *zone, IbsZones *zones, IbsTable *table);

#endif
