/* The gauge of a closed body: a constant normal stress, which only sets the pressure inside it. The
 * flow outside does not feel it, so the forcing leaves it to round-off and aliasing, and it can be
 * far larger than the true stress. Its normals here are those of the chords between each point's
 * two neighbours. They sum to zero exactly, so a gauge exerts no force even on a body with corners.
 */
#ifndef IBS_SRC_FLOW_GAUGE_H
#define IBS_SRC_FLOW_GAUGE_H

#include "geometry/along.h"

/* Takes the gauge of every closed body out of a stress, which is a surface array. This projection
 * is orthogonal in the norm that ds weights. */
void ibs_gauge_remove(const IbsPoints *points, double *stress);

#endif
