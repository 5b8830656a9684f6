/* Places on a body, as aerodynamicists name them. */
#ifndef IBS_SRC_FLOW_LOADS_CHORD_H
#define IBS_SRC_FLOW_LOADS_CHORD_H

#include "base/base.h"

#include <ibspec/loads.h>

/* Fills in a station for each point of a body, on the side that `facing` gives, and returns whether
 * the body is slender. */
bool ibs_chord_find_stations(const IbsPoints *points, PetscInt body, double facing,
                             IbsStation *stations);

#endif
