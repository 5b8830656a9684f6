/* Walking from point to point along a body. */
#ifndef IBS_SRC_GEOMETRY_ALONG_H
#define IBS_SRC_GEOMETRY_ALONG_H

#include "geometry/points.h"

/* The point that lies `steps` after point k of a body, or before it if `steps` is negative. A
 * closed body is walked round and round, and past an open one's end the answer is -1. */
static inline PetscInt ibs_point_along(const IbsPoints *points, PetscInt body, PetscInt k,
                                       PetscInt steps) {
  const PetscInt first = points->first[body], count = points->first[body + 1] - first;
  const PetscInt place = k - first + steps;
  if (points->closed[body]) return first + (place % count + count) % count;
  return place >= 0 && place < count ? first + place : -1;
}

/* How many points a walk may step over at once, if it need not see detail finer than `length`. It
 * keeps the cost of a walk down where the points are crowded. */
static inline PetscInt ibs_points_stride(const IbsPoints *points, double length) {
  return (PetscInt)fmax(1, fmin(length / points->longest_arc, points->count));
}

/* The cosine of the angle between the normals of two points. */
static inline double ibs_points_alignment(const IbsPoints *points, PetscInt k, PetscInt l) {
  return points->nx[k] * points->nx[l] + points->ny[k] * points->ny[l];
}

/* Whether the body `inner` lies inside the closed body `outer`. A ray to the right from one of its
 * points then crosses that an odd number of times. */
static inline bool ibs_points_enclose(const IbsPoints *p, PetscInt outer, PetscInt inner) {
  const double x = p->x[p->first[inner]], y = p->y[p->first[inner]];
  bool inside = false;
  if (outer == inner || !p->closed[outer]) return false;
  for (PetscInt l = p->first[outer]; l < p->first[outer + 1]; l++) {
    const PetscInt m = ibs_point_along(p, outer, l, 1);
    if ((p->y[l] > y) == (p->y[m] > y)) continue;
    if (x < p->x[l] + (y - p->y[l]) / (p->y[m] - p->y[l]) * (p->x[m] - p->x[l])) inside = !inside;
  }
  return inside;
}

#endif
