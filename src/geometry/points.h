/* Points in any dimension, as the stencils, the band and the filter see them. */
#ifndef IBS_SRC_GEOMETRY_POINTS_H
#define IBS_SRC_GEOMETRY_POINTS_H

#include "base/base.h"

#include <ibspec/body.h>

enum { IBS_MOST_AXES = 3 };

/* A view of arrays that belong to someone else. Every rank sees all the points. */
typedef struct {
  int dimension;
  PetscInt count;
  const double *position[IBS_MOST_AXES]; /* position[axis][k] is a coordinate of point k */
  const double *measure; /* each point's share of the surface: a length in 2-D, an area in 3-D */
} IbsPointSet;

/* The view of a surface's public points. */
static inline IbsPointSet ibs_point_set_of(const IbsPoints *points) {
  return (IbsPointSet){.dimension = points->z ? 3 : 2,
                       .count = points->count,
                       .position = {points->x, points->y, points->z},
                       .measure = points->ds};
}

#endif
