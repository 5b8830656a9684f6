/* The loop through points of a slender body, whose far side may be nearer than the next point. */
#ifndef IBS_IO_SLENDER_H
#define IBS_IO_SLENDER_H

#include "io/order/chains.h"
#include "io/order/neighbours.h"

/* Links the `count` points listed in `members` into the loop that turns least, of those whose two
 * sides each run steadily from one end of the body to the other. `turning` gets the sum of its
 * turns, which is 2 pi for a convex loop; or infinity if there is none. */
PetscErrorCode ibs_slender_link(const IbsPolygon *points, PetscInt count, const PetscInt members[],
                                IbsLinks links[], double *turning);

#endif
