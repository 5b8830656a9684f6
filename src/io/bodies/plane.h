/* What a third column means to a body in the plane. */
#ifndef IBS_IO_PLANE_H
#define IBS_IO_PLANE_H

#include "io/bodies/layout.h"

/* At the end of a table, takes three columns as x, y and a constant z or, if they have no names, as
 * a running number, x and y. Refuses anything else as 3-D. */
PetscErrorCode ibs_plane_settle(const IbsPointReader *reader);

#endif
