/* A file of any format as a table of points, for bodies and for stresses. */
#ifndef IBS_IO_POINT_TABLE_H
#define IBS_IO_POINT_TABLE_H

#include "io/formats/format.h"

typedef enum { IBS_FOR_OUTLINE, IBS_FOR_STRESSES } IbsPointsUse;

/* `layout` gets the format's name; or NULL if the file is a plain table. `limit` is the most bytes
 * to accept. Close the table even if this fails. */
PetscErrorCode ibs_points_open(MPI_Comm comm, const char *path, double limit, IbsPointsUse use,
                               IbsTable *table, const char **layout);

/* The same for a file that ibs_format_open() has opened. */
PetscErrorCode ibs_points_read(const IbsFormat *format, IbsPointsUse use, IbsTable *table,
                               const char **layout);

/* Whether z, which spans this range over a curve of this size, is constant but for round-off. */
bool ibs_points_are_flat(double z_low, double z_high, double size);

#endif
