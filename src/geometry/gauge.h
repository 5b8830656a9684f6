/* The gauge of a closed body: a constant normal stress, which only sets the pressure inside it. The
 * flow outside does not feel it, so the forcing leaves it to round-off and aliasing, and it can be
 * far larger than the true stress. Its normals here are those of the chords between each point's
 * two neighbours. They sum to zero exactly, so a gauge exerts no force even on a body with corners.
 */
#ifndef IBS_SRC_GEOMETRY_GAUGE_H
#define IBS_SRC_GEOMETRY_GAUGE_H

#include "geometry/along.h"

/* Takes the gauge of every closed body out of a stress, which is a surface array. This projection
 * is orthogonal in the norm that ds weights. */
void ibs_gauge_remove(const IbsPoints *points, double *stress);

/* The same for one closed body, whose components are apart. Only its x, y and ds are read. */
void ibs_gauge_remove_from_body(const IbsPoints *points, PetscInt body, double *fx, double *fy);

#endif
